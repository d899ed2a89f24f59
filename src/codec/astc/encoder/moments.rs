//! Sums over some texels, and the line that lies nearest to them.

use crate::runtime::simd::{F, M, Simd, dot, each};

pub(super) type Color<S, const C: usize> = [F<S>; C];

/// Keeps a division finite, and is too small to change any other.
pub(super) const TINY: f32 = 1e-6;

/// All are whole numbers under 2^24, and so exact.
#[derive(Clone, Copy)]
pub(super) struct Moments<S: Simd, const C: usize> {
    pub count: F<S>,
    pub sums: Color<S, C>,
    /// Only those on and under the diagonal.
    products: [Color<S, C>; C],
}

impl<S: Simd, const C: usize> Moments<S, C> {
    #[inline(always)]
    pub(super) fn new(s: S) -> Self {
        let zero = F::splat(s, 0.0);
        Self { count: zero, sums: [zero; C], products: [[zero; C]; C] }
    }

    /// Adds a texel `times` times, which is 1, 0 or -1.
    #[inline(always)]
    pub(super) fn add(&mut self, texel: &Color<S, C>, times: F<S>) {
        self.count += times;
        for c in 0..C {
            let counted = texel[c] * times;
            self.sums[c] += counted;
            for other in 0..=c {
                self.products[c][other] = counted.exact_mul_add(texel[other], self.products[c][other]);
            }
        }
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, part: &Self) {
        self.count -= part.count;
        for c in 0..C {
            self.sums[c] -= part.sums[c];
            for other in 0..=c {
                self.products[c][other] -= part.products[c][other];
            }
        }
    }

    /// Their mean, and their scatter around it.
    #[inline(always)]
    pub(super) fn centred(&self) -> (Color<S, C>, Scatter<S, C>) {
        let share = self.count.max(1.0).recip();
        let (mean, mut scatter) = (each!(c in C => self.sums[c] * share), self.products);
        for c in 0..C {
            for other in 0..=c {
                scatter[c][other] -= self.sums[c] * mean[other];
                scatter[other][c] = scatter[c][other];
            }
        }
        (mean, Scatter(scatter))
    }
}

/// The covariance, times the number of texels.
#[derive(Clone, Copy)]
pub(super) struct Scatter<S: Simd, const C: usize>(pub [Color<S, C>; C]);

impl<S: Simd, const C: usize> Scatter<S, C> {
    /// The squared distance of all texels from their mean.
    #[inline(always)]
    pub(super) fn total(&self) -> F<S> {
        let mut total = self.0[0][0];
        for c in 1..C {
            total += self.0[c][c];
        }
        total
    }

    /// About their squared distance from the nearest line, without finding it. If that is `off` and the rest is `along`,
    /// the 2x2 minors sum to about `off * along`.
    #[inline(always)]
    pub(super) fn off_line(&self) -> F<S> {
        let (Self(m), total) = (self, self.total());
        let mut minors = total.all(0.0);
        for c in 1..C {
            for other in 0..c {
                minors += m[c][c] * m[other][other] - m[c][other] * m[c][other];
            }
        }
        let per_total = total.max(TINY).recip();
        let rough = minors * per_total;
        rough + rough * rough * per_total
    }

    #[inline(always)]
    pub(super) fn without(mut self, channel: usize) -> Self {
        for c in 0..C {
            self.0[c][channel] = self.0[c][c].all(0.0);
            self.0[channel][c] = self.0[c][channel];
        }
        self
    }

    #[inline(always)]
    pub(super) fn times(&self, vector: &Color<S, C>) -> Color<S, C> {
        each!(c in C => dot(&self.0[c], vector))
    }

    /// The direction of most spread, by power iteration. It points to the brighter end, which is the only order that
    /// most endpoint modes can store. Its length is 1, or 0 where there is no spread.
    #[inline(always)]
    pub(super) fn axis(&self) -> Color<S, C> {
        let (mut axis, mut widest) = (self.0[0], self.0[0][0]);
        for c in 1..C {
            let is_wider: M<S> = self.0[c][c].gt(widest);
            (axis, widest) =
                (each!(i in C => self.0[c][i].when(is_wider, axis[i])), widest.max(self.0[c][c]));
        }
        let per_widest = widest.max(TINY).recip();
        for _ in 0..3 {
            axis = self.times(&each!(c in C => axis[c] * per_widest));
        }
        let scale = (dot(&axis, &axis) + TINY).sqrt().recip();
        let scale = (-scale).when((axis[0] + axis[1] + axis[2]).lt(0.0), scale);
        each!(c in C => axis[c] * scale)
    }
}
