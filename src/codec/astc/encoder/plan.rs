//! What the search may choose from in one footprint, with all that does not depend on the texels worked out.

use super::candidate::Shape;
use super::loss::Bases;
use super::tour::{Reach, Tour};
use super::weights::Lattice;
use crate::runtime::codec::astc::footprint::Footprint;
use crate::runtime::codec::astc::mode::Mode;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::codec::astc::range::Range;
use crate::runtime::values::BlockSize;
use std::sync::OnceLock;

/// The most pairs of colour values in a block.
pub(super) const MAX_PAIRS: usize = 9;

/// The share of an even rounding error that is left when the points make up for each other.
const ROUNDING_LEFT: f32 = 0.85;

pub(super) struct Plan {
    pub footprint: &'static Footprint,
    pub lattices: Vec<Lattice>,
    pub bases: Bases,
    /// For one plane and for two: each mode, and the number of its lattice.
    modes: [Vec<(Mode, usize)>; 2],
    /// By planes and by partitions, each less one.
    menus: [[OnceLock<Vec<Item>>; MAX_PARTS]; 2],
    /// By reach, and by partitions less one.
    tours: [[OnceLock<Tour>; MAX_PARTS]; 3],
}

/// A mode on the menu of some shapes.
pub(super) struct Item {
    pub mode: u16,
    pub lattice: usize,
    pub range: Range,
    /// What rounding the weights adds to a texel's squared error, over the squared length of its line.
    pub weight_noise: f32,
    /// For each number of pairs of colour values, from one a partition up to the most that fit: the square of their
    /// range's step, less the 1 that the finest has.
    pub color_noise: Vec<f32>,
}

impl Plan {
    pub(super) fn of(block: BlockSize) -> &'static Self {
        static ALL: [OnceLock<Plan>; BlockSize::ALL.len()] =
            [const { OnceLock::new() }; BlockSize::ALL.len()];
        ALL[block as usize].get_or_init(|| Self::new(Footprint::of(block)))
    }

    fn new(footprint: &'static Footprint) -> Self {
        let mut all: Vec<Mode> = (0..2048).filter_map(|number| Mode::new(number, footprint.size)).collect();
        let key = |mode: &Mode| (mode.grid.width, mode.grid.height, mode.planes, mode.range);
        all.sort_by_key(key);
        all.dedup_by_key(|mode| key(mode));
        let (mut lattices, mut modes) = (Vec::new(), [Vec::new(), Vec::new()]);
        for same_grid in all.chunk_by(|a, b| a.grid == b.grid) {
            same_grid.iter().for_each(|&mode| modes[mode.planes - 1].push((mode, lattices.len())));
            lattices.push(Lattice::new(same_grid[0].grid, footprint.taps(same_grid[0].grid)));
        }
        let bases = Bases::new(footprint.size);
        Self { footprint, lattices, bases, modes, menus: Default::default(), tours: Default::default() }
    }

    pub(super) fn texels(&self) -> usize {
        self.footprint.size.texels()
    }

    /// A mode, and the number of its lattice.
    pub(super) fn mode(&self, shape: Shape, mode: u16) -> (Mode, usize) {
        self.modes[shape.planes() - 1][usize::from(mode)]
    }

    pub(super) fn tour(&self, parts: usize, reach: Reach) -> &Tour {
        self.tours[reach as usize][parts - 1].get_or_init(|| Tour::new(self.footprint, parts, reach))
    }

    /// The modes that are worth a thought, in the order of their lattices.
    pub(super) fn menu(&self, shape: Shape) -> &[Item] {
        self.menus[shape.planes() - 1][shape.parts() - 1].get_or_init(|| {
            let (modes, parts) = (&self.modes[shape.planes() - 1], shape.parts());
            // Finer weights that cost the colours nothing are better, but for drawn art on a full grid.
            let is_outdone = |number: usize| {
                let (lattice, finer) = (modes[number].1, modes.get(number + 1));
                let is_free = |mode: Mode| mode.color_range(parts, false, 6 * parts) == Some(Range::FINEST);
                finer.is_some_and(|&(mode, other)| other == lattice && is_free(mode))
                    && !self.lattices[lattice].is_full()
            };
            let items = (0..modes.len()).filter(|&number| !is_outdone(number));
            items
                .map(|number| self.item(number, modes[number], parts))
                .filter(|item| !item.color_noise.is_empty())
                .collect()
        })
    }

    fn item(&self, number: usize, (mode, lattice): (Mode, usize), parts: usize) -> Item {
        let squares = |value: f32| value * value;
        // Between its points, a grid averages their rounding. Its own rounding, to 64ths, comes on top.
        let shares =
            self.footprint.taps(mode.grid).as_flattened().iter().map(|tap| f32::from(tap.share) / 16.0);
        let kept = shares.map(squares).sum::<f32>() / self.texels() as f32;
        let of_infill = if self.lattices[lattice].is_full() { 0.0 } else { squares(1.0 / 64.0) };
        // The outermost texels lie a third of a step or so beyond the outermost values.
        let steps = mode.range.count() as f32 - 0.35;
        let ranges = (parts..=MAX_PAIRS.min(4 * parts))
            .map_while(|pairs| mode.color_range(parts, pairs % parts != 0, 2 * pairs));
        Item {
            mode: number as u16,
            lattice,
            range: mode.range,
            weight_noise: (kept * ROUNDING_LEFT / squares(steps) + of_infill) / 12.0,
            color_noise: ranges.map(|range| squares(255.0 / (range.count() - 1) as f32) - 1.0).collect(),
        }
    }
}
