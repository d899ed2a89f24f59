//! Vector quantization: each tile of the image is an index into a codebook of tiles.

mod distinct;
mod encode;
mod layout;
mod promise;
mod target;
mod tiles;

pub(super) use layout::check_indices;

use super::blocks::FOOTPRINT;
use super::interface::{Codec, Job};
use crate::error::Result;
use crate::options::{Method, Tile};
use crate::source::AlphaAbility;
use crate::texture::{Accepted, Descriptor, Offer, Shader, ShaderPart, TexelType, Texture};
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 3,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaAbility::WITH_COLOR,
    native: None,
    options: Accepted {
        methods: &[Method::Gla, Method::NeuQuant],
        tiles: layout::TILES,
        color: true,
        largest_codebook: Some(layout::MOST_ENTRIES as u32),
        target_psnr: true,
        channels: true,
        index_bits: true,
        ..Accepted::NOTHING
    },
    shader: Some(Shader {
        loads_fours: false,
        files: &[wgsl::COLOR, wgsl::TILES, wgsl::VQ, wgsl::APART],
        replaces: &[ShaderPart::Quad, ShaderPart::Rows],
    }),
    offer: Offer::own(
        2,
        &[],
        &[
            (2.0, |tuning| tuning.codebook = Some(256)),
            (4.0, |tuning| tuning.codebook = Some(layout::MOST_ENTRIES as u32)),
            (8.0, |tuning| (tuning.tile, tuning.codebook) = (Some(Tile::T1x1), Some(256))),
        ],
    ),
};

pub(crate) const VQ: Codec =
    Codec::new(DESCRIPTOR, |words| Some(Arc::new(layout::Vq::from_parameters(words)?)), encode);

fn encode(job: &Job) -> Result<Texture> {
    match job.options.target_psnr {
        Some(decibels) => target::encode_to(job, decibels),
        None => encode::encode(job, job.options.codebook.unwrap_or(256) as usize, 1.0),
    }
}
