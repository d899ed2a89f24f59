//! The endpoints that a BC format can store, and the best of them for given indices.

use super::ideal::{Ideal, Sums};
use super::lattice::{Ends, Lattice, Pin, pinned};
use super::moments::Moments;
use super::starts::{BPTC_STARTS, STARTS, Start};
use crate::runtime::codec::bptc::Parity;
use crate::runtime::simd::{F, Simd, each};

/// The values of one channel: code `x` widens to `floor(x * factor + bias)`.
#[derive(Clone, Copy)]
struct Scale {
    largest: f32,
    factor: f32,
    bias: f32,
}

pub(in crate::codec) struct Grid {
    scales: [Scale; 4],
    parity: Parity,
    /// The largest index.
    steps: f32,
    /// Weights are multiples of one over this, which keeps their sums exact.
    denominator: f32,
    starts: &'static [Start],
}

/// One endpoint as it can be stored.
struct Snapped<S: Simd, const C: usize> {
    color: [F<S>; C],
    /// Its squared distance from where it was wanted.
    miss: F<S>,
}

impl Grid {
    /// BC7: `bits` a channel with the p-bit, widened by repeating the top bits; weights in 64ths.
    #[inline(always)]
    pub(in crate::codec) const fn bptc(bits: u32, parity: Parity, index_bits: u32) -> Self {
        let factor = ((1 << bits) + 1) as f32 * 256.0 / (1 << (2 * bits)) as f32;
        let scale = Scale { largest: ((1 << bits) - 1) as f32, factor, bias: 0.0 };
        Self {
            scales: [scale; 4],
            parity,
            steps: ((1 << index_bits) - 1) as f32,
            denominator: 64.0,
            starts: &BPTC_STARTS,
        }
    }

    /// BC1 to BC5: `colors` evenly spaced colours between endpoints of these `bits`, which are real fractions.
    pub(in crate::codec) const fn s3tc(bits: [u32; 4], colors: u32) -> Self {
        let scales = each!(c in 4 => {
            let largest = ((1 << bits[c]) - 1) as f32;
            Scale { largest, factor: 255.0 / largest, bias: 0.5 }
        });
        Self { scales, parity: Parity::Free, steps: (colors - 1) as f32, denominator: 512.0, starts: &STARTS }
    }

    /// The nearest endpoint whose codes have the given p-bit, if there is one.
    #[inline(always)]
    fn snap<S: Simd, const C: usize>(&self, wanted: &[F<S>; C], p_bit: Option<f32>) -> Snapped<S, C> {
        let (stride, offset) = if let Some(bit) = p_bit { (2.0, bit) } else { (1.0, 0.0) };
        let mut snapped = Snapped { color: *wanted, miss: wanted[0].all(0.0) };
        for c in 0..C {
            let Scale { largest, factor, bias } = self.scales[c];
            let place = wanted[c] * (largest / (255.0 * stride)) - offset / 2.0;
            let code = place.clamp(0.0, (largest + 1.0) / stride - 1.0).round().exact_mul_add(stride, offset);
            snapped.color[c] = (code * factor + bias).floor();
            snapped.miss += (snapped.color[c] - wanted[c]) * (snapped.color[c] - wanted[c]);
        }
        snapped
    }

    /// The nearest endpoint in a grid that has no p-bits.
    #[inline(always)]
    pub(in crate::codec) fn nearest<S: Simd, const C: usize>(&self, wanted: &[F<S>; C]) -> [F<S>; C] {
        self.snap(wanted, None).color
    }

    /// The nearest endpoint that the parity allows by itself. A pinned one has p-bit 0.
    #[inline(always)]
    fn snap_alone<S: Simd, const C: usize>(&self, wanted: &[F<S>; C], pin: Pin<S>, end: usize) -> [F<S>; C] {
        if self.parity != Parity::Each {
            return self.snap(wanted, (self.parity == Parity::Odd).then_some(1.0)).color;
        }
        let (zero, one) = (self.snap(wanted, Some(0.0)), self.snap(wanted, Some(1.0)));
        let odd = if let Some((_, lanes)) = pin {
            one.miss.lt(zero.miss) & !lanes[end]
        } else {
            one.miss.lt(zero.miss)
        };
        each!(c in C => one.color[c].when(odd, zero.color[c]))
    }

    /// Endpoints that share a p-bit: rounds both with each value of it, and keeps the pair that costs less.
    #[inline(always)]
    fn snap_together<S: Simd, const C: usize>(&self, ideal: &Ideal<S, C>, first: &[F<S>; C]) -> Ends<S, C> {
        let [(even, even_cost), (odd, odd_cost)] = each!(p_bit in 2 => {
            let first = self.snap(first, Some(p_bit as f32));
            let second = self.snap(&ideal.second_beside(&first.color), Some(p_bit as f32));
            ([first.color, second.color], ideal.cost(first.miss, second.miss))
        });
        each!(e in 2 => each!(c in C => odd[e][c].when(odd_cost.lt(even_cost), even[e][c])))
    }
}

impl Lattice for Grid {
    #[inline(always)]
    fn steps(&self) -> f32 {
        self.steps
    }

    #[inline(always)]
    fn starts(&self) -> &'static [Start] {
        self.starts
    }

    #[inline(always)]
    fn weight<S: Simd>(&self, index: F<S>) -> F<S> {
        (index * (self.denominator / self.steps)).round() * (1.0 / self.denominator)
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
        let first = pinned(ideal.first_beside_clamped_second(), pin, 0);
        if self.parity == Parity::Shared {
            return self.snap_together(&ideal, &first);
        }
        let first = self.snap_alone(&first, pin, 0);
        [first, self.snap_alone(&ideal.second_beside(&first), pin, 1)]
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
        let (Scale { largest, factor, bias }, old) = (self.scales[channel], ends[end][channel]);
        let stride = if self.parity == Parity::Free { 1.0 } else { 2.0 };
        let code = (old * (largest / 255.0)).round() + if up { stride } else { -stride };
        let mut allowed = code.gt(-0.5) & code.lt(largest + 0.5);
        if let Some((held, lanes)) = pin
            && channel == held
        {
            allowed &= !lanes[end];
        }
        ends[end][channel] = (code * factor + bias).floor().when(allowed, old);
        ends
    }

    #[inline(always)]
    fn rise<S: Simd>(_: F<S>, span: F<S>, weight: F<S>) -> F<S> {
        span.exact_mul_add(weight, 0.5).floor()
    }
}
