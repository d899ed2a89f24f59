//! Fits a line of evenly spaced colours to 8 or 16 texels. The twin of `shaders/transcode/line.wgsl`.
//!
//! One step of power iteration on the covariance gives an axis, along which texels get their first places. Least squares
//! gives the endpoints. The first is rounded alone, and the second moves to make up for it. Texels are then placed again.

use crate::codec::blocks::BlockLanes;
use crate::simd::{I, M, Simd, each, set_bits, simd};

type Color<S> = [I<S>; 3];

/// What a format can store.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Grid {
    /// Of each channel, with any p-bit.
    pub bits: [usize; 3],
    pub has_parity: bool,
    pub steps: i32,
    /// 0, or the distance in 256ths between the values of a range of ASTC, whose codes are then the values themselves.
    pub spacing: i32,
}

/// The lower half of such a range is `(rung * spacing + RUNG_START) >> 8`, and the upper half is its mirror image.
const RUNG_START: i32 = 48;

impl Grid {
    pub(in crate::codec) const fn new(bits: [usize; 3], has_parity: bool, steps: i32) -> Self {
        Self { bits, has_parity, steps, spacing: 0 }
    }

    /// The nearest to a value in 16ths, counted from the nearer end of the range.
    #[inline(always)]
    pub(in crate::codec) fn rung<S: Simd>(self, value: I<S>) -> I<S> {
        let folded = value.min(-value + 4080).max(0);
        let rung =
            (((folded << 4) + (128 - RUNG_START + self.spacing / 2)) * (0x40_0000 / self.spacing)) >> 22;
        rung.min((0x7fff - RUNG_START) / self.spacing)
    }

    /// In 64ths.
    #[inline(always)]
    fn weight<S: Simd>(self, place: I<S>) -> I<S> {
        (place * ((0x4000 + self.steps / 2) / self.steps) + 128) >> 8
    }

    /// The nearest codes to a colour in 16ths.
    #[inline(always)]
    fn snapped<S: Simd>(self, parity: I<S>, color: Color<S>) -> Color<S> {
        if self.spacing > 0 {
            let lower = each!(c in 3 => (self.rung(color[c]) * self.spacing + RUNG_START) >> 8);
            return each!(c in 3 => (-lower[c] + 255).when(color[c].gt(2040), lower[c]));
        }
        let spare = usize::from(self.has_parity);
        each!(c in 3 => {
            let largest = (1 << self.bits[c]) - 1;
            // In 256ths of a code.
            let place = (color[c].max(0).min(4080) * (largest * 257)) >> 12;
            let code = (place - (parity << 8) + (128 << spare)) >> (spare + 8);
            (code.max(0).min(largest >> spare) << spare) + parity
        })
    }

    #[inline(always)]
    pub(in crate::codec) fn widened<S: Simd>(self, codes: Color<S>) -> Color<S> {
        each!(c in 3 => (codes[c] << (8 - self.bits[c])) | (codes[c] >> (2 * self.bits[c] - 8)))
    }
}

#[inline(always)]
fn dot<S: Simd>(a: Color<S>, b: Color<S>) -> I<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// A texel as the pairs (red, blue) and (green, 0), whose dot products take two instructions.
#[derive(Clone, Copy)]
struct Pairs<S: Simd>([I<S>; 2]);

impl<S: Simd> Pairs<S> {
    #[inline(always)]
    fn new([r, g, b]: Color<S>) -> Self {
        Self([r.pair(b), g & 0xffff])
    }

    #[inline(always)]
    fn of_texel(rgba: I<S>) -> Self {
        Self([rgba & 0x00ff_00ff, rgba.byte(1)])
    }

    #[inline(always)]
    fn dot(self, other: Self) -> I<S> {
        self.0[0].dot_pairs(other.0[0]) + self.0[1].dot_pairs(other.0[1])
    }
}

/// Some texels, seen along their principal axis.
pub(in crate::codec) struct Cloud<'a, S: Simd> {
    block: &'a BlockLanes<S>,
    members: u16,
    /// There are 2 to this power of them.
    pub count_shift: usize,
    pub sums: Color<S>,
    /// Each one's place along the axis, from the lowest.
    along: [I<S>; 16],
    /// The highest, which is under 2^20.
    range: I<S>,
}

#[derive(Clone, Copy)]
pub(in crate::codec) struct Line<S: Simd> {
    pub codes: [Color<S>; 2],
    /// 0 for a texel that is not a member.
    pub places: [I<S>; 16],
    pub error: I<S>,
}

impl<'a, S: Simd> Cloud<'a, S> {
    #[simd]
    pub(in crate::codec) fn new(s: S, block: &'a BlockLanes<S>, members: u16) -> Self {
        let (zero, count_shift) = (I::splat(s, 0), members.count_ones().ilog2() as usize);
        let (mut sums, mut squares, mut products) = ([zero; 3], [zero; 3], [zero; 3]);
        for t in set_bits(members.into()) {
            let color = each!(c in 3 => block[t].byte(c));
            for c in 0..3 {
                sums[c] += color[c];
                squares[c] += color[c].dot_pairs(color[c]);
                products[c] += color[c].dot_pairs(color[(c + 1) % 3]);
            }
        }
        // The covariance is under 2^22, and is scaled to 128 at most.
        let squares = each!(c in 3 => (squares[c] << count_shift) - sums[c] * sums[c]);
        let products = each!(c in 3 => (products[c] << count_shift) - sums[c] * sums[(c + 1) % 3]);
        let largest = squares[0].max(squares[1]).max(squares[2]).max(1);
        let [rr, gg, bb] = each!(c in 3 => (squares[c] << 7).divided_by(largest));
        let [rg, gb, br] = each!(c in 3 => (products[c] << 7).divided_by(largest));
        let rows = [[rr, rg, br], [rg, gg, gb], [br, gb, bb]];
        let start = each!(c in 3 => rows[0][c].when(squares[0].eq(largest), rows[1][c].when(squares[1].eq(largest), rows[2][c])));
        let axis = Pairs::new(each!(c in 3 => dot(rows[c], start) >> 6));
        let (mut along, mut low, mut high) = ([zero; 16], zero.all(i32::MAX), zero.all(-i32::MAX));
        for t in set_bits(members.into()) {
            along[t] = Pairs::of_texel(block[t]).dot(axis);
            (low, high) = (low.min(along[t]), high.max(along[t]));
        }
        Self { block, members, count_shift, sums, along: each!(t in 16 => along[t] - low), range: high - low }
    }

    /// The extreme texels start so many eighths of a step from the line's ends: its `insets`.
    #[simd]
    pub(in crate::codec) fn line(&self, s: S, grid: Grid, parity: I<S>, insets: [i32; 2]) -> Line<S> {
        let zero = I::splat(s, 0);
        let scale = zero.all((8 * grid.steps - insets[0] - insets[1]) << 21).divided_by(self.range.max(1));
        let (mut weights, mut squares, mut moments) = (zero, zero, [zero; 3]);
        for t in set_bits(self.members.into()) {
            let place = (self.along[t] * scale + ((insets[0] + 4) << 21)) >> 24;
            let weight = grid.weight(place.max(0).min(grid.steps));
            (weights, squares) = (weights + weight, squares + weight.dot_pairs(weight));
            moments = each!(c in 3 => moments[c] + self.block[t].byte(c).dot_pairs(weight));
        }
        // Colours are in 16ths. The numerator of the slope is under 2^30.
        let spread = ((squares << self.count_shift) - weights * weights).max(1);
        let slope = each!(c in 3 => (((moments[c] << self.count_shift) - self.sums[c] * weights) << 10).divided_by(spread));
        let first = each!(c in 3 => ((self.sums[c] << 10) - slope[c] * weights) >> (6 + self.count_shift));
        // How far the second endpoint should move against the first, in 256ths.
        let follow = (((weights << 6) - squares) << 8).divided_by(squares + 1);
        let first_codes = grid.snapped(parity, first);
        let start = grid.widened(first_codes);
        let second = each!(c in 3 => first[c] + slope[c] - ((((start[c] << 4) - first[c]) * follow) >> 8));
        self.placed(grid, [first_codes, grid.snapped(parity, second)])
    }

    #[inline(always)]
    fn placed(&self, grid: Grid, codes: [Color<S>; 2]) -> Line<S> {
        let ([start, end], zero) = (each!(e in 2 => grid.widened(codes[e])), self.range.all(0));
        let (span, start) = (Pairs::new(each!(c in 3 => end[c] - start[c])), Pairs::new(start));
        let length = span.dot(span);
        let per_length = zero.all(grid.steps << 22).divided_by(length.max(1));
        let mut line = Line { codes, places: [zero; 16], error: zero };
        for t in set_bits(self.members.into()) {
            let texel = Pairs::of_texel(self.block[t]);
            let offset = Pairs(each!(i in 2 => texel.0[i].sub_pairs(start.0[i])));
            line.places[t] = (offset.dot(span).max(0).min(length) * per_length + 0x20_0000) >> 22;
            let weight = grid.weight(line.places[t]);
            let step = each!(i in 2 => span.0[i].mul_pairs(weight.pair(weight)).add_pairs(zero.all(0x20_0020)).shift_pairs(6));
            let miss = Pairs(each!(i in 2 => step[i].sub_pairs(offset.0[i])));
            line.error += miss.dot(miss);
        }
        line
    }
}

impl<S: Simd> Line<S> {
    /// The same line from its other end, where it `turns`.
    #[inline(always)]
    pub(in crate::codec) fn turned(mut self, steps: I<S>, members: u16, turns: M<S>) -> Self {
        self.codes = each!(e in 2 => each!(c in 3 => self.codes[1 - e][c].when(turns, self.codes[e][c])));
        for t in set_bits(members.into()) {
            self.places[t] = (steps - self.places[t]).when(turns, self.places[t]);
        }
        self
    }

    /// This one where `mask` is set, else `other`.
    #[inline(always)]
    pub(in crate::codec) fn when(&self, mask: M<S>, other: &Self) -> Self {
        Self {
            codes: each!(e in 2 => each!(c in 3 => self.codes[e][c].when(mask, other.codes[e][c]))),
            places: each!(t in 16 => self.places[t].when(mask, other.places[t])),
            error: self.error.when(mask, other.error),
        }
    }
}
