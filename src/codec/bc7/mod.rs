//! BC7 (BPTC). Every encoder but the quick one proposes candidates, a mode with a partition or rotation, and one stage
//! fits them. They differ in what they propose.

#[cfg(test)]
mod calibration;
mod candidate;
mod estimate;
mod exact;
mod figures;
mod fit;
mod mend;
mod published;
mod quick;
mod rank;
mod recover;
mod run;
mod segtc;
mod tuned;

use super::driver::{RUN, fill_blocks};
use super::interface::{Codec, Job, Reach};
use super::offer::Offer;
use crate::options::{Method, Metric, Quality};
use crate::runtime::codec::bc7::layout::LAYOUT;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::simd::with_simd;
use crate::runtime::texture::Texture;
use crate::runtime::values::AlphaMode;
use crate::source::AlphaStray;
use run::Run;

pub(super) const BC7: Codec = Codec {
    alpha_stray: AlphaStray::APART,
    offer: Offer::always(17, &[("segtc", |tuning| tuning.method = Some(Method::SegTc))]),
    explain: Some(figures::explain),
    reach: |tuning| match (tuning.method, tuning.quality) {
        (Some(Method::SegTc), _) => Reach::Image,
        (Some(_), _) | (None, Some(Quality::Fast)) => Reach::Block,
        // How far a block is searched depends on the errors of the others in its run.
        (None, _) => Reach::Run(RUN),
    },
    ..Codec::new(Format::Bc7, encode)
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
        fill_blocks(job.progress, words, |blocks, out| {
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
        fill_blocks(
            job.progress,
            words,
            |blocks, out| with_simd!(s => quick::encode_run(s, image, blocks.start, held, out)),
        )
    })
}
