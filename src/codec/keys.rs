//! What a scan of many entries keeps of the best: a score and a place, in one number.

use crate::runtime::simd::{F, I, Simd, with_simd};

/// A score's lowest bits are replaced by its entry's slot, which leaves it nine bits of precision.
const SLOT_BITS: u32 = 14;
pub(super) const MOST_SLOTS: usize = 1 << SLOT_BITS;

/// A score and a slot in one number that sorts by the score.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(super) struct Key(pub i32);

impl Key {
    pub(super) const NONE: Self = Self(i32::MAX);

    /// For a score that is not negative.
    pub(super) fn new(score: f32, slot: usize) -> Self {
        Self(score.to_bits() as i32 & -(MOST_SLOTS as i32) | slot as i32)
    }

    /// The same in each lane.
    #[inline(always)]
    pub(super) fn of<S: Simd>(score: F<S>, slot: I<S>) -> I<S> {
        score.bits() & -(MOST_SLOTS as i32) | slot
    }

    pub(super) fn slot(self) -> usize {
        self.0 as usize % MOST_SLOTS
    }

    pub(super) fn score(self) -> f32 {
        f32::from_bits(self.0 as u32 >> SLOT_BITS << SLOT_BITS)
    }
}

/// The best of some keys, then the next best, and so on.
pub(super) fn in_order<const N: usize>(keys: &[Key; N]) -> impl Iterator<Item = Key> {
    let least_above = |floor: i32| {
        let least = with_simd!(_s => keys.iter().fold(i32::MAX, |least, key| least.min(if key.0 > floor { key.0 } else { i32::MAX })));
        Some(Key(least)).filter(|&key| key != Key::NONE)
    };
    let mut floor = -1;
    std::iter::from_fn(move || least_above(floor).inspect(|key| floor = key.0))
}
