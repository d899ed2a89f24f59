//! What a block's error is taken to be.
//!
//! Plain squared error spends its bits on busy blocks, where they are hardly seen, and smears quiet detail such as
//! skin and water. The perceptual measure divides a block's error by a power of the contrast term of SSIM. The decoded
//! variance is part of that term, so a code that keeps a block's contrast is preferred to one that flattens it.
//! Contrast in luma does not hide a change of colour, so a large error in chroma is added unweighted.

use crate::codec::interface::Job;
use crate::codec::weighting::LUMA;
use crate::options::Metric;
use crate::runtime::simd::{F, Simd};
use crate::runtime::values::ColorSpace;

/// SSIM's constant: (0.03 x 255)².
const CONTRAST_FLOOR: f32 = 58.0;

/// What the perceptual measure multiplies the part of a difference that is not grey by, before it is squared.
const CHROMA: f32 = 0.75;

/// Beyond this sum of squares, which is about 4 steps in each channel of each texel, a block has visibly lost its colour.
/// The excess counts [`LOST_COLOR`] more, whatever the block's contrast. Together they halve the worst loss in the moss of
/// a brick wall at 3 bits a texel, and on photographs they raise PSNR by 0.1 dB and lower SSIM by under 0.001.
const VISIBLE_CHROMA: f32 = 800.0;
const LOST_COLOR: f32 = 0.6;

/// Under this many bits a texel most blocks lose some colour, and luma has more need of the bits. The limit then rises.
const AMPLE_BITS: f32 = 3.0;

/// Under this sum of squares a block of normals is as good as rounding allows, and its error counts in full.
const ROUNDING_OF_NORMALS: f32 = 10.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Plain,
    /// With the chroma error from which a block has lost its colour.
    Perceptual(f32),
    /// The root of a block's squared error, which for normals is in proportion to the mean angle.
    Angular,
}

impl Measure {
    /// For a file of so many `bits` a texel. A normal map is judged by its angles, unless a PSNR is what was asked for.
    pub(super) fn of(job: &Job, bits: f32) -> Self {
        let is_color = job.description.color_space == ColorSpace::Srgb;
        let shortage = (AMPLE_BITS / bits).max(1.0);
        match job.options.metric.unwrap_or(if is_color { Metric::Perceptual } else { Metric::Rgb }) {
            Metric::Perceptual => Self::Perceptual(VISIBLE_CHROMA * shortage * shortage),
            _ if job.description.is_plain_normal_map() && job.options.target_psnr.is_none() => Self::Angular,
            _ => Self::Plain,
        }
    }

    /// The error of colour differences is their squares times the first of these, plus the squares of their sums over
    /// red, green and blue times the second.
    #[inline(always)]
    pub(super) fn factors(self) -> (f32, f32) {
        let chroma = if matches!(self, Self::Perceptual(_)) { CHROMA * CHROMA } else { 1.0 };
        (chroma, (1.0 - chroma) / 3.0)
    }

    #[inline(always)]
    pub(super) fn color_error<S: Simd>(self, squares: F<S>, squared_sums: F<S>) -> F<S> {
        squares * self.factors().0 + squared_sums * self.factors().1
    }

    /// What a block's error is multiplied by, from its `squares` and from the sum of its luma's variance in the source
    /// and as decoded.
    #[inline(always)]
    pub(super) fn weight<S: Simd>(self, squares: F<S>, variances: F<S>) -> F<S> {
        match self {
            Self::Plain => variances.all(1.0),
            Self::Perceptual(_) => (variances * (1.0 / CONTRAST_FLOOR) + 1.0).sqrt().recip(),
            Self::Angular => (squares * (1.0 / ROUNDING_OF_NORMALS) + 1.0).sqrt().recip(),
        }
    }

    /// What is added to the weighted error of a block that has lost its colour.
    #[inline(always)]
    pub(super) fn lost_color<S: Simd>(self, squares: F<S>, squared_sums: F<S>) -> F<S> {
        match self {
            Self::Perceptual(visible) => {
                (squares - squared_sums * (1.0 / 3.0) - visible).max(0.0) * LOST_COLOR
            }
            Self::Plain | Self::Angular => squares.all(0.0),
        }
    }

    /// The share of a block's weight with which its error grows, when its squares grow a little. A root grows at half
    /// the rate.
    pub(super) fn marginal_weight(self) -> f32 {
        if self == Self::Angular { 0.5 } else { 1.0 }
    }
}

/// The variance of the luma of sixteen texels.
pub(super) struct Variance<S: Simd> {
    sum: F<S>,
    squares: F<S>,
}

impl<S: Simd> Variance<S> {
    #[inline(always)]
    pub(super) fn new(zero: F<S>) -> Self {
        Self { sum: zero, squares: zero }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, texel: &[F<S>; 4]) {
        let luma = texel[0] * LUMA[0] + texel[1] * LUMA[1] + texel[2] * LUMA[2];
        (self.sum, self.squares) = (self.sum + luma, self.squares + luma * luma);
    }

    #[inline(always)]
    pub(super) fn get(&self) -> F<S> {
        ((self.squares - self.sum * self.sum * (1.0 / 16.0)) * (1.0 / 16.0)).max(0.0)
    }
}
