//! Chooses a partition with no search: the one most like the split between the two halves of a block's own line.

use super::pack::Split;
use crate::codec::pairs::Pairs;
use crate::runtime::codec::bc7::PATTERNS;
use crate::runtime::codec::bptc::partition;
use crate::runtime::simd::{I, MAX_LANES, ONES, Simd, lanes};

/// From the `places`, of four bits, on the line of a whole block.
#[inline(always)]
pub(super) fn nearest<S: Simd>(s: S, places: &Pairs<S>) -> Split<S> {
    let mut upper = I::splat(s, 0);
    for (i, &pair) in places.iter().enumerate() {
        upper |= ((pair >> 3) & ONES) << i;
    }
    let upper = (upper | (upper >> 8)) & 0xffff;
    let [mut numbers, mut shapes, mut anchors] = [[0; MAX_LANES]; 3];
    for lane in 0..lanes::<S>() {
        let number = PATTERNS.nearest_to(upper.lane(lane) as u16);
        let (shape, [_, anchor, _]) = partition(2, number);
        (numbers[lane], shapes[lane], anchors[lane]) = (number as i32, shape as i32, anchor as i32);
    }
    Split { number: I::load(s, &numbers), shape: I::load(s, &shapes), anchor: I::load(s, &anchors) }
}
