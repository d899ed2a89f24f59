//! Nodal vector quantization: nodes for the smooth part of an image, and a codebook for the detail.

mod codebook;
mod encode;
mod flats;
mod layout;
mod mend;
mod nodes;
mod search;
mod variant;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::options::{Tile, Tuning};
use crate::source::AlphaAbility;
use crate::texture::{Accepted, Descriptor, Offer, Shader, ShaderPart, TexelType};
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 4,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaAbility::ENDS_ONLY,
    native: None,
    options: Accepted {
        tiles: layout::TILES,
        largest_codebook: Some(layout::MOST_ENTRIES),
        channels: true,
        ..Accepted::NOTHING
    },
    shader: Some(Shader {
        loads_fours: false,
        files: &[wgsl::TILES, wgsl::NVQ, wgsl::APART],
        replaces: &[ShaderPart::One, ShaderPart::Quad, ShaderPart::Rows],
    }),
    offer: Offer::own(1, &[("4x2", wide_tiles)], &[(2.125, wide_tiles), (3.125, |_| ())]),
};

fn wide_tiles(tuning: &mut Tuning) {
    tuning.tile = Some(Tile::T4x2);
}

pub(crate) const NVQ: Codec =
    Codec::new(DESCRIPTOR, |words| Some(Arc::new(layout::Nvq::from_parameters(words)?)), encode::encode);
