//! What the covariance of some texels says of the error that a line through them will leave, with no fit.

use super::moments::Moments;
use crate::codec::weighting::Weighting;
use crate::runtime::simd::{F, Simd, each};

/// For each number of texels, what takes twice an eigenvalue of their scatter to each field of a [`Spread`].
const FACTORS: [[f32; 2]; 17] = each!(count in 17 => {
    let count = count as f32;
    [0.5 / count, 0.5 * (count - 2.0) / (count * count)]
});

/// Summed squared distances from a subset's mean.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Spread<S: Simd> {
    pub off_axis: F<S>,
    /// Along the axis, less what the two endpoints are free to absorb.
    pub along: F<S>,
}

impl<S: Simd> Spread<S> {
    /// From the scatter of `count` texels, leaving out channel `except`.
    #[inline(always)]
    pub(in crate::codec) fn new<const C: usize>(
        scatter: &[[F<S>; C]; C],
        count: usize,
        except: usize,
    ) -> Self {
        Self::weighted(scatter, count, except, None)
    }

    /// The same by a `weighting`, if there is one.
    #[inline(always)]
    pub(in crate::codec) fn weighted<const C: usize>(
        scatter: &[[F<S>; C]; C],
        count: usize,
        except: usize,
        weighting: Option<&Weighting<C>>,
    ) -> Self {
        // The trace and the sum of the 2x2 minors give the two largest eigenvalues, taking the rest as zero.
        let (trace, minors) = match weighting {
            None => invariants(scatter, except),
            Some(weighting) => {
                invariants(&each!(i in C => weighting.without(except).applied(&scatter[i])), except)
            }
        };
        let gap = (trace * trace - minors * 4.0).max(0.0).sqrt();
        let [off_axis, along] = FACTORS[count];
        Self { off_axis: (trace - gap) * off_axis, along: (trace + gap) * along }
    }

    /// The error that indices leave, where they resolve all but this share, and `between` bounds the variance
    /// that is not at the ends of the line.
    #[inline(always)]
    pub(in crate::codec) fn error(self, unresolved: f32, between: F<S>) -> F<S> {
        self.off_axis + self.along.min(between) * unresolved
    }

    #[inline(always)]
    pub(in crate::codec) fn plus(self, other: Self) -> Self {
        Self { off_axis: self.off_axis + other.off_axis, along: self.along + other.along }
    }
}

/// The trace of a matrix and the sum of its 2x2 minors, leaving out row and column `except`.
#[inline(always)]
fn invariants<S: Simd, const C: usize>(matrix: &[[F<S>; C]; C], except: usize) -> (F<S>, F<S>) {
    let zero = matrix[0][0].all(0.0);
    let (mut trace, mut minors) = (zero, zero);
    for i in 0..C {
        if i != except {
            minors += trace * matrix[i][i];
            trace += matrix[i][i];
            for j in 0..i {
                if j != except {
                    minors -= matrix[i][j] * matrix[j][i];
                }
            }
        }
    }
    (trace, minors)
}

/// For each channel, half the sum of `(value - least) * (greatest - value)`. That is about the variance of
/// evenly spread values, but zero for two values, such as a cut-out's alpha, which any line resolves.
#[inline(always)]
pub(in crate::codec) fn between<S: Simd, const C: usize>(
    texels: &[[F<S>; C]; 16],
    all: &Moments<S, C>,
) -> [F<S>; C] {
    let scatter = all.scatter();
    each!(c in C => {
        let (mut low, mut high) = (texels[0][c], texels[0][c]);
        for texel in texels {
            (low, high) = (low.min(texel[c]), high.max(texel[c]));
        }
        ((all.sums[c] - low * 16.0) * (high * 16.0 - all.sums[c]) - scatter[c][c]) * (1.0 / 32.0)
    })
}

/// The sum of `values` but for channel `except`.
#[inline(always)]
pub(in crate::codec) fn total<S: Simd, const C: usize>(values: &[F<S>; C], except: usize) -> F<S> {
    let mut sum = values[0].all(0.0);
    for c in 0..C {
        if c != except {
            sum += values[c];
        }
    }
    sum
}
