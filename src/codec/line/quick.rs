//! The endpoint stage of the `fast` encoders: one pass of the cluster fit, in [`Pairs`], for one or two subsets.
//!
//! A [`Sketch`] runs a line along each subset's principal axis, from its lowest texel to its highest. That gives each
//! texel a place, the places give endpoints by least squares, and those give the final places.

use super::grid::Grid;
use super::ideal::Sums;
use super::lattice::{Ends, Lattice, Pin};
use super::moments::Moments;
use crate::codec::pairs::{self, Pairs};
use crate::runtime::simd::{F, I, M, ONES, Simd, dot, each, twice};

/// The sum of the magnitudes of an axis as whole numbers. A texel's place along it then fits an `i16`.
const AXIS_LENGTH: f32 = 124.0;

/// What the fits of `N` subsets with `C` channels share, whatever their grid.
pub(in crate::codec) struct Sketch<'a, S: Simd, const N: usize, const C: usize> {
    texels: &'a [Pairs<S>; C],
    /// All ones for the texels of the second subset.
    pub second: Pairs<S>,
    pub moments: [Moments<S, C>; N],
    /// Each subset's line, not yet rounded.
    pub extremes: [Ends<S, C>; N],
    pin: Pin<S>,
}

pub(in crate::codec) struct Lines<S: Simd, const N: usize, const C: usize> {
    /// Each subset's endpoints, widened to 8 bits.
    pub ends: [Ends<S, C>; N],
    /// From 0 at the first endpoint, in even steps.
    pub places: Pairs<S>,
}

impl<'a, S: Simd, const C: usize> Sketch<'a, S, 1, C> {
    #[inline(always)]
    pub(in crate::codec) fn whole(texels: &'a [Pairs<S>; C]) -> Self {
        let zero = texels[0][0].all(0);
        Self::new(texels, [zero; 8], [Moments::of_pairs(zero.all(16), texels, texels)])
    }

    /// The same texels in two subsets. `shape` has two bits for each, of which the lower is its subset.
    #[inline(always)]
    pub(in crate::codec) fn split(&self, shape: I<S>) -> Sketch<'a, S, 2, C> {
        let second = pairs::masks(shape);
        let members = each!(c in C => each!(i in 8 => self.texels[c][i] & second[i]));
        let moments = Moments::of_pairs(-pairs::sum(&second), &members, self.texels);
        Sketch {
            pin: self.pin,
            ..Sketch::new(self.texels, second, [self.moments[0].less(&moments), moments])
        }
    }

    /// For a `channel` that is zero throughout in some `lanes`, and must stay so whatever the p-bits would gain.
    #[inline(always)]
    pub(in crate::codec) fn keeping_zero(self, channel: usize, lanes: M<S>) -> Self {
        Self { pin: Some((channel, [lanes; 2])), ..self }
    }
}

impl<'a, S: Simd, const N: usize, const C: usize> Sketch<'a, S, N, C> {
    #[inline(always)]
    fn new(texels: &'a [Pairs<S>; C], second: Pairs<S>, moments: [Moments<S, C>; N]) -> Self {
        let mut sketch = Self { texels, second, moments, extremes: [[moments[0].sums; 2]; N], pin: None };
        if C == 1 {
            sketch.extremes = each!(k in N => each!(e in 2 => [sketch.extreme(&texels[0], k, e); C]));
            return sketch;
        }
        let axes = each!(k in N => whole_numbers(moments[k].principal_axis()));
        let along = sketch.projected(&axes);
        for k in 0..N {
            let mean = each!(c in C => moments[k].sums[c] * moments[k].count.recip());
            let (middle, per_square) = (dot(&mean, &axes[k]), dot(&axes[k], &axes[k]).max(1.0).recip());
            let reaches = each!(e in 2 => (sketch.extreme(&along, k, e) - middle) * per_square);
            sketch.extremes[k] = each!(e in 2 => each!(c in C => mean[c] + axes[k][c] * reaches[e]));
        }
        sketch
    }

    /// For each texel of pair `i`, the pair of its subset.
    #[inline(always)]
    fn pick(&self, i: usize, values: &[I<S>; N]) -> I<S> {
        values[0] ^ ((values[0] ^ values[N - 1]) & self.second[i])
    }

    /// The least of a subset's `values` if `end` is 0, else the greatest.
    #[inline(always)]
    fn extreme(&self, values: &Pairs<S>, subset: usize, end: usize) -> F<S> {
        let beyond = twice(values[0].all([i16::MAX, i16::MIN][end].into()));
        let own =
            each!(i in 8 => self.pick(i, &each!(k in N => if k == subset { values[i] } else { beyond })));
        if end == 0 { pairs::least(&own) } else { pairs::greatest(&own) }.float()
    }

    /// Each texel's dot product with its subset's direction, which is of whole numbers. It wraps at 16 bits.
    #[inline(always)]
    fn projected(&self, directions: &[[F<S>; C]; N]) -> Pairs<S> {
        let mut sums = [self.second[0].all(0); 8];
        for c in 0..C {
            let factors = each!(k in N => twice(directions[k][c].int()));
            for i in 0..8 {
                sums[i] = sums[i].add_pairs(self.texels[c][i].mul_pairs(self.pick(i, &factors)));
            }
        }
        sums
    }

    /// Gives each texel its nearest place between `ends`.
    ///
    /// Places are measured from the middle of the line, in a fixed point where the line takes half of an `i16`. A
    /// texel that lies much further out wraps round, which happens only where the line is too short to matter.
    #[inline(always)]
    pub(in crate::codec) fn lines(&self, ends: [Ends<S, C>; N], grid: &Grid) -> Lines<S, N, C> {
        let count = grid.steps() as i32 + 1;
        let fraction_bits = 15 - count.ilog2();
        let directions = each!(k in N => {
            let span = each!(c in C => ends[k][1][c] - ends[k][0][c]);
            let scale = span[0].all(grid.steps() * (1 << fraction_bits) as f32) / dot(&span, &span).max(1.0);
            each!(c in C => (span[c] * scale).round())
        });
        let middles = each!(k in N => {
            twice((dot(&each!(c in C => ends[k][0][c] + ends[k][1][c]), &directions[k]) * 0.5).int())
        });
        let (along, zero) = (self.projected(&directions), middles[0].all(0));
        let places = each!(i in 8 => {
            let from_middle = along[i].sub_pairs(self.pick(i, &middles)).shift_pairs(fraction_bits);
            from_middle.add_pairs(zero.all(count / 2 * ONES)).max_pairs(zero).min_pairs(zero.all((count - 1) * ONES))
        });
        Lines { ends, places }
    }

    /// The best endpoints of `grid` for texels at these `places`.
    #[inline(always)]
    pub(in crate::codec) fn ends(&self, places: &Pairs<S>, grid: &Grid) -> [Ends<S, C>; N] {
        let mut sums = each!(k in N => {
            let own = each!(i in 8 => if k == 0 { places[i] } else { places[i] & self.second[i] });
            Sums::of_pairs(&own, self.texels)
        });
        if N > 1 {
            sums[0] = sums[0].less(&sums[N - 1]);
        }
        each!(k in N => grid.fit(&self.moments[k], &sums[k].scaled(1.0 / grid.steps()), 0.0, self.pin))
    }

    #[inline(always)]
    pub(in crate::codec) fn fit(&self, grid: &Grid) -> Lines<S, N, C> {
        self.lines(self.ends(&self.lines(self.extremes, grid).places, grid), grid)
    }

    /// By how much each channel of each texel is off, as BC7 decodes it.
    #[inline(always)]
    pub(in crate::codec) fn misses(&self, lines: &Lines<S, N, C>, grid: &Grid) -> [Pairs<S>; C] {
        let (per_step, half) = ((256.0 * 64.0 / grid.steps() + 0.5) as i16, self.second[0].all(128 * ONES));
        let weights = each!(i in 8 => lines.places[i].scale_pairs(per_step).add_pairs(half).shift_pairs(8));
        each!(c in C => {
            let starts = each!(k in N => twice((lines.ends[k][0][c].int() << 6) + 32));
            let spans = each!(k in N => twice((lines.ends[k][1][c] - lines.ends[k][0][c]).int()));
            each!(i in 8 => {
                let decoded = self.pick(i, &starts).add_pairs(self.pick(i, &spans).mul_pairs(weights[i]));
                decoded.shift_pairs(6).sub_pairs(self.texels[c][i])
            })
        })
    }
}

#[inline(always)]
fn whole_numbers<S: Simd, const C: usize>(axis: [F<S>; C]) -> [F<S>; C] {
    let mut length = axis[0].all(1e-9);
    for value in axis {
        length += value.max(-value);
    }
    let scale = length.all(AXIS_LENGTH) / length;
    each!(c in C => (axis[c] * scale).round())
}
