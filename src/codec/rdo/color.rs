//! Colours as vectors, and the error between two of them.

use crate::codec::weighting::LUMA;
use crate::runtime::image::Texel;
use crate::runtime::simd::each;
use std::ops::{Add, AddAssign, Mul, Sub};

// These two were tuned by trial, for SSIMULACRA 2 at equal size on the Kodak photographs.
/// What a squared difference with no luma counts for in the perceptual error.
const HUE: f32 = 0.5;
/// How many times an error in a block's mean counts there. It shows as a patch, with an edge all round.
const MEAN_WEIGHT: f32 = 8.0;

/// Four channels from 0 to 255, or a difference between two such.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Color(pub [f32; 4]);

impl Color {
    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> f32 {
        let [r, g, b, a] = (self * other).0;
        (r + b) + (g + a)
    }

    #[inline(always)]
    pub(super) fn squared(self) -> f32 {
        self.dot(self)
    }

    /// At length 1, unless it is next to nothing.
    pub(super) fn unit(self) -> Self {
        self * (1.0 / self.squared().sqrt().max(1e-12))
    }
}

impl From<Texel> for Color {
    #[inline(always)]
    fn from(texel: Texel) -> Self {
        Self(each!(c in 4 => f32::from(texel[c])))
    }
}

macro_rules! by_channel {
    ($($Operator:ident $name:ident),*) => {$(
        impl $Operator for Color {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Self(each!(c in 4 => self.0[c].$name(other.0[c])))
            }
        }
    )*};
}

by_channel!(Add add, Sub sub, Mul mul);

impl Mul<f32> for Color {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        self * Self([factor; 4])
    }
}

impl AddAssign for Color {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// A space in which the error of a difference is its plain squared length.
#[derive(Clone, Copy)]
pub(super) struct Space {
    /// How many channels count, from the first.
    pub channels: usize,
    /// A difference is mapped to itself times `scale`, plus `luma` times its dot product with `luma`.
    scale: Color,
    luma: Color,
    /// How many times an error in a block's mean counts.
    pub mean_weight: f32,
}

impl Space {
    pub(super) fn plain(channels: usize) -> Self {
        let scale = Color(std::array::from_fn(|c| if c < channels { 1.0 } else { 0.0 }));
        Self { channels, scale, luma: Color::default(), mean_weight: 1.0 }
    }

    /// The error is of the form that `weighting.rs` describes, and this map is the square root of that form.
    pub(super) fn perceptual(channels: usize) -> Self {
        let (luma, across) = (Color(LUMA), HUE.sqrt());
        let along = (HUE + 3.0 * (1.0 - HUE) * luma.squared()).sqrt();
        Self {
            channels,
            scale: Self::plain(channels).scale * Color([across, across, across, 1.0]),
            luma: luma.unit() * (along - across).sqrt(),
            mean_weight: MEAN_WEIGHT,
        }
    }

    #[inline(always)]
    pub(super) fn map(&self, difference: Color) -> Color {
        difference * self.scale + self.luma * difference.dot(self.luma)
    }
}
