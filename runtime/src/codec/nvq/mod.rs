//! Nodal vector quantization: nodes for the smooth part of an image, and a codebook for the detail.

pub mod layout;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{Descriptor, Shader, ShaderPart, TexelType, Variation};
use crate::values::AlphaSupport;
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 4,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: None,
    variation: Variation::None,
    shader: Some(Shader {
        loads_fours: false,
        files: &[wgsl::TILES, wgsl::NVQ, wgsl::APART],
        replaces: &[ShaderPart::One, ShaderPart::Quad, ShaderPart::Rows],
    }),
};

pub(crate) const NVQ: Codec =
    Codec::new(DESCRIPTOR, |words| Some(Arc::new(layout::Nvq::from_parameters(words)?)));
