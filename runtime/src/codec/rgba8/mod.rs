//! Plain RGBA: a word a texel, row by row. The decoder is the CPU twin of `shaders/rgba8.wgsl`.

use super::interface::Codec;
use crate::image::{Size, Texel};
use crate::texture::{
    ByColorSpace, Descriptor, Direct3dNames, Layout, NativeNames, Shader, Surface, TexelType, Variation,
};
use crate::values::AlphaSupport;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 10,
    footprint: Size { width: 1, height: 1 },
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace { linear: Dxgi::R8G8B8A8_UNorm, srgb: Dxgi::R8G8B8A8_UNorm_sRGB },
            typeless: Dxgi::R8G8B8A8_Typeless,
            four_cc: &[],
        }),
        vulkan: ByColorSpace { linear: Vulkan::R8G8B8A8_UNORM, srgb: Vulkan::R8G8B8A8_SRGB },
        vulkan_opaque: None,
        webgpu: "rgba8unorm",
    }),
    variation: Variation::None,
    shader: Some(Shader { loads_fours: false, files: &[wgsl::PLAIN, wgsl::RGBA8], replaces: &[] }),
};

pub(crate) const RGBA8: Codec = Codec::new(DESCRIPTOR, |_| Some(Arc::new(Rgba8)));

#[derive(Debug)]
pub struct Rgba8;

impl Layout for Rgba8 {
    fn surface_words(&self, size: Size) -> usize {
        size.texels()
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        band.copy_from_slice(bytemuck::cast_slice(&surface.words[row * surface.size.width..][..band.len()]));
    }
}
