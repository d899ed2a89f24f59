//! The quality of each layer of each level, and the worst of them.
//!
//! One PSNR for a whole texture hides much. It leaves out the mips, a flat layer makes up for a poor one, and the empty
//! part of an atlas makes up for its sprites. So each surface is also scored alone, over the blocks in which something
//! shows.

use super::psnr::Tally;
use super::scoring::Scoring;
use crate::runtime::image::{Image, Size};
use crate::runtime::texture::{Description, Texture};

/// A mip of fewer texels than 8x8 is never reported as the worst. It is seen only when the texture covers a few pixels,
/// and in a format of fixed rate it nearly always scores low.
const FEWEST_TEXELS: usize = 64;

/// The quality of one layer of one level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfaceScore {
    /// The mip level, where 0 is the largest.
    pub level: u32,
    /// The layer or the cube face.
    pub layer: u32,
    /// Its PSNR over the 4x4 blocks in which something shows, or its mPSNR if the source has high dynamic range.
    pub decibels: f64,
}

impl SurfaceScore {
    /// The worst of a texture that has only one surface, or whose surfaces are all equally good.
    pub(crate) fn first(decibels: f64) -> Self {
        Self { level: 0, layer: 0, decibels }
    }

    /// The lowest of the `scores`, which are given for each surface in the order of the buffer. Of equal scores the
    /// first is taken.
    pub(crate) fn worst(description: Description, scores: impl IntoIterator<Item = f64>) -> Self {
        let is_large = |size: Size| size.texels() >= FEWEST_TEXELS;
        (description.levels_and_layers().zip(scores))
            .filter(|&((level, _), _)| level == 0 || is_large(description.size(level)))
            .map(|((level, layer), decibels)| Self { level, layer, decibels })
            .min_by(|a, b| a.decibels.total_cmp(&b.decibels))
            .expect("a texture has a level 0")
    }
}

/// Scores a texture against the `images` that its surfaces stand for, which are in the order of the buffer. Returns the
/// PSNR of all of level 0, and the worst surface.
pub(crate) fn score_surfaces(images: &[&Image], texture: &Texture) -> (f64, SurfaceScore) {
    let scoring = Scoring::of(texture);
    let tallies: Vec<Tally> = (images.iter().zip(texture.levels_and_layers()))
        .map(|(image, place)| Tally::of_surface(image, texture, place, scoring))
        .collect();
    let level_0 = tallies[..texture.layers() as usize].iter().copied().fold(Tally::default(), Tally::merge);
    let scores = tallies.iter().zip(images).map(|(tally, image)| tally.where_shown(image, scoring).psnr());
    (level_0.psnr(), SurfaceScore::worst(texture.description(), scores))
}
