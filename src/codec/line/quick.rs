//! The endpoint stage of the `fast` encoders: one pass of the cluster fit, in [`Pairs`], for one or two subsets.
//!
//! A [`Sketch`] runs a line along each subset's principal axis, from its lowest texel to its highest. That gives each
//! texel a place, the places give endpoints by least squares, and those give the final places.

use super::grid::Grid;
use super::ideal::Sums;
use super::lattice::{Ends, Lattice, Pin};
use super::moments::Moments;
use super::ruler::{Ruler, projected, whole_axis};
use crate::codec::pairs::{self, Pairs};
use crate::runtime::simd::{F, I, M, ONES, Simd, dot, each, twice};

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
        Self::new(texels, [texels[0][0].all(0); 8], [Moments::of_block(texels)])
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
        let axes = each!(k in N => whole_axis(&moments[k]));
        let factors = each!(c in C => each!(k in N => twice(axes[k][c].int())));
        let along = each!(i in 8 => projected(texels, i, &each!(c in C => sketch.pick(i, &factors[c]))));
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

    /// Gives each texel its nearest place between `ends`.
    #[inline(always)]
    pub(in crate::codec) fn lines(&self, ends: [Ends<S, C>; N], grid: &Grid) -> Lines<S, N, C> {
        let rulers = each!(k in N => Ruler::new(&ends[k], grid));
        let places = each!(i in 8 => {
            let own = Ruler {
                direction: each!(c in C => self.pick(i, &each!(k in N => rulers[k].direction[c]))),
                middle: self.pick(i, &each!(k in N => rulers[k].middle)),
            };
            own.places(self.texels, i, grid)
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
