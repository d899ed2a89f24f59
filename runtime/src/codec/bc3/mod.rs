//! BC3: a BC4 block for alpha, then a BC1 block that always has four colours. The decoder is the CPU twin
//! of `shaders/bc3.wgsl`.

use super::blocks::FOOTPRINT;
use super::fixed::Fixed;
use super::interface::Codec;
use super::{bc1, bc4};
use crate::texture::{ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, TexelType, Variation};
use crate::values::AlphaSupport;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use texnodal_shaders as wgsl;

pub const LAYOUT: Fixed<4> = Fixed {
    variant: 0,
    decode: |&[a0, a1, c0, c1]| {
        let (alpha, colors) =
            (bc4::layout::decode_values([a0, a1]), bc1::layout::decode_colors([c0, c1], true));
        std::array::from_fn(|t| colors[t] & 0x00ff_ffff | alpha[t] << 24)
    },
    tables: String::new,
};

const DESCRIPTOR: Descriptor = Descriptor {
    id: 6,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaSupport::Full,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace { linear: Dxgi::BC3_UNorm, srgb: Dxgi::BC3_UNorm_sRGB },
            typeless: Dxgi::BC3_Typeless,
            four_cc: &[b"DXT5", b"DXT4"],
        }),
        vulkan: ByColorSpace { linear: Vulkan::BC3_UNORM_BLOCK, srgb: Vulkan::BC3_SRGB_BLOCK },
        vulkan_opaque: None,
        webgpu: "bc3-rgba-unorm",
    }),
    variation: Variation::None,
    shader: Some(Shader {
        loads_fours: true,
        files: &[wgsl::FIXED, wgsl::S3TC, wgsl::RGTC, wgsl::BC3],
        replaces: &[],
    }),
};

pub(crate) const BC3: Codec = Codec::new(DESCRIPTOR, |_| LAYOUT.shared());
