//! What is decided about a block before its endpoints are fitted.

/// A mode with its rotation and index selection: all that the lanes of one fit have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Variant(pub u8);

impl Variant {
    /// Eight modes, then mode 5 with three rotations, mode 4 with three, and mode 4 with four and selection.
    /// Last is [`FOUR_COLORS`](Self::FOUR_COLORS).
    pub(super) const COUNT: usize = 19;

    /// Mode 3 with one line for both subsets, as a picture has that was once BC1. Mode 6 has the same colours, but in an
    /// opaque block only odd endpoints.
    pub(super) const FOUR_COLORS: Self = Self(18);

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    #[inline(always)]
    pub(super) const fn mode(self) -> usize {
        match self.0 {
            0..8 => self.0 as usize,
            8..11 => 5,
            11..18 => 4,
            _ => 3,
        }
    }

    #[inline(always)]
    pub(super) const fn rotation(self) -> usize {
        (match self.0 {
            0..8 | 18.. => 0,
            8..11 => self.0 - 7,
            11..14 => self.0 - 10,
            _ => self.0 - 14,
        }) as usize
    }

    #[inline(always)]
    pub(super) const fn selection(self) -> bool {
        matches!(self.0, 14..18)
    }

    /// Whether the variant is one of the format's own, and of use for a block that is, or is not, opaque.
    pub(super) const fn suits(self, opaque: bool) -> bool {
        if opaque { self.0 != 7 && self.0 != Self::FOUR_COLORS.0 } else { self.mode() >= 4 }
    }
}

/// A variant and a partition, below an estimate of their error, so that candidates sort by that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate(pub i32);

impl Candidate {
    /// The bits that are not the estimate's.
    pub(super) const TAG: i32 = (1 << 11) - 1;

    /// Sorts after every real candidate.
    pub(super) const NONE: Self = Self(f32::INFINITY.to_bits() as i32);

    #[inline(always)]
    pub(super) const fn new(variant: Variant, partition: usize) -> Self {
        Self((variant.0 as i32) << 6 | partition as i32)
    }

    pub(super) const fn variant(self) -> Variant {
        Variant((self.0 >> 6 & 31) as u8)
    }

    #[inline(always)]
    pub(super) const fn partition(self) -> usize {
        (self.0 & 63) as usize
    }

    pub(super) const fn estimate(self) -> f32 {
        f32::from_bits((self.0 & !Self::TAG) as u32)
    }
}
