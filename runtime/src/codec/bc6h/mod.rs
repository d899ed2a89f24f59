//! BC6H (BPTC float), unsigned and signed.

pub mod block;
pub mod layout;
pub mod modes;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{
    ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, ShaderPart, TexelType, Variation,
};
use crate::values::AlphaSupport;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use layout::Bc6h;
use std::sync::Arc;
use texnodal_shaders as wgsl;

const UNSIGNED: Descriptor =
    descriptor(TexelType::UnsignedHalf, Dxgi::BC6H_UF16, Vulkan::BC6H_UFLOAT_BLOCK, "bc6h-rgb-ufloat");
const SIGNED: Descriptor =
    descriptor(TexelType::SignedHalf, Dxgi::BC6H_SF16, Vulkan::BC6H_SFLOAT_BLOCK, "bc6h-rgb-float");

const fn descriptor(texel: TexelType, dxgi: Dxgi, vulkan: Vulkan, webgpu: &'static str) -> Descriptor {
    Descriptor {
        id: 13,
        footprint: FOOTPRINT,
        texel,
        channels: 3,
        alpha: AlphaSupport::None,
        native: Some(NativeNames {
            direct3d: Some(Direct3dNames {
                dxgi: ByColorSpace::always(dxgi),
                typeless: Dxgi::BC6H_Typeless,
                four_cc: &[],
            }),
            vulkan: ByColorSpace::always(vulkan),
            vulkan_opaque: None,
            webgpu,
        }),
        variation: Variation::Sign,
        shader: Some(Shader {
            loads_fours: true,
            files: &[wgsl::BPTC, wgsl::BC6H],
            replaces: &[ShaderPart::Quad],
        }),
    }
}

pub(crate) const BC6H: Codec = Codec {
    variants: &[UNSIGNED, SIGNED],
    ..Codec::new(UNSIGNED, |[sign, ..]| Some(Arc::new(Bc6h { is_signed: sign == 1 })))
};
