//! UASTC, Basis Universal's format of high quality. It is a subset of ASTC 4x4 in a simpler layout, with hints that help a
//! transcoder to other formats. No hardware decodes it.

pub mod block;
pub mod layout;
pub mod modes;
pub mod partitions;
pub(crate) mod to_astc;
pub(crate) mod to_bc7;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{Descriptor, TexelType, Variation};
use crate::values::AlphaSupport;
use std::sync::Arc;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 15,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: None,
    variation: Variation::None,
    shader: None,
};

pub(crate) const UASTC: Codec = Codec::new(DESCRIPTOR, |_| Some(Arc::new(layout::Uastc)));
