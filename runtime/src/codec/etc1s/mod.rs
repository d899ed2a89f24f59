//! ETC1S, Basis Universal's small format. A block has one base colour, and each texel adds one of four greys to it. Both
//! come from codebooks that the whole texture shares. No hardware decodes it.

pub mod endpoint;
pub mod layout;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{Descriptor, TexelType, Variation};
use crate::values::AlphaSupport;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 16,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: None,
    variation: Variation::None,
    shader: None,
};

/// No container stores its parameters: they follow from the BasisLZ data of a KTX2 file.
pub(crate) const ETC1S: Codec = Codec::new(DESCRIPTOR, |_| None);
