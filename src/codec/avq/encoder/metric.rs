//! What a block's error is taken to be.
//!
//! Plain squared error spends its bits on busy blocks, where they are hardly seen, and smears quiet detail such as
//! skin and water. The perceptual measure divides a block's error by a power of the contrast term of SSIM. The decoded
//! variance is part of that term, so a code that keeps a block's contrast is preferred to one that flattens it.

use crate::codec::weighting::LUMA;
use crate::options::Metric;
use crate::runtime::simd::{F, Simd};

/// SSIM's constant: (0.03 x 255)².
const CONTRAST_FLOOR: f32 = 58.0;

/// What the perceptual measure multiplies the part of a difference that is not grey by, before it is squared.
const CHROMA: f32 = 0.8;

#[derive(Clone, Copy)]
pub(super) struct Measure {
    perceptual: bool,
    /// What the square of the part of a difference that is not grey counts for.
    chroma: f32,
}

impl Measure {
    pub(super) const PLAIN: Self = Self { perceptual: false, chroma: 1.0 };

    pub(super) fn new(metric: Metric) -> Self {
        match metric {
            Metric::Perceptual => Self { perceptual: true, chroma: CHROMA * CHROMA },
            _ => Self::PLAIN,
        }
    }

    /// The error of colour differences is their squares times the first of these, plus the squares of their sums over
    /// red, green and blue times the second.
    #[inline(always)]
    pub(super) fn factors(self) -> (f32, f32) {
        (self.chroma, (1.0 - self.chroma) / 3.0)
    }

    #[inline(always)]
    pub(super) fn color_error<S: Simd>(self, squares: F<S>, squared_sums: F<S>) -> F<S> {
        squares * self.factors().0 + squared_sums * self.factors().1
    }

    /// What a block's error is multiplied by, from the sum of its luma's variance in the source and as decoded.
    #[inline(always)]
    pub(super) fn weight<S: Simd>(self, variances: F<S>) -> F<S> {
        if self.perceptual {
            (variances * (1.0 / CONTRAST_FLOOR) + 1.0).sqrt().recip()
        } else {
            variances.all(1.0)
        }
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
