//! A run of blocks being encoded, with the best fit of each so far.
//!
//! Candidates are queued by mode and fitted a whole vector at a time, whichever blocks they belong to.

use super::candidate::Candidate;
use crate::options::Metric;
use crate::runtime::codec::blocks::{BlockLanes, Shelf};
use crate::runtime::codec::uastc::block::{Fields, SolidHints, pack_solid};
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::Simd;
use crate::runtime::values::AlphaMode;
use std::ops::Range;

/// A block of the run, and what to fit to it.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub block: usize,
    pub candidate: Candidate,
}

/// The best fit of one block.
#[derive(Clone, Copy)]
pub(super) struct Fitted {
    /// Its error, with its mode's handicap.
    pub cost: f32,
    pub candidate: Candidate,
    pub fields: Fields,
}

pub(super) struct Run {
    pub texels: Vec<[Texel; 16]>,
    /// The blocks that are not of one colour: those with alpha, then the opaque ones.
    pub open: [Vec<usize>; 2],
    /// Whether every texel of alpha 0 must decode so, or only those of a wholly transparent block.
    pub keep_zeros: bool,
    pub metric: Metric,
    /// `None` for a block of one colour.
    pub best: Vec<Option<Fitted>>,
    /// One for each number of a mode and each channel that may have a second plane.
    pub queues: Vec<Vec<Task>>,
}

impl Run {
    pub(super) fn new(image: &Image, numbers: Range<usize>, alpha: AlphaMode, metric: Metric) -> Self {
        let columns = image.size().columns();
        let texels: Vec<_> = numbers.map(|number| image.block(number % columns, number / columns)).collect();
        let mut open: [Vec<usize>; 2] = Default::default();
        for (block, own) in texels.iter().enumerate().filter(|(_, own)| **own != [own[0]; 16]) {
            open[usize::from(own.iter().all(|texel| texel[3] == 255))].push(block);
        }
        let (best, queues) = (vec![None; texels.len()], vec![Vec::new(); 4 * 19]);
        Self { texels, open, keep_zeros: alpha != AlphaMode::Data, metric, best, queues }
    }

    /// Loads some blocks, one a lane. Spare lanes keep what `shelf` had.
    #[inline(always)]
    pub(super) fn load<S: Simd>(
        &self,
        s: S,
        shelf: &mut Shelf,
        blocks: impl Iterator<Item = usize>,
    ) -> BlockLanes<S> {
        for (lane, block) in blocks.enumerate() {
            shelf.put(lane, &self.texels[block]);
        }
        shelf.load(s)
    }

    pub(super) fn propose(&mut self, block: usize, candidate: Candidate) {
        self.queues[4 * candidate.mode().number + candidate.apart().unwrap_or(0)]
            .push(Task { block, candidate });
    }

    /// The cost of a block's best fit so far.
    pub(super) fn cost(&self, block: usize) -> f32 {
        self.best[block].as_ref().map_or(f32::INFINITY, |best| best.cost)
    }

    /// A block's bits, without its hints.
    pub(super) fn packed(&self, block: usize) -> u128 {
        match self.best[block] {
            Some(best) => best.fields.pack(),
            None => pack_solid(self.texels[block][0], SolidHints::default()),
        }
    }
}
