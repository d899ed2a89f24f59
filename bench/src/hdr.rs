//! BC6H beside Intel's ISPC encoder, on images of high dynamic range.

use crate::entry::{Encoded, Encoder, Entry, Race, timed};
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

pub fn ours(options: EncodeOptions) -> Encoder {
    Encoder::Hdr(Box::new(move |image| {
        let (texture, seconds) = timed(|| texnodal::encode_hdr(image, &options));
        Ok(encoded(image, (texture?.level_bytes(0, 0)?.into(), seconds)))
    }))
}

pub fn peers() -> [Entry; 5] {
    let presets = [
        ("veryfast", bc6h::very_fast_settings()),
        ("fast", bc6h::fast_settings()),
        ("basic", bc6h::basic_settings()),
        ("slow", bc6h::slow_settings()),
        ("veryslow", bc6h::very_slow_settings()),
    ];
    presets.map(|(preset, settings)| {
        let encode = move |image: &HdrImage| {
            let bytes: Vec<u8> =
                image.halves().as_flattened().iter().flat_map(|half| half.to_le_bytes()).collect();
            let surface = RgbaF16Surface::new(&bytes, image.width(), image.height(), 8 * image.width());
            Ok(encoded(image, timed(|| bc6h::compress_blocks(&settings, &surface))))
        };
        let (name, curve) = (format!("ispc-bc6h-{preset}"), Some("ispc-bc6h".into()));
        Entry { name, curve, race: Race::of(Format::Bc6h), encoder: Encoder::Hdr(Box::new(encode)) }
    })
}

fn encoded(image: &HdrImage, (blocks, seconds): (Vec<u8>, f64)) -> Encoded<HdrImage> {
    let (width, height) = (image.width(), image.height());
    let bits_per_texel = 8.0 * blocks.len() as f64 / image.halves().len() as f64;
    Encoded { seconds, bits_per_texel, decode: Box::new(move || decode(&blocks, width, height)) }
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
