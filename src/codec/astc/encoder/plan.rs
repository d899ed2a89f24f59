//! The block modes of one footprint, with every part of their error estimates that does not depend on the texels.
//!
//! A plan is built when its footprint is first used, and all textures share it.

use super::candidate::Shape;
use super::loss::Bases;
use super::model::{ROUNDING_LEFT, STEPS_LOST};
use super::tour::{Reach, Tour};
use super::weights::Lattice;
use crate::runtime::codec::astc::footprint::Footprint;
use crate::runtime::codec::astc::mode::Mode;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::codec::astc::range::Range;
use crate::runtime::values::BlockSize;
use std::sync::OnceLock;

/// The format allows a block 18 endpoint values.
pub(super) const MAX_PAIRS: usize = 9;

/// A block mode has 11 bits. Not all of these numbers are valid, and some name the same mode.
const MODE_NUMBERS: u16 = 1 << 11;

/// A texel's weight is interpolated from up to four grid points, with shares in 16ths.
const WHOLE_SHARE: f32 = 16.0;

/// An interpolated weight is rounded to a 64th.
const WEIGHT_STEP: f32 = 1.0 / 64.0;

pub(super) struct Plan {
    pub footprint: &'static Footprint,
    pub lattices: Vec<Lattice>,
    pub bases: Bases,
    /// The modes with one plane and those with two, each with the number of its lattice.
    modes: [Vec<(Mode, usize)>; 2],
    /// Indexed by the number of planes and the number of partitions, each less one.
    menus: [[OnceLock<Vec<Item>>; MAX_PARTS]; 2],
    /// Indexed by the reach, and by the number of partitions less one.
    tours: [[OnceLock<Tour>; MAX_PARTS]; 3],
}

/// A block mode that a shape may take, with the quantization noise of its ranges.
pub(super) struct Item {
    pub mode: u16,
    pub lattice: usize,
    pub range: Range,
    /// The squared error that quantizing the weights adds to a texel, on a line of length 1.
    pub weight_noise: f32,
    /// The squared step of the endpoints' range, less the 1 that even the finest range has. There is an element for each
    /// number of pairs of endpoint values, from one pair for each partition up to the most that fit.
    pub color_noise: Vec<f32>,
}

impl Plan {
    pub(super) fn of(block: BlockSize) -> &'static Self {
        static ALL: [OnceLock<Plan>; BlockSize::ALL.len()] =
            [const { OnceLock::new() }; BlockSize::ALL.len()];
        ALL[block as usize].get_or_init(|| Self::new(Footprint::of(block)))
    }

    fn new(footprint: &'static Footprint) -> Self {
        let mut all: Vec<Mode> =
            (0..MODE_NUMBERS).filter_map(|number| Mode::new(number, footprint.size)).collect();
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

    /// The modes that are worth estimating for a `shape`, in the order of their lattices.
    pub(super) fn menu(&self, shape: Shape) -> &[Item] {
        self.menus[shape.planes() - 1][shape.parts() - 1].get_or_init(|| {
            let (modes, parts) = (&self.modes[shape.planes() - 1], shape.parts());
            // A mode is left out if the same grid has finer weights that still leave room for full RGB endpoints, which
            // are six values a partition. Full grids keep every range, since drawn art may fit a coarse one exactly.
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
        // Interpolation averages the noise of the grid points, which scales it by the sum of the squared shares. It also
        // rounds its result, which adds noise of its own.
        let shares = self
            .footprint
            .taps(mode.grid)
            .as_flattened()
            .iter()
            .map(|tap| f32::from(tap.share) / WHOLE_SHARE);
        let kept = shares.map(squares).sum::<f32>() / self.texels() as f32;
        let of_infill = if self.lattices[lattice].is_full() { 0.0 } else { squares(WEIGHT_STEP) };
        let steps = mode.range.count() as f32 - STEPS_LOST;
        let ranges = (parts..=MAX_PAIRS.min(4 * parts))
            .map_while(|pairs| mode.color_range(parts, pairs % parts != 0, 2 * pairs));
        Item {
            mode: number as u16,
            lattice,
            range: mode.range,
            // Uniform noise has a mean square of a twelfth of its squared step.
            weight_noise: (kept * ROUNDING_LEFT / squares(steps) + of_infill) / 12.0,
            color_noise: ranges.map(|range| squares(255.0 / (range.count() - 1) as f32) - 1.0).collect(),
        }
    }
}
