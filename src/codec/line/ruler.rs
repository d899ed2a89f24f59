//! Places texels on a line in 16-bit integers, two texels to a lane.

use super::grid::Grid;
use super::lattice::{Ends, Lattice};
use super::moments::Moments;
use crate::codec::pairs::Pairs;
use crate::runtime::simd::{F, I, ONES, Simd, dot, each, twice};

/// The sum of the magnitudes of an axis as whole numbers. A texel's place along it then fits an `i16`.
const AXIS_LENGTH: f32 = 124.0;

/// A line, ready to give each texel its nearest place on it. Both `i16` of each pair are the same.
///
/// Places are measured from the middle of the line, in a fixed point where the line takes half of an `i16`. A texel that
/// lies much further out wraps round, which happens only where the line is too short to matter.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Ruler<S: Simd, const C: usize> {
    pub(super) direction: [I<S>; C],
    /// The dot product of the direction with the middle of the line.
    pub(super) middle: I<S>,
}

/// The bits of a place that are below the point.
#[inline(always)]
fn fraction_bits(grid: &Grid) -> u32 {
    15 - (grid.steps() as u32 + 1).ilog2()
}

impl<S: Simd, const C: usize> Ruler<S, C> {
    #[inline(always)]
    pub(in crate::codec) fn new([first, second]: &Ends<S, C>, grid: &Grid) -> Self {
        let span = each!(c in C => second[c] - first[c]);
        let scale =
            span[0].all(grid.steps() * (1 << fraction_bits(grid)) as f32) / dot(&span, &span).max(1.0);
        let direction = each!(c in C => (span[c] * scale).round());
        let middle = dot(&each!(c in C => first[c] + second[c]), &direction) * 0.5;
        Self { direction: each!(c in C => twice(direction[c].int())), middle: twice(middle.int()) }
    }

    /// The places of pair `i` of the `texels`, from 0 at the first endpoint.
    #[inline(always)]
    pub(in crate::codec) fn places(&self, texels: &[Pairs<S>; C], i: usize, grid: &Grid) -> I<S> {
        let (count, zero) = (grid.steps() as i32 + 1, self.middle.all(0));
        let from_middle =
            projected(texels, i, &self.direction).sub_pairs(self.middle).shift_pairs(fraction_bits(grid));
        from_middle
            .add_pairs(zero.all(count / 2 * ONES))
            .max_pairs(zero)
            .min_pairs(zero.all((count - 1) * ONES))
    }
}

/// The dot products of pair `i` of the `texels` with a `direction`. They wrap at 16 bits.
#[inline(always)]
pub(super) fn projected<S: Simd, const C: usize>(
    texels: &[Pairs<S>; C],
    i: usize,
    direction: &[I<S>; C],
) -> I<S> {
    let mut sum = texels[0][i].mul_pairs(direction[0]);
    for c in 1..C {
        sum = sum.add_pairs(texels[c][i].mul_pairs(direction[c]));
    }
    sum
}

/// The principal axis of a block, in whole numbers whose magnitudes add up to about [`AXIS_LENGTH`].
#[inline(always)]
pub(super) fn whole_axis<S: Simd, const C: usize>(moments: &Moments<S, C>) -> [F<S>; C] {
    let axis = moments.principal_axis();
    let mut length = axis[0].all(1e-9);
    for value in axis {
        length += value.max(-value);
    }
    let scale = length.all(AXIS_LENGTH) / length;
    each!(c in C => (axis[c] * scale).round())
}
