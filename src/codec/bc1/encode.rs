//! The BC1 encoder, which also makes the colour half of BC3: a cluster fit of four colours, and of three
//! where the budget allows or a texel is transparent. A grey block is fitted as one channel, since
//! green's finer steps would otherwise tint it.

use super::layout::LOW_BITS;
use super::solid;
use crate::codec::blocks::{BlockLanes, channels, texel_flags};
use crate::codec::line::{Effort, Fit, Grid, Problem};
use crate::options::Quality;
use crate::simd::{F, I, M, MAX_LANES, Simd, each, lanes};

/// Which of BC1's modes a texture may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::codec) enum Modes {
    /// Within BC3.
    FourColors,
    /// Never the transparent index, so that black stays opaque.
    Opaque,
    /// The transparent index for texels of alpha 0.
    CutOut,
}

const FOUR: Grid = Grid::s3tc([5, 6, 5, 8], 4);
const THREE: Grid = Grid::s3tc([5, 6, 5, 8], 3);

/// The effort for four colours, and for three in an opaque block.
fn budget(quality: Quality) -> (Effort, Option<Effort>) {
    match quality {
        Quality::Fast => (Effort::LEAST, None),
        Quality::Balanced => {
            (Effort { starts: 6, passes: 2, ..Effort::LEAST }, Some(Effort { passes: 2, ..Effort::LEAST }))
        }
        Quality::Best => (
            Effort { starts: 13, passes: 3, nudges: 2, ..Effort::LEAST },
            Some(Effort { starts: 6, passes: 2, nudges: 1, ..Effort::LEAST }),
        ),
    }
}

/// Encodes a block a lane.
#[inline(always)]
pub(in crate::codec) fn encode_lanes<S: Simd>(
    s: S,
    block: &BlockLanes<S>,
    quality: Quality,
    modes: Modes,
) -> [[u32; 2]; MAX_LANES] {
    let (mut differences, mut tints) = (I::splat(s, 0), I::splat(s, 0));
    for &texel in block {
        differences |= texel ^ block[0];
        tints |= texel ^ (texel >> 8);
    }
    let holes =
        if modes == Modes::CutOut { texel_flags!(s, t => block[t].byte(3).eq(0)) } else { I::splat(s, 0) };
    let (grey, mut words) = ((tints & 0xffff).eq(0), [holes; 2]);
    if (!grey).any() {
        words = fit(s, &channels(block, [0, 1, 2]), holes, quality, modes);
    }
    if grey.any() {
        words = choose(grey, fit(s, &channels(block, [0]), holes, quality, modes), words);
    }
    let mut out = [[0; 2]; MAX_LANES];
    for (lane, out) in out[..lanes::<S>()].iter_mut().enumerate() {
        *out = each!(i in 2 => words[i].lane(lane) as u32);
    }
    for lane in ((differences << 8) | holes).eq(0).set_lanes() {
        out[lane] = solid::block(block[0].lane(lane).to_le_bytes(), modes != Modes::FourColors);
    }
    out
}

/// The best block for texels of three channels, or of one for grey.
#[inline(always)]
fn fit<S: Simd, const C: usize>(
    s: S,
    texels: &[[F<S>; C]; 16],
    holes: I<S>,
    quality: Quality,
    modes: Modes,
) -> [I<S>; 2] {
    let (none, (effort, three_effort)) = (I::splat(s, 0), budget(quality));
    let four = Problem::<S, 1, C> { texels, subsets: none, grid: &FOUR, zeros: None, weighting: None }
        .solve(s, effort);
    let mut words = pack_four(&four);
    if let Some(effort) = three_effort.filter(|_| modes != Modes::FourColors) {
        let three = Problem::<S, 1, C> { texels, subsets: none, grid: &THREE, zeros: None, weighting: None }
            .solve(s, effort);
        words = choose(three.errors[0].lt(four.errors[0]), pack_three(&three, none), words);
    }
    if (!holes.eq(0)).any() {
        // The transparent texels are a second subset, whose fit is thrown away.
        let three = Problem::<S, 2, C> { texels, subsets: holes, grid: &THREE, zeros: None, weighting: None }
            .solve(s, effort);
        words = choose(holes.eq(0), words, pack_three(&three, holes));
    }
    words
}

#[inline(always)]
fn choose<S: Simd>(first: M<S>, a: [I<S>; 2], b: [I<S>; 2]) -> [I<S>; 2] {
    each!(i in 2 => a[i].when(first, b[i]))
}

/// The two endpoints as RGB565, and the low and high bits of the places along the line.
#[inline(always)]
fn parts<S: Simd, const N: usize, const C: usize>(fit: &Fit<S, N, C>) -> ([I<S>; 2], I<S>, I<S>) {
    let ends = each!(e in 2 => {
        let [r, g, b] = each!(c in 3 => fit.ends[0][e][c % C].int());
        ((r >> 3) << 11) | ((g >> 2) << 5) | (b >> 3)
    });
    let mut places = ends[0].all(0);
    for t in 0..16 {
        places |= fit.indices[t].int() << (2 * t);
    }
    (ends, places & LOW_BITS as i32, (places >> 1) & LOW_BITS as i32)
}

#[inline(always)]
fn pack_four<S: Simd, const C: usize>(fit: &Fit<S, 1, C>) -> [I<S>; 2] {
    let ([a, b], low, high) = parts(fit);
    // Places 0, 1, 2, 3 are indices 0, 2, 3, 1, and swapping the endpoints flips an index's low bit.
    let indices = (high | ((low ^ high) << 1)) ^ a.all(LOW_BITS as i32).when(a.lt(b), 0);
    // Equal endpoints would select three colours, where index 3 is transparent.
    [a.max(b) | (a.min(b) << 16), indices.when(!a.eq(b), 0)]
}

#[inline(always)]
fn pack_three<S: Simd, const N: usize, const C: usize>(fit: &Fit<S, N, C>, holes: I<S>) -> [I<S>; 2] {
    let ([a, b], middle, last) = parts(fit);
    let second = ((middle | last) ^ LOW_BITS as i32).when(a.gt(b), last);
    [a.min(b) | (a.max(b) << 16), second | (middle << 1) | holes | (holes << 1)]
}
