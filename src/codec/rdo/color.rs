//! Colours as vectors, and the error between two of them.

use crate::codec::weighting::LUMA;
use crate::runtime::image::Texel;
use crate::runtime::simd::{F, Simd, dot, each, with_simd};
use std::ops::{Add, AddAssign, Mul, Sub};

// These two were tuned by trial, for SSIMULACRA 2 at equal size on the Kodak photographs.
/// What a squared difference with no luma counts for in the perceptual error.
const HUE: f32 = 0.5;
/// How many times an error in a block's mean counts there. It shows as a patch, with an edge all round.
const MEAN_WEIGHT: f32 = 8.0;

/// The weights of luma in whole steps, of which so many make 1.
const LUMA_STEPS: f32 = 1000.0;
const WHOLE_LUMA: [i32; 3] = each!(c in 3 => (LUMA[c] * LUMA_STEPS + 0.5) as i32);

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
    is_perceptual: bool,
}

impl Space {
    pub(super) fn plain(channels: usize) -> Self {
        let scale = Color(std::array::from_fn(|c| if c < channels { 1.0 } else { 0.0 }));
        Self { channels, scale, luma: Color::default(), mean_weight: 1.0, is_perceptual: false }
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
            is_perceptual: true,
        }
    }

    #[inline(always)]
    pub(super) fn map(&self, difference: Color) -> Color {
        difference * self.scale + self.luma * difference.dot(self.luma)
    }

    /// The same with a difference in each lane.
    #[inline(always)]
    pub(super) fn map_lanes<S: Simd>(&self, difference: [F<S>; 4]) -> [F<S>; 4] {
        let luma = dot(&difference, &each!(c in 4 => difference[c].all(self.luma.0[c])));
        each!(c in 4 => difference[c] * self.scale.0[c] + luma * self.luma.0[c])
    }

    /// The error between the texels of two blocks. Its sums are of integers, which the compiler is free to vectorize.
    pub(super) fn error(&self, source: &[Texel], decoded: &[Texel]) -> f32 {
        let counted = u32::MAX >> (32 - 8 * self.channels);
        let pairs = source.iter().zip(decoded).map(|(&source, &decoded)| {
            let [source, decoded] = [source, decoded].map(|texel| u32::from_le_bytes(texel) & counted);
            each!(c in 4 => (source >> (8 * c) & 255) as i32 - (decoded >> (8 * c) & 255) as i32)
        });
        if !self.is_perceptual {
            return with_simd!(_s => pairs.map(|[r, g, b, a]| r * r + g * g + b * b + a * a).sum::<i32>())
                as f32;
        }
        let (mut sums, mut of_color, mut of_alpha, mut of_luma) = ([0; 4], 0, 0, 0_i64);
        with_simd!(_s => for difference @ [r, g, b, a] in pairs {
            let luma = i64::from(r * WHOLE_LUMA[0] + g * WHOLE_LUMA[1] + b * WHOLE_LUMA[2]);
            sums = each!(c in 4 => sums[c] + difference[c]);
            (of_color, of_alpha, of_luma) = (of_color + r * r + g * g + b * b, of_alpha + a * a, of_luma + luma * luma);
        });
        let of_mean = self.map(Color(sums.map(|sum| sum as f32))).squared() / decoded.len() as f32;
        HUE * of_color as f32
            + of_alpha as f32
            + 3.0 * (1.0 - HUE) / (LUMA_STEPS * LUMA_STEPS) * of_luma as f32
            + (self.mean_weight - 1.0) * of_mean
    }
}
