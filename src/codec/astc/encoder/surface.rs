//! Encodes images in one footprint, run by run.

use super::plan::Plan;
use super::published::{self, Trees};
use super::run::Run;
use super::tuned;
use crate::codec::interface::Job;
use crate::options::Method;
use crate::runtime::error::Result;
use crate::runtime::image::Image;
use crate::runtime::values::BlockSize;
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// About the texels of a run. Longer runs fill more lanes, and shorter ones more threads. No result depends on it.
const RUN_TEXELS: RangeInclusive<usize> = 1 << 14..=1 << 17;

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

    /// Fills `words`. Each run is whole rows of blocks: `done` gets the number of the first and their words, and may
    /// stop the work.
    pub(in crate::codec::astc) fn encode(
        &self,
        image: &Image,
        words: &mut [u32],
        done: &(dyn Fn(usize, &[u32]) -> Result<()> + Sync),
    ) -> Result<()> {
        let Self { job, plan, .. } = *self;
        let (promise, columns) = (job.promise(image), image.size().in_blocks(plan.footprint.size).width);
        let superpixels = self.trees.as_ref().map(|_| job.superpixels(image)).transpose()?;
        let for_a_thread = image.size().texels().div_ceil(2 * rayon::current_num_threads() - 1);
        let rows =
            for_a_thread.clamp(*RUN_TEXELS.start(), *RUN_TEXELS.end()).div_ceil(columns * plan.texels());
        let runs = words.as_chunks_mut().0.par_chunks_mut(rows * columns).with_max_len(1);
        runs.enumerate().try_for_each(|(number, out)| {
            let first = number * rows * columns;
            let mut run = Run::new(
                plan,
                image,
                first..first + out.len(),
                job.description.color_space,
                job.metric(),
                promise,
            );
            match (self.trees.as_ref().zip(superpixels.as_deref()), job.options.method) {
                (Some((trees, superpixels)), _) => published::segtc(&mut run, trees, superpixels),
                (None, Some(_)) => published::exhaustive(&mut run),
                (None, None) => tuned::search(&mut run, job.options.quality.unwrap_or_default()),
            }
            run.pack(out);
            done(number * rows, out.as_flattened())
        })
    }
}
