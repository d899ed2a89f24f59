//! The endpoints that would be best for given indices, if any could be stored.
//!
//! A texel of weight `w` decodes to `(1 - w) * first + w * second`. Moving the endpoints from their least-squares
//! places by `a` and `b` therefore adds `a² Σ(1 - w)² + 2ab Σw(1 - w) + b² Σw²` to the error. Once one endpoint has
//! had to move, that is least if the other moves the opposite way by a share of it: it *follows*.

use super::moments::Moments;
use crate::codec::pairs::{self, Pairs};
use crate::runtime::simd::{F, Simd, each};

/// Sums over a subset's texels, of each one's weight `w` for the second endpoint.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Sums<S: Simd, const C: usize> {
    w: F<S>,
    ww: F<S>,
    w_texel: [F<S>; C],
}

impl<S: Simd, const C: usize> Sums<S, C> {
    #[inline(always)]
    pub(super) fn new(zero: F<S>) -> Self {
        Self { w: zero, ww: zero, w_texel: [zero; C] }
    }

    #[inline(always)]
    pub(super) fn of_pairs(weights: &Pairs<S>, texels: &[Pairs<S>; C]) -> Self {
        Self {
            w: pairs::sum(weights).float(),
            ww: pairs::dot(weights, weights).float(),
            w_texel: each!(c in C => pairs::dot(weights, &texels[c]).float()),
        }
    }

    /// With every weight times `factor`.
    #[inline(always)]
    pub(super) fn scaled(&self, factor: f32) -> Self {
        Self {
            w: self.w * factor,
            ww: self.ww * (factor * factor),
            w_texel: each!(c in C => self.w_texel[c] * factor),
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, w: F<S>, texel: &[F<S>; C]) {
        self.w += w;
        self.ww = w.exact_mul_add(w, self.ww);
        self.w_texel = each!(c in C => w.exact_mul_add(texel[c], self.w_texel[c]));
    }

    #[inline(always)]
    pub(super) fn less(&self, other: &Self) -> Self {
        Self {
            w: self.w - other.w,
            ww: self.ww - other.ww,
            w_texel: each!(c in C => self.w_texel[c] - other.w_texel[c]),
        }
    }
}

pub(super) struct Ideal<S: Simd, const C: usize> {
    first: [F<S>; C],
    second: [F<S>; C],
    /// How far each endpoint should move for a unit move of the other.
    first_follows: F<S>,
    second_follows: F<S>,
    /// What a squared unit move adds to the error: of the first with the second following, and of the second.
    first_stiffness: F<S>,
    second_stiffness: F<S>,
}

impl<S: Simd, const C: usize> Ideal<S, C> {
    /// Fits the texels against their weights, then moves the endpoints apart by up to `widen`.
    #[inline(always)]
    pub(super) fn new(moments: &Moments<S, C>, sums: &Sums<S, C>, widen: f32) -> Self {
        let count = moments.count.max(1.0);
        let share = count.recip();
        let mean_w = sums.w * share;
        // With all texels at one index the slope is zero, and only the rounding sets the endpoints apart.
        let spread = sums.ww - sums.w * mean_w;
        let per_spread = spread.max(1e-3).recip().when(spread.gt(1e-3), 0.0);
        let slope = each!(c in C => (sums.w_texel[c] - moments.sums[c] * mean_w) * per_spread);
        let start = each!(c in C => moments.sums[c] * share - slope[c] * mean_w);
        let outward = each!(c in C => (slope[c] * 2.0).clamp(-1.0, 1.0) * widen);

        // Σw(1 - w) and Σ(1 - w)².
        let cross = sums.w - sums.ww;
        let first_energy = count - sums.w - cross;
        let second_follows = -cross / (sums.ww + 1e-4);
        Self {
            first: each!(c in C => start[c] - outward[c]),
            second: each!(c in C => start[c] + slope[c] + outward[c]),
            first_follows: -cross / (first_energy + 1e-4),
            second_follows,
            first_stiffness: first_energy + cross * second_follows,
            second_stiffness: sums.ww,
        }
    }

    /// The best first endpoint, given that the second cannot leave the range of a byte.
    #[inline(always)]
    pub(super) fn first_beside_clamped_second(&self) -> [F<S>; C] {
        each!(c in C => self.first[c] + (self.second[c].clamp(0.0, 255.0) - self.second[c]) * self.first_follows)
    }

    /// The best second endpoint, given the first as it is stored.
    #[inline(always)]
    pub(super) fn second_beside(&self, first: &[F<S>; C]) -> [F<S>; C] {
        each!(c in C => self.second[c] + (first[c] - self.first[c]) * self.second_follows)
    }

    /// What rounding adds to the error, from how far (squared) it moved the first endpoint, and then the second.
    #[inline(always)]
    pub(super) fn cost(&self, first_miss: F<S>, second_miss: F<S>) -> F<S> {
        first_miss * self.first_stiffness + second_miss * self.second_stiffness
    }
}
