//! Color Distribution (Ivanov and Kuzmin, 2000): blocks share the colours stored at the nodes of a grid.

pub mod layout;
pub mod rule;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{Descriptor, Shader, ShaderPart, TexelType, Variation};
use crate::values::AlphaSupport;
use layout::Cd;
use texnodal_shaders as wgsl;

const fn descriptor(id: u16) -> Descriptor {
    Descriptor {
        id,
        footprint: FOOTPRINT,
        texel: TexelType::Unorm8,
        channels: 4,
        alpha: AlphaSupport::Full,
        native: None,
        variation: Variation::None,
        shader: Some(Shader {
            loads_fours: false,
            files: &[wgsl::COLOR, wgsl::CD, wgsl::APART],
            replaces: &[ShaderPart::Quad, ShaderPart::Rows],
        }),
    }
}

pub(crate) const CD: Codec = Codec::new(descriptor(1), |words| Cd::parse(4, words));
pub(crate) const CD8: Codec = Codec::new(descriptor(2), |words| Cd::parse(8, words));
