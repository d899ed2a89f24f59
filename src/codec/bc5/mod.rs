//! The encoder of BC5, which is that of BC4 for red and for green.

use super::bc4;
use super::driver::build_blocks;
use super::interface::{Codec, Job};
use super::offer::Offer;
use crate::runtime::codec::bc5::LAYOUT;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::simd::with_simd;
use crate::runtime::texture::Texture;

pub(super) const BC5: Codec = Codec {
    offer: Offer::when(15, |image| image.pixels().iter().all(|&[_, _, b, a]| b == 0 && a == 255)),
    ..Codec::new(Format::Bc5, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    let quality = job.options.quality.unwrap_or_default();
    build_blocks(
        job,
        LAYOUT,
        |image, blocks, out| with_simd!(s => bc4::encode_run(s, image, blocks.start, quality, out)),
    )
}
