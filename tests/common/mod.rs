//! Images and variants that the test programs share.

#![allow(dead_code, reason = "each test program uses a part")]

pub mod astc;
pub mod avq;
pub mod foreign;
pub mod hdr;
pub mod shaders;
pub mod table;

use std::path::{Path, PathBuf};
use texnodal::{ColorType, EncodeOptions, Format, Image, Pattern, Texture, Tile};

pub fn root() -> &'static Path {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    folders.find(|folder| folder.join("assets").is_dir()).unwrap()
}

pub fn asset_path(name: &str) -> PathBuf {
    root().join("assets").join(name).with_extension("png")
}

pub fn asset(name: &str) -> Image {
    Image::open(asset_path(name)).unwrap()
}

pub fn pixel(image: &Image, x: u32, y: u32) -> [u8; 4] {
    image.pixels()[(y * image.width() + x) as usize]
}

/// A part of an asset that has edges in it.
pub fn crop(name: &str, width: u32, height: u32) -> Image {
    let whole = asset(name);
    Image::from_fn(width, height, |x, y| pixel(&whole, (x + 45) % 256, (y + 84) % 256)).unwrap()
}

pub fn image(width: u32, height: u32, pixel: impl FnMut(u32, u32) -> [u8; 4]) -> Image {
    Image::from_fn(width, height, pixel).unwrap()
}

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn bits(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 32) as u32
    }

    pub fn rgba(&mut self) -> [u8; 4] {
        self.bits().to_le_bytes()
    }

    pub fn rgb(&mut self) -> [u8; 4] {
        (self.bits() | 0xff00_0000).to_le_bytes()
    }
}

/// Outlined discs of strong colours, 16 texels apart, with alpha of only 0 and 255.
pub fn sprites(side: u32, seed: u64) -> Image {
    let mut random = Random(seed);
    let discs: Vec<_> =
        (0..side.div_ceil(16).pow(2)).map(|_| (random.rgb(), 30 + random.bits() % 26)).collect();
    image(side, side, |x, y| {
        let (color, reach) = discs[(y / 16 * side.div_ceil(16) + x / 16) as usize];
        match (x % 16).abs_diff(8).pow(2) + (y % 16).abs_diff(8).pow(2) {
            square if square > reach => [0; 4],
            square if square > reach - 13 => [20, 16, 28, 255],
            _ if x % 16 + y % 16 == 12 => [255; 4],
            _ => color,
        }
    })
}

/// A block that tries the ranges of an encoder's arithmetic: of extremes, of few colours, all but flat, or noise.
pub fn awkward_block(with_alpha: bool, seed: u64) -> [[u8; 4]; 16] {
    let mut random = Random(seed);
    let (colors, amplitude) = ([random.rgba(), random.rgba(), random.rgba()], 1 << (random.bits() % 9));
    let is_opaque = !with_alpha || random.bits().is_multiple_of(2);
    std::array::from_fn(|t| {
        let noise = random.rgba();
        let [r, g, b, a] = match seed % 6 {
            0 => noise.map(|value| value / 128 * 255),
            1 => [noise[0] / 128 * 255; 4],
            2 => colors[usize::from(noise[0]) % 3],
            3 => colors[usize::from(t as u64 == seed / 6 % 17)],
            _ => {
                std::array::from_fn(|c| colors[0][c].saturating_add((u32::from(noise[c]) % amplitude) as u8))
            }
        };
        [r, g, b, if is_opaque { 255 } else { a }]
    })
}

pub fn options(format: Format) -> EncodeOptions {
    EncodeOptions::new(format)
}

pub fn compress(image: &Image, options: &EncodeOptions) -> Texture {
    texnodal::encode(image, options).unwrap()
}

pub fn round_trip(image: &Image, options: &EncodeOptions) -> Image {
    compress(image, options).decode(0, 0).unwrap()
}

pub fn largest_difference(a: &Image, b: &Image) -> u8 {
    assert_eq!((a.width(), a.height()), (b.width(), b.height()));
    a.as_bytes().iter().zip(b.as_bytes()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

/// One of every layout that a shader can have: a name, its options, and an asset that suits it.
pub fn variants() -> Vec<(&'static str, EncodeOptions, &'static str)> {
    let pattern = |text: &str| text.parse::<Pattern>().unwrap();
    let [nvq, cd, cd8, vq] = [Format::Nvq, Format::Cd, Format::Cd8, Format::Vq].map(options);
    vec![
        ("nvq", nvq.clone(), "brick"),
        ("nvq-alpha", nvq.clone().codebook(256), "foliage"),
        ("nvq-4x2", nvq.clone().tile(Tile::T4x2), "brick"),
        ("nvq-4x2-alpha", nvq.tile(Tile::T4x2), "foliage"),
        ("cd", cd.clone(), "brick"),
        ("cd-alpha", cd.clone(), "foliage"),
        ("cd-cross", cd.clone().pattern(pattern("010/101/010")), "brick"),
        ("cd-adaptive", cd.pattern(Pattern::ADAPTIVE), "brick"),
        ("cd8", cd8.clone(), "brick"),
        ("cd8-ring", cd8.clone().pattern(pattern("111/101/111")), "brick"),
        ("cd8-adaptive-alpha", cd8.pattern(Pattern::ADAPTIVE), "foliage"),
        ("vq", vq.clone().codebook(64), "brick"),
        ("vq-wide-565", vq.clone().codebook(300).color(ColorType::Rgb565), "brick"),
        ("vq-4x1-alpha", vq.clone().tile(Tile::T4x1).codebook(64), "foliage"),
        ("vq-1x1-565", vq.clone().tile(Tile::T1x1).codebook(33).color(ColorType::Rgb565), "brick"),
        ("vq-1x1-wide", vq.tile(Tile::T1x1).codebook(300), "brick"),
        ("bc1", options(Format::Bc1), "brick"),
        ("bc3", options(Format::Bc3), "foliage"),
        ("bc4", options(Format::Bc4), "brick"),
        ("bc5", options(Format::Bc5), "brick_normal"),
        ("bc7", options(Format::Bc7), "foliage"),
        ("rgba8", options(Format::Rgba8), "foliage"),
        ("avq", options(Format::Avq).target_psnr(38.0), "brick"),
        ("avq-alpha", options(Format::Avq).target_psnr(43.0), "foliage"),
        ("avq-normals", options(Format::Avq).normal_map(true).target_psnr(38.0), "brick_normal"),
    ]
}

/// Where a level starts in the texture's buffer, in bytes.
pub fn level_offset(texture: &Texture, level: u32) -> usize {
    texture.level_bytes(level, 0).unwrap().as_ptr() as usize - texture.buffer_bytes().as_ptr() as usize
}

pub fn levels_and_layers(texture: &Texture) -> impl Iterator<Item = (u32, u32)> {
    (0..texture.levels()).flat_map(|level| (0..texture.layers()).map(move |layer| (level, layer)))
}

/// Recomputes the checksum of a `.tnx` file that a test has edited.
pub fn reseal(file: &mut [u8]) {
    let checksum = crc32fast::hash(&[&file[..60], &file[64..]].concat());
    file[60..64].copy_from_slice(&checksum.to_le_bytes());
}

/// The texture with random bits in its surfaces. Bytes stay below `limit`, for a codebook of fewer entries.
pub fn scrambled(texture: &Texture, random: &mut Random, limit: u32) -> Texture {
    let mut file = texture.to_bytes(texnodal::Container::Tnx).unwrap();
    let start = level_offset(texture, 0);
    file[64 + start..].iter_mut().for_each(|byte| *byte = (random.bits() % limit) as u8);
    reseal(&mut file);
    Texture::from_bytes(&file).unwrap()
}

/// A linear BC texture of `side` x `side` texels with random blocks. For BC7 they sweep every mode with every
/// partition, rotation and selection, and the reserved mode.
pub fn random_blocks(format: Format, side: u32) -> Texture {
    let mut random = Random(7);
    let blank = compress(
        &image(side, side, |x, _| {
            [0, 0, 0, if x == 0 && !matches!(format, Format::Bc4 | Format::Bc5) { 0 } else { 255 }]
        }),
        &options(format).color_space(texnodal::ColorSpace::Linear),
    );
    let mut file = scrambled(&blank, &mut random, 256).to_bytes(texnodal::Container::Tnx).unwrap();
    for (number, block) in (0_u32..).zip(file[64 + 256..].chunks_mut(16)).filter(|_| format == Format::Bc7) {
        let (mode, head) = (number % 9, u16::from_le_bytes([block[0], block[1]]));
        let fixed = (1 << mode | (number / 9 % 64) << (mode + 1)) as u16;
        block[..2].copy_from_slice(&(head & !((1_u32 << (mode + 7)) - 1) as u16 | fixed).to_le_bytes());
    }
    reseal(&mut file);
    Texture::from_bytes(&file).unwrap()
}

/// Whether a test may rewrite the expected values that it checks.
pub fn updating() -> bool {
    std::env::var_os("TEXNODAL_UPDATE").is_some()
}
