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
    /// Whether a later pass leaves out the new fields that lost in the pass before.
    pub trusts_plan: bool,
}

impl Budget {
    pub(super) fn of(quality: Quality) -> Self {
        let ([passes, refits], [fields, wholes, lookahead], [picked_heads, picked_tails, judged]) =
            match quality {
                Quality::Fast => ([1, 1], [896, 64, 0], [16, 16, 1]),
                Quality::Balanced => ([2, 1], [512, 384, 400], [16, 32, 1]),
                Quality::Best => ([6, 2], [4096, 2048, 4000], [32, 64, 4]),
            };
        let trusts_plan = quality != Quality::Best;
        Self { passes, refits, fields, wholes, lookahead, picked_heads, picked_tails, judged, trusts_plan }
    }
}
