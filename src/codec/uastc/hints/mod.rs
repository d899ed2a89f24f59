//! Finds the hints of blocks, by trying what a transcoder would do with each.
//!
//! A block's hints depend only on its other bits, and not on its source. Blocks that are alike therefore stay alike, which an
//! LZ coder needs.

mod bc1;
mod eac;
mod etc1;

use crate::codec::etc1::{Precision, nearest_flat};
use crate::codec::reading::channels;
use crate::runtime::codec::blocks::Shelf;
use crate::runtime::codec::uastc::block::{Block, Fields, Hints, SolidHints, pack_solid};
use crate::runtime::image::Texel;
use crate::runtime::simd::{I, MAX_LANES, Simd, lanes, simd, with_simd};

/// Gives some `blocks` their hints. A bias for ETC1 that would make a block's third byte rare must save an error of
/// `bias_price`.
pub(in crate::codec) fn fill(blocks: &mut [[u8; 16]], bias_price: f32) {
    let mut of_lines = Vec::with_capacity(blocks.len());
    for block in blocks {
        match Block::unpack(u128::from_le_bytes(*block)) {
            Block::Solid(color) => *block = pack_solid(color, of_solid(color)).to_le_bytes(),
            Block::Lines(fields) => of_lines.push((block, fields)),
            Block::Illegal => {}
        }
    }
    with_simd!(s => fill_lines(s, &mut of_lines, bias_price));
}

fn of_solid([r, g, b, _]: Texel) -> SolidHints {
    let [five, four] = Precision::ALL.map(|precision| nearest_flat([r, g, b], precision));
    let is_differential = five.error <= four.error;
    let flat = if is_differential { five } else { four };
    SolidHints {
        is_differential,
        table: flat.endpoint.table,
        selector: flat.selector,
        color: flat.endpoint.color,
    }
}

#[simd]
fn fill_lines<S: Simd>(s: S, blocks: &mut [(&mut [u8; 16], Fields)], bias_price: f32) {
    let (mut shelf, mut lines) = (Shelf::default(), bc1::Lines::default());
    for blocks in blocks.chunks_mut(lanes::<S>()) {
        let mut has_bias = [0; MAX_LANES];
        for (lane, (_, fields)) in blocks.iter().enumerate() {
            shelf.put(lane, &fields.texels());
            lines.put(lane, fields);
            has_bias[lane] = fields.mode.has_all_color_hints().into();
        }
        let texels = shelf.load(s);
        let colors = channels(&texels, [0, 1, 2]);
        let [takes_all, takes_indices] = bc1::search(s, &colors, &lines);
        let etc1 = etc1::search(s, &colors, I::load(s, &has_bias).eq(1), bias_price);
        let [alpha_table, alpha_multiplier] = eac::search(s, &texels);
        for (lane, (block, fields)) in blocks.iter_mut().enumerate() {
            let hints = Hints {
                bc1_takes_all: takes_all.lane(lane) == 1,
                bc1_takes_indices: takes_indices.lane(lane) == 1,
                is_flipped: etc1.is_flipped.lane(lane) == 1,
                is_differential: etc1.is_differential.lane(lane) == 1,
                tables: [etc1.tables[0].lane(lane) as u8, etc1.tables[1].lane(lane) as u8],
                bias: etc1.bias.lane(lane) as u8,
                alpha_table: alpha_table.lane(lane) as u8,
                alpha_multiplier: alpha_multiplier.lane(lane) as u8,
            };
            **block = hints.put_in(fields.mode, u128::from_le_bytes(**block)).to_le_bytes();
        }
    }
}
