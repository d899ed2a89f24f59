//! A run of blocks being encoded, with the best fit of each so far.
//!
//! Neighbouring blocks want different modes. Candidates are therefore queued by variant and fitted a whole
//! vector at a time, whichever blocks they belong to, so that no lane idles.

use super::candidate::{Candidate, Variant};
use crate::options::Metric;
use crate::runtime::codec::bc7::layout::Fields;
use crate::runtime::codec::bc7::solid;
use crate::runtime::codec::blocks::{BlockLanes, Shelf};
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::{I, MAX_LANES, Simd, lanes, simd};
use crate::runtime::values::AlphaMode;
use std::ops::Range;

/// A block of the run, and a partition to fit to it.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub block: u16,
    pub partition: u8,
}

pub(super) struct Run {
    /// The number of the first block in its image.
    pub first: usize,
    blocks: Vec<[Texel; 16]>,
    /// The blocks that are not of one colour: those with alpha, then the opaque ones.
    pub open: [Vec<u16>; 2],
    /// Whether every texel of alpha 0 must decode so, or only those of a wholly transparent block.
    pub keep_zeros: bool,
    pub metric: Metric,
    pub best: Vec<Fields>,
    pub errors: Vec<f32>,
    /// Which candidate each block's best fit came from.
    pub winners: Vec<Candidate>,
    /// Indexed by [opaque][variant].
    pub queues: [[Vec<Task>; Variant::COUNT]; 2],
}

impl Run {
    pub(super) fn new(image: &Image, numbers: Range<usize>, alpha: AlphaMode, metric: Metric) -> Self {
        let (columns, count) = (image.size().columns(), numbers.len());
        let mut run = Self {
            first: numbers.start,
            blocks: Vec::with_capacity(count),
            open: Default::default(),
            keep_zeros: alpha != AlphaMode::Data,
            metric,
            best: vec![Fields::default(); count],
            errors: vec![f32::MAX; count],
            winners: vec![Candidate::NONE; count],
            queues: Default::default(),
        };
        let (mut column, mut row) = (numbers.start % columns, numbers.start / columns);
        for i in 0..count {
            let block = image.block(column, row);
            (column, row) = if column + 1 < columns { (column + 1, row) } else { (0, row + 1) };
            let (all, any) = block
                .iter()
                .map(|&t| u32::from_le_bytes(t))
                .fold((!0, 0), |(all, any), t| (all & t, any | t));
            if all == any {
                (run.best[i], run.errors[i]) = (solid::fields(block[0]), 0.0);
            } else {
                run.open[usize::from(all >> 24 == 255)].push(i as u16);
            }
            run.blocks.push(block);
        }
        run
    }

    pub(super) fn texels(&self, block: u16) -> &[Texel; 16] {
        &self.blocks[usize::from(block)]
    }

    /// Each block that is not of one colour, and whether it is opaque.
    pub(super) fn open_blocks(&self) -> Vec<(u16, bool)> {
        [false, true]
            .into_iter()
            .flat_map(|opaque| self.open[usize::from(opaque)].iter().map(move |&b| (b, opaque)))
            .collect()
    }

    /// For each block, how many of its 120 pairs of texels are equal.
    #[simd]
    pub(super) fn equal_pairs<S: Simd>(&self, s: S) -> Vec<i32> {
        let (mut counts, mut shelf) =
            (vec![0; self.blocks.len().next_multiple_of(MAX_LANES)], Shelf::default());
        for first in (0..self.blocks.len()).step_by(lanes::<S>()) {
            let block = self.load(s, &mut shelf, (first as u16..self.blocks.len() as u16).take(lanes::<S>()));
            let mut count = I::splat(s, 0);
            for a in 1..16 {
                for b in 0..a {
                    count.add_when(block[a].eq(block[b]), 1);
                }
            }
            count.store(&mut counts[first..]);
        }
        counts
    }

    /// Loads some blocks, one a lane. Spare lanes keep what `shelf` had.
    #[inline(always)]
    pub(super) fn load<S: Simd>(
        &self,
        s: S,
        shelf: &mut Shelf,
        blocks: impl Iterator<Item = u16>,
    ) -> BlockLanes<S> {
        for (lane, block) in blocks.enumerate() {
            shelf.put(lane, &self.blocks[usize::from(block)]);
        }
        shelf.load(s)
    }

    pub(super) fn propose(&mut self, block: u16, opaque: bool, candidate: Candidate) {
        let queue = &mut self.queues[usize::from(opaque)][usize::from(candidate.variant().0)];
        queue.push(Task { block, partition: candidate.partition() as u8 });
    }
}
