//! Plain RGBA: a word a texel, row by row. The decoder is the CPU twin of `shaders/rgba8.wgsl`.

use super::interface::{Codec, Job};
use crate::error::Result;
use crate::options::AlphaSupport;
use crate::source::{AlphaAbility, Size, Texel};
use crate::texture::{
    Accepted, ByColorSpace, Descriptor, Direct3dNames, Layout, NativeNames, Shader, Surface, TexelType,
    Texture,
};
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 10,
    footprint: Size { width: 1, height: 1 },
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaAbility { support: AlphaSupport::Full, stray: 0 },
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
    options: Accepted::NOTHING,
    shader: Some(Shader { loads_fours: false, files: &[wgsl::PLAIN, wgsl::RGBA8], replaces: &[] }),
    offer: None,
};

pub(crate) const RGBA8: Codec = Codec::new(DESCRIPTOR, |_| Some(Arc::new(Rgba8)), encode);

#[derive(Debug)]
struct Rgba8;

impl Layout for Rgba8 {
    fn surface_words(&self, size: Size) -> usize {
        size.texels()
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        band.copy_from_slice(bytemuck::cast_slice(&surface.words[row * surface.size.width..][..band.len()]));
    }
}

fn encode(job: &Job) -> Result<Texture> {
    job.build(Rgba8, |image, words| {
        let width = image.size().width;
        for (out, row) in words.chunks_mut(width).zip(image.pixels().chunks(width)) {
            bytemuck::cast_slice_mut(out).copy_from_slice(row);
            job.progress.advance(width as f64)?;
        }
        Ok(())
    })
}
