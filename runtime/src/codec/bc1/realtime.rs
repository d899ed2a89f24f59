//! The twin of `shaders/transcode/bc1.wgsl`: an opaque block as the best of a few lines.

use crate::codec::blocks::BlockLanes;
use crate::codec::realtime::{Bits, Cloud, Grid, Line, RowEncoder, Texels, row_encoder};
use crate::simd::{I, Simd, each};
use texnodal_shaders as wgsl;

pub(super) const TRANSCODER: &[&str] = &[wgsl::transcode::LINE, wgsl::transcode::BC1];
pub(crate) const ENCODE_ROW: RowEncoder = row_encoder!(2, encode);

/// The lines that are tried, each as its number of steps and its two insets in eighths of a step. An inset of 8 puts
/// the outermost texel on an interpolated colour, which can be nearer to it than any RGB565 endpoint. The list was
/// chosen by trial.
const TRIES: [(i32, [i32; 2]); 6] =
    [(3, [0, 0]), (3, [-3, -3]), (3, [8, 0]), (3, [0, 8]), (3, [8, 8]), (2, [0, 0])];

#[inline(always)]
fn rgb565<S: Simd>(line: &Line<S, 8>) -> [I<S>; 2] {
    each!(e in 2 => (line.codes[e][0] << 11) | (line.codes[e][1] << 5) | line.codes[e][2])
}

#[inline(always)]
fn encode<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let texels = Texels::new(block);
    let (cloud, zero) = (Cloud::new(s, &texels), I::splat(s, 0));
    let (mut best, mut best_steps) =
        (Line { codes: [[zero; 3]; 2], pairs: [zero; 8], error: zero.all(i32::MAX) }, zero);
    for (steps, insets) in TRIES {
        let line = cloud.line(s, Grid::new([5, 6, 5], false, steps), zero, insets);
        let is_better = line.error.lt(best.error);
        (best, best_steps) = (line.when(is_better, &best), zero.all(steps).when(is_better, best_steps));
    }
    // The larger endpoint comes first for four colours, and last for three.
    let ([first, second], has_four) = (rgb565(&best), best_steps.eq(3));
    let best = best.turned(best_steps, has_four & first.lt(second) | !has_four & first.gt(second));
    let mut bits = Bits::new(s);
    for end in rgb565(&best) {
        bits.put(end, 16);
    }
    for t in 0..16 {
        let place = best.place(t);
        bits.put(zero.all(1).when(place.eq(best_steps), place + place.min(1)), 2);
    }
    bits
}
