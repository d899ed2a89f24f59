//! Other people's encoders, at each of their presets. They are timed from pixels in memory to blocks in memory, and are not
//! charged for putting the pixels in the order that they need.

mod astc;
mod bc7;
mod decode;
mod s3tc;

use crate::entry::Entry;

pub fn entries() -> Vec<Entry> {
    [bc7::entries(), s3tc::entries(), astc::entries()].into_iter().flatten().collect()
}

/// The texels block by block.
fn in_blocks(image: &texnodal::Image) -> Vec<[u8; 4]> {
    let width = image.width() as usize;
    let bands = image.pixels().chunks(4 * width);
    bands
        .flat_map(|band| (0..4 * width).map(move |i| band[i % 16 / 4 * width + i / 16 * 4 + i % 4]))
        .collect()
}

fn ispc_surface(image: &texnodal::Image) -> ctt_intel_texture_compressor::RgbaSurface<'_> {
    let (width, height) = (image.width(), image.height());
    ctt_intel_texture_compressor::RgbaSurface::new(image.as_bytes(), width, height, 4 * width)
}
