//! The nodes of one surface, and their weighted least-squares fit.
//!
//! Blocks pull on the four nodes of their cell by what they miss. The normal equations couple a node to its eight
//! neighbours, and Gauss-Seidel sweeps solve them. Rounding within the sweeps lets each node make up for the others.

use super::lattice::{Lattice, to_float};
use crate::codec::rounding::rounded;
use crate::runtime::codec::avq::axes::NODE_ONE;
use crate::runtime::codec::avq::geometry::Geometry;
use crate::runtime::image::Size;
use crate::runtime::simd::each;

/// Holds a node that no block has a use for where it is.
const INERTIA: f32 = 1e-4;

/// One block's terms of the normal equations.
#[derive(Clone, Copy, Default)]
pub(super) struct Pull {
    /// On each corner.
    pub forces: [[f32; 4]; 4],
    /// How much the weights of a node overlap its own and its neighbour's, along each axis.
    pub across: [f32; 3],
    pub down: [f32; 3],
}

/// One node's row of the normal equations.
#[derive(Clone, Copy, Default)]
struct Equation {
    force: [f32; 4],
    own: f32,
    right: f32,
    below: f32,
    /// Between the ends of either diagonal of the cell to its lower right.
    diagonal: f32,
}

pub(super) struct Nodes {
    geometry: Geometry,
    grid: Size,
    /// For each column of blocks the weights of its right nodes, and for each row those of its lower ones.
    weights: [Vec<[i32; 4]>; 2],
    /// In units of 1 / [`NODE_ONE`].
    colors: Vec<[i32; 4]>,
    /// Empty between fits.
    equations: Vec<Equation>,
}

impl Nodes {
    /// Nodes for a surface of `size`, of the `color` at each one's column and row of texels.
    pub(super) fn new(geometry: Geometry, size: Size, color: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        let grid = geometry.grid(size);
        let at = |node: usize| {
            let [x, y] = [node % grid.width, node / grid.width].map(|cell| cell << geometry.grid_shift);
            color(x.min(size.width - 1), y.min(size.height - 1))
                .map(|value| i32::from(value) * NODE_ONE as i32)
        };
        let weights = [size.width, size.height].map(|side| {
            (0..side.div_ceil(4)).map(|block| each!(i in 4 => geometry.weight(4 * block + i, side))).collect()
        });
        Self { geometry, grid, weights, colors: (0..grid.texels()).map(at).collect(), equations: Vec::new() }
    }

    pub(super) fn colors(&self) -> &[[i32; 4]] {
        &self.colors
    }

    /// The numbers of the four nodes of a block.
    #[inline(always)]
    fn corners(&self, column: usize, row: usize) -> [usize; 4] {
        let (shift, width) = (self.geometry.grid_shift, self.grid.width);
        let first = ((4 * row) >> shift) * width + ((4 * column) >> shift);
        [first, first + 1, first + width, first + width + 1]
    }

    /// Bit 0 of a node's set says whether its column is odd, and bit 1 whether its row is.
    fn set_of(&self, node: usize) -> usize {
        node % self.grid.width % 2 + node / self.grid.width % 2 * 2
    }

    /// The one node of a block that is of a `set`.
    pub(super) fn corner_in_set(&self, column: usize, row: usize, set: usize) -> usize {
        let corners = self.corners(column, row);
        corners[self.set_of(corners[0]) ^ set]
    }

    /// Gives each node of a `set` the colour that `change` makes of its number and its colour.
    pub(super) fn change_set(&mut self, set: usize, mut change: impl FnMut(usize, [i32; 4]) -> [i32; 4]) {
        for node in 0..self.colors.len() {
            if self.set_of(node) == set {
                self.colors[node] = change(node, self.colors[node]);
            }
        }
    }

    /// Copies the colours of a block's four nodes to `corners`.
    #[inline(always)]
    pub(super) fn copy_corners(&self, column: usize, row: usize, corners: &mut [[i32; 4]; 4]) {
        let [upper, _, lower, _] = self.corners(column, row);
        corners[..2].copy_from_slice(&self.colors[upper..][..2]);
        corners[2..].copy_from_slice(&self.colors[lower..][..2]);
    }

    /// The weights of a block's right nodes at each of its columns, and those of its lower nodes at each row.
    #[inline(always)]
    pub(super) fn weights(&self, column: usize, row: usize) -> ([i32; 4], [i32; 4]) {
        (self.weights[0][column], self.weights[1][row])
    }

    pub(super) fn add(&mut self, column: usize, row: usize, pull: &Pull) {
        self.equations.resize(self.colors.len(), Equation::default());
        for (i, node) in self.corners(column, row).into_iter().enumerate() {
            let (equation, x, y) = (&mut self.equations[node], i % 2, i / 2);
            equation.force = each!(c in 4 => equation.force[c] + pull.forces[i][c]);
            equation.own += pull.across[2 * x] * pull.down[2 * y];
            equation.right += if x == 0 { pull.across[1] * pull.down[2 * y] } else { 0.0 };
            equation.below += if y == 0 { pull.across[2 * x] * pull.down[1] } else { 0.0 };
            equation.diagonal += if i == 0 { pull.across[1] * pull.down[1] } else { 0.0 };
        }
    }

    /// Moves the nodes as they have been pulled. A few sweeps do not round them, and then so many `rounded_sweeps` put
    /// them onto the `lattice`.
    pub(super) fn fit(&mut self, lattice: &Lattice, rounded_sweeps: usize) {
        const FREE_SWEEPS: usize = 3;
        let (mut equations, width) = (std::mem::take(&mut self.equations), self.grid.width);
        equations.resize(self.colors.len(), Equation::default());
        for lattice in
            [None; FREE_SWEEPS].into_iter().chain(std::iter::repeat_n(Some(lattice), rounded_sweeps))
        {
            // A node must wait for its neighbour's move. Taking every second one lets the processor work on several at once.
            for row in (0..self.colors.len()).step_by(width) {
                for column in (0..width).step_by(2).chain((1..width).step_by(2)) {
                    self.relax(&mut equations, row + column, lattice);
                }
            }
        }
    }

    /// Moves one node to where its force is least, and updates the forces for that.
    #[inline(always)]
    fn relax(&mut self, equations: &mut [Equation], node: usize, lattice: Option<&Lattice>) {
        let (Equation { force, own, right, below, diagonal }, old) = (equations[node], self.colors[node]);
        let give = 1.0 / (own + INERTIA);
        let wanted = each!(c in 4 => (to_float(old)[c] + force[c] * give).clamp(-128.0, 383.0));
        let new = match lattice {
            Some(lattice) => lattice.nearest(wanted),
            None => each!(c in 4 => rounded(wanted[c] * NODE_ONE)),
        };
        if new == old {
            return;
        }
        self.colors[node] = new;
        let (moved, width) = (to_float(each!(c in 4 => new[c] - old[c])), self.grid.width);
        // Couplings across the end of a row are zero, so a neighbour's number may run over it.
        let before = |distance: usize| {
            node.checked_sub(distance).map_or(Equation::default(), |other| equations[other])
        };
        let (left, above) = (before(1), before(width));
        let couplings = [
            (node.wrapping_sub(width + 1), before(width + 1).diagonal),
            (node.wrapping_sub(width), above.below),
            (node.wrapping_sub(width - 1), above.diagonal),
            (node.wrapping_sub(1), left.right),
            (node, own),
            (node + 1, right),
            (node + width - 1, left.diagonal),
            (node + width, below),
            (node + width + 1, diagonal),
        ];
        for (other, coupling) in couplings {
            if let Some(Equation { force, .. }) = equations.get_mut(other) {
                *force = each!(c in 4 => force[c] - moved[c] * coupling);
            }
        }
    }
}
