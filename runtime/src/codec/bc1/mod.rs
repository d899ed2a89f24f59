//! BC1, the colour format of S3TC.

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
    id: 5,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::CutOut,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace { linear: Dxgi::BC1_UNorm, srgb: Dxgi::BC1_UNorm_sRGB },
            typeless: Dxgi::BC1_Typeless,
            four_cc: &[b"DXT1"],
        }),
        vulkan: ByColorSpace { linear: Vulkan::BC1_RGBA_UNORM_BLOCK, srgb: Vulkan::BC1_RGBA_SRGB_BLOCK },
        vulkan_opaque: Some(ByColorSpace {
            linear: Vulkan::BC1_RGB_UNORM_BLOCK,
            srgb: Vulkan::BC1_RGB_SRGB_BLOCK,
        }),
        webgpu: "bc1-rgba-unorm",
    }),
    variation: Variation::None,
    shader: Some(Shader { loads_fours: true, files: &[wgsl::FIXED, wgsl::S3TC, wgsl::BC1], replaces: &[] }),
};

pub(crate) const BC1: Codec = Codec {
    settle: Some(layout::honour_opaque_tag),
    transcoder: Some(realtime::TRANSCODER),
    ..Codec::new(DESCRIPTOR, |words| [layout::LAYOUT, layout::WITHOUT_ALPHA].get(words[0] as usize)?.shared())
};
