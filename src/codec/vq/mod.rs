//! The encoders of `vq`, vector quantization.

mod distinct;
mod encode;
mod promise;
mod target;
mod tiles;

use super::interface::{Codec, Job};
use super::offer::Offer;
use crate::runtime::codec::vq::layout;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;
use crate::runtime::values::Tile;
use crate::source::AlphaStray;

pub(super) const VQ: Codec = Codec {
    alpha_stray: AlphaStray::WITH_COLOR,
    offer: Offer::own(
        2,
        &[],
        &[
            (2.0, |tuning| tuning.codebook = Some(256)),
            (4.0, |tuning| tuning.codebook = Some(layout::MOST_ENTRIES as u32)),
            (8.0, |tuning| (tuning.tile, tuning.codebook) = (Some(Tile::T1x1), Some(256))),
        ],
    ),
    ..Codec::new(Format::Vq, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    match job.options.target_psnr {
        Some(decibels) => target::encode_to(job, decibels),
        None => encode::encode(job, job.options.codebook.unwrap_or(256) as usize, 1.0),
    }
}
