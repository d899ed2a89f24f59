//! Vector quantization: each tile of the image is an index into a codebook of tiles.

pub mod layout;

pub(super) use layout::check_indices;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{Descriptor, Shader, ShaderPart, TexelType, Variation};
use crate::values::AlphaSupport;
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 3,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: None,
    variation: Variation::None,
    shader: Some(Shader {
        loads_fours: false,
        files: &[wgsl::COLOR, wgsl::TILES, wgsl::VQ, wgsl::APART],
        replaces: &[ShaderPart::Quad, ShaderPart::Rows],
    }),
};

pub(crate) const VQ: Codec =
    Codec::new(DESCRIPTOR, |words| Some(Arc::new(layout::Vq::from_parameters(words)?)));
