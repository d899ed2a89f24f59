//! The BC4 encoder, which also makes the alpha of BC3 and each half of BC5: a cluster fit of eight values,
//! and of six in a block that has 0 or 255.

use crate::codec::line::{Effort, Fit, Grid, Problem};
use crate::codec::reading::{channels, texel_flags};
use crate::options::Quality;
use crate::runtime::codec::blocks::{BlockLanes, store_run};
use crate::runtime::simd::{I, MAX_LANES, Simd, each, lanes, simd};

pub(super) const EIGHT: Grid = Grid::s3tc([8; 4], 8);
const SIX: Grid = Grid::s3tc([8; 4], 6);

fn budget(quality: Quality) -> Effort {
    match quality {
        Quality::Fast => Effort::LEAST,
        Quality::Balanced => Effort { starts: 6, passes: 2, ..Effort::LEAST },
        Quality::Best => Effort { starts: 16, passes: 3, nudges: 2, ..Effort::LEAST },
    }
}

/// Encodes one channel of a block a lane. With `keep_zeros`, a 0 decodes to exactly 0.
#[simd]
pub(in crate::codec) fn encode_lanes<S: Simd>(
    s: S,
    block: &BlockLanes<S>,
    channel: usize,
    quality: Quality,
    keep_zeros: bool,
) -> [[u32; 2]; MAX_LANES] {
    let (texels, none, effort) = (&channels(block, [channel]), I::splat(s, 0), budget(quality));
    let (zeros, fulls) =
        (texel_flags!(s, t => texels[t][0].eq(0.0)), texel_flags!(s, t => texels[t][0].eq(255.0)));
    let pinned = keep_zeros.then_some((0, zeros));
    let eight = Problem::<S, 1, 1> { texels, subsets: none, grid: &EIGHT, zeros: pinned, weighting: None }
        .solve(s, effort);
    let mut words = pack(&eight, 7, none, none);
    let has_extremes = !(zeros | fulls).eq(0);
    if has_extremes.any() {
        // The extremes are a second subset, whose fit is thrown away.
        let six =
            Problem::<S, 2, 1> { texels, subsets: zeros | fulls, grid: &SIX, zeros: None, weighting: None }
                .solve(s, effort);
        let (better, other) =
            (has_extremes & !six.errors[0].gt(eight.errors[0]), pack(&six, 5, zeros, fulls));
        words = each!(i in 2 => other[i].when(better, words[i]));
    }
    let mut out = [[0; 2]; MAX_LANES];
    store_run(&words, &mut out[..lanes::<S>()]);
    out
}

/// Packs a fit of 7 or 5 `steps`, giving the flagged texels the indices for 0 and 255.
#[inline(always)]
fn pack<S: Simd, const N: usize>(fit: &Fit<S, N, 1>, steps: i32, zeros: I<S>, fulls: I<S>) -> [I<S>; 2] {
    let [a, b] = each!(e in 2 => fit.ends[0][e][0].int());
    let swap = if steps == 7 { a.lt(b) } else { a.gt(b) };
    let mut halves = [a.all(0); 2];
    for t in 0..16 {
        // Equal endpoints select the mode of six values, where only the first index is sure to mean them.
        let place = fit.indices[t].int();
        let place = (-place + steps).when(swap, place).when(!a.eq(b), 0);
        let mut index = a.all(1).when(place.eq(steps), place + place.min(1));
        if N > 1 {
            index = a.all(6).when(zeros.bit(2 * t), a.all(7).when(fulls.bit(2 * t), index));
        }
        halves[t / 8] |= index << (3 * (t % 8));
    }
    [b.when(swap, a) | (a.when(swap, b) << 8) | (halves[0] << 16), (halves[0] >> 16) | (halves[1] << 8)]
}
