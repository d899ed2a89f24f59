//! The CPU decoder.
//!
//! An endpoint is widened to 16 bits by repeating its byte, whatever the colour space. The specification appends 0x80 in
//! sRGB instead, as ASTC does. Basis Universal's decoder does not, and its texels are the ones that users see. The two
//! differ by at most 1.

use super::block::{Block, Fields};
use crate::codec::astc::layout::ERROR_COLOR;
use crate::codec::blocks;
use crate::image::{Size, Texel};
use crate::simd::each;
use crate::texture::{Census, Layout, Surface};

#[derive(Clone, Copy, Debug)]
pub struct Uastc;

impl Layout for Uastc {
    fn surface_words(&self, size: Size) -> usize {
        4 * size.blocks()
    }

    fn census(&self, surface: &Surface) -> Census {
        let is_illegal = |&&words: &&[u32; 4]| matches!(Block::unpack(bytemuck::cast(words)), Block::Illegal);
        Census { illegal: surface.words.as_chunks().0.iter().filter(is_illegal).count() as u64, hdr: 0 }
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        blocks::decode_band(surface.size, band, |out| {
            let blocks: &[[u32; 4]] = &surface.words.as_chunks().0[row * out.len()..];
            for (texels, &words) in out.iter_mut().zip(blocks) {
                *texels = bytemuck::cast(Block::unpack(bytemuck::cast(words)).texels());
            }
        });
    }
}

impl Block {
    pub fn texels(&self) -> [Texel; 16] {
        match self {
            Self::Illegal => [ERROR_COLOR; 16],
            Self::Solid(color) => [*color; 16],
            Self::Lines(fields) => fields.texels(),
        }
    }
}

impl Fields {
    pub fn texels(&self) -> [Texel; 16] {
        let (partition, weights) = (self.partition(), self.mode.weights());
        let planes = each!(channel in 4 => self.plane_of(channel));
        each!(t in 16 => {
            let [first, second] = self.ends[partition.subset_of(t)];
            let weights = each!(plane in 2 => weights[usize::from(self.indices[plane][t])]);
            each!(channel in 4 => interpolated(first[channel], second[channel], weights[planes[channel]]))
        })
    }
}

/// The value between two ends, where the second has this `weight` in 64ths.
#[inline(always)]
pub fn interpolated(first: u8, second: u8, weight: u8) -> u8 {
    let [first, second, weight] = [first, second, weight].map(u32::from);
    ((257 * (first * (64 - weight) + second * weight) + 32) >> 14) as u8
}
