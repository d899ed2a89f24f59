//! Block modes: the size of the grid of weights, their range, and the number of planes.

use super::range::Range;
use crate::image::Size;

pub const MAX_WEIGHTS: usize = 64;

/// The block modes with a grid of 4x4 and one plane, for weights of 1 to 5 bits.
pub(in crate::codec) const MODES_OF_4X4: [u16; 5] = [65, 66, 83, 578, 595];

/// The bit of a block mode that gives it two planes.
pub(in crate::codec) const TWO_PLANES: u16 = 1 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    /// A block's lowest eleven bits.
    pub number: u16,
    pub grid: Size,
    pub range: Range,
    /// With two, one channel has weights of its own.
    pub planes: usize,
}

impl Mode {
    /// `None` if the number is reserved, or the mode is illegal in this footprint.
    pub fn new(number: u16, footprint: Size) -> Option<Self> {
        let field = |lowest: u32, bits: u32| usize::from(number >> lowest) & ((1 << bits) - 1);
        let (a, b, is_short_form) = (field(5, 2), field(7, 2), field(0, 2) == 0);
        let (mut is_fine, mut planes) = (field(9, 1), 1 + field(10, 1));
        let (width, height) = match (is_short_form, field(2, 2), b) {
            (false, 0, _) => (b + 4, a + 2),
            (false, 1, _) => (b + 8, a + 2),
            (false, 2, _) => (a + 2, b + 8),
            (false, _, 0 | 1) => (a + 2, b + 6),
            (false, ..) => (b, a + 2),
            (true, 0, _) => return None,
            (true, _, 0) => (12, a + 2),
            (true, _, 1) => (a + 2, 12),
            (true, _, 2) => {
                (is_fine, planes) = (0, 1);
                (a + 6, field(9, 2) + 6)
            }
            (true, ..) => *[(6, 10), (10, 6)].get(a)?,
        };
        let coarse = field(if is_short_form { 2 } else { 0 }, 2) << 1 | field(4, 1);
        let range = Range((coarse - 2 + 6 * is_fine) as u8);
        let mode = Self { number, grid: Size { width, height }, range, planes };
        let fits = width <= footprint.width && height <= footprint.height && mode.weights() <= MAX_WEIGHTS;
        (fits && (24..=96).contains(&mode.weight_bits())).then_some(mode)
    }

    pub fn weights(self) -> usize {
        self.grid.texels() * self.planes
    }

    pub(super) fn weight_bits(self) -> usize {
        self.range.bits(self.weights())
    }

    /// The range of so many colour `values` of so many partitions, which follows from the bits that are left.
    /// Partitions that are `mixed` each name their own endpoint mode.
    pub fn color_range(self, parts: usize, mixed: bool, values: usize) -> Option<Range> {
        let header = match parts {
            1 => 17,
            _ if mixed => 25 + 3 * parts,
            _ => 29,
        };
        let left = 128_usize.checked_sub(header + 2 * (self.planes - 1) + self.weight_bits())?;
        Range::of_colors(values, left).filter(|_| parts < 4 || self.planes == 1)
    }
}
