//! Blocks with the very same texels, as in tiled art and atlases.
//!
//! The plain encoder gives such twins the same bits, and the coder finds them however far apart they are. That must not be
//! lost. Within a segment, a block's twin is always a candidate. Across segments, its bits are copied afterwards.

use super::surface::Surface;
use crate::codec::hashing::{Folding, Table};
use std::hash::Hasher;

/// Zstandard's window at its usual level, in bytes. It finds no match that is further back.
const WINDOW: usize = 8 << 20;

/// A picture repeats itself if one block in so many is copied from an earlier segment.
const REPETITIVE: usize = 20;

pub(super) struct Twins {
    /// For each block, how many blocks back its last twin is, or 0.
    pub distances: Vec<u32>,
}

impl Twins {
    pub(super) fn find(surface: &Surface) -> Self {
        let (mut last_with_hash, mut own, mut other) = (Table::<u32, u32>::default(), Vec::new(), Vec::new());
        let distance = |block: u32| {
            surface.load_block(block as usize, &mut own);
            let mut hasher = Folding::default();
            hasher.write(own.as_flattened());
            let Some(last) = last_with_hash.insert(hasher.finish() as u32, block) else { return 0 };
            surface.load_block(last as usize, &mut other);
            if own == other { block - last } else { 0 }
        };
        Self { distances: (0..surface.blocks.texels() as u32).map(distance).collect() }
    }

    /// Gives a block the bits of a twin in an earlier segment of this `length`, if a neighbour has such a twin too. A lone
    /// match at that distance would cost more than the block does. Returns whether the picture repeats itself.
    pub(super) fn copy_across_segments(&self, length: usize, bytes: &mut [u8]) -> bool {
        let (count, block_bytes) = (self.distances.len(), bytes.len() / self.distances.len());
        let mut sources: Vec<Option<u32>> = Vec::with_capacity(count);
        for (block, &distance) in self.distances.iter().enumerate() {
            let twin = block - distance as usize;
            let source = match distance {
                0 => None,
                _ if twin / length < block / length => Some(twin as u32),
                _ => sources[twin],
            };
            sources.push(source.filter(|&source| (block - source as usize) * block_bytes < WINDOW));
        }
        let mut copies = 0;
        for block in 1..count {
            let has_company = sources[block - 1].or(sources.get(block + 1).copied().flatten()).is_some();
            if let Some(start) =
                sources[block].filter(|_| has_company).map(|source| source as usize * block_bytes)
            {
                bytes.copy_within(start..start + block_bytes, block * block_bytes);
                copies += 1;
            }
        }
        copies * REPETITIVE > count
    }
}
