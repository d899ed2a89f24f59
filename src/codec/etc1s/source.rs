//! The blocks of all the slices of a texture, numbered in the order in which they are stored.

use super::space::{Space, UNIT_ERROR};
use super::target::{Limits, Target};
use crate::codec::interface::Job;
use crate::codec::rdo::importance::{Aim, importances};
use crate::progress::Progress;
use crate::runtime::error::Result;
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::Simd;
use crate::source::AlphaPromise;
use std::ops::Range;

/// Alpha is encoded as a grey picture, in which its error counts three times.
const ALPHA_IMPORTANCE: f32 = 1.0 / 3.0;

/// Lambda is so many times larger with the perceptual metric, which makes files about as large as without.
const PERCEPTUAL_LAMBDA: f32 = 1.4;

/// A band has at least so many blocks. A longer one loses less at its top edge, where the row above is being chosen anew by
/// another thread, and a shorter one lets more threads share a small image.
const BAND_BLOCKS: usize = 4096;
const LEAST_BAND_ROWS: usize = 16;

pub(super) struct Slice<'a> {
    image: &'a Image,
    /// The numbers of its blocks.
    pub blocks: Range<usize>,
    pub columns: usize,
    content: Content,
}

enum Content {
    /// With the importance of each block.
    Color(Vec<f32>),
    /// With the importance of all blocks.
    Alpha(Option<AlphaPromise>, f32),
}

/// Some whole rows of a slice, which one thread takes.
pub(super) struct Band<'a> {
    pub slice: &'a Slice<'a>,
    pub blocks: Range<usize>,
}

pub(super) struct Source<'a> {
    pub slices: Vec<Slice<'a>>,
    pub space: Space,
    /// The error in that space that one bit is worth.
    pub lambda: f32,
    progress: &'a Progress,
    /// The share of a block's progress that one step on one of its slices is.
    share: f64,
}

impl<'a> Source<'a> {
    /// For an encode of so many `steps`. Its `lambda` is in squared levels.
    pub(super) fn new(job: &'a Job, lambda: f32, steps: usize) -> Self {
        // A normal map with alpha has X as grey and Y as alpha, and both count alike.
        let of_alpha = if job.description.normals.is_some() { 1.0 } else { ALPHA_IMPORTANCE };
        let mut slices: Vec<Slice> = Vec::new();
        for &image in &job.images {
            let alpha = (!job.is_opaque()).then(|| Content::Alpha(job.promise(image), of_alpha));
            for content in [Content::Color(importances(job, image))].into_iter().chain(alpha) {
                let (first, size) = (slices.last().map_or(0, |last| last.blocks.end), image.size());
                slices.push(Slice {
                    image,
                    blocks: first..first + size.blocks(),
                    columns: size.columns(),
                    content,
                });
            }
        }
        let (space, factor) = match Aim::of(job) {
            Aim::Perceptual => (Space::perceptual(), PERCEPTUAL_LAMBDA),
            _ => (Space::plain(), 1.0),
        };
        let share = job.images.len() as f64 / (steps * slices.len()) as f64;
        Self { slices, space, lambda: lambda * UNIT_ERROR * factor, progress: job.progress, share }
    }

    pub(super) fn blocks(&self) -> usize {
        self.slices.last().map_or(0, |last| last.blocks.end)
    }

    pub(super) fn slice_of(&self, block: usize) -> &Slice<'a> {
        &self.slices[self.slices.partition_point(|slice| slice.blocks.end <= block)]
    }

    /// Every band, with its part of some `values`, of which there is one for each block.
    pub(super) fn bands<'b, T>(&'b self, mut values: &'b mut [T]) -> Vec<(Band<'b>, &'b mut [T])> {
        let mut bands = Vec::new();
        for slice in &self.slices {
            let length = slice.columns * BAND_BLOCKS.div_ceil(slice.columns).max(LEAST_BAND_ROWS);
            for first in slice.blocks.clone().step_by(length) {
                let (blocks, own);
                blocks = first..slice.blocks.end.min(first + length);
                (own, values) = values.split_at_mut(blocks.len());
                bands.push((Band { slice, blocks }, own));
            }
        }
        bands
    }

    /// Notes that one step has been taken on so many `blocks`. It fails if the encode has been cancelled.
    pub(super) fn advance(&self, blocks: usize) -> Result<()> {
        self.progress.advance(blocks as f64 * self.share)
    }
}

impl Slice<'_> {
    /// The column and the row of one of its blocks.
    #[inline(always)]
    pub(super) fn place_of(&self, block: usize) -> (usize, usize) {
        ((block - self.blocks.start) % self.columns, (block - self.blocks.start) / self.columns)
    }

    /// Whether any of its texels may have limits.
    pub(super) fn has_promise(&self) -> bool {
        matches!(self.content, Content::Alpha(Some(_), _))
    }

    /// The colours of a block, with its limits and its importance.
    #[inline(always)]
    pub(super) fn read(&self, block: usize) -> ([Texel; 16], Option<Limits>, f32) {
        let (column, row) = self.place_of(block);
        let texels = self.image.block(column, row);
        match &self.content {
            Content::Color(importances) => (texels, None, importances[block - self.blocks.start]),
            Content::Alpha(promise, importance) => {
                let limits =
                    promise.map(|promise| promise.of_block(&texels).map(|own| [own.low[3], own.high[3]]));
                (
                    texels.map(|texel| [texel[3]; 4]),
                    limits.filter(|&limits| limits != [[0, 255]; 16]),
                    *importance,
                )
            }
        }
    }

    #[inline(always)]
    pub(super) fn target<S: Simd>(&self, s: S, space: &Space, block: usize) -> Target {
        let (texels, limits, importance) = self.read(block);
        Target::new(s, space, &texels, limits, importance)
    }
}
