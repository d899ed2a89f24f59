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
    /// The blocks of a sample, and of one that is taken while every class is still on offer.
    pub sample: usize,
    pub open_sample: usize,
    /// The blocks of the small sample that finds lambda, and by which the two grids of nodes are compared.
    pub probe: usize,
    /// Surveys of a sample with every class on offer, and then with those that were kept.
    pub open_surveys: usize,
    pub sample_surveys: usize,
    /// Surveys of all blocks, which also move the nodes.
    pub full_surveys: usize,
    /// Whether every second of those leaves each block in its class, which takes a third of the searching.
    pub alternates: bool,
    /// How firmly a coded block holds its nodes in the first of those. A low hold makes the nodes overshoot, which
    /// converges in fewer surveys.
    pub early_hold: f32,
    /// In each fit of the nodes, the sweeps that round them to the lattice.
    pub rounded_sweeps: usize,
    /// How many rungs from its last class a block looks.
    pub reach: usize,
    pub nudges: &'static [Nudge],
    /// The squared error that it leaves on photographs, as a share of what [`FAST`] leaves at the same size.
    pub relative_error: f64,
}

pub(super) const FAST: Budget = Budget {
    node_fits: 1,
    ladder: LADDER,
    sample: 2560,
    open_sample: 2560,
    probe: 512,
    open_surveys: 1,
    sample_surveys: 3,
    full_surveys: 1,
    alternates: false,
    early_hold: 0.6,
    rounded_sweeps: 2,
    reach: 1,
    nudges: &[],
    relative_error: 1.0,
};

const BALANCED: Budget = Budget {
    node_fits: 2,
    sample: 5120,
    open_sample: 2560,
    probe: 1024,
    open_surveys: 4,
    sample_surveys: 3,
    full_surveys: 3,
    alternates: true,
    early_hold: 0.5,
    rounded_sweeps: 1,
    relative_error: 0.9,
    ..FAST
};

const BEST: Budget = Budget {
    node_fits: 3,
    ladder: LONG_LADDER,
    sample: 16384,
    open_sample: 16384,
    probe: 2048,
    open_surveys: 8,
    sample_surveys: 6,
    full_surveys: 16,
    alternates: false,
    early_hold: 0.6,
    rounded_sweeps: 2,
    reach: 2,
    nudges: &[(0, 3), (0, 2), (0, 1), (1, 1), (0, 2), (0, 1)],
    relative_error: 0.8,
};

impl Budget {
    pub(super) fn of(quality: Quality) -> Self {
        match quality {
            Quality::Fast => FAST,
            Quality::Balanced => BALANCED,
            Quality::Best => BEST,
        }
    }

    /// With more surveys than [`of`](Self::of) gives, unless that has many already.
    pub(super) fn patient(quality: Quality) -> Self {
        match quality {
            Quality::Fast => Self { sample_surveys: 6, full_surveys: 2, ..FAST },
            Quality::Balanced => Self {
                sample: 8192,
                open_sample: 8192,
                sample_surveys: 8,
                full_surveys: 10,
                alternates: false,
                early_hold: BEST.early_hold,
                rounded_sweeps: BEST.rounded_sweeps,
                ..BALANCED
            },
            Quality::Best => BEST,
        }
    }

    /// The same for a texture in which only this `share` of the blocks have detail that shows. The others teach the
    /// codebooks nothing, so samples grow to make up for them.
    pub(super) fn for_detail(self, share: f32) -> Self {
        let grown = |sample: usize| ((sample as f32 / share) as usize).min(BEST.sample);
        Self {
            sample: grown(self.sample),
            open_sample: grown(self.open_sample),
            probe: self.probe * grown(self.sample) / self.sample,
            ..self
        }
    }

    /// About how many visits are made to each of so many `blocks`, to train one model and write its file.
    pub(super) fn visits(self, blocks: usize) -> f64 {
        let sampled = self.open_surveys * self.open_sample.min(blocks)
            + (self.sample_surveys + 1) * self.sample.min(blocks);
        let nudged = self.nudges.len() * (SURVEYS_PER_NUDGE + 1);
        (self.node_fits + self.full_surveys + nudged + 3) as f64 + sampled as f64 / blocks as f64
    }
}
