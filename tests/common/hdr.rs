//! Images and textures of high dynamic range.

use super::{Random, options};
use texnodal::{BlockInfo, EncodeOptions, Format, HdrImage, Texture};

/// The lowest bits of each of BC6H's fourteen modes, and then of the reserved ones.
pub const MODES: [u8; 18] = [0, 1, 2, 6, 10, 14, 18, 22, 26, 30, 3, 7, 11, 15, 19, 23, 27, 31];

pub fn light(width: u32, height: u32, pixel: impl FnMut(u32, u32) -> [f32; 4]) -> HdrImage {
    HdrImage::from_fn(width, height, pixel).unwrap()
}

/// A sky with a sun, over ground of tinted patches that darken to the right through sixteen stops.
pub fn scene(width: u32, height: u32) -> HdrImage {
    let mut random = Random(3);
    light(width, height, |x, y| {
        let grain = 1.0 + (random.bits() % 64) as f32 / 4096.0 * (1 + x % 40) as f32;
        let tint = Random(u64::from((x + y / 2) / 5 * 31 + y / 7)).rgb().map(|v| 0.5 + f32::from(v) / 256.0);
        let [r, g, b] = match y {
            _ if x.abs_diff(width / 3).pow(2) + y.abs_diff(height / 5).pow(2) < 7 => {
                [30000.0, 26000.0, 20000.0]
            }
            _ if 2 * y < height => [0.3, 0.5, 0.9].map(|part| part + y as f32 / 64.0),
            _ => [0, 1, 2].map(|c| tint[c] * grain / (1 << (16 * x / width)) as f32),
        };
        [r, g, b, 1.0]
    })
}

pub fn variants() -> [(&'static str, EncodeOptions); 3] {
    [
        ("bc6h", options(Format::Bc6h)),
        ("bc6h-signed", options(Format::Bc6h).signed(true)),
        ("rgba16f", options(Format::Rgba16f)),
    ]
}

pub fn compress(image: &HdrImage, options: &EncodeOptions) -> Texture {
    texnodal::encode_hdr(image, options).unwrap()
}

pub fn round_trip(image: &HdrImage, options: &EncodeOptions) -> HdrImage {
    compress(image, options).decode_hdr(0, 0).unwrap()
}

/// Seeded blocks that sweep every mode. One in four has bytes of only 0x00 and 0xff, to reach the first and last codes.
pub fn random_blocks(is_signed: bool, side: u32) -> Texture {
    let mut random = Random(19);
    let block = |number: usize| {
        let is_extreme = random.bits().is_multiple_of(4);
        let mut bytes: [u8; 16] = std::array::from_fn(|_| random.bits() as u8)
            .map(|byte| if is_extreme { byte / 128 * 255 } else { byte });
        let mode = MODES[number % MODES.len()];
        bytes[0] = bytes[0] & if mode < 2 { !3 } else { !31 } | mode;
        bytes
    };
    let blocks: Vec<u8> = (0..(side * side / 16) as usize).flat_map(block).collect();
    Texture::from_blocks(BlockInfo::new(Format::Bc6h, side, side).signed(is_signed), &blocks).unwrap()
}
