//! Runs a block encoder over a surface, in parallel.

use super::interface::Job;
use crate::progress::Progress;
use crate::runtime::codec::fixed::Fixed;
use crate::runtime::error::Result;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;
use rayon::prelude::*;
use std::ops::Range;

/// The most blocks in a run: the unit of parallel work, and of regrouping in `bc7`.
pub(super) const RUN: usize = 1024;

/// Makes a texture, letting `encode(image, blocks, out)` fill each run of blocks.
pub(super) fn build_blocks<const WORDS: usize>(
    job: &Job,
    layout: Fixed<WORDS>,
    encode: impl Fn(&Image, Range<usize>, &mut [[u32; WORDS]]) + Sync,
) -> Result<Texture> {
    job.build(layout, |image, words| {
        fill_blocks(job.progress, words, |blocks, out| encode(image, blocks, out))
    })
}

/// Lets `encode` fill each run of one surface's blocks, which are numbered in row order.
pub(super) fn fill_blocks<const WORDS: usize>(
    progress: &Progress,
    words: &mut [u32],
    encode: impl Fn(Range<usize>, &mut [[u32; WORDS]]) + Sync,
) -> Result<()> {
    words.as_chunks_mut().0.par_chunks_mut(RUN).with_max_len(1).enumerate().try_for_each(|(run, out)| {
        encode(run * RUN..run * RUN + out.len(), out);
        progress.advance(out.len() as f64)
    })
}
