//! The `fast` encoder of BC7. It keeps no lists: each block stays in its lane, is fitted in a few ways, and takes the
//! one with the least error.
//!
//! The first way is one line, in mode 6. A block that this leaves too far off also tries one channel apart from the
//! others, in mode 4 or 5, and two subsets, in mode 1 or with alpha in mode 7.

mod pack;
mod split;
mod ways;

use crate::codec::driver::solid_blocks;
use crate::codec::pairs::{self, Pairs};
use crate::codec::reading::RunReader;
use crate::runtime::codec::bc7::solid;
use crate::runtime::codec::blocks::store_run;
use crate::runtime::image::Image;
use crate::runtime::simd::{I, M, ONES, Simd, each, lanes, simd};
use ways::Best;

/// Which values of alpha must decode exactly. An opaque block always stays so, and a clear one too.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub zero: bool,
    pub full: bool,
}

#[simd]
pub(super) fn encode_run<S: Simd>(s: S, image: &Image, first: usize, held: Held, out: &mut [[u32; 4]]) {
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        let texels = pairs::rgba(&blocks.next(s));
        let [red, green, blue, alpha] = each!(c in 4 => pairs::variety(&texels[c]));
        let is_solid = (red | green | blue | alpha).eq(0);
        let is_opaque = alpha.eq(0) & texels[3][0].eq(255 * ONES);
        let mut best = Best::new(s);
        if (is_opaque & !is_solid).any() {
            ways::fit_opaque(s, &[texels[0], texels[1], texels[2]], is_opaque & !is_solid, &mut best);
        }
        if (!is_opaque & !is_solid).any() {
            ways::fit_with_alpha(s, &texels, &held.texels(&texels[3]), !is_opaque & !is_solid, &mut best);
        }
        store_run(&best.words, out);
        store_solids(&texels, is_solid, out);
    }
}

impl Held {
    /// All ones for each texel whose `alpha` must decode exactly.
    #[inline(always)]
    fn texels<S: Simd>(self, alpha: &Pairs<S>) -> Pairs<S> {
        let (one, is_clear) = (alpha[0].all(ONES), pairs::greatest(alpha).eq(0));
        each!(i in 8 => {
            // Only 0 is negative once it is one less, and only 255 is once it is taken from 254.
            let zeros = alpha[i].sub_pairs(one).shift_pairs(15).when(is_clear | self.zero, 0);
            zeros | (one * 254).sub_pairs(alpha[i]).shift_pairs(15) & -i32::from(self.full)
        })
    }
}

#[inline(always)]
fn store_solids<S: Simd>(texels: &[Pairs<S>; 4], is_solid: M<S>, out: &mut [[u32; 4]]) {
    let mut colors: I<S> = texels[0][0].byte(0);
    for c in 1..4 {
        colors |= texels[c][0].byte(0) << (8 * c);
    }
    solid_blocks(is_solid, colors, out, |color| solid::fields(color).pack());
}
