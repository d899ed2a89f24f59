//! The tables of one block size, each made when it is first needed.

use super::grid::{self, Tap};
use super::partitions::{MAX_PARTS, Pattern, SEEDS};
use crate::image::Size;
use crate::values::BlockSize;
use std::sync::OnceLock;

pub const MAX_SIDE: usize = 12;

pub struct Footprint {
    pub size: Size,
    /// The infill of each weight grid, indexed by the grid's height and width, each less one.
    taps: [[OnceLock<Vec<[Tap; 4]>>; MAX_SIDE]; MAX_SIDE],
    /// The partition patterns, indexed by the number of partitions less one.
    patterns: [OnceLock<Vec<Pattern>>; MAX_PARTS],
}

impl Footprint {
    pub fn of(block: BlockSize) -> &'static Self {
        static ALL: [OnceLock<Box<Footprint>>; BlockSize::ALL.len()] =
            [const { OnceLock::new() }; BlockSize::ALL.len()];
        let size = Size::new(block.width(), block.height());
        ALL[block as usize]
            .get_or_init(|| Box::new(Self { size, taps: Default::default(), patterns: Default::default() }))
    }

    pub fn taps(&self, grid: Size) -> &[[Tap; 4]] {
        self.taps[grid.height - 1][grid.width - 1].get_or_init(|| grid::taps(self.size, grid))
    }

    /// The patterns of `parts` partitions, indexed by seed. A single partition has only the seed 0.
    pub fn patterns(&self, parts: usize) -> &[Pattern] {
        let seeds = if parts == 1 { 1 } else { SEEDS };
        self.patterns[parts - 1]
            .get_or_init(|| (0..seeds).map(|seed| Pattern::new(self.size, parts, seed)).collect())
    }
}
