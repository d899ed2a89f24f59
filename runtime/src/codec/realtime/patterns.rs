//! Finds which of a format's partitions into two subsets is most like a given set of texels.

use crate::simd::{I, MAX_LANES, Simd, lanes};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// A format's partitions of a block of 4x4 texels. There are fewer than 255.
pub struct Patterns {
    /// For each, a bit for each texel of its second subset.
    second_subsets: LazyLock<Vec<u16>>,
    /// For each set of texels without the last: one more than its nearest partition, or 0 until a block has asked.
    /// Filling it all would take longer than encoding a small texture.
    known: [AtomicU8; 1 << 15],
}

impl Patterns {
    pub(in crate::codec) const fn new(second_subsets: fn() -> Vec<u16>) -> Self {
        Self { second_subsets: LazyLock::new(second_subsets), known: [const { AtomicU8::new(0) }; 1 << 15] }
    }

    /// A bit for each texel of one partition's second subset.
    #[inline(always)]
    pub(in crate::codec) fn second_subset(&self, place: usize) -> u16 {
        self.second_subsets[place]
    }

    /// The place of the first partition that differs from a `set` of texels, or from its opposite, in the fewest.
    #[inline(always)]
    pub fn nearest_to(&self, set: u16) -> usize {
        let known = &self.known[usize::from(set.min(!set))];
        let place = known.load(Relaxed).checked_sub(1).unwrap_or_else(|| {
            let place = self.search(set);
            known.store(place + 1, Relaxed);
            place
        });
        place.into()
    }

    fn search(&self, set: u16) -> u8 {
        let distances = self.second_subsets.iter().map(|other| (other ^ set).count_ones() as u16);
        let ranks = (0..).zip(distances).map(|(place, distance)| distance.min(16 - distance) << 8 | place);
        ranks.min().unwrap_or(0) as u8
    }

    /// For each lane's set, the place of the nearest partition and its second subset.
    #[inline(always)]
    pub(super) fn nearest<S: Simd>(&self, s: S, sets: I<S>) -> (I<S>, I<S>) {
        let [mut places, mut subsets] = [[0; MAX_LANES]; 2];
        for lane in 0..lanes::<S>() {
            let place = self.nearest_to(sets.lane(lane) as u16);
            (places[lane], subsets[lane]) = (place as i32, self.second_subset(place).into());
        }
        (I::load(s, &places), I::load(s, &subsets))
    }
}

/// The second subset of a partition that has two bits for each texel.
pub(in crate::codec) fn second_subset_of(shape: u32) -> u16 {
    (0..16).map(|t| ((shape >> (2 * t) & 1) << t) as u16).sum()
}
