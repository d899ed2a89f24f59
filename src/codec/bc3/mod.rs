//! The encoder of BC3, which is that of BC4 for alpha and that of BC1 for colour.

mod mend;

use super::driver::{RUN, fill_blocks};
use super::interface::{Codec, Job};
use super::offer::Offer;
use super::reading::RunReader;
use super::{bc1, bc4};
use crate::runtime::codec::bc3::LAYOUT;
use crate::runtime::codec::blocks::by_lanes;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::simd::{MAX_LANES, Simd, lanes, simd, with_simd};
use crate::runtime::texture::Texture;
use crate::runtime::values::AlphaMode;
use crate::source::AlphaStray;

pub(super) const BC3: Codec = Codec {
    alpha_stray: AlphaStray::APART,
    offer: Offer::when(13, Image::has_alpha),
    ..Codec::new(Format::Bc3, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    job.build(LAYOUT, |image, words| {
        let (promise, columns) =
            (job.alpha_threshold.and_then(|_| job.promise(image)), image.size().columns());
        fill_blocks(job.progress, words, |blocks, out| {
            encode_colors(job, image, blocks.start, out);
            with_simd!(s => encode_alphas(s, job, image, blocks.start, out));
            let Some(promise) = promise else { return };
            for (block, [a0, a1, ..]) in blocks.zip(out) {
                [*a0, *a1] =
                    mend::keep_promise([*a0, *a1], &image.block(block % columns, block / columns), promise);
            }
        })
    })
}

/// Fills the second half of each block.
fn encode_colors(job: &Job, image: &Image, first: usize, out: &mut [[u32; 4]]) {
    let colors = &mut [[0; 2]; RUN][..out.len()];
    bc1::encode_run(image, first, bc1::Search::new(job.options, bc1::Modes::FourColors), colors);
    out.iter_mut().zip(colors).for_each(|(out, color)| out[2..].copy_from_slice(color));
}

/// Fills the first half of each block.
#[simd]
fn encode_alphas<S: Simd>(s: S, job: &Job, image: &Image, first: usize, out: &mut [[u32; 4]]) {
    let quality = job.options.quality.unwrap_or_default();
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        let alphas = match job.description.alpha {
            AlphaMode::Opaque => [[0xffff, 0]; MAX_LANES],
            mode => bc4::encode_lanes(s, &by_lanes(&blocks.next(s)), 3, quality, mode != AlphaMode::Data),
        };
        out.iter_mut().zip(alphas).for_each(|(out, alpha)| out[..2].copy_from_slice(&alpha));
    }
}
