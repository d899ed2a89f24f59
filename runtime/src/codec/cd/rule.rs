//! The neighbour rule: which nodes a block may use.
//!
//! Cell (x, y) of the block in column `c` and row `r` is node (c + x, r + y). Cells are numbered `3 * y + x`,
//! and a texel's index counts through its block's cells in that order. The grid of nodes reaches as far
//! beyond the blocks as the cells do, so a block at the edge is like any other.

use crate::image::Size;
use crate::simd::set_bits;
use crate::values::Pattern;

const NODAL: u16 = 0b000_011_011;
const ALL_BUT_A_CORNER: u16 = 0b011_111_111;

/// What the selector of an adaptive `cd` block chooses from.
const ADAPTIVE_4: [u16; 8] = [
    0b000_011_011,
    0b000_110_110,
    0b011_011_000,
    0b110_110_000,
    0b000_111_010,
    0b010_111_000,
    0b010_011_010,
    0b010_110_010,
];

/// What the selector of an adaptive `cd8` block chooses from: all cells but one of the outer eight.
const ADAPTIVE_8: [u16; 8] = [0x0ff, 0x17f, 0x1bf, 0x1df, 0x1f7, 0x1fb, 0x1fd, 0x1fe];

#[derive(Clone, Debug)]
pub struct Rule {
    /// The mask of cells for each value of a block's selector.
    pub patterns: Vec<u16>,
    /// The position of each cell that any pattern has, in order.
    pub cells: Vec<(usize, usize)>,
    /// The largest x and y of a cell.
    pub reach: (usize, usize),
    /// The factors `(a, b)` for which `(a * x + b * y) % palette` tells most of a block's nodes apart. It is `None` if
    /// a 2x2 chessboard does as well.
    tiling: Option<(usize, usize)>,
}

impl Rule {
    /// The rule for palettes of 4 or 8 colours. A fixed `pattern` has that many cells.
    pub fn new(palette: usize, pattern: Option<Pattern>) -> Self {
        let patterns = match (pattern.map(Pattern::cells), palette) {
            (None, 4) => vec![NODAL],
            (None, _) => vec![ALL_BUT_A_CORNER],
            (Some(None), 4) => ADAPTIVE_4.to_vec(),
            (Some(None), _) => ADAPTIVE_8.to_vec(),
            (Some(Some(mask)), _) => vec![moved_to_corner(mask)],
        };
        let cells: Vec<_> = positions(patterns.iter().fold(0, |all, mask| all | mask)).collect();
        let reach = cells.iter().fold((0, 0), |(w, h), &(x, y)| (x.max(w), y.max(h)));
        let mut rule = Self { patterns, cells, reach, tiling: None };
        let mut best = (rule.distinct_phases(), None);
        for step in 0..palette * palette {
            rule.tiling = Some((step % palette, step / palette));
            if rule.distinct_phases() > best.0 {
                best = (rule.distinct_phases(), rule.tiling);
            }
        }
        Self { tiling: best.1, ..rule }
    }

    pub fn palette(&self) -> usize {
        self.patterns[0].count_ones() as usize
    }

    pub fn is_adaptive(&self) -> bool {
        self.patterns.len() > 1
    }

    /// The size of the grid of nodes.
    pub fn grid(&self, size: Size) -> Size {
        Size { width: size.columns() + self.reach.0, height: size.rows() + self.reach.1 }
    }

    /// The nodes of a block's palette, in index order, as positions in the grid's rows laid end to end.
    #[inline(always)]
    pub fn nodes(&self, grid: Size, column: usize, row: usize, selector: u8) -> impl Iterator<Item = usize> {
        positions(self.patterns[usize::from(selector)]).map(move |(x, y)| (row + y) * grid.width + column + x)
    }

    /// The blocks that have `node` as one of their cells, each with the cell's bit in a pattern.
    pub fn blocks(&self, size: Size, node: usize) -> impl Iterator<Item = (usize, u16)> {
        let width = self.grid(size).width;
        self.cells.iter().filter_map(move |&(x, y)| {
            let (column, row) = ((node % width).checked_sub(x)?, (node / width).checked_sub(y)?);
            (column < size.columns() && row < size.rows())
                .then(|| (row * size.columns() + column, 1 << (3 * y + x)))
        })
    }

    /// Colours the nodes with numbers below the palette's size, so that those of one block differ: the
    /// paper's chessboard, for any pattern that tiles the plane.
    pub fn phase(&self, x: usize, y: usize) -> usize {
        match self.tiling {
            Some((a, b)) => (a * x + b * y) % self.palette(),
            None => x % 2 + y % 2 * 2,
        }
    }

    /// How many phases the nodes of a block have under selector 0.
    pub fn distinct_phases(&self) -> usize {
        positions(self.patterns[0]).fold(0u8, |seen, (x, y)| seen | 1 << self.phase(x, y)).count_ones()
            as usize
    }
}

#[inline(always)]
pub fn positions(mask: u16) -> impl Iterator<Item = (usize, usize)> {
    set_bits(mask.into()).map(|cell| (cell % 3, cell / 3))
}

/// Patterns that differ by a shift are the same format, so all are stored at the top left.
fn moved_to_corner(mut mask: u16) -> u16 {
    while mask & 0b000_000_111 == 0 {
        mask >>= 3;
    }
    while mask & 0b001_001_001 == 0 {
        mask >>= 1;
    }
    mask
}
