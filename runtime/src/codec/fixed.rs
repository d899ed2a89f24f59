//! What the BC formats share: a fixed number of words a block, each block on its own.

use super::blocks::{self, DecodedBlock};
use crate::image::{Size, Texel};
use crate::texture::{Layout, ParameterWords, Surface};
use std::sync::Arc;

/// A format of `WORDS` words a block and at most one parameter.
#[derive(Clone, Copy, Debug)]
pub struct Fixed<const WORDS: usize> {
    /// The first parameter.
    pub variant: u32,
    pub decode: fn(&[u32; WORDS]) -> DecodedBlock,
    /// Any tables that the shader reads, as WGSL constants.
    pub tables: fn() -> String,
}

impl<const WORDS: usize> Fixed<WORDS> {
    pub fn shared(self) -> Option<Arc<dyn Layout>> {
        Some(Arc::new(self))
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
