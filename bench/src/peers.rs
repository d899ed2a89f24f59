//! Other people's encoders, each timed from pixels in memory to blocks in memory.

use crate::astcenc::Astcenc;
use ctt_astcenc::Preset;
use ctt_bc7enc_rdo as bc7e;
use ctt_intel_texture_compressor as ispc;
use std::time::Instant;
use texnodal::{BlockSize, ColorSpace, Image};

/// One encode of one image.
pub struct Outcome {
    pub seconds: f64,
    pub bits_per_texel: f64,
    pub decoded: Image,
}

pub const NAMES: &[&str] = &[
    "bc7e-slowest",
    "bc7e-slow",
    "bc7e-veryfast",
    "bc7f-default",
    "ispc-bc7-ultrafast",
    "texpresso-bc1",
    "ispc-bc1",
    "ispc-bc3",
    "ispc-bc4",
    "ispc-bc5",
    "ispc-bc6h-veryfast",
    "ispc-bc6h-basic",
    "ispc-bc6h-veryslow",
    "astc-6x6-fast",
    "astc-6x6-thorough",
    "astc-4x4-medium",
    "astc-5x4-medium",
    "astc-5x5-medium",
    "astc-6x5-medium",
    "astc-6x6-medium",
    "astc-8x5-medium",
    "astc-8x6-medium",
    "astc-10x5-medium",
    "astc-10x6-medium",
    "astc-8x8-medium",
    "astc-10x8-medium",
    "astc-10x10-medium",
    "astc-12x10-medium",
    "astc-12x12-medium",
];

/// Runs the peer called `name` on an image whose sides are multiples of 4.
pub fn run(name: &str, image: &Image) -> Outcome {
    let (width, height, rgba) = (image.width(), image.height(), image.as_bytes());
    let surface = ispc::RgbaSurface::new(rgba, width, height, width * 4);
    let first_channels =
        |count: usize| image.pixels().iter().flat_map(|pixel| &pixel[..count]).copied().collect::<Vec<u8>>();
    match name {
        "bc7e-slowest" | "bc7e-slow" | "bc7e-veryfast" => {
            let params = match name {
                "bc7e-slowest" => bc7e::params_init_slowest(false),
                "bc7e-slow" => bc7e::params_init_slow(false),
                _ => bc7e::params_init_veryfast(false),
            };
            let texels: Vec<u32> = in_blocks(image).into_iter().map(u32::from_le_bytes).collect();
            let mut words = vec![0; texels.len() / 8];
            let seconds = timed(|| bc7e::compress_blocks(&mut words, &texels, &params)).1;
            decode(
                image,
                (words.iter().flat_map(|word| word.to_le_bytes()).collect(), seconds),
                bcdec_rs::bc7,
                4,
            )
        }
        "bc7f-default" => {
            let texels = in_blocks(image);
            let flags = ctt_bc7f::bindings::cPackBC7FlagDefault;
            decode(image, timed(|| ctt_bc7f::compress_blocks(texels.as_flattened(), flags)), bcdec_rs::bc7, 4)
        }
        "ispc-bc7-ultrafast" => {
            let settings = match image.has_alpha() {
                true => ispc::bc7::alpha_ultra_fast_settings(),
                false => ispc::bc7::opaque_ultra_fast_settings(),
            };
            decode(image, timed(|| ispc::bc7::compress_blocks(&settings, &surface)), bcdec_rs::bc7, 4)
        }
        "texpresso-bc1" => {
            let params = texpresso::Params {
                algorithm: texpresso::Algorithm::ClusterFit,
                weights: texpresso::COLOUR_WEIGHTS_UNIFORM,
                weigh_colour_by_alpha: false,
            };
            let mut blocks = vec![0; rgba.len() / 8];
            let format = texpresso::Format::Bc1;
            let seconds =
                timed(|| format.compress(rgba, width as usize, height as usize, params, &mut blocks)).1;
            decode(image, (blocks, seconds), bcdec_rs::bc1, 4)
        }
        "ispc-bc1" => decode(image, timed(|| ispc::bc1::compress_blocks(&surface)), bcdec_rs::bc1, 4),
        "ispc-bc3" => decode(image, timed(|| ispc::bc3::compress_blocks(&surface)), bcdec_rs::bc3, 4),
        "ispc-bc4" => {
            let red = first_channels(1);
            let blocks =
                timed(|| ispc::bc4::compress_blocks(&ispc::RSurface::new(&red, width, height, width)));
            decode(image, blocks, |block, out, pitch| bcdec_rs::bc4(block, out, pitch, false), 1)
        }
        "ispc-bc5" => {
            let pairs = first_channels(2);
            let blocks =
                timed(|| ispc::bc5::compress_blocks(&ispc::RgSurface::new(&pairs, width, height, 2 * width)));
            decode(image, blocks, |block, out, pitch| bcdec_rs::bc5(block, out, pitch, false), 2)
        }
        _ if let ["astc", block, preset] = name.split('-').collect::<Vec<_>>()[..] => {
            let preset = [("fast", Preset::Fast), ("thorough", Preset::Thorough)]
                .into_iter()
                .find(|row| row.0 == preset);
            astc(image, block.parse().expect("a block size"), preset.map_or(Preset::Medium, |row| row.1))
        }
        _ => unreachable!("{name} is not in NAMES"),
    }
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// The texels block by block. The peers that need this order are not charged for it.
fn in_blocks(image: &Image) -> Vec<[u8; 4]> {
    let width = image.width() as usize;
    let bands = image.pixels().chunks(4 * width);
    bands
        .flat_map(|band| (0..4 * width).map(move |i| band[i % 16 / 4 * width + i / 16 * 4 + i % 4]))
        .collect()
}

/// Decodes with bcdec_rs, whose `decode_block` writes `channels` bytes a texel.
fn decode(
    source: &Image,
    (blocks, seconds): (Vec<u8>, f64),
    decode_block: fn(&[u8], &mut [u8], usize),
    channels: usize,
) -> Outcome {
    let (width, texels) = (source.width() as usize, source.pixels().len());
    let mut values = vec![0; texels * channels];
    for (i, block) in blocks.chunks(blocks.len() * 16 / texels).enumerate() {
        let corner = i / (width / 4) * 4 * width + i % (width / 4) * 4;
        decode_block(block, &mut values[corner * channels..], width * channels);
    }
    let rgba =
        values.chunks(channels).flat_map(|texel| [0, 1, 2, 3].map(|c| texel.get(c).copied().unwrap_or(255)));
    let decoded = Image::new(source.width(), source.height(), rgba.collect()).expect("the source's size");
    Outcome { seconds, bits_per_texel: blocks.len() as f64 * 8.0 / texels as f64, decoded }
}

fn astc(image: &Image, block: BlockSize, preset: Preset) -> Outcome {
    let mut astcenc = Astcenc::new(block, ColorSpace::Linear, preset);
    let (blocks, seconds) = timed(|| astcenc.encode(image));
    let decoded = astcenc.decode(&blocks, image.width(), image.height());
    Outcome { seconds, bits_per_texel: blocks.len() as f64 * 8.0 / image.pixels().len() as f64, decoded }
}
