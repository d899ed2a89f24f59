//! The sums of a set of texels, from which follow its best line and how far they lie from it.

use super::batch::{Color, pick};
use crate::runtime::simd::{F, Simd, dot, each};

/// Keeps a divisor above zero.
pub(super) const TINY: f32 = 1e-12;

/// The pairs of channels whose products are summed: each with itself, then each with the next.
const PAIRS: [[usize; 2]; 6] = [[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [2, 0]];

#[derive(Clone, Copy)]
pub(super) struct Moments<S: Simd> {
    weight: F<S>,
    sums: Color<S>,
    products: [F<S>; 6],
}

/// The products of the texels' distances from their mean.
pub(super) struct Scatter<S: Simd>([F<S>; 6]);

impl<S: Simd> Moments<S> {
    #[inline(always)]
    pub(super) fn new(s: S) -> Self {
        let zero = F::splat(s, 0.0);
        Self { weight: zero, sums: [zero; 3], products: [zero; 6] }
    }

    #[inline(always)]
    pub(super) fn of(texel: &Color<S>, weight: F<S>) -> Self {
        let sums = each!(c in 3 => texel[c] * weight);
        Self { weight, sums, products: each!(i in 6 => sums[PAIRS[i][0]] * texel[PAIRS[i][1]]) }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: &Self) {
        self.weight += other.weight;
        self.sums = each!(c in 3 => self.sums[c] + other.sums[c]);
        self.products = each!(i in 6 => self.products[i] + other.products[i]);
    }

    #[inline(always)]
    pub(super) fn without(&self, part: &Self) -> Self {
        Self {
            weight: self.weight - part.weight,
            sums: each!(c in 3 => self.sums[c] - part.sums[c]),
            products: each!(i in 6 => self.products[i] - part.products[i]),
        }
    }

    /// The mean, and the scatter around it.
    #[inline(always)]
    pub(super) fn centred(&self) -> (Color<S>, Scatter<S>) {
        let share = self.weight.max(TINY).recip();
        let mean = each!(c in 3 => self.sums[c] * share);
        (mean, Scatter(each!(i in 6 => self.products[i] - self.sums[PAIRS[i][0]] * mean[PAIRS[i][1]])))
    }
}

impl<S: Simd> Scatter<S> {
    #[inline(always)]
    fn trace(&self) -> F<S> {
        (self.0[0] + self.0[1] + self.0[2]).max(0.0)
    }

    /// The direction of most spread, of unit length, by power iteration from the channel that varies most.
    #[inline(always)]
    pub(super) fn axis(&self) -> Color<S> {
        let scale = self.trace().max(1.0).recip();
        let [rr, gg, bb, rg, gb, br] = each!(i in 6 => self.0[i] * scale);
        let rows = [[rr, rg, br], [rg, gg, gb], [br, gb, bb]];
        let mut axis = pick(bb.gt(rr.max(gg)), &rows[2], &pick(gg.gt(rr), &rows[1], &rows[0]));
        for _ in 0..2 {
            axis = each!(c in 3 => dot(&rows[c], &axis));
        }
        let per_length = (dot(&axis, &axis) + TINY).sqrt().recip();
        each!(c in 3 => axis[c] * per_length)
    }

    /// The squared distances along the best line, and those from it.
    ///
    /// They are the roots of a quadratic, if the least of the three eigenvalues is small: their sum is the trace, and
    /// their product the sum of the principal minors.
    #[inline(always)]
    pub(super) fn along_and_across(&self) -> (F<S>, F<S>) {
        let (half, [rr, gg, bb, rg, gb, br]) = (self.trace() * 0.5, self.0);
        let minors = (rr * gg - rg * rg + (gg * bb - gb * gb) + (bb * rr - br * br)).max(0.0);
        let along = half + (half * half - minors).max(0.0).sqrt();
        (along, minors / (along + TINY))
    }
}
