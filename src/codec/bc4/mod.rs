//! BC4, the one-channel format of RGTC.

mod encode;
mod layout;
mod quick;
mod realtime;

pub(super) use encode::encode_lanes;
pub(super) use layout::decode_values;
pub(super) use realtime::encode_channels;

use super::blocks::{FOOTPRINT, RunReader, by_lanes};
use super::interface::{Codec, Job};
use crate::error::Result;
use crate::options::Quality;
use crate::simd::{Simd, lanes, simd, with_simd};
use crate::source::{AlphaAbility, Image};
use crate::texture::{
    Accepted, ByColorSpace, Descriptor, Direct3dNames, NativeNames, Offer, Shader, TexelType, Texture,
};
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 7,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 1,
    alpha: AlphaAbility::NONE,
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
    options: Accepted::NOTHING,
    shader: Some(Shader { loads_fours: true, files: &[wgsl::FIXED, wgsl::RGTC, wgsl::BC4], replaces: &[] }),
    offer: Offer::when(14, |image| image.pixels().iter().all(|&[r, g, b, a]| r == g && g == b && a == 255)),
};

pub(crate) const BC4: Codec = Codec {
    realtime: Some(realtime::REALTIME),
    ..Codec::new(DESCRIPTOR, |_| layout::LAYOUT.shared(), encode)
};

fn encode(job: &Job) -> Result<Texture> {
    let quality = job.options.quality.unwrap_or_default();
    layout::LAYOUT
        .build(job, |image, blocks, out| with_simd!(s => encode_run(s, image, blocks.start, quality, out)))
}

/// Encodes the first `WORDS / 2` channels of a run of blocks, each as a BC4 block.
#[simd]
pub(super) fn encode_run<S: Simd, const WORDS: usize>(
    s: S,
    image: &Image,
    first: usize,
    quality: Quality,
    out: &mut [[u32; WORDS]],
) {
    if quality == Quality::Fast {
        return quick::encode_run(s, image, first, out);
    }
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        let block = by_lanes(&blocks.next(s));
        for channel in 0..WORDS / 2 {
            for (out, words) in out.iter_mut().zip(encode_lanes(s, &block, channel, quality, false)) {
                out[2 * channel..][..2].copy_from_slice(&words);
            }
        }
    }
}
