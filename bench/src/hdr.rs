//! BC6H beside Intel's ISPC encoder, on images of high dynamic range.

use crate::peers::timed;
use crate::rows::{Measure, Row};
use ctt_intel_texture_compressor::{RgbaF16Surface, bc6h};
use texnodal::{EncodeOptions, Format, HdrImage};

/// What both sides are given: an image cropped to a multiple of 4, opaque, and clamped to what the format holds.
pub fn fitted(image: &HdrImage) -> texnodal::Result<HdrImage> {
    HdrImage::from_fn(image.width() / 4 * 4, image.height() / 4 * 4, |x, y| {
        let [r, g, b, _] = image
            .pixel(x, y)
            .unwrap_or_default()
            .map(|value| if value > 0.0 { value.min(65504.0) } else { 0.0 });
        [r, g, b, 1.0]
    })
}

/// The blocks, and the seconds that they took.
fn encode(name: &str, image: &HdrImage) -> texnodal::Result<(Vec<u8>, f64)> {
    if let Some(quality) = name.strip_prefix("bc6h:") {
        let options = EncodeOptions::new(Format::Bc6h).quality(quality.parse()?);
        let (texture, seconds) = timed(|| texnodal::encode_hdr(image, &options));
        return Ok((texture?.level_bytes(0, 0)?.into(), seconds));
    }
    let settings = match name {
        "ispc-bc6h-veryfast" => bc6h::very_fast_settings(),
        "ispc-bc6h-basic" => bc6h::basic_settings(),
        _ => bc6h::very_slow_settings(),
    };
    let bytes: Vec<u8> = image.halves().as_flattened().iter().flat_map(|half| half.to_le_bytes()).collect();
    let surface = RgbaF16Surface::new(&bytes, image.width(), image.height(), 8 * image.width());
    Ok(timed(|| bc6h::compress_blocks(&settings, &surface)))
}

/// Both sides' blocks are decoded by bcdec_rs.
fn decode(blocks: &[u8], width: u32, height: u32) -> texnodal::Result<HdrImage> {
    let (columns, pitch) = (width as usize / 4, 3 * width as usize);
    let mut rgb = vec![0; pitch * height as usize];
    for (number, block) in blocks.chunks(16).enumerate() {
        bcdec_rs::bc6h_half(
            block,
            &mut rgb[number / columns * 4 * pitch + number % columns * 12..],
            pitch,
            false,
        );
    }
    HdrImage::from_halves(
        width,
        height,
        rgb.chunks(3).flat_map(|texel| [texel[0], texel[1], texel[2], 0]).collect(),
    )
}

/// Encodes one image `runs` times, and keeps the shortest time. Its figure is the mPSNR.
pub fn measure(row: &mut Row, label: &str, image: &HdrImage, runs: u32) -> texnodal::Result<()> {
    let (blocks, mut seconds) = encode(row.name, image)?;
    for _ in 1..runs {
        seconds = seconds.min(encode(row.name, image)?.1);
    }
    row.images.push(Measure {
        image: label.into(),
        texels: image.halves().len() as f64,
        seconds,
        bits_per_texel: 8.0 * blocks.len() as f64 / image.halves().len() as f64,
        psnr: texnodal::mpsnr(image, &decode(&blocks, image.width(), image.height())?)?,
        ssim: f64::NAN,
        opaque: true,
    });
    Ok(())
}
