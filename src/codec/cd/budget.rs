//! How long the tuned encoder searches.

use crate::options::Quality;

/// The search limits of a quality.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub passes: usize,
    /// Texels whose colour a node tries in each pass.
    tries: usize,
    /// How much worse a jump may be in the first pass, as a share of the local error.
    temperature: f32,
}

/// The share of the passes, at the end, that accept only improvements.
const COLD_SHARE: f32 = 0.15;

/// Art gets at least the passes that make so many visits to blocks, up to [`MOST_PASSES`].
const VISITS_FOR_ART: usize = 1 << 17;
const MOST_PASSES: usize = 160;

/// What each node does in one pass.
#[derive(Clone, Copy)]
pub(super) enum Pass {
    Start,
    Improve { number: usize, tries: usize, temperature: f32 },
}

impl Budget {
    /// For nodes that are nearly right already.
    pub(super) const REPAIR: Self = Self { passes: 5, tries: 4, temperature: 0.0 };

    pub(super) fn of(quality: Quality) -> Self {
        match quality {
            Quality::Fast => Self { passes: 2, tries: 4, temperature: 0.0 },
            Quality::Balanced => Self { passes: 12, tries: 4, temperature: 0.45 },
            Quality::Best => Self { passes: 80, tries: 4, temperature: 0.7 },
        }
    }

    /// In art one misplaced node is a large error, so it is always annealed. In a small image that is also a large share
    /// of all the error, and further passes cost little.
    pub(super) fn for_art(self, blocks: usize) -> Self {
        let usual = Self::of(Quality::Balanced);
        let passes = self.passes.max((VISITS_FOR_ART / blocks).clamp(usual.passes, MOST_PASSES));
        Self { passes, temperature: self.temperature.max(usual.temperature), ..self }
    }

    /// The passes after the start.
    pub(super) fn improvements(self) -> impl Iterator<Item = Pass> {
        (1..=self.passes).map(move |number| {
            let left = (self.passes - number) as f32 / self.passes as f32;
            let tries = if number == self.passes { 0 } else { self.tries };
            Pass::Improve { number, tries, temperature: self.temperature * (left - COLD_SHARE).max(0.0) }
        })
    }
}
