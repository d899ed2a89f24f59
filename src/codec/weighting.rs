//! What [`Metric::Perceptual`] means to the encoders of hardware formats.
//!
//! The eye, and SSIM, see an error in luma far more than one in hue. So a difference counts for a share of its squared
//! length, and for the square of its luma. A grey difference, or one in alpha, counts as it does by [`Metric::Rgb`].

use crate::options::Metric;
use crate::runtime::simd::{F, Simd, each};

/// What a squared difference with no luma counts for. On photographs, 0.1 would bring the SSIM of BC7 a fifth nearer to 1,
/// for 0.8 dB of PSNR.
pub(super) const HUE: f32 = 0.3;

/// Rec. 601's weights, and none for alpha.
pub(super) const LUMA: [f32; 4] = [0.299, 0.587, 0.114, 0.0];

/// The perceptual error of a difference `d` in `C` channels: `Σ own d² + (Σ luma d)²`.
#[derive(Clone, Copy)]
pub(super) struct Weighting<const C: usize> {
    own: [f32; C],
    luma: [f32; C],
}

impl<const C: usize> Weighting<C> {
    /// For some `channels` of RGBA. `None` if the error is the plain sum of squares.
    pub(super) fn new(metric: Metric, channels: [usize; C]) -> Option<Self> {
        (metric == Metric::Perceptual).then(|| Self {
            own: channels.map(|c| if c < 3 { HUE } else { 1.0 }),
            luma: channels.map(|c| LUMA[c] * (3.0 * (1.0 - HUE)).sqrt()),
        })
    }

    /// For some `channels` of a grey texel, whose one colour channel stands for all three.
    pub(super) fn of_grey(channels: [usize; C]) -> Self {
        Self { own: channels.map(|c| if c < 3 { 3.0 } else { 1.0 }), luma: [0.0; C] }
    }

    /// For a difference that is zero in one `channel`.
    #[inline(always)]
    pub(super) fn without(&self, channel: usize) -> Self {
        Self { luma: each!(c in C => if c == channel { 0.0 } else { self.luma[c] }), ..*self }
    }

    /// What a squared difference in one `channel` alone counts for.
    #[inline(always)]
    pub(super) fn of_channel(&self, channel: usize) -> f32 {
        self.own[channel] + self.luma[channel] * self.luma[channel]
    }

    /// The vector whose plain dot product with another is their weighted one.
    #[inline(always)]
    pub(super) fn applied<S: Simd>(&self, vector: &[F<S>; C]) -> [F<S>; C] {
        let luma = self.luma_of(vector);
        each!(c in C => vector[c] * self.own[c] + luma * self.luma[c])
    }

    #[inline(always)]
    pub(super) fn dot<S: Simd>(&self, a: &[F<S>; C], b: &[F<S>; C]) -> F<S> {
        let mut sum = self.luma_of(a) * self.luma_of(b);
        for c in 0..C {
            sum += a[c] * b[c] * self.own[c];
        }
        sum
    }

    #[inline(always)]
    fn luma_of<S: Simd>(&self, vector: &[F<S>; C]) -> F<S> {
        let mut luma = vector[0] * self.luma[0];
        for c in 1..C {
            luma += vector[c] * self.luma[c];
        }
        luma
    }
}
