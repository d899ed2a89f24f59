//! The bits of BC1, and the CPU twin of `shaders/bc1.wgsl`.
//!
//! A block is two RGB565 endpoints, then two bits a texel. If the first endpoint is the larger number, the
//! indices mean first, second, a third of the way and two thirds. Otherwise they mean first, second, half
//! way and transparent black. The specification interpolates real numbers; we round its result to nearest.

use crate::codec::blocks::DecodedBlock;
use crate::codec::fixed::Fixed;
use crate::texture::Texture;
use crate::values::AlphaMode;

pub const LAYOUT: Fixed<2> =
    Fixed { variant: 0, decode: |&block| decode_colors(block, false), tables: String::new };

/// The 8-bit value that lies `sixths` of the way from code `a` to code `b`, of codes up to `largest`.
#[inline(always)]
pub const fn blend(a: u32, b: u32, sixths: u32, largest: u32) -> u32 {
    ((a * (6 - sixths) + b * sixths) * 85 + largest) / (2 * largest)
}

/// Decodes a block. Within BC3 it has `always_four` colours.
#[inline(always)]
pub fn decode_colors([ends, indices]: [u32; 2], always_four: bool) -> DecodedBlock {
    let (a, b) = (ends & 0xffff, ends >> 16);
    let color = |sixths: u32| {
        let channel =
            |shift: u32, largest: u32| blend(a >> shift & largest, b >> shift & largest, sixths, largest);
        channel(11, 31) | channel(5, 63) << 8 | channel(0, 31) << 16 | 0xff00_0000
    };
    let [third, fourth] = if always_four || a > b { [color(2), color(4)] } else { [color(3), 0] };
    let palette = [color(0), color(6), third, fourth];
    std::array::from_fn(|t| palette[(indices >> (2 * t) & 3) as usize])
}

/// The low bit of each index.
pub const LOW_BITS: u32 = 0x5555_5555;

/// The variant in which the transparent index is opaque black, as other encoders use it.
pub(super) const WITHOUT_ALPHA: Fixed<2> = Fixed {
    variant: 1,
    decode: |&block| decode_colors(block, false).map(|texel| texel | 0xff00_0000),
    ..LAYOUT
};

/// Makes a BC1 texture whose file calls it opaque decode as opaque, even if it uses the transparent index.
pub(super) fn honour_opaque_tag(texture: &mut Texture) {
    let has_hole =
        |&[ends, indices]: &[u32; 2]| ends & 0xffff <= ends >> 16 && indices & indices >> 1 & LOW_BITS != 0;
    let any_hole = |(level, layer)| texture.surface(level, layer).words.as_chunks().0.iter().any(has_hole);
    if texture.alpha_mode() == AlphaMode::Opaque && texture.levels_and_layers().any(any_hole) {
        texture.layout = std::sync::Arc::new(WITHOUT_ALPHA);
    }
}
