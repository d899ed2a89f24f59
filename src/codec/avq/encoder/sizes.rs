//! The arithmetic of a file's size: what is fixed, and what is left for the codebooks and the codes.
//!
//! Sizes are in words of the whole `.tnx` file.

use super::lattice::FEWEST_NODE_BITS;
use super::source::{Mask, Source};
use crate::codec::interface::Job;
use crate::runtime::codec::avq::bits::padded_words;
use crate::runtime::codec::avq::geometry::{AlphaKind, Geometry, MASK_BITS};
use crate::runtime::codec::avq::header::HEADER_WORDS;
use crate::runtime::codec::avq::layout::Avq;
use crate::runtime::error::Result;
use crate::runtime::texture::Description;
use crate::runtime::values::AlphaMode;

/// The words of a `.tnx` file before its buffer.
const FILE_HEADER_WORDS: u64 = 16;

pub(super) struct Sizes {
    description: Description,
    /// The bits of all the masks of alpha, which no choice of the encoder changes.
    mask_bits: u64,
}

impl Sizes {
    pub(super) fn new(job: &Job, source: &Source) -> Self {
        let is_masked = |&spot: &_| Mask::new(&source.texels(spot)).kind() == AlphaKind::Masked;
        let masks =
            if source.alpha == AlphaMode::Opaque { 0 } else { source.spots().filter(is_masked).count() };
        Self { description: job.description, mask_bits: masks as u64 * u64::from(MASK_BITS) }
    }

    /// The size of a file whose codebooks and codes take `bits` together.
    pub(super) fn file_words(&self, geometry: Geometry, bits: u64) -> Result<u64> {
        let shared = padded_words(32 * HEADER_WORDS as u64 + self.mask_bits + bits).next_multiple_of(4);
        Ok(self.words_beside_shared(geometry)? + shared as u64)
    }

    /// The size of the smallest file on the grid of `geometry`, which has the coarsest nodes and no codes.
    pub(super) fn least_words(&self, geometry: Geometry) -> Result<u64> {
        self.file_words(Geometry { node_bits: geometry.node_bits.min(FEWEST_NODE_BITS), ..geometry }, 0)
    }

    /// The bits that a file of `words` leaves for its codebooks and codes.
    pub(super) fn free_bits(&self, words: u64, geometry: Geometry) -> Result<u64> {
        let shared_words = words.saturating_sub(self.words_beside_shared(geometry)?) / 4 * 4;
        // The shared words end with a word of padding, and at least one unused bit before it.
        Ok((32 * shared_words).saturating_sub(32 * HEADER_WORDS as u64 + self.mask_bits + 33))
    }

    /// The most bits that a node can have in a file of `words`, which is then left with no codes.
    pub(super) fn most_node_bits(&self, words: u64, geometry: Geometry) -> Result<u32> {
        let mut node_bits = 32;
        while node_bits > FEWEST_NODE_BITS && self.file_words(Geometry { node_bits, ..geometry }, 0)? > words
        {
            node_bits -= 1;
        }
        Ok(node_bits)
    }

    /// The words of the file that are not shared words: its header, its directory and its surfaces.
    fn words_beside_shared(&self, geometry: Geometry) -> Result<u64> {
        let (_, words) = self.description.plan(&Avq { geometry, table_words: 0, shared_words: 0 })?;
        Ok(FILE_HEADER_WORDS + words as u64)
    }
}
