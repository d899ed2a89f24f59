//! BC6H (BPTC float), unsigned and signed.

mod batch;
mod block;
mod fit;
mod grid;
mod layout;
mod modes;
mod moments;
mod search;

use super::blocks::FOOTPRINT;
use super::fixed::Fixed;
use super::halves::encode_light;
use super::interface::{Codec, Job};
use crate::error::Result;
use crate::options::Tuning;
use crate::progress::Progress;
use crate::source::{AlphaAbility, HdrImage};
use crate::texture::{
    Accepted, ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, ShaderPart, TexelType, Texture,
};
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
        alpha: AlphaAbility::NONE,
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
        options: Accepted { signed: true, ..Accepted::NOTHING },
        shader: Some(Shader {
            loads_fours: true,
            files: &[wgsl::BPTC, wgsl::BC6H],
            replaces: &[ShaderPart::Quad],
        }),
        offer: None,
    }
}

pub(crate) const BC6H: Codec = Codec {
    variants: &[UNSIGNED, SIGNED],
    fill_hdr: Some(fill),
    ..Codec::new(UNSIGNED, |[sign, ..]| Some(Arc::new(Bc6h { is_signed: sign == 1 })), encode)
};

fn encode(job: &Job) -> Result<Texture> {
    encode_light(job, Bc6h { is_signed: job.options.signed }, fill)
}

fn fill(image: &HdrImage, tuning: &Tuning, progress: &Progress, words: &mut [u32]) -> Result<()> {
    let quality = tuning.quality.unwrap_or_default();
    Fixed::fill(progress, words, |blocks, out| {
        search::encode_run(image, blocks.start, tuning.signed, quality, out)
    })
}
