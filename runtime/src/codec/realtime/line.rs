//! Fits a line of evenly spaced colours to 8 or 16 texels. The twin of `shaders/transcode/line.wgsl`.
//!
//! One step of power iteration on the covariance gives an axis, along which texels get their first places. Least squares
//! gives the endpoints. The first is rounded alone, and the second moves to make up for it. Texels are then placed again.

use super::grid::{Color, Grid};
use crate::codec::blocks::BlockLanes;
use crate::simd::{I, M, ONES, Simd, each, simd, twice};

#[inline(always)]
fn dot<S: Simd>(a: Color<S>, b: Color<S>) -> I<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The colours of 8 or 16 texels. For each channel, a lane holds two horizontal neighbours as a pair of `i16`.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Texels<S: Simd, const PAIRS: usize>([Color<S>; PAIRS]);

impl<S: Simd> Texels<S, 8> {
    #[inline(always)]
    pub(in crate::codec) fn new(block: &BlockLanes<S>) -> Self {
        Self(each!(p in 8 => {
            let (red_green, blue) = (block[2 * p].pair(block[2 * p + 1]), block[2 * p].high_halves(block[2 * p + 1]));
            each!(c in 3 => [red_green, red_green >> 8, blue][c] & (255 * ONES))
        }))
    }

    #[inline(always)]
    pub(in crate::codec) fn halves(&self, split: Split) -> [Texels<S, 4>; 2] {
        each!(half in 2 => Texels(each!(p in 4 => self.0[split.pairs()[half][p]])))
    }
}

impl<S: Simd, const PAIRS: usize> Texels<S, PAIRS> {
    /// The dot product of each texel with a `vector` whose elements fit `i16`.
    #[inline(always)]
    fn along(&self, vector: Color<S>) -> [[I<S>; 2]; PAIRS] {
        let factors = each!(c in 3 => [vector[c] & 0xffff, vector[c] << 16]);
        each!(p in PAIRS => each!(i in 2 => {
            let [r, g, b] = each!(c in 3 => self.0[p][c].dot_pairs(factors[c][i]));
            r + g + b
        }))
    }
}

/// A way to halve a block.
#[derive(Clone, Copy)]
pub(in crate::codec) enum Split {
    LeftRight,
    TopBottom,
}

impl Split {
    /// The pairs of each half, in row order.
    #[inline(always)]
    fn pairs(self) -> [[usize; 4]; 2] {
        match self {
            Self::LeftRight => [[0, 2, 4, 6], [1, 3, 5, 7]],
            Self::TopBottom => [[0, 1, 2, 3], [4, 5, 6, 7]],
        }
    }

    /// The places of all the texels, each on the line of its half.
    #[inline(always)]
    pub(in crate::codec) fn joined<S: Simd>(self, lines: &[Line<S, 4>; 2]) -> [I<S>; 8] {
        let mut pairs = [lines[0].pairs[0]; 8];
        for i in 0..8 {
            pairs[self.pairs()[i / 4][i % 4]] = lines[i / 4].pairs[i % 4];
        }
        pairs
    }
}

/// Some texels, seen along their principal axis.
pub(in crate::codec) struct Cloud<'a, S: Simd, const PAIRS: usize> {
    texels: &'a Texels<S, PAIRS>,
    pub sums: Color<S>,
    /// Each texel's position along the axis. `low` is the least of them, and `range` the distance to the greatest,
    /// which is under 2^20.
    along: [[I<S>; 2]; PAIRS],
    low: I<S>,
    range: I<S>,
}

#[derive(Clone, Copy)]
pub(in crate::codec) struct Line<S: Simd, const PAIRS: usize> {
    pub codes: [Color<S>; 2],
    /// The index of each texel along the line, from 0 to the grid's steps. Two texels share a lane, as in [`Texels`].
    pub pairs: [I<S>; PAIRS],
    pub error: I<S>,
}

impl<'a, S: Simd, const PAIRS: usize> Cloud<'a, S, PAIRS> {
    /// The base-2 logarithm of the number of texels.
    const COUNT_SHIFT: usize = PAIRS.ilog2() as usize + 1;

    #[simd]
    pub(in crate::codec) fn new(s: S, texels: &'a Texels<S, PAIRS>) -> Self {
        let zero = I::splat(s, 0);
        let (mut sums, mut squares, mut products) = ([zero; 3], [zero; 3], [zero; 3]);
        for color in &texels.0 {
            for c in 0..3 {
                sums[c] = sums[c].add_pairs(color[c]);
                squares[c] += color[c].dot_pairs(color[c]);
                products[c] += color[c].dot_pairs(color[(c + 1) % 3]);
            }
        }
        let sums = each!(c in 3 => sums[c].dot_pairs(ONES));
        // The covariance is under 2^22, and is scaled to 128 at most.
        let squares = each!(c in 3 => (squares[c] << Self::COUNT_SHIFT) - sums[c].dot_pairs(sums[c]));
        let products =
            each!(c in 3 => (products[c] << Self::COUNT_SHIFT) - sums[c].dot_pairs(sums[(c + 1) % 3]));
        let largest = squares[0].max(squares[1]).max(squares[2]).max(1);
        let [rr, gg, bb] = each!(c in 3 => (squares[c] << 7).short_quotient(largest));
        let [rg, gb, br] = each!(c in 3 => (products[c] << 7).short_quotient(largest));
        let rows = [[rr, rg, br], [rg, gg, gb], [br, gb, bb]];
        let start = each!(c in 3 => rows[0][c].when(squares[0].eq(largest), rows[1][c].when(squares[1].eq(largest), rows[2][c])));
        let along = texels.along(each!(c in 3 => dot(rows[c], start) >> 6));
        let (mut low, mut high) = (along[0][0], along[0][0]);
        for &place in along.as_flattened() {
            (low, high) = (low.min(place), high.max(place));
        }
        Self { texels, sums, along, low, range: high - low }
    }

    /// Fits endpoints by least squares. For the first indices, the two outermost texels are put `insets` eighths of a
    /// step inside the ends of the line.
    #[simd]
    pub(in crate::codec) fn line(&self, s: S, grid: Grid, parity: I<S>, insets: [i32; 2]) -> Line<S, PAIRS> {
        let zero = I::splat(s, 0);
        let scale = zero.all((8 * grid.steps - insets[0] - insets[1]) << 21).divided_by(self.range.max(1));
        let (mut weights, mut squares, mut moments) = (zero, zero, [zero; 3]);
        for (along, color) in self.along.iter().zip(&self.texels.0) {
            let [left, right] = each!(i in 2 => (along[i] - self.low) * scale + ((insets[0] + 4) << 21));
            let places = left.high_halves(right).shift_pairs(8);
            let pair = grid.weights(places.max_pairs(zero).min_pairs(zero.all(grid.steps * ONES)));
            (weights, squares) = (weights.add_pairs(pair), squares + pair.dot_pairs(pair));
            moments = each!(c in 3 => moments[c] + color[c].dot_pairs(pair));
        }
        let weights = weights.dot_pairs(ONES);
        // Colours are in 16ths. The numerator of the slope is under 2^30.
        let spread = ((squares << Self::COUNT_SHIFT) - weights * weights).max(1);
        let rise = each!(c in 3 => (moments[c] << Self::COUNT_SHIFT) - self.sums[c].dot_pairs(weights));
        let slope = each!(c in 3 => (rise[c] << 10).short_quotient(spread));
        let first = each!(c in 3 => ((self.sums[c] << 10) - slope[c] * weights) >> (6 + Self::COUNT_SHIFT));
        // How far the second endpoint should move against the first, in 256ths.
        let follow = (((weights << 6) - squares) << 8).short_quotient(squares + 1);
        let first_codes = grid.snapped(parity, first);
        let start = grid.widened(first_codes);
        let second = each!(c in 3 => first[c] + slope[c] - ((((start[c] << 4) - first[c]) * follow) >> 8));
        self.placed(grid, [first_codes, grid.snapped(parity, second)])
    }

    #[inline(always)]
    fn placed(&self, grid: Grid, codes: [Color<S>; 2]) -> Line<S, PAIRS> {
        let ([start, end], zero) = (each!(e in 2 => grid.widened(codes[e])), self.range.all(0));
        let span = each!(c in 3 => end[c] - start[c]);
        let (along, origin, length) = (self.texels.along(span), dot(start, span), dot(span, span));
        let per_length = zero.all(grid.steps << 22).divided_by(length.max(1));
        let (spans, starts) = (each!(c in 3 => twice(span[c])), each!(c in 3 => twice((start[c] << 6) + 32)));
        let mut line = Line { codes, pairs: [zero; PAIRS], error: zero };
        for p in 0..PAIRS {
            let [left, right] =
                each!(i in 2 => (along[p][i] - origin).max(0).min(length) * per_length + 0x20_0000);
            line.pairs[p] = left.high_halves(right).shift_pairs(6);
            let weights = grid.weights(line.pairs[p]);
            for c in 0..3 {
                let decoded = spans[c].mul_pairs(weights).add_pairs(starts[c]).shift_pairs(6);
                let miss = decoded.sub_pairs(self.texels.0[p][c]);
                line.error += miss.dot_pairs(miss);
            }
        }
        line
    }
}

impl<S: Simd, const PAIRS: usize> Line<S, PAIRS> {
    #[inline(always)]
    pub(in crate::codec) fn place(&self, t: usize) -> I<S> {
        self.pairs[t / 2].byte(t % 2 * 2)
    }

    /// Swaps the endpoints and reverses the indices, in the lanes where `turns` is set. The decoded colours stay the
    /// same.
    #[inline(always)]
    pub(in crate::codec) fn turned(&self, steps: I<S>, turns: M<S>) -> Self {
        Self {
            codes: each!(e in 2 => each!(c in 3 => self.codes[1 - e][c].when(turns, self.codes[e][c]))),
            pairs: each!(p in PAIRS => (twice(steps) - self.pairs[p]).when(turns, self.pairs[p])),
            error: self.error,
        }
    }

    /// This one where `mask` is set, else `other`.
    #[inline(always)]
    pub(in crate::codec) fn when(&self, mask: M<S>, other: &Self) -> Self {
        Self {
            codes: each!(e in 2 => each!(c in 3 => self.codes[e][c].when(mask, other.codes[e][c]))),
            pairs: each!(p in PAIRS => self.pairs[p].when(mask, other.pairs[p])),
            error: self.error.when(mask, other.error),
        }
    }
}
