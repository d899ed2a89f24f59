//! From a fit for each lane to its block.

use super::solid;
use crate::codec::driver::solid_blocks;
use crate::codec::line::{Ends, Grid};
use crate::runtime::codec::bc1::layout::LOW_BITS;
use crate::runtime::codec::blocks::store_run;
use crate::runtime::simd::{I, M, Simd, each};

pub(in crate::codec) const FOUR: Grid = Grid::s3tc([5, 6, 5, 8], 4);
pub(super) const THREE: Grid = Grid::s3tc([5, 6, 5, 8], 3);

/// The two endpoints as RGB565, and the low and high bits of the places along the line.
#[inline(always)]
fn parts<S: Simd, const C: usize>(ends: &Ends<S, C>, places: I<S>) -> ([I<S>; 2], I<S>, I<S>) {
    let ends = each!(e in 2 => {
        let [r, g, b] = each!(c in 3 => ends[e][c % C].int());
        ((r >> 3) << 11) | ((g >> 2) << 5) | (b >> 3)
    });
    (ends, places & LOW_BITS as i32, (places >> 1) & LOW_BITS as i32)
}

#[inline(always)]
pub(super) fn pack_four<S: Simd, const C: usize>(ends: &Ends<S, C>, places: I<S>) -> [I<S>; 2] {
    let ([a, b], low, high) = parts(ends, places);
    // Places 0, 1, 2, 3 are indices 0, 2, 3, 1, and swapping the endpoints flips an index's low bit.
    let indices = (high | ((low ^ high) << 1)) ^ a.all(LOW_BITS as i32).when(a.lt(b), 0);
    // Equal endpoints would select three colours, where index 3 is transparent.
    [a.max(b) | (a.min(b) << 16), indices.when(!a.eq(b), 0)]
}

#[inline(always)]
pub(super) fn pack_three<S: Simd, const C: usize>(ends: &Ends<S, C>, places: I<S>, holes: I<S>) -> [I<S>; 2] {
    let ([a, b], middle, last) = parts(ends, places);
    let second = ((middle | last) ^ LOW_BITS as i32).when(a.gt(b), last);
    [a.min(b) | (a.max(b) << 16), second | (middle << 1) | holes | (holes << 1)]
}

#[inline(always)]
pub(super) fn choose<S: Simd>(first: M<S>, a: [I<S>; 2], b: [I<S>; 2]) -> [I<S>; 2] {
    each!(i in 2 => a[i].when(first, b[i]))
}

/// Stores each lane's `words`, or where it `is_solid` the best block for its `color`.
#[inline(always)]
pub(super) fn store<S: Simd>(
    words: &[I<S>; 2],
    is_solid: M<S>,
    color: I<S>,
    three_colors: bool,
    out: &mut [[u32; 2]],
) {
    store_run(words, out);
    solid_blocks(is_solid, color, out, |color| solid::block(color, three_colors));
}
