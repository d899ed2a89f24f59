//! A trained model with a class for each block, which is all that a file needs.

use super::allocate::{Allocation, Quotas};
use super::attempt::Trained;
use super::sizes::Sizes;
use crate::codec::interface::Job;
use crate::runtime::error::Result;
use crate::runtime::texture::Texture;

/// The squared error that leaves a block of three channels at just over 60 dB.
const SQUARES_AT_60_DB: u64 = 3;

/// What a file is to be.
#[derive(Clone, Copy)]
pub(super) enum Aim<'q> {
    /// The best in at most this many words.
    Size(u64),
    /// The smallest that keeps within these quotas.
    Quality(&'q Quotas),
}

pub(super) struct Candidate<'a> {
    trained: Trained<'a>,
    classes: Vec<u8>,
    /// The size of its file.
    pub words: u64,
}

impl<'a> Candidate<'a> {
    /// Chooses the classes with which a model meets an `aim`. A model whose nodes and codebooks alone are over a size
    /// gives its least file.
    pub(super) fn new(trained: Trained<'a>, aim: Aim, sizes: &Sizes) -> Result<Self> {
        let (geometry, book_bits) = (trained.geometry(), trained.book_bits());
        let Allocation { classes, code_bits } = match aim {
            Aim::Size(words) => {
                let code_bits = sizes.free_bits(words, geometry)?.saturating_sub(book_bits);
                Allocation::for_size(&trained.ledger, code_bits)
            }
            Aim::Quality(quotas) => Allocation::for_quality(&trained.ledger, quotas),
        };
        Ok(Self { words: sizes.file_words(geometry, book_bits + code_bits)?, trained, classes })
    }

    /// The one of two that meets the `aim` better.
    ///
    /// For a size, the PSNR of level 0 decides, because that is the figure that must not fall as the size rises.
    pub(super) fn or_better(self, other: Self, aim: Aim) -> Self {
        let rank = |candidate: &Self| {
            let excess = match aim {
                Aim::Size(words) => candidate.words.saturating_sub(words),
                Aim::Quality(_) => candidate.words,
            };
            (excess, candidate.squares_of_level_0(), candidate.distortion(), candidate.words)
        };
        if rank(&other) < rank(&self) { other } else { self }
    }

    /// Whether level 0 has the highest PSNR that is reported, and so has the texture as a whole.
    pub(super) fn is_all_but_exact(&self) -> bool {
        let is_within =
            |classes: &[u8]| self.trained.ledger.squares(classes) <= SQUARES_AT_60_DB * classes.len() as u64;
        is_within(&self.classes) && is_within(&self.classes[..self.trained.blocks_of_level_0()])
    }

    /// Whether no texel that counts has any error.
    pub(super) fn is_exact(&self) -> bool {
        self.trained.ledger.squares(&self.classes) == 0 && self.distortion() == 0.0
    }

    fn squares_of_level_0(&self) -> u64 {
        self.trained.ledger.squares(&self.classes[..self.trained.blocks_of_level_0()])
    }

    fn distortion(&self) -> f64 {
        self.trained.ledger.distortion(&self.classes)
    }

    pub(super) fn write(self, job: &Job) -> Result<Texture> {
        self.trained.write(job, &self.classes)
    }
}
