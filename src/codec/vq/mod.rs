//! Vector quantization: each tile of the image is an index into a codebook of tiles.

mod distinct;
mod encode;
mod layout;
mod target;
mod tiles;

pub(super) use layout::check_indices;

use super::Codec;
use crate::{Method, Tile};

pub(super) const VQ: Codec = Codec {
    id: 3,
    channels: 4,
    methods: &[Method::Gla, Method::NeuQuant],
    options: &["color", "tile", "codebook", "target_psnr"],
    tiles: &[Tile::T2x2, Tile::T4x1, Tile::T1x1],
    layout: |parameters| Some(std::sync::Arc::new(layout::Vq::from_parameters(parameters)?)),
    encode: |job| match job.options.target_psnr {
        Some(decibels) => target::encode_to(job, decibels),
        None => encode::encode(job, job.options.codebook.unwrap_or(256) as usize, 1.0),
    },
};

/// A texture's codebook as a sheet of tiles, from dark to bright.
#[cfg(feature = "cli")]
pub(crate) fn explain(texture: &crate::Texture) -> Option<crate::Image> {
    Some(layout::Vq::from_parameters(texture.layout.parameter_words())?.sheet(texture.surface(0, 0).shared))
}
