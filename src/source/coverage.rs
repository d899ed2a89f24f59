//! Keeps the share of texels that pass an alpha test, which averaging would let drift from level to level.

use crate::runtime::image::Image;
use rayon::prelude::*;

/// An alpha test, and the share of level 0 that passes it.
#[derive(Clone, Copy)]
pub(super) struct Coverage {
    /// The lowest alpha that passes.
    threshold: u8,
    share: f64,
    /// How far alpha is kept from the cutoff, so that compression does not carry texels across it.
    margin: u8,
}

/// The share of texels whose alpha reaches `threshold`.
pub(crate) fn share_passing(image: &Image, threshold: u8) -> f64 {
    image.pixels().par_iter().filter(|texel| texel[3] >= threshold).count() as f64
        / image.size().texels() as f64
}

impl Coverage {
    pub(super) fn measure(image: &Image, threshold: u8, margin: u8) -> Self {
        Self { threshold, margin, share: share_passing(image, threshold) }
    }

    /// Scales the alpha of a mip level so that its most opaque texels pass, in the measured share.
    pub(super) fn restore(self, image: &mut Image) {
        let passing = (self.share * image.size().texels() as f64).round() as usize;
        if passing == 0 {
            return;
        }
        let ranks: Vec<u64> = (0..image.size().texels()).into_par_iter().map(|i| rank(image, i)).collect();
        let lowest = *ranks.clone().select_nth_unstable(ranks.len() - passing).1;
        let (pivot, threshold) = (((lowest >> 48) as f32).max(1.0), f32::from(self.threshold));
        let (highest_failing, lowest_passing) =
            ((self.threshold - 1).saturating_sub(self.margin), self.threshold.saturating_add(self.margin));
        image.pixels_mut().par_iter_mut().zip(ranks).for_each(|(texel, rank)| {
            // Two straight pieces take the pivot to the cutoff, and leave 0 and 255 as they are.
            let alpha = f32::from(texel[3]);
            texel[3] = if rank >= lowest {
                let scaled = 255.0 - (255.0 - alpha) * (255.0 - threshold) / (255.0 - pivot).max(1.0);
                (scaled.round() as u8).max(lowest_passing)
            } else {
                ((alpha * threshold / pivot).round() as u8).min(highest_failing)
            };
        });
    }
}

/// A cut-out's first mips have few distinct alphas, so ties go by the surrounding alpha, then by a
/// scrambled position, which is unique.
fn rank(image: &Image, i: usize) -> u64 {
    let width = image.size().width;
    let (x, y) = (i % width, i / width);
    let around =
        (y.saturating_sub(1)..y + 2).flat_map(|y| &image.row(y)[x.saturating_sub(1)..width.min(x + 2)]);
    let surrounding: u64 = around.map(|texel| u64::from(texel[3])).sum();
    u64::from(image.pixels()[i][3]) << 48
        | surrounding << 32
        | u64::from((i as u32).wrapping_mul(0x9e37_79b1))
}
