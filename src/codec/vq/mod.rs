//! The encoders of `vq`, vector quantization.

mod distinct;
mod encode;
mod promise;
mod target;
mod tiles;

use super::interface::{Codec, Job};
use super::offer::Offer;
use crate::options::Tuning;
use crate::runtime::codec::vq::layout;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::Texel;
use crate::runtime::texture::Texture;
use crate::runtime::values::Tile;
use crate::source::AlphaStray;

pub(super) const VQ: Codec = Codec {
    alpha_stray: AlphaStray::WITH_COLOR,
    offer: Offer::own(
        2,
        &[],
        &[
            (2.0, |tuning, spare| cap_codebook(tuning, Tile::T2x2, layout::MOST_NARROW_ENTRIES, spare)),
            (4.0, |tuning, spare| cap_codebook(tuning, Tile::T2x2, layout::MOST_ENTRIES, spare)),
            (8.0, |tuning, spare| cap_codebook(tuning, Tile::T1x1, layout::MOST_NARROW_ENTRIES, spare)),
        ],
    ),
    ..Codec::new(Format::Vq, encode)
};

/// Allows at most so many `entries`, and no more than fit in `spare` bytes.
fn cap_codebook(tuning: &mut Tuning, tile: Tile, entries: usize, spare: usize) {
    let affordable = spare / (size_of::<Texel>() * tile.texels());
    (tuning.tile, tuning.codebook) = (Some(tile), Some(affordable.clamp(1, entries) as u32));
}

fn encode(job: &Job) -> Result<Texture> {
    match (job.options.target_psnr, job.options.codebook) {
        (Some(decibels), None) => target::encode_to(job, decibels),
        // Only `auto` gives both.
        (Some(decibels), Some(most)) => target::encode_within(job, decibels, most as usize),
        (None, entries) => encode::encode(job, entries.unwrap_or(256) as usize, 1.0),
    }
}
