//! Seeded blocks of ASTC. The benchmark's tests share this file.

use texnodal::{BlockInfo, BlockSize, ColorSpace, Format, Texture};

/// 128x128 random blocks. Few such are legal, so half get endpoint modes that all partitions share, and some are made
/// blocks of one colour.
pub fn random_texture(block: BlockSize, color_space: ColorSpace) -> Texture {
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        u128::from(state >> 32)
    };
    let bits = |number: u32| {
        let bits = (0..4).fold(0, |bits, _| bits << 32 | random());
        match number % 64 {
            0 => bits & !0x1ff | 0x1fc,
            1 => bits & !0xfff | 0xdfc,
            2 => bits >> 64 << 64 | 0xffff_ffff_ffff_fdfc,
            3..32 => bits & !(3 << 23),
            _ => bits,
        }
    };
    let blocks: Vec<u8> = (0..128 * 128).map(bits).flat_map(u128::to_le_bytes).collect();
    let info = BlockInfo::new(Format::Astc, 128 * block.width(), 128 * block.height());
    Texture::from_blocks(info.block(block).color_space(color_space), &blocks).unwrap()
}

/// FNV-1a over the texels of [`random_texture`] in every footprint and colour space, as astcenc 5 decodes them.
pub const HASH_OF_TEXELS: u64 = 316_900_521_718_112_264;

pub fn hash_of_texels(decode: impl Fn(&Texture) -> Vec<u8>) -> u64 {
    let textures = BlockSize::ALL
        .iter()
        .flat_map(|&block| ColorSpace::ALL.iter().map(move |&space| random_texture(block, space)));
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    textures.flat_map(|texture| decode(&texture)).fold(0xcbf2_9ce4_8422_2325, step)
}
