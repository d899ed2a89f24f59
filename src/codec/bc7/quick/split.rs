//! Chooses a partition with no search: the one most like the split between the two halves of a block's own line.

use super::pack::Split;
use crate::codec::pairs::Pairs;
use crate::runtime::codec::bptc::partition;
use crate::runtime::simd::{I, MAX_LANES, ONES, Simd, each, lanes};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// For each set of texels without the last: its [`nearest_to`], or [`UNKNOWN`] until a block has asked. Filling it all
/// would take longer than encoding a small texture.
static NEAREST: [AtomicU8; 1 << 15] = [const { AtomicU8::new(UNKNOWN) }; 1 << 15];

const UNKNOWN: u8 = u8::MAX;

/// For each partition, a bit for each texel of its second subset.
const SECOND_SUBSETS: [u16; 64] = each!(number in 64 => {
    let (mut members, mut t) = (0, 0);
    while t < 16 {
        members |= ((partition(2, number).0 >> (2 * t) & 1) << t) as u16;
        t += 1;
    }
    members
});

/// The partition that differs from a `set` of texels, or from its opposite, in the fewest.
#[inline(always)]
fn nearest_to(set: u16) -> u8 {
    let mut best = u16::MAX;
    for number in 0..64 {
        let differences = (SECOND_SUBSETS[number] ^ set).count_ones() as u16;
        best = best.min(differences.min(16 - differences) << 8 | number as u16);
    }
    best as u8
}

/// From the `places`, of four bits, on the line of a whole block.
#[inline(always)]
pub(super) fn nearest<S: Simd>(s: S, places: &Pairs<S>) -> Split<S> {
    let mut upper = I::splat(s, 0);
    for (i, &pair) in places.iter().enumerate() {
        upper |= ((pair >> 3) & ONES) << i;
    }
    let upper = (upper | (upper >> 8)) & 0xffff;
    let sets = upper.min(upper ^ 0xffff);
    let [mut numbers, mut shapes, mut anchors] = [[0; MAX_LANES]; 3];
    for lane in 0..lanes::<S>() {
        let set = sets.lane(lane) as usize % NEAREST.len();
        let mut number = NEAREST[set].load(Relaxed);
        if number == UNKNOWN {
            number = nearest_to(set as u16);
            NEAREST[set].store(number, Relaxed);
        }
        let (shape, [_, anchor, _]) = partition(2, number.into());
        (numbers[lane], shapes[lane], anchors[lane]) = (number.into(), shape as i32, anchor as i32);
    }
    Split { number: I::load(s, &numbers), shape: I::load(s, &shapes), anchor: I::load(s, &anchors) }
}
