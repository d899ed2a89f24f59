//! What is decided about a block before its endpoints are fitted.

use crate::runtime::codec::uastc::modes::Mode;

/// A mode, and a choice within it: its partition, or the channel of its second plane. Above those bits is an estimate of
/// its cost, so that candidates sort by that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate(pub i32);

const CHOICE_BITS: u32 = 5;

impl Candidate {
    /// The bits that are not the estimate's.
    pub(super) const TAG: i32 = (1 << (2 * CHOICE_BITS)) - 1;

    /// Sorts after every real candidate.
    pub(super) const NONE: Self = Self(f32::INFINITY.to_bits() as i32);

    #[inline(always)]
    pub(super) const fn new(mode: usize, choice: usize) -> Self {
        Self((mode << CHOICE_BITS | choice) as i32)
    }

    pub(super) fn estimate(self) -> f32 {
        f32::from_bits((self.0 & !Self::TAG) as u32)
    }

    pub(super) fn mode(self) -> &'static Mode {
        Mode::numbered(((self.0 & Self::TAG) >> CHOICE_BITS) as usize)
    }

    fn choice(self) -> usize {
        self.0 as usize % (1 << CHOICE_BITS)
    }

    pub(super) fn partition(self) -> usize {
        if self.mode().planes == 1 { self.choice() } else { 0 }
    }

    pub(super) fn apart(self) -> Option<usize> {
        (self.mode().planes == 2).then(|| self.choice())
    }
}

/// What a block of each mode counts for beyond its own error. Most desktops draw it as BC7, whose counterpart of the mode
/// may have coarser endpoints. This is a share of the error that rounding to those adds, tuned on photographs and game
/// textures to keep the PSNR after that transcoding.
pub(super) fn handicap(mode: &Mode) -> f32 {
    const SHARE: f32 = 0.5;
    SHARE
        * match mode.number {
            3 | 7 => 170.0,
            9 | 16 => 40.0,
            _ => 0.0,
        }
}
