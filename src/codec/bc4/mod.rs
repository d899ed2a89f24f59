//! The encoder of BC4, the one-channel format of RGTC.

mod encode;
mod quick;

pub(super) use encode::encode_lanes;

use super::driver::build_blocks;
use super::interface::{Codec, Job};
use super::offer::Offer;
use super::reading::RunReader;
use crate::options::Quality;
use crate::runtime::codec::bc4::layout::LAYOUT;
use crate::runtime::codec::blocks::by_lanes;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::simd::{Simd, lanes, simd, with_simd};
use crate::runtime::texture::Texture;

pub(super) const BC4: Codec = Codec {
    offer: Offer::when(14, |image| image.pixels().iter().all(|&[r, g, b, a]| r == g && g == b && a == 255)),
    ..Codec::new(Format::Bc4, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    let quality = job.options.quality.unwrap_or_default();
    build_blocks(
        job,
        LAYOUT,
        |image, blocks, out| with_simd!(s => encode_run(s, image, blocks.start, quality, out)),
    )
}

/// Encodes the first `WORDS / 2` channels of a run of blocks, each as a BC4 block.
#[simd]
pub(super) fn encode_run<S: Simd, const WORDS: usize>(
    s: S,
    image: &Image,
    first: usize,
    quality: Quality,
    out: &mut [[u32; WORDS]],
) {
    if quality == Quality::Fast {
        return quick::encode_run(s, image, first, out);
    }
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        let block = by_lanes(&blocks.next(s));
        for channel in 0..WORDS / 2 {
            for (out, words) in out.iter_mut().zip(encode_lanes(s, &block, channel, quality, false)) {
                out[2 * channel..][..2].copy_from_slice(&words);
            }
        }
    }
}
