//! BC4, the one-channel format of RGTC.

pub mod layout;
pub(crate) mod realtime;

use super::blocks::FOOTPRINT;
use super::interface::Codec;
use crate::texture::{ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, TexelType, Variation};
use crate::values::AlphaSupport;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 7,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 1,
    alpha: AlphaSupport::None,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace::always(Dxgi::BC4_UNorm),
            typeless: Dxgi::BC4_Typeless,
            four_cc: &[b"ATI1", b"BC4U"],
        }),
        vulkan: ByColorSpace::always(Vulkan::BC4_UNORM_BLOCK),
        vulkan_opaque: None,
        webgpu: "bc4-r-unorm",
    }),
    variation: Variation::None,
    shader: Some(Shader { loads_fours: true, files: &[wgsl::FIXED, wgsl::RGTC, wgsl::BC4], replaces: &[] }),
};

pub(crate) const BC4: Codec =
    Codec { transcoder: Some(realtime::TRANSCODER), ..Codec::new(DESCRIPTOR, |_| layout::LAYOUT.shared()) };
