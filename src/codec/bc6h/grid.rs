//! Rounds endpoints to what a mode can store, and finds the mode that moves them least.

use super::batch::Color;
use crate::runtime::codec::bc6h::modes::{MODES, Mode, modes_of};
use crate::runtime::simd::{F, I, M, Simd, each};

/// The two endpoints of a subset.
pub(super) type Ends<S> = [Color<S>; 2];

/// How a subset's squared error grows as its ends leave their best places, while the indices stay.
#[derive(Clone, Copy)]
pub(super) struct Bowl<S: Simd> {
    pub best: Ends<S>,
    /// The factor of the square of each end's move, and half that of their product.
    pub own: [F<S>; 2],
    pub shared: F<S>,
}

/// The endpoints that each lane's mode can store.
#[derive(Clone, Copy)]
pub(super) struct Grid<S: Simd> {
    /// The place in [`MODES`].
    pub mode: I<S>,
    is_signed: bool,
    /// From one code's value to the next, and its reciprocal.
    step: F<S>,
    per_step: F<S>,
    last_code: F<S>,
    /// For each channel, how many codes an endpoint may lie below the first. Above, it is one fewer.
    reach: Color<S>,
}

/// Endpoints on a grid.
pub(super) struct Rounded<S: Simd, const N: usize> {
    pub codes: [Ends<S>; N],
    pub values: [Ends<S>; N],
    /// What the bowls say that rounding has cost.
    pub cost: F<S>,
}

impl<S: Simd> Grid<S> {
    #[inline(always)]
    pub(super) fn new(s: S, place: usize, is_signed: bool) -> Self {
        let mode @ Mode { precision, widths, .. } = &MODES[place];
        let step = (1 << (16 - precision)) as f32;
        Self {
            mode: I::splat(s, place as i32),
            is_signed,
            step: F::splat(s, step),
            per_step: F::splat(s, 1.0 / step),
            last_code: F::splat(s, ((1 << (precision - u32::from(is_signed))) - 1) as f32),
            reach: each!(c in 3 => F::splat(s, (1 << if mode.has_deltas() { widths[c] - 1 } else { 16 }) as f32)),
        }
    }

    /// For each lane, the grid that suits its bowls best.
    #[inline(always)]
    pub(super) fn best_for<const N: usize>(s: S, bowls: &[Bowl<S>; N], is_signed: bool) -> Self {
        let (mut best, mut least) = (Self::new(s, modes_of(N).end - 1, is_signed), F::splat(s, f32::MAX));
        for place in modes_of(N) {
            let grid = Self::new(s, place, is_signed);
            let cost = grid.round(bowls).cost;
            best.take(cost.lt(least), &grid);
            least = cost.min(least);
        }
        best
    }

    /// For each lane, the finest grid in which every end is within reach of the first.
    #[inline(always)]
    pub(super) fn finest_for<const N: usize>(s: S, bowls: &[Bowl<S>; N], is_signed: bool) -> Self {
        let (first, mut furthest) = (bowls[0].best[0], [F::splat(s, 0.0); 3]);
        for end in bowls.iter().flat_map(|bowl| &bowl.best) {
            furthest = each!(c in 3 => furthest[c].max(end[c] - first[c]).max(first[c] - end[c]));
        }
        let mut finest = Self::new(s, modes_of(N).end - 1, is_signed);
        for place in modes_of(N).rev().skip(1) {
            let grid = Self::new(s, place, is_signed);
            let [red, green, blue] = each!(c in 3 => furthest[c].lt(grid.reach[c] * grid.step));
            finest.take(red & green & blue, &grid);
        }
        finest
    }

    #[inline(always)]
    fn take(&mut self, mask: M<S>, other: &Self) {
        self.mode = other.mode.when(mask, self.mode);
        self.step = other.step.when(mask, self.step);
        self.per_step = other.per_step.when(mask, self.per_step);
        self.last_code = other.last_code.when(mask, self.last_code);
        self.reach = each!(c in 3 => other.reach[c].when(mask, self.reach[c]));
    }

    #[inline(always)]
    fn largest(&self) -> f32 {
        if self.is_signed { 32767.0 } else { 65535.0 }
    }

    /// The code whose share of the range holds the nearest whole number to `value`.
    #[inline(always)]
    fn code(&self, value: F<S>) -> F<S> {
        let away_from_zero = value + value.all(-0.5).when(value.lt(0.0), 0.5);
        let least = if self.is_signed { -self.largest() } else { 0.0 };
        (away_from_zero.clamp(least, self.largest()) * self.per_step).int().float()
    }

    /// As the decoder widens a code.
    #[inline(always)]
    fn value(&self, code: F<S>) -> F<S> {
        let sign = code.clamp(-1.0, 1.0);
        let middle = (code + sign * code.all(0.5).when(self.step.gt(1.0), 0.0)) * self.step;
        (sign * self.largest()).when((code * sign).eq(self.last_code), middle)
    }

    /// Rounds each subset's first end, and then its second to make up for that.
    #[inline(always)]
    pub(super) fn round<const N: usize>(&self, bowls: &[Bowl<S>; N]) -> Rounded<S, N> {
        let zero = self.step.all(0.0);
        let mut rounded = Rounded { codes: [[[zero; 3]; 2]; N], values: [[[zero; 3]; 2]; N], cost: zero };
        let pulls = each!(subset in N => bowls[subset].shared / bowls[subset].own[1]);
        for c in 0..3 {
            let base = self.code(bowls[0].best[0][c]);
            let (least, most) = (base - self.reach[c], base + self.reach[c] - 1.0);
            for (subset, Bowl { best, own, shared }) in bowls.iter().enumerate() {
                let first = if subset == 0 { base } else { self.code(best[0][c]).max(least).min(most) };
                let first_value = self.value(first);
                let first_move = first_value - best[0][c];
                let second = self.code(best[1][c] - first_move * pulls[subset]).max(least).min(most);
                let second_value = self.value(second);
                let second_move = second_value - best[1][c];
                rounded.cost += first_move * (first_move * own[0] + second_move * (*shared + *shared))
                    + second_move * second_move * own[1];
                (rounded.codes[subset][0][c], rounded.codes[subset][1][c]) = (first, second);
                (rounded.values[subset][0][c], rounded.values[subset][1][c]) = (first_value, second_value);
            }
        }
        rounded
    }
}
