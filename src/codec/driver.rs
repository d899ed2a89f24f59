//! The one driver of the block encoders. It cuts a surface into runs of blocks and encodes the runs in parallel.
//!
//! Every run but a surface's last has the same length, whatever the image's width and the number of threads. An encoder
//! may therefore let a block depend on the others of its run, and still give the same bytes everywhere.

use super::interface::Job;
use crate::progress::Progress;
use crate::runtime::codec::fixed::Fixed;
use crate::runtime::error::Result;
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::{I, M, Simd};
use crate::runtime::texture::Texture;
use rayon::prelude::*;
use std::ops::Range;

/// The blocks of a run. `bc7` and `astc` regroup a run's blocks by the work that they need, so a longer run keeps more
/// vector lanes busy, while a shorter one lets more threads share a small image. A change alters the bytes of `bc7`.
pub(super) const RUN: usize = 1024;

/// Calls `encode(blocks, out)` for each run of one surface's `words`, and stops soon after one fails. Blocks are
/// numbered in row order.
pub(super) fn for_each_run<const WORDS: usize>(
    words: &mut [u32],
    encode: impl Fn(Range<usize>, &mut [[u32; WORDS]]) -> Result<()> + Sync,
) -> Result<()> {
    let runs = words.as_chunks_mut().0.par_chunks_mut(RUN).with_max_len(1).enumerate();
    runs.try_for_each(|(run, out)| encode(run * RUN..run * RUN + out.len(), out))
}

/// [`for_each_run`] for an encoder that cannot fail. It counts each run as progress, and stops when that is cancelled.
pub(super) fn fill_blocks<const WORDS: usize>(
    progress: &Progress,
    words: &mut [u32],
    encode: impl Fn(Range<usize>, &mut [[u32; WORDS]]) + Sync,
) -> Result<()> {
    for_each_run(words, |blocks, out| {
        encode(blocks, out);
        progress.advance(out.len() as f64)
    })
}

/// Makes a whole texture with [`fill_blocks`], for an encoder that needs to prepare nothing for an image.
pub(super) fn build_blocks<const WORDS: usize>(
    job: &Job,
    layout: Fixed<WORDS>,
    encode: impl Fn(&Image, Range<usize>, &mut [[u32; WORDS]]) + Sync,
) -> Result<Texture> {
    job.build(layout, |image, words| {
        fill_blocks(job.progress, words, |blocks, out| encode(image, blocks, out))
    })
}

/// Replaces each block of `out` whose lane `is_solid` by what `encode` makes of that lane's colour.
#[inline(always)]
pub(super) fn solid_blocks<S: Simd, Block: Copy>(
    is_solid: M<S>,
    colors: I<S>,
    out: &mut [Block],
    encode: impl Fn(Texel) -> Block,
) {
    // Solid blocks come in areas of one colour, so the last one is often the answer.
    let mut last = None;
    for lane in is_solid.set_lanes() {
        let color = colors.lane(lane).to_le_bytes();
        let known = last.filter(|&(other, _)| other == color);
        let (_, block) = *last.insert(known.unwrap_or_else(|| (color, encode(color))));
        out.get_mut(lane).into_iter().for_each(|out| *out = block);
    }
}
