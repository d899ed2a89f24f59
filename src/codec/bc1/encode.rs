//! The BC1 encoder, which also makes the colour half of BC3: a cluster fit of four colours, and of three
//! where the budget allows or a texel is transparent. A grey block is fitted as one channel, since
//! green's finer steps would otherwise tint it.

use super::pack::{FOUR, THREE, choose, pack_four, pack_three, store};
use super::quick;
use crate::codec::line::{Effort, Problem};
use crate::codec::reading::{RunReader, channels, texel_flags};
use crate::codec::weighting::Weighting;
use crate::options::{Metric, Quality, Tuning};
use crate::runtime::codec::blocks::{BlockRows, by_lanes};
use crate::runtime::image::Image;
use crate::runtime::simd::{F, I, Simd, lanes, simd, with_simd};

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

/// What is asked of the encoder.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Search {
    quality: Quality,
    metric: Metric,
    modes: Modes,
}

impl Search {
    pub(in crate::codec) fn new(options: &Tuning, modes: Modes) -> Self {
        Self {
            quality: options.quality.unwrap_or_default(),
            metric: options.metric.unwrap_or_default(),
            modes,
        }
    }
}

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

/// Fills `out` with the blocks of `image` from number `first` on.
pub(in crate::codec) fn encode_run(image: &Image, first: usize, search: Search, out: &mut [[u32; 2]]) {
    match search {
        Search { quality: Quality::Fast, metric: Metric::Rgb, modes } if modes != Modes::CutOut => {
            with_simd!(s => quick::encode_run(s, image, first, modes != Modes::FourColors, out));
        }
        _ => with_simd!(s => search_run(s, image, first, search, out)),
    }
}

#[simd]
fn search_run<S: Simd>(s: S, image: &Image, first: usize, search: Search, out: &mut [[u32; 2]]) {
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        search_lanes(s, &blocks.next(s), search, out);
    }
}

/// Encodes a block a lane.
#[inline(always)]
fn search_lanes<S: Simd>(s: S, rows: &BlockRows<S>, search: Search, out: &mut [[u32; 2]]) {
    let (block, mut differences, mut tints) = (&by_lanes(rows), I::splat(s, 0), I::splat(s, 0));
    for &texel in block {
        differences |= texel ^ block[0];
        tints |= texel ^ (texel >> 8);
    }
    let holes = match search.modes {
        Modes::CutOut => texel_flags!(s, t => block[t].byte(3).eq(0)),
        _ => I::splat(s, 0),
    };
    let (grey, mut words) = ((tints & 0xffff).eq(0), [holes; 2]);
    if (!grey).any() {
        words = fit(s, &channels(block, [0, 1, 2]), Weighting::new(search.metric, [0, 1, 2]), holes, search);
    }
    if grey.any() {
        words = choose(grey, fit(s, &channels(block, [0]), None, holes, search), words);
    }
    store(&words, ((differences << 8) | holes).eq(0), block[0], search.modes != Modes::FourColors, out);
}

/// The best block for texels of three channels, or of one for grey.
#[inline(always)]
fn fit<S: Simd, const C: usize>(
    s: S,
    texels: &[[F<S>; C]; 16],
    weighting: Option<Weighting<C>>,
    holes: I<S>,
    search: Search,
) -> [I<S>; 2] {
    let (none, (effort, three_effort)) = (I::splat(s, 0), budget(search.quality));
    let whole = Problem::<S, 1, C> { texels, subsets: none, grid: &FOUR, zeros: None, weighting };
    let four = whole.solve(s, effort);
    let mut words = pack_four(&four.ends[0], packed(&four.indices));
    if let Some(effort) = three_effort.filter(|_| search.modes != Modes::FourColors) {
        let three = Problem { grid: &THREE, ..whole }.solve(s, effort);
        let other = pack_three(&three.ends[0], packed(&three.indices), none);
        words = choose(three.errors[0].lt(four.errors[0]), other, words);
    }
    if (!holes.eq(0)).any() {
        // The transparent texels are a second subset, whose fit is thrown away.
        let split = Problem::<S, 2, C> { texels, subsets: holes, grid: &THREE, zeros: None, weighting };
        let three = split.solve(s, effort);
        words = choose(holes.eq(0), words, pack_three(&three.ends[0], packed(&three.indices), holes));
    }
    words
}

/// Each texel's place along the line, in two bits.
#[inline(always)]
fn packed<S: Simd>(places: &[F<S>; 16]) -> I<S> {
    let mut word = places[0].int();
    for t in 1..16 {
        word |= places[t].int() << (2 * t);
    }
    word
}
