//! The endpoints and weights of the ranges of ASTC that UASTC uses.
//!
//! ASTC's values are not evenly spaced, but each range is symmetric about its middle, and its lower half is a straight line
//! rounded down. So no table has to be looked up in a lane.

use super::ideal::{Ideal, Sums};
use super::lattice::{Ends, Lattice, Pin, pinned};
use super::moments::Moments;
use crate::runtime::codec::uastc::modes::Mode;
use crate::runtime::simd::{F, Simd, each};

/// Values from 0 to `top`. Number `n` of the lower half is `floor(n * factor + bias)`, and the upper half mirrors that.
#[derive(Clone, Copy)]
struct Mirrored {
    last: f32,
    top: f32,
    factor: f32,
    bias: f32,
}

impl Mirrored {
    #[inline(always)]
    fn value<S: Simd>(self, number: F<S>) -> F<S> {
        let lower = (number.min(-number + self.last) * self.factor + self.bias).floor();
        (-lower + self.top).when(number.gt(0.5 * self.last), lower)
    }

    /// The number of about the nearest value. A value's own number is exact.
    #[inline(always)]
    fn number<S: Simd>(self, value: F<S>) -> F<S> {
        let from_end = value.min(-value + self.top).max(0.0);
        let lower =
            ((from_end + (0.5 - self.bias)) * (1.0 / self.factor)).round().min((0.5 * self.last).floor());
        (-lower + self.last).when(value.gt(0.5 * self.top), lower)
    }
}

pub(in crate::codec) struct AstcGrid {
    ends: Mirrored,
    weights: Mirrored,
}

impl AstcGrid {
    pub(in crate::codec) fn of(mode: &Mode) -> Self {
        // Each bias is about the middle of those that give the range's values. The test below checks them all.
        let (factor, bias) = match mode.range.count() {
            12 => (23.2, 0.1),
            16 => (17.0, 0.5),
            32 => (8.25, 0.125),
            40 => (6.5, 0.25),
            48 => (5.41, 0.28),
            160 => (1.6, 0.1),
            192 => (4.0 / 3.0, 1.0 / 6.0),
            _ => (1.0, 0.5),
        };
        let weight_factor = [64.0, 21.0, 9.0, 4.25, 2.0][mode.weight_bits as usize - 1];
        Self {
            ends: Mirrored { last: (mode.range.count() - 1) as f32, top: 255.0, factor, bias },
            weights: Mirrored { last: mode.last_index().into(), top: 64.0, factor: weight_factor, bias: 0.0 },
        }
    }

    #[inline(always)]
    fn nearest<S: Simd, const C: usize>(&self, wanted: [F<S>; C]) -> [F<S>; C] {
        // ASTC widens an endpoint by repeating its byte and then drops the low bits of a mix. That raises bright texels
        // between the endpoints by up to a half, and lowers dark ones. This share of it was tuned by trial.
        let lift = 0.8 * (self.weights.last - 1.0) / (self.weights.last + 1.0);
        each!(c in C => self.ends.value(self.ends.number(wanted[c] + (wanted[c] - 127.5) * (-lift / 256.0))))
    }
}

impl Lattice for AstcGrid {
    #[inline(always)]
    fn steps(&self) -> f32 {
        self.weights.last
    }

    #[inline(always)]
    fn weight<S: Simd>(&self, index: F<S>) -> F<S> {
        self.weights.value(index) * (1.0 / 64.0)
    }

    /// The decoder widens the endpoints to 16 bits, blends them with rounding, and drops the low byte.
    #[inline(always)]
    fn rise<S: Simd>(origin: F<S>, span: F<S>, weight: F<S>) -> F<S> {
        span.exact_mul_add(weight, origin).exact_mul_add(257.0 / 256.0, 1.0 / 512.0).floor() - origin
    }

    #[inline(always)]
    fn fit<S: Simd, const C: usize>(
        &self,
        moments: &Moments<S, C>,
        sums: &Sums<S, C>,
        widen: f32,
        pin: Pin<S>,
    ) -> Ends<S, C> {
        let ideal = Ideal::new(moments, sums, widen);
        let first = pinned(self.nearest(ideal.first_beside_clamped_second()), pin, 0);
        [first, pinned(self.nearest(ideal.second_beside(&first)), pin, 1)]
    }

    #[inline(always)]
    fn nudged<S: Simd, const C: usize>(
        &self,
        mut ends: Ends<S, C>,
        end: usize,
        channel: usize,
        up: bool,
        pin: Pin<S>,
    ) -> Ends<S, C> {
        let number = self.ends.number(ends[end][channel]) + if up { 1.0 } else { -1.0 };
        ends[end][channel] = self.ends.value(number.clamp(0.0, self.ends.last));
        ends[end] = pinned(ends[end], pin, end);
        ends
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::codec::uastc::modes::MODES;
    use crate::runtime::simd::with_simd;

    #[test]
    fn the_formulas_give_the_values_of_every_mode() {
        for mode in &MODES {
            let AstcGrid { ends, weights } = AstcGrid::of(mode);
            for (scale, values) in [(ends, mode.range.colors().sorted()), (weights, mode.weights().to_vec())]
            {
                for (number, value) in values.into_iter().enumerate() {
                    let (number, value) = (number as f32, f32::from(value));
                    let found = with_simd!(s => {
                        (scale.number(F::splat(s, value)).lane(0), scale.value(F::splat(s, number)).lane(0))
                    });
                    assert_eq!(found, (number, value), "mode {}", mode.number);
                }
            }
        }
    }
}
