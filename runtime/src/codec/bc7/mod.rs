//! BC7, the colour and alpha format of BPTC.

pub mod layout;
pub(crate) mod realtime;
pub mod solid;

pub use realtime::PATTERNS;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, TexelType, Variation};
use crate::values::AlphaSupport;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 9,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace { linear: Dxgi::BC7_UNorm, srgb: Dxgi::BC7_UNorm_sRGB },
            typeless: Dxgi::BC7_Typeless,
            four_cc: &[],
        }),
        vulkan: ByColorSpace { linear: Vulkan::BC7_UNORM_BLOCK, srgb: Vulkan::BC7_SRGB_BLOCK },
        vulkan_opaque: None,
        webgpu: "bc7-rgba-unorm",
    }),
    variation: Variation::None,
    shader: Some(Shader { loads_fours: true, files: &[wgsl::FIXED, wgsl::BPTC, wgsl::BC7], replaces: &[] }),
};

pub(crate) const BC7: Codec =
    Codec { transcoder: Some(realtime::TRANSCODER), ..Codec::new(DESCRIPTOR, |_| layout::LAYOUT.shared()) };
