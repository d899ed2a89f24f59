//! What the BC formats share: a fixed number of words a block, each block on its own.

use super::blocks::{self, DecodedBlock};
use super::interface::Job;
use crate::error::Result;
use crate::progress::Progress;
use crate::source::{Image, Size, Texel};
use crate::texture::{Layout, ParameterWords, Surface, Texture};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// The most blocks in a run: the unit of parallel work, and of regrouping in `bc7`.
pub(super) const RUN: usize = 1024;

/// A format of `WORDS` words a block and at most one parameter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fixed<const WORDS: usize> {
    /// The first parameter.
    pub variant: u32,
    pub decode: fn(&[u32; WORDS]) -> DecodedBlock,
    /// Any tables that the shader reads, as WGSL constants.
    pub tables: fn() -> String,
}

impl<const WORDS: usize> Fixed<WORDS> {
    pub(super) fn shared(self) -> Option<Arc<dyn Layout>> {
        Some(Arc::new(self))
    }

    /// Makes a texture, letting `encode(image, blocks, out)` fill each run of blocks.
    pub(super) fn build(
        self,
        job: &Job,
        encode: impl Fn(&Image, Range<usize>, &mut [[u32; WORDS]]) + Sync,
    ) -> Result<Texture> {
        job.build(self, |image, words| {
            Self::fill(job.progress, words, |blocks, out| encode(image, blocks, out))
        })
    }

    /// Lets `encode` fill each run of one surface's blocks, which are numbered in row order.
    pub(super) fn fill(
        progress: &Progress,
        words: &mut [u32],
        encode: impl Fn(Range<usize>, &mut [[u32; WORDS]]) + Sync,
    ) -> Result<()> {
        words.as_chunks_mut().0.par_chunks_mut(RUN).with_max_len(1).enumerate().try_for_each(|(run, out)| {
            encode(run * RUN..run * RUN + out.len(), out);
            progress.advance(out.len() as f64)
        })
    }
}

impl<const WORDS: usize> Layout for Fixed<WORDS> {
    fn parameter_words(&self) -> ParameterWords {
        [self.variant, 0, 0, 0]
    }

    fn surface_words(&self, size: Size) -> usize {
        size.blocks() * WORDS
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        blocks::decode_band(surface.size, band, |out| {
            let blocks = &surface.words.as_chunks().0[row * out.len()..];
            out.iter_mut().zip(blocks).for_each(|(texels, block)| *texels = (self.decode)(block));
        });
    }

    fn wgsl_constants(&self) -> String {
        format!(
            "const tnx_block_words = {WORDS}u;\nconst tnx_variant = {}u;\n{}",
            self.variant,
            (self.tables)()
        )
    }
}
