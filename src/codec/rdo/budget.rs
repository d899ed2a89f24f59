//! How far each quality searches. The rows were tuned by trial on the Kodak photographs.

use crate::options::Quality;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// How often all blocks are chosen, and how often the shared fields are fitted again after each time.
    pub passes: usize,
    pub refits: usize,
    /// How many distinct heads and tails are kept to copy from, and how many whole units.
    pub fields: usize,
    pub wholes: usize,
    /// How many units ahead a later pass may borrow a field from the pass before.
    pub lookahead: usize,
    /// How many heads and tails are picked from their shortlists. These are powers of two.
    pub picked_heads: usize,
    pub picked_tails: usize,
    /// How many candidates of each sort are decoded and priced.
    pub judged: usize,
}

impl Budget {
    pub(super) fn of(quality: Quality) -> Self {
        let ([passes, refits], [fields, wholes, lookahead], [picked_heads, picked_tails, judged]) =
            match quality {
                Quality::Fast => ([1, 1], [512, 64, 0], [16, 16, 1]),
                Quality::Balanced => ([2, 1], [768, 256, 500], [16, 32, 1]),
                Quality::Best => ([6, 2], [4096, 2048, 4000], [32, 64, 4]),
            };
        Self { passes, refits, fields, wholes, lookahead, picked_heads, picked_tails, judged }
    }
}
