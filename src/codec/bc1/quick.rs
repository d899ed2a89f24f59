//! The `fast` encoder of opaque BC1 blocks: one fit of four colours.

use super::pack::{FOUR, choose, pack_four, with_solids};
use crate::codec::line::Sketch;
use crate::codec::pairs::{self, Pairs};
use crate::runtime::codec::blocks::BlockRows;
use crate::runtime::simd::{I, MAX_LANES, Simd};

/// Encodes a block a lane. `three_colors` allows that mode for a block of one colour.
#[inline(always)]
pub(super) fn encode_lanes<S: Simd>(s: S, rows: &BlockRows<S>, three_colors: bool) -> [[u32; 2]; MAX_LANES] {
    let [red, green, blue, _] = pairs::rgba(rows);
    let is_solid = (pairs::variety(&red) | pairs::variety(&green) | pairs::variety(&blue)).eq(0);
    let is_grey = (pairs::differences(&red, &green) | pairs::differences(&red, &blue)).eq(0);
    let mut words = [I::splat(s, 0); 2];
    if (!is_grey & !is_solid).any() {
        words = fit(&[red, green, blue]);
    }
    if (is_grey & !is_solid).any() {
        words = choose(is_grey, fit(&[red]), words);
    }
    let first_texel = red[0].byte(0) | (green[0].byte(0) << 8) | (blue[0].byte(0) << 16);
    with_solids(&words, is_solid, first_texel, three_colors)
}

#[inline(always)]
fn fit<S: Simd, const C: usize>(texels: &[Pairs<S>; C]) -> [I<S>; 2] {
    let lines = Sketch::whole(texels).fit(&FOUR);
    let mut places = lines.places[0];
    for i in 1..8 {
        places |= lines.places[i] << (2 * i);
    }
    pack_four(&lines.ends[0], places)
}
