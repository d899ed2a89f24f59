//! The search limits of each quality.

use super::ladder::{LADDER, LONG_LADDER, Rung};
use super::nudge::{Nudge, SURVEYS_PER_NUDGE};
use crate::options::Quality;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// Fits of the nodes to the image alone, before there are codebooks.
    pub node_fits: usize,
    /// The classes of residuals on offer.
    pub ladder: &'static [Rung],
    /// The blocks of a sample.
    pub sample: usize,
    /// Surveys of a sample with every class on offer, and then with those that were kept.
    pub open_surveys: usize,
    pub sample_surveys: usize,
    /// Surveys of all blocks, which also move the nodes.
    pub full_surveys: usize,
    /// How many rungs from its last class a block looks.
    pub reach: usize,
    pub nudges: &'static [Nudge],
}

const FAST: Budget = Budget {
    node_fits: 1,
    ladder: LADDER,
    sample: 2560,
    open_surveys: 1,
    sample_surveys: 3,
    full_surveys: 1,
    reach: 1,
    nudges: &[],
};

const BALANCED: Budget =
    Budget { node_fits: 2, sample: 8192, open_surveys: 4, sample_surveys: 4, full_surveys: 4, ..FAST };

const BEST: Budget = Budget {
    node_fits: 3,
    ladder: LONG_LADDER,
    sample: 16384,
    open_surveys: 8,
    sample_surveys: 6,
    full_surveys: 16,
    reach: 2,
    nudges: &[(0, 3), (0, 2), (0, 1), (1, 1), (0, 2), (0, 1)],
};

impl Budget {
    pub(super) fn of(quality: Quality) -> Self {
        match quality {
            Quality::Fast => FAST,
            Quality::Balanced => BALANCED,
            Quality::Best => BEST,
        }
    }

    /// About how many visits training makes to each of so many `blocks`.
    pub(super) fn training_visits(self, blocks: usize) -> f64 {
        let sampled = (self.open_surveys + self.sample_surveys + 1) * self.sample.min(blocks);
        (self.node_fits + self.full_surveys + 1) as f64 + sampled as f64 / blocks as f64
    }

    /// And how many finishing does.
    pub(super) fn finishing_visits(self) -> f64 {
        (self.nudges.len() * (SURVEYS_PER_NUDGE + 1) + 2) as f64
    }
}
