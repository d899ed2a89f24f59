//! Adaptive vector quantization: nodes for the smooth part of an image, and for each block as long a code as its
//! detail is worth.

mod axes;
mod bits;
mod check;
mod class;
mod decode;
mod encoder;
mod figures;
mod geometry;
mod header;
mod layout;
mod reader;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::options::Metric;
use crate::source::AlphaAbility;
use crate::texture::{Accepted, Descriptor, Offer, Shader, ShaderPart, TexelType};
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 11,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaAbility::ENDS_ONLY,
    native: None,
    options: Accepted {
        metrics: &[Metric::Perceptual, Metric::Rgb],
        bits: true,
        target_psnr: true,
        channels: true,
        ..Accepted::NOTHING
    },
    shader: Some(Shader {
        loads_fours: false,
        files: &[wgsl::AVQ],
        replaces: &[ShaderPart::One, ShaderPart::Quad, ShaderPart::Rows],
    }),
    offer: Offer::own(
        0,
        &[
            ("1", |tuning| tuning.bits = Some(1.0)),
            ("2", |tuning| tuning.bits = Some(2.0)),
            ("4", |tuning| tuning.bits = Some(4.0)),
            ("6", |tuning| tuning.bits = Some(6.0)),
        ],
        &[(0.0, |_| ())],
    ),
};

pub(crate) const AVQ: Codec =
    Codec::new(DESCRIPTOR, |words| Some(Arc::new(layout::Avq::from_parameters(words)?)), encoder::encode);
