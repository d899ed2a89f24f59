//! Encodes images in one footprint, run by run.

use super::plan::Plan;
use super::published::{self, Trees};
use super::run::Run;
use super::tuned;
use crate::codec::driver::for_each_run;
use crate::codec::interface::Job;
use crate::options::Method;
use crate::runtime::error::Result;
use crate::runtime::image::Image;
use crate::runtime::values::BlockSize;
use std::ops::Range;

pub(in crate::codec::astc) struct SurfaceEncoder<'a> {
    job: &'a Job<'a>,
    plan: &'static Plan,
    trees: Option<Trees>,
}

impl<'a> SurfaceEncoder<'a> {
    pub(in crate::codec::astc) fn new(job: &'a Job, block: BlockSize) -> Self {
        let (plan, is_segtc) = (Plan::of(block), job.options.method == Some(Method::SegTc));
        Self {
            job,
            plan,
            trees: is_segtc.then(|| Trees::new(plan, job.options.matching.unwrap_or_default())),
        }
    }

    /// Fills `words`. After each run, `done` gets the numbers of its blocks and their bits, and may stop the work.
    pub(in crate::codec::astc) fn encode(
        &self,
        image: &Image,
        words: &mut [u32],
        done: impl Fn(Range<usize>, &[[u32; 4]]) -> Result<()> + Sync,
    ) -> Result<()> {
        let Self { job, plan, .. } = *self;
        let promise = job.promise(image);
        let superpixels = self.trees.as_ref().map(|_| job.superpixels(image)).transpose()?;
        for_each_run(words, |blocks, out| {
            let mut run =
                Run::new(plan, image, blocks.clone(), job.description.color_space, job.metric(), promise);
            match (self.trees.as_ref().zip(superpixels.as_deref()), job.options.method) {
                (Some((trees, superpixels)), _) => published::segtc(&mut run, trees, superpixels),
                (None, Some(_)) => published::exhaustive(&mut run),
                (None, None) => tuned::search(&mut run, job.options.quality.unwrap_or_default()),
            }
            run.pack(out);
            done(blocks, out)
        })
    }
}
