//! The few lowest of many scores, in each lane.

use crate::runtime::simd::{F, I, Simd};

pub(super) const LONGEST: usize = 16;

/// A score keeps its top bits, which sort as it does, and this many below them say what it is the score of.
const TAG_BITS: usize = 13;
const TAG: i32 = (1 << TAG_BITS) - 1;

/// A `score` of 0 or more with its `tag`, in one number that sorts by the score.
#[inline(always)]
pub(super) fn tagged<S: Simd>(score: F<S>, tag: usize) -> I<S> {
    (score.bits() & !TAG) | tag as i32
}

pub(super) struct Shortlist<S: Simd> {
    /// From the lowest up.
    entries: [I<S>; LONGEST],
    length: usize,
}

impl<S: Simd> Shortlist<S> {
    #[inline(always)]
    pub(super) fn new(s: S, length: usize) -> Self {
        Self { entries: [I::splat(s, i32::MAX); LONGEST], length }
    }

    #[inline(always)]
    pub(super) fn offer(&mut self, mut tagged: I<S>) {
        for entry in &mut self.entries[..self.length] {
            (*entry, tagged) = (entry.min(tagged), entry.max(tagged));
        }
    }

    /// One lane's scores and tags, from the lowest score up.
    #[inline(always)]
    pub(super) fn of_lane(&self, lane: usize) -> impl Iterator<Item = (f32, usize)> {
        let entries = self.entries[..self.length].iter().map(move |entry| entry.lane(lane));
        entries
            .take_while(|&entry| entry != i32::MAX)
            .map(|entry| (f32::from_bits((entry & !TAG) as u32), (entry & TAG) as usize))
    }
}
