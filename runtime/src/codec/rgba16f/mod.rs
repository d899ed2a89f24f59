//! Plain RGBA in half floats: two words a texel, row by row. The decoder is the CPU twin of `shaders/rgba16f.wgsl`.

use super::interface::Codec;
use crate::error::{Result, ensure};
use crate::image::{HALF_MAX, HALF_SIGN, HalfTexel, Size, Texel};
use crate::texture::{
    ByColorSpace, Descriptor, Direct3dNames, Layout, NativeNames, Shader, Surface, TexelType, Variation,
    decode_exposed_band,
};
use crate::values::AlphaSupport;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use std::sync::Arc;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 14,
    footprint: Size { width: 1, height: 1 },
    texel: TexelType::SignedHalf,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace::always(Dxgi::R16G16B16A16_Float),
            typeless: Dxgi::R16G16B16A16_Typeless,
            // A legacy header has no four-character code for this format. It holds Direct3D 9's format number instead.
            four_cc: &[&113_u32.to_le_bytes()],
        }),
        vulkan: ByColorSpace::always(Vulkan::R16G16B16A16_SFLOAT),
        vulkan_opaque: None,
        webgpu: "rgba16float",
    }),
    variation: Variation::None,
    shader: Some(Shader { loads_fours: false, files: &[wgsl::PLAIN, wgsl::RGBA16F], replaces: &[] }),
};

pub(crate) const RGBA16F: Codec = Codec::new(DESCRIPTOR, |_| Some(Arc::new(Rgba16f)));

#[derive(Debug)]
pub struct Rgba16f;

impl Layout for Rgba16f {
    fn surface_words(&self, size: Size) -> usize {
        2 * size.texels()
    }

    /// Refuses NaN, because WGSL does not define what a shader does with it.
    fn check(&self, surfaces: &[Surface]) -> Result<()> {
        const INFINITY: u16 = HALF_MAX + 1;
        let mut halves = surfaces.iter().flat_map(|surface| bytemuck::cast_slice::<_, u16>(surface.words));
        ensure!(
            halves.all(|half| half & !HALF_SIGN <= INFINITY),
            Malformed,
            "the texture has NaN, which .tnx does not hold: encode it again, which makes that 0"
        );
        Ok(())
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        decode_exposed_band(self, surface, row, band);
    }

    fn decode_hdr_band(&self, surface: &Surface, row: usize, band: &mut [HalfTexel]) {
        band.copy_from_slice(&bytemuck::cast_slice(surface.words)[row * surface.size.width..][..band.len()]);
    }
}
