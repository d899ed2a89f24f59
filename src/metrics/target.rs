//! What it means for a texture to reach a PSNR.

use super::psnr::Tally;
use super::scoring::Scoring;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;

/// How far under the target a mip may be, in dB, which is twice the error. A mip packs more detail into each texel than
/// level 0 does, and is blended with its neighbour when it is drawn.
const MIP_MARGIN: f64 = 6.0;

/// A PSNR that each layer must reach over the blocks in which something shows.
#[derive(Clone, Copy)]
pub(crate) struct PsnrTarget {
    pub decibels: f64,
}

impl PsnrTarget {
    /// The largest sums of squared errors with which `image` reaches the target, and the lower target for mips.
    pub(crate) fn allowances(self, image: &Image, scoring: Scoring) -> [u64; 2] {
        let exact = Tally::of_images(image, image, scoring).where_shown(image, scoring);
        [self, self.for_mips()].map(|target| exact.squares_at(target.decibels))
    }

    fn for_mips(self) -> Self {
        Self { decibels: self.decibels - MIP_MARGIN }
    }

    /// Whether every layer reaches the target, and every mip the lower target for mips. The `images` are
    /// what the surfaces stand for, in the order of the buffer.
    pub(crate) fn is_met(self, images: &[&Image], texture: &Texture) -> bool {
        let scoring = Scoring::of(texture);
        images.iter().zip(texture.levels_and_layers()).all(|(image, place @ (level, _))| {
            let target = if level == 0 { self } else { self.for_mips() };
            Tally::of_surface(image, texture, place, scoring).where_shown(image, scoring).psnr()
                >= target.decibels
        })
    }
}

/// The lowest PSNR among the `layers` of level 0, over the blocks in which something shows.
pub(crate) fn lowest_of_layers(layers: &[&Image], texture: &Texture) -> f64 {
    let scoring = Scoring::of(texture);
    let score = |(layer, image): (u32, &&Image)| {
        Tally::of_surface(image, texture, (0, layer), scoring).where_shown(image, scoring).psnr()
    };
    (0..).zip(layers).map(score).fold(f64::INFINITY, f64::min)
}
