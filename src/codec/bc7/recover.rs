//! Finds the partitions of a picture that was once BC7, with which its blocks are exact again.
//!
//! Estimates often cannot tell the old partition from its neighbours, and in grey hardly ever. But texels of one colour
//! were nearly always in one subset, and few partitions keep them all together. Fitting those would slow other pictures
//! down by half for nothing, so a sample of each run goes first.

use super::published::propose_partition;
use super::run::Run;
use crate::codec::line::Effort;
use crate::runtime::codec::bptc::SHAPES;

/// Fewer pairs of equal texels rule out too few partitions.
const EQUAL_PAIRS: i32 = 3;

/// Sixteen texels that pick from at most sixteen colours nearly always have [`EQUAL_PAIRS`]. A run is not sampled unless
/// this share of its blocks do, and the search so far has made one of them exact.
const REPEATING_SHARE: f32 = 0.75;

/// If more of 64 partitions remain, none is fitted.
const MOST_PARTITIONS: usize = 16;

/// About how many blocks go first, and how many of them must lose nearly all their error for the rest to follow.
const SAMPLE: usize = 32;
const HITS: usize = 2;

pub(super) fn search(run: &mut Run, equal_pairs: &[i32], effort: Effort) {
    let mut blocks = run.open_blocks();
    let is_exact = |&(block, _): &(u16, bool)| run.errors[usize::from(block)] == 0.0;
    let (open, has_exact) = (blocks.len(), blocks.iter().any(is_exact));
    blocks.retain(|&(block, _)| equal_pairs[usize::from(block)] >= EQUAL_PAIRS);
    if (blocks.len() as f32) < REPEATING_SHARE * open as f32 || !has_exact {
        return;
    }
    blocks.retain(|block| !is_exact(block));
    let (stride, before) = ((blocks.len() / SAMPLE).max(1), run.errors.clone());
    for is_sample in [true, false] {
        for (_, &(block, opaque)) in blocks.iter().enumerate().filter(|(i, _)| (i % stride == 0) == is_sample)
        {
            propose_unbroken(run, block, opaque);
        }
        run.fit_proposals(effort);
        if run.errors.iter().zip(&before).filter(|&(&now, &before)| 4.0 * now < before).count() < HITS {
            return;
        }
    }
}

/// Proposes the partitions that keep all texels of each colour together.
fn propose_unbroken(run: &mut Run, block: u16, opaque: bool) {
    // For each partition, the bits in which the subsets of any two equal texels differ.
    let (texels, mut breaks) = (*run.texels(block), [[0; 64]; 2]);
    for (t, texel) in texels.iter().enumerate() {
        if let Some(earlier) = texels[..t].iter().position(|other| other == texel) {
            for (bits, shape) in breaks.as_flattened_mut().iter_mut().zip(SHAPES.as_flattened()) {
                *bits |= (shape >> (2 * t) ^ shape >> (2 * earlier)) & 3;
            }
        }
    }
    for (subsets, breaks) in (2..).zip(breaks) {
        let unbroken = || (0..64).filter(|&partition| breaks[partition] == 0);
        if unbroken().count() <= MOST_PARTITIONS {
            unbroken().for_each(|partition| propose_partition(run, block, opaque, subsets, partition));
        }
    }
}
