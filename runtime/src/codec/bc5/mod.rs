//! BC5: a BC4 block for red, then one for green. The decoder is the CPU twin of `shaders/bc5.wgsl`.

use super::bc4;
use super::blocks::FOOTPRINT;
use super::fixed::Fixed;
use super::interface::Codec;
use super::realtime::{RowEncoder, row_encoder};
use crate::simd::Simd;
use crate::texture::{ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, TexelType, Variation};
use crate::values::AlphaSupport;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use texnodal_shaders as wgsl;

pub const LAYOUT: Fixed<4> = Fixed {
    variant: 0,
    decode: |&[r0, r1, g0, g1]| {
        let (red, green) = (bc4::layout::decode_values([r0, r1]), bc4::layout::decode_values([g0, g1]));
        std::array::from_fn(|t| red[t] | green[t] << 8 | 0xff00_0000)
    },
    tables: String::new,
};

const DESCRIPTOR: Descriptor = Descriptor {
    id: 8,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 2,
    alpha: AlphaSupport::None,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace::always(Dxgi::BC5_UNorm),
            typeless: Dxgi::BC5_Typeless,
            four_cc: &[b"ATI2", b"BC5U"],
        }),
        vulkan: ByColorSpace::always(Vulkan::BC5_UNORM_BLOCK),
        vulkan_opaque: None,
        webgpu: "bc5-rg-unorm",
    }),
    variation: Variation::None,
    shader: Some(Shader { loads_fours: true, files: &[wgsl::FIXED, wgsl::RGTC, wgsl::BC5], replaces: &[] }),
};

const TRANSCODER: &[&str] = &[wgsl::transcode::RAMP, wgsl::transcode::RGTC, wgsl::transcode::BC5];
pub(crate) const ENCODE_ROW: RowEncoder = row_encoder!(4, bc4::realtime::encode_channels::<S, 2>);

pub(crate) const BC5: Codec =
    Codec { transcoder: Some(TRANSCODER), ..Codec::new(DESCRIPTOR, |_| LAYOUT.shared()) };
