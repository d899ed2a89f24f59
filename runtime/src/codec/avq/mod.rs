//! Adaptive vector quantization: nodes for the smooth part of an image, and for each block as long a code as its
//! detail is worth.

pub mod axes;
pub mod bits;
mod check;
pub mod class;
mod decode;
mod figures;
pub mod geometry;
pub mod header;
pub mod layout;
mod reader;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{Descriptor, Shader, ShaderPart, TexelType, Variation};
use crate::values::AlphaSupport;
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 11,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: None,
    variation: Variation::None,
    shader: Some(Shader {
        loads_fours: false,
        files: &[wgsl::AVQ],
        replaces: &[ShaderPart::One, ShaderPart::Quad, ShaderPart::Rows],
    }),
};

pub(crate) const AVQ: Codec =
    Codec::new(DESCRIPTOR, |words| Some(Arc::new(layout::Avq::from_parameters(words)?)));
