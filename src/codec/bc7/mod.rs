//! BC7 (BPTC). Every encoder but the quick one proposes candidates, a mode with a partition or rotation, and one stage
//! fits them. They differ in what they propose.

#[cfg(test)]
mod calibration;
mod candidate;
mod estimate;
mod exact;
mod figures;
mod fit;
mod layout;
mod mend;
mod published;
mod quick;
mod rank;
mod realtime;
mod recover;
mod run;
mod segtc;
mod solid;
mod tuned;

use super::blocks::FOOTPRINT;
use super::fixed::{Fixed, RUN};
use super::interface::{Codec, Job};
use super::weighting::METRICS;
use crate::error::Result;
use crate::options::{AlphaMode, Method, Metric, Quality};
use crate::simd::with_simd;
use crate::source::AlphaAbility;
use crate::texture::{
    Accepted, ByColorSpace, Descriptor, Direct3dNames, NativeNames, Offer, Shader, TexelType, Texture,
};
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;
use layout::LAYOUT;
use run::Run;
use texnodal_shaders as wgsl;

const DESCRIPTOR: Descriptor = Descriptor {
    id: 9,
    footprint: FOOTPRINT,
    texel: TexelType::Unorm8,
    channels: 4,
    alpha: AlphaAbility::APART,
    native: Some(NativeNames {
        direct3d: Some(Direct3dNames {
            dxgi: ByColorSpace { linear: Dxgi::BC7_UNorm, srgb: Dxgi::BC7_UNorm_sRGB },
            typeless: Dxgi::BC7_Typeless,
            four_cc: &[],
        }),
        vulkan: ByColorSpace { linear: Vulkan::BC7_UNORM_BLOCK, srgb: Vulkan::BC7_SRGB_BLOCK },
        vulkan_opaque: None,
        webgpu: "bc7-rgba-unorm",
    }),
    options: Accepted {
        methods: &[Method::SegTc, Method::Estimate, Method::Exhaustive],
        metrics: METRICS,
        ..Accepted::NOTHING
    },
    shader: Some(Shader { loads_fours: true, files: &[wgsl::FIXED, wgsl::BPTC, wgsl::BC7], replaces: &[] }),
    offer: Offer::always(17, &[("segtc", |tuning| tuning.method = Some(Method::SegTc))]),
};

pub(crate) const BC7: Codec = Codec {
    explain: Some(figures::explain),
    realtime: Some(realtime::REALTIME),
    // `recover` goes by a sample of each run.
    coupled_blocks: |tuning| {
        if tuning.method.is_none() && tuning.quality != Some(Quality::Fast) { RUN } else { 1 }
    },
    ..Codec::new(DESCRIPTOR, |_| LAYOUT.shared(), encode)
};

fn encode(job: &Job) -> Result<Texture> {
    let metric = job.metric();
    // The quick encoder knows neither of another metric nor of a cutoff.
    if job.options.quality == Some(Quality::Fast) && metric == Metric::Rgb && job.alpha_threshold.is_none() {
        return encode_quickly(job);
    }
    job.build(LAYOUT, |image, words| {
        let segtc = job.options.method == Some(Method::SegTc);
        let superpixels = segtc.then(|| job.superpixels(image)).transpose()?;
        let promise = job.promise(image).filter(|promise| !promise.is_of_ends_only());
        Fixed::fill(job.progress, words, |blocks, out| {
            let mut run = Run::new(image, blocks, job.description.alpha, metric);
            match (job.options.method, &superpixels) {
                (_, Some(superpixels)) => {
                    segtc::search(&mut run, superpixels, job.options.matching.unwrap_or_default())
                }
                (Some(Method::Estimate), _) => published::estimate(&mut run),
                (Some(_), _) => published::exhaustive(&mut run),
                (None, _) => tuned::search(&mut run, job.options.quality.unwrap_or_default()),
            }
            promise.inspect(|&promise| mend::keep_promise(&mut run, promise));
            out.iter_mut().zip(&run.best).for_each(|(out, fields)| *out = fields.pack());
        })
    })
}

fn encode_quickly(job: &Job) -> Result<Texture> {
    job.build(LAYOUT, |image, words| {
        let held = quick::Held {
            zero: job.description.alpha != AlphaMode::Data,
            full: job.promise(image).is_some_and(|promise| promise.is_cut_out()),
        };
        Fixed::fill(
            job.progress,
            words,
            |blocks, out| with_simd!(s => quick::encode_run(s, image, blocks.start, held, out)),
        )
    })
}
