//! The `fast` encoder of opaque BC1 blocks: one fit of four colours.

use super::pack::{FOUR, choose, pack_four, store};
use crate::codec::line::{Lattice, Moments, Ruler, quarters};
use crate::codec::pairs::{self, Pairs};
use crate::codec::reading::RunReader;
use crate::runtime::image::Image;
use crate::runtime::simd::{I, M, Simd, each, lanes, simd};

/// How many vectors of blocks are fitted together. A fit is one long chain of instructions that each wait for the one
/// before. Taking every step for several vectors before the next lets the processor work on several chains at once.
const VECTORS: usize = 4;

/// Encodes a run of blocks from number `first`. `three_colors` allows that mode for a block of one colour.
#[simd]
pub(super) fn encode_run<S: Simd>(
    s: S,
    image: &Image,
    first: usize,
    three_colors: bool,
    out: &mut [[u32; 2]],
) {
    let (mut blocks, zero) = (RunReader::new(image, first), I::splat(s, 0));
    let mut texels = [[[zero; 8]; 3]; VECTORS];
    let mut moments = [Moments::new(zero.float()); VECTORS];
    let [mut is_solid, mut is_grey] = [[M::splat(s, false); VECTORS]; 2];
    for out in out.chunks_mut(VECTORS * lanes::<S>()) {
        let (mut has_color, mut has_grey) = (M::splat(s, false), M::splat(s, false));
        for v in 0..VECTORS {
            let [red, green, blue, _] = pairs::rgba(&blocks.next(s));
            texels[v] = [red, green, blue];
            moments[v] = Moments::of_block(&texels[v]);
            (is_solid[v], is_grey[v]) = (moments[v].is_solid(), moments[v].is_grey());
            has_color |= !is_grey[v] & !is_solid[v];
            has_grey |= is_grey[v] & !is_solid[v];
        }
        let mut words = [[zero; 2]; VECTORS];
        if has_color.any() {
            words = fit(texels.each_ref(), &moments);
        }
        if has_grey.any() {
            let reds = each!(v in VECTORS => std::array::from_ref(&texels[v][0]));
            let greys = fit(reds, &each!(v in VECTORS => moments[v].first_channel()));
            words = each!(v in VECTORS => choose(is_grey[v], greys[v], words[v]));
        }
        for (v, out) in out.chunks_mut(lanes::<S>()).enumerate() {
            let [red, green, blue] = each!(c in 3 => texels[v][c][0].byte(0));
            store(&words[v], is_solid[v], red | (green << 8) | (blue << 16), three_colors, out);
        }
    }
}

#[inline(always)]
fn fit<S: Simd, const C: usize>(
    texels: [&[Pairs<S>; C]; VECTORS],
    moments: &[Moments<S, C>; VECTORS],
) -> [[I<S>; 2]; VECTORS] {
    let axes = each!(v in VECTORS => quarters::axis(&moments[v]));
    let sums = each!(v in VECTORS => quarters::sums(texels[v], &axes[v]));
    let ends = each!(v in VECTORS => FOUR.fit(&moments[v], &sums[v], 0.0, None));
    let rulers = each!(v in VECTORS => Ruler::new(&ends[v], &FOUR));
    each!(v in VECTORS => {
        let mut places = rulers[v].places(texels[v], 0, &FOUR);
        for i in 1..8 {
            places |= rulers[v].places(texels[v], i, &FOUR) << (2 * i);
        }
        pack_four(&ends[v], places)
    })
}
