//! BC1, the colour format of S3TC.

mod encode;
mod layout;
mod pack;
mod quick;
mod realtime;
mod solid;

pub(super) use encode::{Modes, Search, encode_lanes};
pub(super) use layout::decode_colors;

use super::blocks::{FOOTPRINT, RunReader};
use super::interface::{Codec, Job};
use super::weighting::METRICS;
use crate::error::Result;
use crate::simd::{Simd, lanes, simd, with_simd};
use crate::source::{AlphaAbility, Image};
use crate::texture::{
    Accepted, ByColorSpace, Descriptor, Direct3dNames, NativeNames, Offer, Shader, TexelType, Texture,
};
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 5,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaAbility::CUT_OUT,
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
    options: Accepted { metrics: METRICS, ..Accepted::NOTHING },
    shader: Some(Shader { loads_fours: true, files: &[wgsl::FIXED, wgsl::S3TC, wgsl::BC1], replaces: &[] }),
    offer: Offer::when(11, |image| image.pixels().iter().all(|&texel| texel[3] == 255 || texel == [0; 4])),
};

pub(crate) const BC1: Codec = Codec {
    settle: Some(layout::honour_opaque_tag),
    realtime: Some(realtime::REALTIME),
    ..Codec::new(
        DESCRIPTOR,
        |words| [layout::LAYOUT, layout::WITHOUT_ALPHA].get(words[0] as usize)?.shared(),
        encode,
    )
};

fn encode(job: &Job) -> Result<Texture> {
    let search = Search::new(job.options, if job.is_opaque() { Modes::Opaque } else { Modes::CutOut });
    layout::LAYOUT
        .build(job, |image, blocks, out| with_simd!(s => encode_run(s, image, blocks.start, search, out)))
}

#[simd]
fn encode_run<S: Simd>(s: S, image: &Image, first: usize, search: Search, out: &mut [[u32; 2]]) {
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        out.copy_from_slice(&encode_lanes(s, &blocks.next(s), search)[..out.len()]);
    }
}
