//! How hard each quality searches. The figures were tuned by trial on the Kodak photographs.

use crate::options::Quality;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The tables about whose best trial a block's ideal endpoint is searched.
    pub valleys: usize,
    pub passes: usize,
    /// How many endpoints of a block get a scan of the selectors, and how many entries of each scan are judged exactly.
    pub endpoints: usize,
    pub selectors: usize,
    /// At 1, a scan passes over only the buckets of selectors that cannot win. Below that, also those that seldom do.
    pub caution: f32,
}

impl Effort {
    pub(super) fn of(quality: Quality) -> Self {
        match quality {
            Quality::Fast => Self { valleys: 1, passes: 1, endpoints: 1, selectors: 1, caution: 0.25 },
            Quality::Balanced => Self { valleys: 2, passes: 2, endpoints: 2, selectors: 1, caution: 0.6 },
            Quality::Best => Self { valleys: 4, passes: 8, endpoints: 4, selectors: 3, caution: 1.0 },
        }
    }
}
