//! Chooses a partition with no search: the one most like the split between the two halves of a block's own line.

use super::pack::Split;
use crate::codec::bptc::partition;
use crate::codec::pairs::{ONES, Pairs};
use crate::simd::{I, MAX_LANES, Simd, lanes};
use std::sync::LazyLock;

/// For each set of texels without the last, the partition that differs from it, or from its opposite, in the fewest.
static NEAREST: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let members = |number| (0..16).map(|t| (partition(2, number).0 >> (2 * t) & 1) << t).sum::<u32>();
    // The differences in the first eight texels and in the last are counted apart, for each value of that byte.
    let [early, late] = [0, 8].map(|shift| {
        let bytes: [u8; 64] = std::array::from_fn(|number| (members(number) >> shift) as u8);
        (0..=255_u8).map(|byte| bytes.map(|own| (own ^ byte).count_ones() as i16)).collect::<Vec<_>>()
    });
    let nearest = |early: &[i16; 64], late: &[i16; 64]| {
        let differences = early.iter().zip(late).map(|(a, b)| (a + b).min(16 - a - b));
        differences.zip(0..).map(|(count, number)| count << 8 | number).fold(i16::MAX, i16::min) as u8
    };
    late[..128].iter().flat_map(|late| early.iter().map(|early| nearest(early, late))).collect()
});

/// From the `places`, of four bits, on the line of a whole block.
#[inline(always)]
pub(super) fn nearest<S: Simd>(s: S, places: &Pairs<S>) -> Split<S> {
    let mut upper = I::splat(s, 0);
    for (i, &pair) in places.iter().enumerate() {
        upper |= ((pair >> 3) & ONES) << i;
    }
    let upper = (upper | (upper >> 8)) & 0xffff;
    let (sets, table) = (upper.min(upper ^ 0xffff), &NEAREST[..1 << 15]);
    let [mut numbers, mut shapes, mut anchors] = [[0; MAX_LANES]; 3];
    for lane in 0..lanes::<S>() {
        let number = table[sets.lane(lane) as usize % table.len()];
        let (shape, [_, anchor, _]) = partition(2, number.into());
        (numbers[lane], shapes[lane], anchors[lane]) = (number.into(), shape as i32, anchor as i32);
    }
    Split { number: I::load(s, &numbers), shape: I::load(s, &shapes), anchor: I::load(s, &anchors) }
}
