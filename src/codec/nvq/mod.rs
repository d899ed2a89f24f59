//! Nodal vector quantization: nodes for the smooth part of an image, and a codebook for the detail.

mod basis;
mod codebook;
mod encode;
mod layout;
mod nodes;
mod search;

use super::Codec;
use crate::Tile;

pub(super) const NVQ: Codec = Codec {
    id: 4,
    channels: 4,
    methods: &[],
    options: &["tile", "codebook"],
    tiles: &[Tile::T2x2, Tile::T4x2],
    layout: |parameters| Some(std::sync::Arc::new(layout::Nvq::from_parameters(parameters)?)),
    encode: encode::encode,
};
