//! The sixteen weights of a tail, and how they spread over a block's texels.
//!
//! In a block of 4x4 each texel has its own weight. A larger ASTC block interpolates them. That is linear, so a sum over
//! texels of weight times colour is also a sum over the sixteen points, and all that follows needs to know only those.

use super::color::Color;
use super::syntax::{Form, Steps};
use crate::runtime::codec::astc::grid::{Tap, taps};
use crate::runtime::image::Size;
use crate::runtime::simd::each;

type Matrix = [[f32; 16]; 16];

struct Infill {
    taps: Vec<[Tap; 4]>,
    /// For each point, its share in the mean weight of all texels.
    shares: [f32; 16],
    /// For each two points, the sum over the texels of the product of their shares.
    overlaps: Matrix,
    inverse: Matrix,
}

pub(super) struct Grid {
    pub footprint: Size,
    /// `None` if each point is a texel.
    infill: Option<Box<Infill>>,
}

/// The weights of a tail.
#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub weights: [f32; 16],
    /// The mean of the texels' weights, and their sum of squares about it.
    pub mean: f32,
    pub spread: f32,
}

impl Pattern {
    /// The sum over the texels of weight times colour, from the colours as [`Grid::gathered`] gives them.
    pub(super) fn times(&self, gathered: &[Color; 16]) -> Color {
        weighted_sum(gathered, &self.weights)
    }
}

impl Grid {
    pub(super) fn new(footprint: Size) -> Self {
        Self { footprint, infill: (footprint.texels() > 16).then(|| Box::new(Infill::new(footprint))) }
    }

    /// For each point, the sum of the texels' `colors` times its share in them.
    #[inline(always)]
    pub(super) fn gathered(&self, color_of: impl Fn(usize) -> Color) -> [Color; 16] {
        let Some(infill) = &self.infill else { return each!(texel in 16 => color_of(texel)) };
        let mut sums = [Color::default(); 16];
        for (texel, taps) in infill.taps.iter().enumerate() {
            let color = color_of(texel) * (1.0 / 16.0);
            taps.iter().for_each(|tap| sums[usize::from(tap.point)] += color * f32::from(tap.share));
        }
        sums
    }

    /// The values at the points that best give some values of the texels, from the `gathered` sums of those.
    #[inline(always)]
    pub(super) fn fitted(&self, gathered: [Color; 16]) -> [Color; 16] {
        let Some(infill) = &self.infill else { return gathered };
        each!(point in 16 => weighted_sum(&gathered, &infill.inverse[point]))
    }

    /// For each point, the sum over the texels of its squared share in them.
    pub(super) fn masses(&self) -> [f32; 16] {
        std::array::from_fn(|point| self.infill.as_ref().map_or(1.0, |infill| infill.overlaps[point][point]))
    }

    pub(super) fn pattern(&self, form: Form, steps: Steps) -> Pattern {
        let weights = each!(point in 16 => form.weights[usize::from(steps[point])]);
        let mean = match &self.infill {
            Some(infill) => dot(&infill.shares, &weights),
            None => dot(&[1.0 / 16.0; 16], &weights),
        };
        let centred = each!(point in 16 => weights[point] - mean);
        let overlapped = self.infill.as_ref().map_or(centred, |infill| product(&infill.overlaps, &centred));
        Pattern { weights, mean, spread: dot(&centred, &overlapped).max(0.0) }
    }
}

impl Infill {
    fn new(footprint: Size) -> Self {
        let (taps, mut shares, mut overlaps) = (taps(footprint, Size::new(4, 4)), [0.0; 16], [[0.0; 16]; 16]);
        for taps in &taps {
            for a in taps {
                shares[usize::from(a.point)] += f32::from(a.share) / (16 * footprint.texels()) as f32;
                for b in taps {
                    overlaps[usize::from(a.point)][usize::from(b.point)] +=
                        f32::from(a.share) * f32::from(b.share) / 256.0;
                }
            }
        }
        Self { taps, shares, overlaps, inverse: inverse(overlaps) }
    }
}

/// It is summed in four interleaved parts, which the compiler can keep in one vector.
#[inline(always)]
pub(super) fn dot(a: &[f32; 16], b: &[f32; 16]) -> f32 {
    let quarter = |values: &[f32; 16], part: usize| Color(values.as_chunks().0[part]);
    (0..4).fold(Color::default(), |sum, part| sum + quarter(a, part) * quarter(b, part)).dot(Color([1.0; 4]))
}

#[inline(always)]
fn weighted_sum(colors: &[Color; 16], weights: &[f32; 16]) -> Color {
    let of_four = |first: usize| {
        (first..first + 4).fold(Color::default(), |sum, point| sum + colors[point] * weights[point])
    };
    (of_four(0) + of_four(4)) + (of_four(8) + of_four(12))
}

fn product(matrix: &Matrix, vector: &[f32; 16]) -> [f32; 16] {
    each!(row in 16 => dot(&matrix[row], vector))
}

/// By Gauss-Jordan elimination. The matrix is positive definite, so no rows need swapping.
fn inverse(mut matrix: Matrix) -> Matrix {
    for pivot in 0..16 {
        let factor = 1.0 / std::mem::replace(&mut matrix[pivot][pivot], 1.0);
        matrix[pivot] = matrix[pivot].map(|value| value * factor);
        for row in (0..16).filter(|&row| row != pivot) {
            let multiple = std::mem::take(&mut matrix[row][pivot]);
            matrix[row] =
                std::array::from_fn(|column| matrix[row][column] - multiple * matrix[pivot][column]);
        }
    }
    matrix
}
