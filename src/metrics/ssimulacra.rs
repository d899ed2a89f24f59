//! SSIMULACRA 2, the perceptual score of Jon Sneyers, as the `ssimulacra2` crate computes it.

use super::pairs::{check_same_size, mean_over};
use super::scoring::Scoring;
use crate::runtime::error::{Result, error};
use crate::runtime::image::{Image, TO_LINEAR, Texel};
use crate::runtime::values::AlphaMode;
use ssimulacra2::{LinearRgb, compute_frame_ssimulacra2};
use std::ops::Range;

/// The crate holds about 200 bytes for each texel. An image with a longer side than this is scored in tiles, which keeps
/// that under a gigabyte.
const LONGEST_SIDE: usize = 2048;

/// A dark and a bright grey, in sRGB. Errors in opacity that one of them hides show against the other.
const BACKDROPS: [u8; 2] = [26, 230];

impl Scoring {
    /// SSIMULACRA 2, which sees the blocks and smears that PSNR misses. It is 100 for an exact image. At 90 the loss
    /// cannot be seen, 70 is good, 50 is fair and 30 is poor.
    ///
    /// The values are taken for sRGB. Where alpha is opacity, it is the lower of the scores over a dark and a bright
    /// backdrop. An image with a side over 2048 gets the mean of equal tiles.
    ///
    /// Fails if the sizes differ, or a side is under 8. It needs the feature `ssimulacra2`.
    pub fn ssimulacra2(self, reference: &Image, other: &Image) -> Result<f64> {
        check_same_size(reference.size(), other.size())?;
        self.ssimulacra2_of_pairs(&[(reference, other)])
            .ok_or_else(|| error!(InvalidArgument, "SSIMULACRA 2 needs at least 8x8 pixels"))
    }

    /// The mean over `pairs` of a reference and an image of its size, unless they are too small.
    pub(crate) fn ssimulacra2_of_pairs(self, pairs: &[(&Image, &Image)]) -> Option<f64> {
        let alpha = self.get_alpha_mode();
        let is_opacity = matches!(alpha, AlphaMode::Straight | AlphaMode::Premultiplied);
        mean_over(pairs, |reference, other| {
            let backdrops = BACKDROPS[..1 + usize::from(is_opacity)].iter();
            let scores = backdrops
                .map(|&grey| mean_of_tiles(reference, other, |texel| light_over(texel, alpha, grey)));
            scores.flatten().reduce(f64::min)
        })
    }
}

/// The linear light of a texel in front of a backdrop of this `grey`.
fn light_over(texel: Texel, alpha: AlphaMode, grey: u8) -> [f32; 3] {
    let linear = |value: u8| f32::from(TO_LINEAR[usize::from(value)]) / 65535.0;
    let opacity = f32::from(texel[3]) / 255.0;
    let (own, behind) = match alpha {
        AlphaMode::Straight => (opacity, 1.0 - opacity),
        AlphaMode::Premultiplied => (1.0, 1.0 - opacity),
        _ => (1.0, 0.0),
    };
    [0, 1, 2].map(|c| (own * linear(texel[c]) + behind * linear(grey)).min(1.0))
}

fn mean_of_tiles(reference: &Image, other: &Image, light: impl Fn(Texel) -> [f32; 3]) -> Option<f64> {
    let mut scores = Vec::new();
    for rows in spans(reference.size().height) {
        for columns in spans(reference.size().width) {
            let tile = |image: &Image| {
                let texels = rows.clone().flat_map(|y| &image.row(y)[columns.clone()]);
                LinearRgb::new(texels.map(|&texel| light(texel)).collect(), columns.len(), rows.len()).ok()
            };
            scores.push(compute_frame_ssimulacra2(tile(reference)?, tile(other)?).ok()?);
        }
    }
    Some(scores.iter().sum::<f64>() / scores.len() as f64)
}

/// Cuts a side into the fewest equal parts that are short enough.
fn spans(side: usize) -> impl Iterator<Item = Range<usize>> {
    let count = side.div_ceil(LONGEST_SIDE);
    (0..count).map(move |part| part * side / count..(part + 1) * side / count)
}
