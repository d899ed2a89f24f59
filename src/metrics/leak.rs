//! Errors in alpha that show as haze, holes or thinning, however small a part of PSNR they are.

use super::pairs::by_bands_of_surface;
use crate::runtime::image::{Image, Texel};
use crate::runtime::texture::Texture;
use crate::source::{AlphaPromise, share_passing};

/// A level with fewer texels than this has no coverage to speak of.
const FEWEST_TEXELS: usize = 256;

/// What a texture has lost of the alpha that should be exact. All is 0 where the format can keep it.
///
/// With straight or premultiplied alpha that is alpha 0, a wholly opaque block, and every texel of an image that has
/// only 0 and 255.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AlphaLeak {
    /// The share of level 0's texels that should be 0 or 255, and are not.
    pub share: f64,
    /// The furthest that one of them is from that.
    pub largest: u8,
    /// With [`alpha_coverage`](crate::EncodeOptions::alpha_coverage): the most that compression has changed the share
    /// of texels that pass, in any level of 256 texels or more.
    pub coverage_drift: f64,
}

impl AlphaLeak {
    /// Adds one layer of level 0.
    pub(crate) fn add_ends(&mut self, reference: &Image, texture: &Texture, layer: u32) {
        let Some(promise) = AlphaPromise::new(reference, texture.alpha_mode(), None) else { return };
        let (width, block_width) = (reference.size().width, texture.descriptor().footprint.width);
        let of_band = |source: &[Texel], decoded: &[Texel]| {
            let (mut count, mut largest) = (0_usize, 0);
            for left in (0..width).step_by(block_width) {
                let block = (0..source.len())
                    .step_by(width)
                    .flat_map(|row| row + left..row + width.min(left + block_width));
                let is_opaque = block.clone().all(|t| source[t][3] == 255);
                for miss in block.map(|t| promise.of_texel(source[t], is_opaque).alpha_miss(decoded[t][3])) {
                    (count, largest) = (count + usize::from(miss > 0), largest.max(miss));
                }
            }
            (count, largest)
        };
        for (count, largest) in by_bands_of_surface(reference, texture, (0, layer), of_band) {
            self.share += count as f64 / (reference.size().texels() as f64 * f64::from(texture.layers()));
            self.largest = self.largest.max(largest);
        }
    }

    /// Adds one layer of any level.
    pub(crate) fn add_coverage(&mut self, reference: &Image, decoded: &Image, threshold: u8) {
        if reference.size().texels() >= FEWEST_TEXELS {
            let drift = share_passing(decoded, threshold) - share_passing(reference, threshold);
            self.coverage_drift = self.coverage_drift.max(drift.abs());
        }
    }
}
