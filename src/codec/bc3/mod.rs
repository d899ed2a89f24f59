//! BC3: a BC4 block for alpha, then a BC1 block that always has four colours. The decoder is the CPU twin
//! of `shaders/bc3.wgsl`.

mod mend;

use super::blocks::{FOOTPRINT, RunReader, by_lanes};
use super::fixed::Fixed;
use super::interface::{Codec, Job};
use super::weighting::METRICS;
use super::{bc1, bc4};
use crate::error::Result;
use crate::options::AlphaMode;
use crate::simd::{MAX_LANES, Simd, lanes, simd, with_simd};
use crate::source::{AlphaAbility, Image};
use crate::texture::{
    Accepted, ByColorSpace, Descriptor, Direct3dNames, NativeNames, Offer, Shader, TexelType, Texture,
};
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use texnodal_shaders as wgsl;

const LAYOUT: Fixed<4> = Fixed {
    variant: 0,
    decode: |&[a0, a1, c0, c1]| {
        let (alpha, colors) = (bc4::decode_values([a0, a1]), bc1::decode_colors([c0, c1], true));
        std::array::from_fn(|t| colors[t] & 0x00ff_ffff | alpha[t] << 24)
    },
    tables: String::new,
};

const DESCRIPTOR: Descriptor = Descriptor {
    id: 6,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaAbility::APART,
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
    options: Accepted { metrics: METRICS, ..Accepted::NOTHING },
    shader: Some(Shader {
        loads_fours: true,
        files: &[wgsl::FIXED, wgsl::S3TC, wgsl::RGTC, wgsl::BC3],
        replaces: &[],
    }),
    offer: Offer::when(13, Image::has_alpha),
};

pub(crate) const BC3: Codec = Codec::new(DESCRIPTOR, |_| LAYOUT.shared(), encode);

fn encode(job: &Job) -> Result<Texture> {
    job.build(LAYOUT, |image, words| {
        let (promise, columns) =
            (job.alpha_threshold.and_then(|_| job.promise(image)), image.size().columns());
        Fixed::fill(job.progress, words, |blocks, out| {
            with_simd!(s => encode_run(s, job, image, blocks.start, out));
            let Some(promise) = promise else { return };
            for (block, [a0, a1, ..]) in blocks.zip(out) {
                [*a0, *a1] =
                    mend::keep_promise([*a0, *a1], &image.block(block % columns, block / columns), promise);
            }
        })
    })
}

#[simd]
fn encode_run<S: Simd>(s: S, job: &Job, image: &Image, first: usize, out: &mut [[u32; 4]]) {
    let quality = job.options.quality.unwrap_or_default();
    let search = bc1::Search::new(job.options, bc1::Modes::FourColors);
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        let rows = blocks.next(s);
        let alphas = match job.description.alpha {
            AlphaMode::Opaque => [[0xffff, 0]; MAX_LANES],
            mode => bc4::encode_lanes(s, &by_lanes(&rows), 3, quality, mode != AlphaMode::Data),
        };
        let colors = bc1::encode_lanes(s, &rows, search);
        for (out, (alpha, color)) in out.iter_mut().zip(alphas.into_iter().zip(colors)) {
            *out = [alpha[0], alpha[1], color[0], color[1]];
        }
    }
}
