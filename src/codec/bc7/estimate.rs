//! Predicts a candidate's error from covariance alone, with no fit.
//!
//! The error has three parts: the variance off the principal axis, which no index can reach; a share of the
//! variance along it, which falls with the number of indices; and the rounding of the endpoints, which
//! depends only on the mode.
//!
//! `calibration.rs` fits both tables below to what the endpoint stage really leaves. They only rank candidates, so
//! they are round figures, within a factor of about two of that fit.

use crate::codec::line::Moments;
use crate::codec::weighting::Weighting;
use crate::runtime::simd::{F, Simd, each};

/// Summed squared distances from a subset's mean.
#[derive(Clone, Copy)]
pub(super) struct Spread<S: Simd> {
    pub off_axis: F<S>,
    /// Along the axis, less what the two endpoints are free to absorb.
    pub along: F<S>,
}

/// The share of the variance along a line that is left by indices of 2, 3 and 4 bits.
///
/// Cutting an even spread into `n` equal parts leaves `1 / n²` of its variance: 1/16, 1/64 and 1/256. Sixteen
/// texels are few, and their line is fitted to them, so the true shares differ a little.
const UNRESOLVED: [f32; 3] = [1.0 / 16.0, 1.0 / 80.0, 1.0 / 260.0];

/// For each mode, what rounding its endpoints adds to a block's error.
///
/// Rounding to a step `s` adds `s² / 12` to each of a block's 48 colour values, which is 256 for the 5 bits of mode 2,
/// and a quarter of that for each further bit. Between a third and a half of it remains: a texel blends two
/// endpoints, and the second endpoint and the indices make up for some.
const ROUNDING: [f32; 8] = [190.0, 18.0, 110.0, 5.0, 75.0, 8.0, 8.0, 70.0];

pub(super) fn unresolved(index_bits: u32) -> f32 {
    UNRESOLVED[index_bits as usize - 2]
}

/// The least error that `mode` is expected to leave.
pub(super) fn rounding(mode: usize) -> f32 {
    ROUNDING[mode]
}

impl<S: Simd> Spread<S> {
    /// From the scatter of `count` texels, leaving out channel `except`.
    #[inline(always)]
    pub(super) fn new<const C: usize>(scatter: &[[F<S>; C]; C], count: f32, except: usize) -> Self {
        Self::weighted(scatter, count, except, None)
    }

    /// The same by a `weighting`, if there is one.
    #[inline(always)]
    pub(super) fn weighted<const C: usize>(
        scatter: &[[F<S>; C]; C],
        count: f32,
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
        Self {
            off_axis: (trace - gap) * (0.5 / count),
            along: (trace + gap) * (0.5 * (count - 2.0) / (count * count)),
        }
    }

    /// The error that indices leave, where they resolve all but this share, and `between` bounds the variance
    /// that is not at the ends of the line.
    #[inline(always)]
    pub(super) fn error(self, unresolved: f32, between: F<S>) -> F<S> {
        self.off_axis + self.along.min(between) * unresolved
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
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
pub(super) fn between<S: Simd, const C: usize>(texels: &[[F<S>; C]; 16], all: &Moments<S, C>) -> [F<S>; C] {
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
pub(super) fn total<S: Simd, const C: usize>(values: &[F<S>; C], except: usize) -> F<S> {
    let mut sum = values[0].all(0.0);
    for c in 0..C {
        if c != except {
            sum += values[c];
        }
    }
    sum
}
