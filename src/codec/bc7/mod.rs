//! BC7 (BPTC). Every encoder proposes candidates, a mode with a partition or rotation, and one stage fits
//! them. They differ in what they propose.

mod candidate;
mod estimate;
mod fit;
mod layout;
mod partitions;
mod published;
mod rank;
mod run;
mod segtc;
mod solid;
mod tuned;

#[cfg(feature = "cli")]
pub(crate) use segtc::explain;

use super::fixed::{self, Fixed};
use super::{Codec, Job};
use crate::error::Result;
use crate::{Method, Texture};
use layout::LAYOUT;
use run::Run;

pub(super) const BC7: Codec = Codec {
    methods: &[Method::SegTc, Method::Estimate, Method::Exhaustive],
    ..fixed::codec(9, 4, |_| LAYOUT.shared(), encode)
};

fn encode(job: &Job) -> Result<Texture> {
    job.build(LAYOUT, |image, words| {
        let segtc = job.options.method == Some(Method::SegTc);
        let superpixels = segtc.then(|| segtc::segment(image, job.options, job.progress)).transpose()?;
        Fixed::fill(job, words, |blocks, out| {
            let mut run = Run::new(image, blocks, job.description.alpha);
            match (job.options.method, &superpixels) {
                (_, Some(superpixels)) => {
                    segtc::search(&mut run, superpixels, job.options.matching.unwrap_or_default())
                }
                (Some(Method::Estimate), _) => published::estimate(&mut run),
                (Some(_), _) => published::exhaustive(&mut run),
                (None, _) => tuned::search(&mut run, job.options.quality.unwrap_or_default()),
            }
            out.iter_mut().zip(&run.best).for_each(|(out, fields)| *out = fields.pack());
        })
    })
}
