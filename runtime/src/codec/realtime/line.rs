//! Fits a line of evenly spaced colours to some texels and channels of a block. The twin of
//! `shaders/transcode/line.wgsl`.
//!
//! One step of power iteration on the covariance gives an axis, along which texels get their first places. Least squares
//! gives the endpoints. The first is rounded alone, and the second moves to make up for it. Texels are then placed again.

use super::grid::{Color, Grid};
use crate::codec::blocks::BlockLanes;
use crate::codec::bptc::Parity;
use crate::simd::{I, M, ONES, Simd, each, simd, twice};

/// The error of a line that would move an alpha of 0 or 255. It is above any true error, and two of it do not overflow.
pub(super) const LEAKS: i32 = 0x1000_0000;

const ALPHA: usize = 3;

/// A value for each texel. A lane holds two horizontal neighbours as a pair of `i16`.
pub(in crate::codec) type Pairs<S> = [I<S>; 8];

#[inline(always)]
fn dot<S: Simd, const C: usize>(a: Color<S, C>, b: Color<S, C>) -> I<S> {
    let mut sum = a[0] * b[0];
    for c in 1..C {
        sum += a[c] * b[c];
    }
    sum
}

/// The first `C` channels of a block's texels.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Texels<S: Simd, const C: usize> {
    pairs: [Color<S, C>; 8],
    /// A bit for each texel whose alpha is 0, and for each whose alpha is 255.
    pub clear: I<S>,
    pub full: I<S>,
}

impl<S: Simd, const C: usize> Texels<S, C> {
    #[inline(always)]
    pub(in crate::codec) fn new(block: &BlockLanes<S>) -> Self {
        let pairs = each!(p in 8 => {
            let (low, high) = (block[2 * p].pair(block[2 * p + 1]), block[2 * p].high_halves(block[2 * p + 1]));
            each!(c in C => [low, low >> 8, high, high >> 8][c] & (255 * ONES))
        });
        let (mut clear, mut full) = (block[0].all(0), block[0].all(0));
        for t in 0..if C > ALPHA { 16 } else { 0 } {
            clear.add_when(block[t].byte(ALPHA).eq(0), 1 << t);
            full.add_when(block[t].byte(ALPHA).eq(255), 1 << t);
        }
        Self { pairs, clear, full }
    }

    /// The dot product of each texel with a `vector` whose elements fit `i16`.
    #[inline(always)]
    fn along(&self, vector: Color<S, C>) -> [[I<S>; 2]; 8] {
        let factors = each!(c in C => [vector[c] & 0xffff, vector[c] << 16]);
        each!(p in 8 => each!(i in 2 => {
            let mut sum = self.pairs[p][0].dot_pairs(factors[0][i]);
            for c in 1..C {
                sum += self.pairs[p][c].dot_pairs(factors[c][i]);
            }
            sum
        }))
    }
}

/// All ones for each texel whose bit is set.
#[inline(always)]
fn masks_of<S: Simd>(texels: I<S>) -> Pairs<S> {
    let both = twice(texels);
    // Each half is shifted until its own bit is its sign.
    each!(p in 8 => both.mul_pairs(both.all((0x8000 >> (2 * p)) | (0x4000 >> (2 * p)) << 16)).shift_pairs(15))
}

/// What one line is fitted to.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Part<S: Simd> {
    /// A bit for each of its texels. It has at least one.
    pub members: I<S>,
    /// A bit for each of its channels.
    pub channels: I<S>,
}

/// A part, seen along its principal axis.
pub(in crate::codec) struct Cloud<S: Simd, const C: usize> {
    /// Whatever is not of the part is 0 here.
    texels: Texels<S, C>,
    members: I<S>,
    /// All ones for each of the part's texels, and for each of its channels.
    member_masks: Pairs<S>,
    channel_masks: Color<S, C>,
    count: I<S>,
    sums: Color<S, C>,
    /// Each texel's position along the axis. `low` is the least of them, and `range` the distance to the greatest,
    /// which is under 2^20.
    along: [[I<S>; 2]; 8],
    low: I<S>,
    range: I<S>,
}

#[derive(Clone, Copy)]
pub(in crate::codec) struct Line<S: Simd, const C: usize> {
    /// Widened to 8 bits. A channel that is not of the part is 0.
    pub ends: [Color<S, C>; 2],
    /// The index of each texel along the line, from 0 to the grid's steps. It is 0 for a texel that is not of the part.
    pub places: Pairs<S>,
    /// The sum of the squared errors in each channel.
    pub errors: Color<S, C>,
    /// Their sum, or [`LEAKS`].
    pub error: I<S>,
}

impl<S: Simd, const C: usize> Cloud<S, C> {
    #[simd]
    pub(in crate::codec) fn new(s: S, block: &Texels<S, C>, Part { members, channels }: Part<S>) -> Self {
        let zero = I::splat(s, 0);
        let (member_masks, channel_masks) = (masks_of(members), each!(c in C => -((channels >> c) & 1)));
        let with_alpha = members & -((channels >> ALPHA) & 1);
        let texels = Texels {
            pairs: each!(p in 8 => each!(c in C => block.pairs[p][c] & member_masks[p] & channel_masks[c])),
            clear: block.clear & with_alpha,
            full: block.full & with_alpha,
        };
        let (mut count, mut sums) = (zero, [zero; C]);
        for (color, &mask) in texels.pairs.iter().zip(&member_masks) {
            count = count.sub_pairs(mask);
            sums = each!(c in C => sums[c].add_pairs(color[c]));
        }
        let (count, sums) = (count.dot_pairs(ONES), each!(c in C => sums[c].dot_pairs(ONES)));
        let along = texels.along(axis_of(&texels, count, sums));
        let (mut low, mut high) = (zero.all(i32::MAX), zero.all(-i32::MAX));
        for (t, &place) in along.as_flattened().iter().enumerate() {
            (low, high) =
                (low.min(place).when(members.bit(t), low), high.max(place).when(members.bit(t), high));
        }
        Self { texels, members, member_masks, channel_masks, count, sums, along, low, range: high - low }
    }

    /// Fits endpoints by least squares. For the first places, the two outermost texels are put `insets` eighths of a step
    /// inside the ends of the line.
    #[simd]
    pub(in crate::codec) fn line(&self, s: S, grid: Grid, insets: [i32; 2]) -> Line<S, C> {
        let zero = I::splat(s, 0);
        let scale = zero.all((8 * grid.steps - insets[0] - insets[1]) << 21).divided_by(self.range.max(1));
        // One flat colour is put between the ends, where it can be nearer than any endpoint is.
        let start = zero.all(((grid.steps + 1) / 4) << 24).when(self.range.eq(0), (insets[0] + 4) << 21);
        let (mut weights, mut squares, mut moments) = (zero, zero, [zero; C]);
        for p in 0..8 {
            let [left, right] = each!(i in 2 => (self.along[p][i] - self.low) * scale + start);
            let places =
                left.high_halves(right).shift_pairs(8).max_pairs(zero).min_pairs(zero.all(grid.steps * ONES));
            let pair = grid.weights(places) & self.member_masks[p];
            (weights, squares) = (weights.add_pairs(pair), squares + pair.dot_pairs(pair));
            moments = each!(c in C => moments[c] + self.texels.pairs[p][c].dot_pairs(pair));
        }
        let weights = weights.dot_pairs(ONES);
        // Colours are in 16ths. The numerator of the slope is under 2^30.
        let spread = (squares * self.count - weights * weights).max(1);
        let rise = each!(c in C => moments[c] * self.count - self.sums[c].dot_pairs(weights));
        let slope = each!(c in C => (rise[c] << 10).short_quotient(spread));
        let first =
            each!(c in C => ((self.sums[c] << 10) - slope[c] * weights).short_quotient(self.count << 6));
        // How far the second endpoint should move against the first, in 256ths.
        let follow = (((weights << 6) - squares) << 8).short_quotient(squares + 1);
        self.placed(grid, self.rounded(grid, [first, each!(c in C => first[c] + slope[c])], follow))
    }

    /// The endpoints that the `grid` has for these `ideal` ones.
    #[inline(always)]
    fn rounded(&self, grid: Grid, ideal: [Color<S, C>; 2], follow: I<S>) -> [Color<S, C>; 2] {
        let (zero, rises) = (follow.all(0), !ideal[1][C - 1].lt(ideal[0][C - 1]));
        let mut p_bits = [zero; 2];
        if grid.parity != Parity::Free {
            let gains = each!(e in 2 => grid.gain_of_odd(ideal[e], &self.channel_masks));
            let gains = if grid.parity == Parity::Shared { [gains[0] + gains[1]; 2] } else { gains };
            p_bits = each!(e in 2 => zero.all(1).when(gains[e].gt(0), 0));
        }
        let first = self.end(grid, ideal[0], p_bits[0], rises);
        let second = each!(c in C => ideal[1][c] - ((((first[c] << 4) - ideal[0][c]) * follow) >> 8));
        [first, self.end(grid, second, p_bits[1], !rises)]
    }

    /// Rounds one endpoint. If the part has an alpha of 0, the end that `is_lower` in alpha gets exactly that. If it has
    /// one of 255, the other end does.
    #[inline(always)]
    fn end(&self, grid: Grid, mut color: Color<S, C>, mut p_bit: I<S>, is_lower: M<S>) -> Color<S, C> {
        if C > ALPHA {
            let Texels { clear, full, .. } = self.texels;
            let is_clear = !clear.eq(0) & (is_lower | clear.eq(self.members));
            let is_full = !full.eq(0) & (!is_lower | full.eq(self.members));
            color[C - 1] = p_bit.all(0).when(is_clear, p_bit.all(4080).when(is_full, color[C - 1]));
            p_bit = p_bit
                .all(0)
                .when(is_clear, p_bit.all((grid.parity != Parity::Free).into()).when(is_full, p_bit));
        }
        let snapped = grid.snapped(p_bit, color);
        each!(c in C => snapped[c] & self.channel_masks[c])
    }

    #[inline(always)]
    fn placed(&self, grid: Grid, ends: [Color<S, C>; 2]) -> Line<S, C> {
        let ([start, end], zero) = (ends, self.range.all(0));
        let span = each!(c in C => end[c] - start[c]);
        let (along, origin, length) = (self.texels.along(span), dot(start, span), dot(span, span));
        let per_length = zero.all(grid.steps << 22).divided_by(length.max(1));
        let (spans, starts) = (each!(c in C => twice(span[c])), each!(c in C => twice((start[c] << 6) + 32)));
        let (held, mut leaks) = (masks_of(self.texels.clear | self.texels.full), zero);
        let mut line = Line { ends, places: [zero; 8], errors: [zero; C], error: zero };
        for p in 0..8 {
            let [left, right] =
                each!(i in 2 => (along[p][i] - origin).max(0).min(length) * per_length + 0x20_0000);
            line.places[p] = left.high_halves(right).shift_pairs(6) & self.member_masks[p];
            let weights = grid.weights(line.places[p]);
            for c in 0..C {
                let decoded = spans[c].mul_pairs(weights).add_pairs(starts[c]).shift_pairs(6);
                let miss = decoded.sub_pairs(self.texels.pairs[p][c]) & self.member_masks[p];
                line.errors[c] += miss.dot_pairs(miss);
                if c == ALPHA {
                    leaks |= miss & held[p];
                }
            }
        }
        for c in 0..C {
            line.error += line.errors[c];
        }
        line.error = line.error.when(leaks.eq(0), LEAKS);
        line
    }
}

/// The direction in which so many `texels` with these `sums` spread most. Each of its elements is within ±1024.
#[inline(always)]
fn axis_of<S: Simd, const C: usize>(texels: &Texels<S, C>, count: I<S>, sums: Color<S, C>) -> Color<S, C> {
    let mut rows = [[count.all(0); C]; C];
    for a in 0..C {
        for b in a..C {
            for color in &texels.pairs {
                rows[a][b] += color[a].dot_pairs(color[b]);
            }
            rows[a][b] = rows[a][b] * count - sums[a].dot_pairs(sums[b]);
            rows[b][a] = rows[a][b];
        }
    }
    let mut largest = count.all(1);
    for c in 0..C {
        largest = largest.max(rows[c][c]);
    }
    // The covariance is under 2^22, and is scaled to 128 at most.
    let scale = count.all(1 << 29).divided_by(largest);
    let scaled = each!(a in C => each!(b in C => (rows[a][b] * scale) >> 22));
    let mut start = scaled[C - 1];
    for c in (0..C - 1).rev() {
        start = each!(b in C => scaled[c][b].when(rows[c][c].eq(largest), start[b]));
    }
    each!(c in C => dot(scaled[c], start) >> 6)
}
