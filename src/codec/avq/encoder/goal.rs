//! What the user asked for, as a limit on the blocks' codes.

use super::lattice::FEWEST_NODE_BITS;
use super::ledger::Limit;
use super::source::{Mask, Source};
use crate::codec::interface::Job;
use crate::metrics::{Scoring, Tally};
use crate::runtime::codec::avq::bits::padded_words;
use crate::runtime::codec::avq::geometry::{AlphaKind, Geometry, MASK_BITS};
use crate::runtime::codec::avq::header::HEADER_WORDS;
use crate::runtime::codec::avq::layout::Avq;
use crate::runtime::error::{Result, ensure};
use crate::runtime::texture::Description;
use crate::runtime::values::AlphaMode;

const DEFAULT_BITS: f64 = 3.0;

/// With no size asked for, a file may have this many bytes however few its texels, as its headers alone take half.
const SMALLEST_DEFAULT_FILE: u64 = 1024;

/// The words of a `.tnx` file before its buffer.
const FILE_HEADER_WORDS: u64 = 16;

#[derive(Clone, Copy)]
enum Aim {
    /// The most words of the file.
    Size(u64),
    /// The most squared error of level 0.
    Quality(u64),
}

pub(super) struct Goal {
    aim: Aim,
    description: Description,
    blocks: usize,
    mask_bits: u64,
}

impl Goal {
    /// Fails if the size is too small for any file.
    pub(super) fn new(job: &Job, source: &Source, coarsest: Geometry) -> Result<Self> {
        let texels: f64 = job.images.iter().map(|image| image.size().texels() as f64).sum();
        let words_at = |bits: f64| (bits * texels / 32.0) as u64;
        let aim = match (job.options.target_psnr, job.options.bits) {
            (Some(psnr), _) => {
                let (level_0, scoring) = (
                    &job.images[..job.description.layers as usize],
                    Scoring::of_stored(job.descriptor, job.description.alpha),
                );
                Aim::Quality(
                    level_0
                        .iter()
                        .map(|image| Tally::of_images(image, image, scoring).squares_at(psnr))
                        .sum(),
                )
            }
            (None, Some(bits)) => Aim::Size(words_at(bits)),
            (None, None) => Aim::Size(words_at(DEFAULT_BITS).max(SMALLEST_DEFAULT_FILE / 4)),
        };
        let is_masked = |&spot: &_| Mask::new(&source.texels(spot)).kind() == AlphaKind::Masked;
        let masks =
            if source.alpha == AlphaMode::Opaque { 0 } else { source.spots().filter(is_masked).count() };
        let mut goal = Self {
            aim,
            description: job.description,
            blocks: job.blocks(),
            mask_bits: masks as u64 * u64::from(MASK_BITS),
        };
        if let Aim::Size(words) = aim {
            let shared = padded_words(32 * HEADER_WORDS as u64 + goal.mask_bits).next_multiple_of(4);
            let least = goal.words_beside_shared(coarsest)? + shared as u64;
            match job.options.bits {
                Some(bits) => ensure!(
                    words >= least,
                    TargetMissed,
                    "`bits = {bits}` cannot be met: the least for this texture is {:.2} bits a texel",
                    (3200.0 * least as f64 / texels + 0.001).ceil() / 100.0
                ),
                // Many thin layers pay more for their padding than the default allows.
                None if words < least => goal.aim = Aim::Size(least + words),
                None => {}
            }
        }
        Ok(goal)
    }

    /// The words of the file that are not shared words.
    pub(super) fn words_beside_shared(&self, geometry: Geometry) -> Result<u64> {
        let (_, words) = self.description.plan(&Avq { geometry, table_words: 0, shared_words: 0 })?;
        Ok(FILE_HEADER_WORDS + words as u64)
    }

    /// The bits of the shared words that no codebook or code can have: the header, the masks, a last word of padding,
    /// and a bit of the word before it.
    pub(super) fn fixed_bits(&self) -> u64 {
        32 * HEADER_WORDS as u64 + self.mask_bits + 33
    }

    /// The bits that are left for codebooks and codes, if a size was asked for.
    pub(super) fn free_bits(&self, geometry: Geometry) -> Result<Option<u64>> {
        let Aim::Size(words) = self.aim else { return Ok(None) };
        let shared_words = words.saturating_sub(self.words_beside_shared(geometry)?) / 4 * 4;
        Ok(Some((32 * shared_words).saturating_sub(self.fixed_bits())))
    }

    /// The bits of the file, if a size was asked for.
    pub(super) fn file_bits(&self) -> Option<u64> {
        if let Aim::Size(words) = self.aim { Some(32 * words) } else { None }
    }

    /// The most bits of a node that leave `book_words`, and for the codes a third of what the smallest nodes do.
    pub(super) fn most_node_bits(&self, geometry: Geometry, book_words: usize) -> Result<u32> {
        let beside_books = |bits: u64| bits.saturating_sub(32 * book_words as u64);
        let free =
            |node_bits| self.free_bits(Geometry { node_bits, ..geometry }).map(|bits| bits.map(beside_books));
        let Some(most) = free(FEWEST_NODE_BITS)? else { return Ok(32) };
        let mut bits = 32;
        while bits > FEWEST_NODE_BITS && free(bits)? <= Some(most / 3) {
            bits -= 1;
        }
        Ok(bits)
    }

    /// The limit for an even sample of so many `blocks`, beside `book_words` of codebooks.
    pub(super) fn limit(&self, geometry: Geometry, book_words: usize, blocks: usize) -> Result<Limit> {
        let share = |whole: u64| (u128::from(whole) * blocks as u128 / self.blocks as u128) as u64;
        Ok(match self.aim {
            Aim::Quality(squares) => Limit::Squares(share(squares)),
            Aim::Size(_) => Limit::Bits(share(
                self.free_bits(geometry)?.unwrap_or(0).saturating_sub(32 * book_words as u64),
            )),
        })
    }
}
