//! The peers' BC blocks are decoded by bcdec_rs.

use crate::entry::Encoded;
use texnodal::{Format, Image};

/// Some `blocks` of `format` that stand for `source`, and the seconds that they took.
pub(super) fn encoded(source: &Image, format: Format, (blocks, seconds): (Vec<u8>, f64)) -> Encoded<Image> {
    let (width, height) = (source.width(), source.height());
    let bits_per_texel = 8.0 * blocks.len() as f64 / source.pixels().len() as f64;
    Encoded { seconds, bits_per_texel, decode: Box::new(move || Ok(decode(&blocks, format, width, height))) }
}

fn decode(blocks: &[u8], format: Format, width: u32, height: u32) -> Image {
    let decode_block: fn(&[u8], &mut [u8], usize) = match format {
        Format::Bc1 => bcdec_rs::bc1,
        Format::Bc3 => bcdec_rs::bc3,
        Format::Bc4 => |block, out, pitch| bcdec_rs::bc4(block, out, pitch, false),
        Format::Bc5 => |block, out, pitch| bcdec_rs::bc5(block, out, pitch, false),
        _ => bcdec_rs::bc7,
    };
    let (across, channels) = (width as usize, format.channels() as usize);
    let texels = across * height as usize;
    let mut values = vec![0; texels * channels];
    for (i, block) in blocks.chunks(blocks.len() * 16 / texels).enumerate() {
        let corner = i / (across / 4) * 4 * across + i % (across / 4) * 4;
        decode_block(block, &mut values[corner * channels..], across * channels);
    }
    let rgba =
        values.chunks(channels).flat_map(|texel| [0, 1, 2, 3].map(|c| texel.get(c).copied().unwrap_or(255)));
    Image::new(width, height, rgba.collect()).expect("the source's size")
}
