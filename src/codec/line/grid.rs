//! The endpoints that a format can store, and the best of them for given indices.

use super::moments::Moments;
use crate::simd::{F, M, Simd, each};

/// Two colours.
pub(super) type Ends<S, const C: usize> = [[F<S>; C]; 2];

/// A channel, and for each endpoint the lanes in which it must be zero there.
pub(super) type Pin<S> = Option<(usize, [M<S>; 2])>;

/// How BC7's p-bits, the lowest bit of every channel of an endpoint, may be set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::codec) enum Parity {
    /// There is none.
    Free,
    /// Each endpoint has its own.
    Each,
    /// The two endpoints share one.
    Shared,
    /// Both are 1, so that an alpha of 255 can be stored beside the channels.
    Odd,
}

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
}

/// Sums over a subset's texels, of each one's weight `w` for the second endpoint.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd, const C: usize> {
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

/// One endpoint as it can be stored, and its squared distance from where it was wanted.
struct Snapped<S: Simd, const C: usize>([F<S>; C], F<S>);

impl Grid {
    /// BC7: `bits` a channel with the p-bit, widened by repeating the top bits; weights in 64ths.
    pub(in crate::codec) const fn bptc(bits: u32, parity: Parity, index_bits: u32) -> Self {
        let factor = ((1 << bits) + 1) as f32 * 256.0 / (1 << (2 * bits)) as f32;
        let scale = Scale { largest: ((1 << bits) - 1) as f32, factor, bias: 0.0 };
        Self { scales: [scale; 4], parity, steps: ((1 << index_bits) - 1) as f32, denominator: 64.0 }
    }

    /// BC1 to BC5: `colors` evenly spaced colours between endpoints of these `bits`, which are real fractions.
    pub(in crate::codec) const fn s3tc(bits: [u32; 4], colors: u32) -> Self {
        let scales = each!(c in 4 => {
            let largest = ((1 << bits[c]) - 1) as f32;
            Scale { largest, factor: 255.0 / largest, bias: 0.5 }
        });
        Self { scales, parity: Parity::Free, steps: (colors - 1) as f32, denominator: 512.0 }
    }

    #[inline(always)]
    pub(super) fn steps(&self) -> f32 {
        self.steps
    }

    #[inline(always)]
    pub(super) fn weight<S: Simd>(&self, index: F<S>) -> F<S> {
        (index * (self.denominator / self.steps)).round() * (1.0 / self.denominator)
    }

    /// The nearest endpoint whose codes have the given p-bit, if there is one.
    #[inline(always)]
    fn snap<S: Simd, const C: usize>(&self, wanted: &[F<S>; C], p_bit: Option<f32>) -> Snapped<S, C> {
        let (stride, offset) = if let Some(bit) = p_bit { (2.0, bit) } else { (1.0, 0.0) };
        let mut snapped = Snapped(*wanted, wanted[0].all(0.0));
        for c in 0..C {
            let Scale { largest, factor, bias } = self.scales[c];
            let place = wanted[c] * (largest / (255.0 * stride)) - offset / 2.0;
            let code = place.clamp(0.0, (largest + 1.0) / stride - 1.0).round().exact_mul_add(stride, offset);
            snapped.0[c] = (code * factor + bias).floor();
            snapped.1 += (snapped.0[c] - wanted[c]) * (snapped.0[c] - wanted[c]);
        }
        snapped
    }

    /// The nearest endpoint that the parity allows by itself. A pinned one has p-bit 0.
    #[inline(always)]
    fn snap_alone<S: Simd, const C: usize>(&self, wanted: &[F<S>; C], pin: Pin<S>, end: usize) -> [F<S>; C] {
        if self.parity != Parity::Each {
            return self.snap(wanted, (self.parity == Parity::Odd).then_some(1.0)).0;
        }
        let (zero, one) = (self.snap(wanted, Some(0.0)), self.snap(wanted, Some(1.0)));
        let odd = if let Some((_, lanes)) = pin { one.1.lt(zero.1) & !lanes[end] } else { one.1.lt(zero.1) };
        each!(c in C => one.0[c].when(odd, zero.0[c]))
    }

    /// The least-squares endpoints, as stored. The first is rounded alone, and the second then moves to make
    /// up for it, which loses much less than rounding both. Both first move apart by `widen`.
    #[inline(always)]
    pub(super) fn fit<S: Simd, const C: usize>(
        &self,
        moments: &Moments<S, C>,
        sums: &Sums<S, C>,
        widen: f32,
        pin: Pin<S>,
    ) -> Ends<S, C> {
        let count = moments.count.max(1.0);
        let (share, cross) = (count.recip(), sums.w - sums.ww);
        let (mean_w, first_energy) = (sums.w * share, count - sums.w - cross);
        // With all texels at one index the slope is zero, and only the rounding sets the endpoints apart.
        let spread = sums.ww - sums.w * mean_w;
        let per_spread = spread.max(1e-3).recip().when(spread.gt(1e-3), 0.0);
        let slope = each!(c in C => (sums.w_texel[c] - moments.sums[c] * mean_w) * per_spread);
        let first = each!(c in C => moments.sums[c] * share - slope[c] * mean_w);
        let outward = each!(c in C => (slope[c] * 2.0).clamp(-1.0, 1.0) * widen);
        let (first, second) =
            (each!(c in C => first[c] - outward[c]), each!(c in C => first[c] + slope[c] + outward[c]));
        // How far each endpoint should move for a unit move of the other.
        let (first_follows, second_follows) = (-cross / (first_energy + 1e-4), -cross / (sums.ww + 1e-4));
        let mut wanted =
            each!(c in C => first[c] + (second[c].clamp(0.0, 255.0) - second[c]) * first_follows);
        if let Some((channel, lanes)) = pin {
            wanted = each!(c in C => if c == channel { wanted[c].when(!lanes[0], 0.0) } else { wanted[c] });
        }
        if self.parity != Parity::Shared {
            let stored = self.snap_alone(&wanted, pin, 0);
            return [
                stored,
                self.snap_alone(
                    &each!(c in C => second[c] + (stored[c] - first[c]) * second_follows),
                    pin,
                    1,
                ),
            ];
        }
        let [(even, even_cost), (odd, odd_cost)] = each!(bit in 2 => {
            let a = self.snap(&wanted, Some(bit as f32));
            let b = self.snap(&each!(c in C => second[c] + (a.0[c] - first[c]) * second_follows), Some(bit as f32));
            ([a.0, b.0], a.1 * (first_energy + cross * second_follows) + b.1 * sums.ww)
        });
        each!(e in 2 => each!(c in C => odd[e][c].when(odd_cost.lt(even_cost), even[e][c])))
    }

    /// `ends` with one channel of one endpoint a step up or down, where that is allowed.
    #[inline(always)]
    pub(super) fn nudged<S: Simd, const C: usize>(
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
        if let Some((pinned, lanes)) = pin
            && channel == pinned
        {
            allowed &= !lanes[end];
        }
        ends[end][channel] = (code * factor + bias).floor().when(allowed, old);
        ends
    }
}
