//! Estimates many partitions of a block in turn.
//!
//! They are visited in an order in which each differs from the last by few texels, so a subset's moments are updated,
//! not summed afresh.

use super::moments::Moments;
use super::spread::Spread;
use crate::codec::weighting::Weighting;
use crate::runtime::simd::{F, Simd, set_bits};

/// One partition of a [`Tour`].
pub(in crate::codec) struct Stop {
    pub partition: usize,
    /// For each of the two tracked subsets: the texels that join it (1) or leave it (-1).
    changes: [Vec<(usize, f32)>; 2],
    /// The number of texels in each tracked subset, then in the rest.
    counts: [usize; 3],
}

/// An order in which to visit some partitions.
pub(in crate::codec) struct Tour {
    pub subsets: usize,
    pub stops: Vec<Stop>,
}

impl Tour {
    /// Goes on each time to the nearest partition that is left, under the best naming of its subsets. A partition's number
    /// is its place in the `shapes`, each of which has two bits a texel.
    pub(in crate::codec) fn new(subsets: usize, shapes: &[u32]) -> Self {
        let members = |partition: usize, subset: usize| {
            let shape = shapes[partition];
            (0..16).filter(|t| (shape >> (2 * t) & 3) as usize == subset).fold(0_u16, |mask, t| mask | 1 << t)
        };
        // With two subsets only one is tracked, and subset 2 is empty.
        let namings: &[[usize; 2]] =
            if subsets == 2 { &[[0, 2], [1, 2]] } else { &[[0, 1], [1, 0], [0, 2], [2, 0], [1, 2], [2, 1]] };
        let ways = (0..shapes.len())
            .flat_map(|p| namings.iter().map(move |naming| (p, naming.map(|k| members(p, k)))));
        let (mut left, mut at, mut stops) = (ways.collect::<Vec<_>>(), [0_u16; 2], Vec::new());
        while let Some(&(partition, masks)) =
            left.iter().min_by_key(|(_, to)| (to[0] ^ at[0]).count_ones() + (to[1] ^ at[1]).count_ones())
        {
            let changes = [0, 1].map(|k| {
                set_bits((masks[k] ^ at[k]).into())
                    .map(|t| (t, if masks[k] >> t & 1 == 1 { 1.0 } else { -1.0 }))
                    .collect()
            });
            let [first, second] = masks.map(|mask| mask.count_ones() as usize);
            stops.push(Stop { partition, changes, counts: [first, second, 16 - first - second] });
            left.retain(|way| way.0 != partition);
            at = masks;
        }
        Self { subsets, stops }
    }
}

/// A block a lane on its way through a [`Tour`], whose partitions have `TRACKED` subsets and a rest.
pub(in crate::codec) struct Walk<'a, S: Simd, const C: usize, const TRACKED: usize> {
    texels: &'a [[F<S>; C]; 16],
    all: &'a Moments<S, C>,
    weighting: Option<&'a Weighting<C>>,
    tracked: [Moments<S, C>; TRACKED],
}

impl<'a, S: Simd, const C: usize, const TRACKED: usize> Walk<'a, S, C, TRACKED> {
    /// For these `texels`, with the moments of `all` of them.
    #[inline(always)]
    pub(in crate::codec) fn new(
        texels: &'a [[F<S>; C]; 16],
        all: &'a Moments<S, C>,
        weighting: Option<&'a Weighting<C>>,
    ) -> Self {
        Self { texels, all, weighting, tracked: [Moments::new(all.count.all(0.0)); TRACKED] }
    }

    /// Goes on to the tour's next `stop`, and returns the spread of that partition, summed over its subsets.
    #[inline(always)]
    pub(in crate::codec) fn step(&mut self, stop: &Stop) -> Spread<S> {
        let mut rest = *self.all;
        for k in 0..TRACKED {
            for &(t, sign) in &stop.changes[k] {
                self.tracked[k].add(rest.count.all(sign), &self.texels[t % 16]);
            }
            rest = rest.less(&self.tracked[k]);
        }
        let mut spread = Spread::weighted(&rest.scatter(), stop.counts[2], C, self.weighting);
        for k in 0..TRACKED {
            spread =
                spread.plus(Spread::weighted(&self.tracked[k].scatter(), stop.counts[k], C, self.weighting));
        }
        spread
    }
}
