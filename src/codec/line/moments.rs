//! Sums of texels and of their products, and what they tell about the line that fits them.
//!
//! Every sum over a block is a whole number that `f32` holds exactly. Texels can therefore be added and taken
//! away in any order, and a fused multiply-add gives what a separate one does. The same bytes on every processor
//! rest on that, so it is asserted below.

use crate::codec::pairs::{self, Pairs};
use crate::runtime::codec::blocks::FOOTPRINT;
use crate::runtime::image::Size;
use crate::runtime::simd::{F, I, M, Simd, each};

/// Whether all arithmetic on the moments of such a block is exact, which it is up to 2^24.
///
/// The largest values are in [`Moments::scatter`]: a sum times a sum, and a sum of products times the count. Both
/// reach the square of the count times the largest value. 4x4 blocks of bytes just fit.
const fn is_exact(footprint: Size, largest_value: u64) -> bool {
    let largest_sum = (footprint.width * footprint.height) as u64 * largest_value;
    largest_sum * largest_sum <= 1 << f32::MANTISSA_DIGITS
}

const _: () = assert!(is_exact(FOOTPRINT, u8::MAX as u64));

#[derive(Clone, Copy)]
pub(in crate::codec) struct Moments<S: Simd, const C: usize> {
    pub count: F<S>,
    pub sums: [F<S>; C],
    /// Only the entries `[i][j]` with `j <= i` are kept.
    products: [[F<S>; C]; C],
}

impl<S: Simd, const C: usize> Moments<S, C> {
    #[inline(always)]
    pub(in crate::codec) fn new(zero: F<S>) -> Self {
        Self { count: zero, sums: [zero; C], products: [[zero; C]; C] }
    }

    /// Those of `count` of the `texels`. `members` is `texels` with zero for the others.
    #[inline(always)]
    pub(super) fn of_pairs(count: I<S>, members: &[Pairs<S>; C], texels: &[Pairs<S>; C]) -> Self {
        let mut moments = Self::new(count.float());
        for i in 0..C {
            moments.sums[i] = pairs::sum(&members[i]).float();
            for j in 0..i + 1 {
                moments.products[i][j] = pairs::dot(&members[i], &texels[j]).float();
            }
        }
        moments
    }

    /// Those of all sixteen `texels`.
    #[inline(always)]
    pub(in crate::codec) fn of_block(texels: &[Pairs<S>; C]) -> Self {
        Self::of_pairs(texels[0][0].all(16), texels, texels)
    }

    /// Those of the first channel alone.
    #[inline(always)]
    pub(in crate::codec) fn first_channel(&self) -> Moments<S, 1> {
        Moments { count: self.count, sums: [self.sums[0]], products: [[self.products[0][0]]] }
    }

    /// Whether all texels have one colour.
    #[inline(always)]
    pub(in crate::codec) fn is_solid(&self) -> M<S> {
        let (scatter, mut trace) = (self.scatter(), self.count.all(0.0));
        for c in 0..C {
            trace += scatter[c][c];
        }
        trace.eq(0.0)
    }

    /// Whether each texel has the same value in all channels, so that their squared differences add up to zero.
    #[inline(always)]
    pub(in crate::codec) fn is_grey(&self) -> M<S> {
        let (products, mut squares) = (&self.products, self.count.all(0.0));
        for c in 1..C {
            squares += products[0][0] + products[c][c] - products[c][0] * 2.0;
        }
        squares.eq(0.0)
    }

    /// Adds a texel `times` times: 1, 0 or -1.
    #[inline(always)]
    pub(in crate::codec) fn add(&mut self, times: F<S>, texel: &[F<S>; C]) {
        self.count += times;
        for i in 0..C {
            let value = texel[i] * times;
            self.sums[i] += value;
            for j in 0..i + 1 {
                self.products[i][j] = value.exact_mul_add(texel[j], self.products[i][j]);
            }
        }
    }

    #[inline(always)]
    pub(in crate::codec) fn less(&self, other: &Self) -> Self {
        Self {
            count: self.count - other.count,
            sums: each!(i in C => self.sums[i] - other.sums[i]),
            products: each!(i in C => each!(j in C => self.products[i][j] - other.products[i][j])),
        }
    }

    /// The covariance, times the count squared.
    #[inline(always)]
    pub(in crate::codec) fn scatter(&self) -> [[F<S>; C]; C] {
        each!(i in C => each!(j in C => {
            let (i, j) = (i.max(j), i.min(j));
            (-self.sums[i]).exact_mul_add(self.sums[j], self.products[i][j] * self.count)
        }))
    }

    /// The direction of most variance, of about unit length, by power iteration.
    #[inline(always)]
    pub(super) fn principal_axis(&self) -> [F<S>; C] {
        if C == 1 {
            return [self.count.all(1.0); C];
        }
        let scatter = self.scatter();
        let (mut axis, mut largest, mut trace) = (scatter[0], scatter[0][0], scatter[0][0]);
        for i in 1..C {
            axis = each!(c in C => scatter[i][c].when(scatter[i][i].gt(largest), axis[c]));
            (largest, trace) = (largest.max(scatter[i][i]), trace + scatter[i][i]);
        }
        for _ in 0..2 {
            axis = each!(i in C => {
                let mut sum = scatter[i][0] * axis[0];
                for j in 1..C {
                    sum += scatter[i][j] * axis[j];
                }
                sum
            });
        }
        let scale = (trace * trace * trace).max(1.0).recip();
        each!(c in C => axis[c] * scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn larger_blocks_and_wider_texels_are_not_exact() {
        assert!(!is_exact(Size::new(5, 4), 255) && !is_exact(Size::new(12, 12), 255));
        assert!(!is_exact(FOOTPRINT, 0x7bff), "the bits of a half float");
    }
}
