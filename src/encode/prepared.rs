//! What the encoders of both ranges share: the prepared levels of every layer, and the [`Job`] that is made of them.

use crate::codec::{Encode, Job};
use crate::options::EncodeOptions;
use crate::progress::Progress;
use crate::runtime::error::Result;
use crate::runtime::texture::{Description, Texture};
use std::borrow::Cow;

#[derive(Debug)]
pub(super) struct Prepared<'a, I: Clone> {
    /// For each layer, its levels from the largest.
    pub layers: Vec<Vec<Cow<'a, I>>>,
    pub description: Description,
    pub options: EncodeOptions,
}

impl<I: Clone> Prepared<'_, I> {
    pub(super) fn job<'b>(&'b self, progress: &'b Progress) -> Job<'b, I> {
        Job {
            descriptor: self.options.descriptor(),
            images: self.images(),
            description: self.description,
            options: &self.options.tuning,
            alpha_threshold: self.options.picture.alpha_threshold(),
            segmentation: None,
            progress,
        }
    }

    /// The image of each surface, in the order of the buffer.
    pub(super) fn images(&self) -> Vec<&I> {
        (0..self.description.levels as usize).flat_map(|level| self.level(level)).collect()
    }

    /// Each layer's image in one level.
    pub(super) fn level(&self, level: usize) -> Vec<&I> {
        self.layers.iter().map(|levels| &*levels[level]).collect()
    }

    pub(super) fn reference(&self, level: u32, layer: u32) -> Result<&I> {
        self.description.check_surface(level, layer)?;
        Ok(&self.layers[layer as usize][level as usize])
    }
}

/// Runs `encode`, which visits each block so many `times`, and takes the job's progress from 0 to 1.
pub(super) fn run_job<I>(job: &Job<I>, encode: Encode<I>, times: usize) -> Result<Texture> {
    job.progress.start(job.blocks() * times);
    job.progress.advance(0.0)?;
    let texture = encode(job)?;
    job.progress.finish();
    Ok(texture)
}
