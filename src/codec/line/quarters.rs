//! The steps of BC1's `fast` fit, which is one pass of the cluster fit for a line of four colours.
//!
//! They are apart so that the encoder can take each step for several vectors of blocks before the next.

use super::ideal::Sums;
use super::moments::Moments;
use super::ruler::{projected, whole_axis};
use crate::codec::pairs::{self, Pairs};
use crate::runtime::simd::{F, I, Simd, each, twice};

/// The bounds between the four places, as shares of the way from the lowest texel to the highest.
const BOUNDS: [f32; 3] = [1.0 / 6.0, 0.5, 5.0 / 6.0];

/// The principal axis of a block, as pairs of whole numbers.
#[inline(always)]
pub(in crate::codec) fn axis<S: Simd, const C: usize>(moments: &Moments<S, C>) -> [I<S>; C] {
    let axis = whole_axis(moments);
    each!(c in C => twice(axis[c].int()))
}

/// Gives each texel one of four places by where it lies along the `axis`, and sums what least squares needs of those.
#[inline(always)]
pub(in crate::codec) fn sums<S: Simd, const C: usize>(
    texels: &[Pairs<S>; C],
    axis: &[I<S>; C],
) -> Sums<S, C> {
    let along = each!(i in 8 => projected(texels, i, axis));
    let (low, high): (F<S>, F<S>) = (pairs::least(&along).float(), pairs::greatest(&along).float());
    let bounds = each!(b in 3 => twice((low + (high - low) * BOUNDS[b]).int()));
    // A comparison gives -1 where it holds, so these are the places negated.
    let negated = each!(i in 8 => {
        let [first, second, third] = each!(b in 3 => along[i].gt_pairs(bounds[b]));
        first.add_pairs(second).add_pairs(third)
    });
    Sums::of_pairs(&negated, texels).scaled(-1.0 / 3.0)
}
