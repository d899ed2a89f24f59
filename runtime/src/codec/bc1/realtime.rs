//! The twin of `shaders/transcode/bc1.wgsl`: an opaque block as the best of a few lines.

use crate::codec::blocks::BlockLanes;
use crate::codec::bptc::Parity;
use crate::codec::realtime::{Bits, Cloud, Grid, Part, RowEncoder, Texels, row_encoder};
use crate::simd::{I, Simd, each, twice};
use texnodal_shaders as wgsl;

pub(super) const TRANSCODER: &[&str] = &[wgsl::transcode::LINE, wgsl::transcode::BC1];
pub(crate) const ENCODE_ROW: RowEncoder = row_encoder!(2, encode);

/// The lines that are tried, each as its number of steps and its two insets in eighths of a step. An inset of 8 puts
/// the outermost texel on an interpolated colour, which can be nearer to it than any RGB565 endpoint. The list was
/// chosen by trial.
const TRIES: [(i32, [i32; 2]); 6] =
    [(3, [0, 0]), (3, [-3, -3]), (3, [8, 0]), (3, [0, 8]), (3, [8, 8]), (2, [0, 0])];

#[inline(always)]
fn rgb565<S: Simd>([red, green, blue]: [I<S>; 3]) -> I<S> {
    ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3)
}

#[inline(always)]
fn encode<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let zero = I::splat(s, 0);
    let cloud =
        Cloud::new(s, &Texels::<S, 3>::new(block), Part { members: zero.all(0xffff), channels: zero.all(7) });
    let (mut least, mut ends, mut places, mut best_steps) = (zero.all(i32::MAX), [zero; 2], [zero; 8], zero);
    for (steps, insets) in TRIES {
        let line =
            cloud.line(s, Grid { bits: [5, 6, 5, 8], parity: Parity::Free, steps, spacing: 0 }, insets);
        let wins = line.error.lt(least);
        ends = each!(e in 2 => rgb565(line.ends[e]).when(wins, ends[e]));
        places = each!(p in 8 => line.places[p].when(wins, places[p]));
        (least, best_steps) = (least.min(line.error), zero.all(steps).when(wins, best_steps));
    }
    // The larger endpoint comes first for four colours, and last for three.
    let has_four = best_steps.eq(3);
    let turns = has_four & ends[0].lt(ends[1]) | !has_four & ends[0].gt(ends[1]);
    let mut bits = Bits::new(s);
    for e in 0..2 {
        bits.put(ends[1 - e].when(turns, ends[e]), 16);
    }
    for t in 0..16 {
        let place = (twice(best_steps) - places[t / 2]).when(turns, places[t / 2]).byte(t % 2 * 2);
        bits.put(zero.all(1).when(place.eq(best_steps), place + place.min(1)), 2);
    }
    bits
}
