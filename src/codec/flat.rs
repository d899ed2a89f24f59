//! The colours of a texture's large flat areas. Least squares lets such an area drift by a step or two to help the
//! detail around it, and on a normal map that shows as a seam.

use super::interface::Job;
use crate::cluster::sample;
use crate::runtime::image::{Image, Texel};
use crate::runtime::values::{AlphaMode, ColorSpace};
use std::cmp::Reverse;

/// The blocks of level 0 that are looked at.
const SAMPLE: usize = 1 << 13;

/// A colour must fill one in so many of them, and at least [`FEWEST_BLOCKS`]. A step is hardly seen in sRGB, where only a
/// background is worth what exactness costs the edges around it.
const RARITY_IN_DATA: usize = 256;
const RARITY_IN_SRGB: usize = 3;
const FEWEST_BLOCKS: usize = 4;

/// Up to `most` colours that fill many whole blocks, the commonest first. Hidden colours are left out.
pub(super) fn flat_colors(job: &Job, most: usize) -> Vec<Texel> {
    let level_0 = &job.images[..job.description.layers as usize];
    let (size, mut colors) = (level_0[0].size(), Vec::new());
    let blocks = level_0.len() * size.blocks();
    for number in sample(blocks, SAMPLE) {
        let (image, block) = (level_0[number / size.blocks()], number % size.blocks());
        colors.extend(solid_color(image, block % size.columns(), block / size.columns()));
    }
    colors.retain(|color| color[3] > 0 || job.description.alpha == AlphaMode::Data);
    colors.sort_unstable();
    let rarity =
        if job.description.color_space == ColorSpace::Srgb { RARITY_IN_SRGB } else { RARITY_IN_DATA };
    let fewest = (sample(blocks, SAMPLE).count() / rarity).max(FEWEST_BLOCKS);
    let mut runs: Vec<&[Texel]> = colors.chunk_by(PartialEq::eq).filter(|run| run.len() >= fewest).collect();
    runs.sort_by_key(|run| Reverse(run.len()));
    runs.into_iter().take(most).map(|run| run[0]).collect()
}

/// The colour of all of `texels`, if they have but one.
#[inline(always)]
pub(super) fn only_color(texels: &[Texel; 16]) -> Option<Texel> {
    texels.iter().all(|texel| *texel == texels[0]).then_some(texels[0])
}

/// The colour of a 4x4 block that has only one.
#[inline(always)]
pub(super) fn solid_color(image: &Image, column: usize, row: usize) -> Option<Texel> {
    only_color(&image.block(column, row))
}
