//! The nodes of one surface, and their least-squares fit.
//!
//! Bilinear weights are separable and the axes are orthogonal, so each field is a plane of its own whose
//! normal equations couple a node to its eight neighbours. Gauss-Seidel sweeps solve them. Rounding within
//! the sweeps lets each node make up for the rounding of the others.

use crate::runtime::image::Size;
use crate::runtime::simd::{MAX_LANES, with_simd};
use rayon::prelude::*;

/// A texel's weight for the right or lower nodes of its block, by its column or row.
pub(super) const WEIGHTS: [f32; 4] = [0.125, 0.375, 0.625, 0.875];

/// Over one block's span: the sum of a node's squared weights, and of its weights times its neighbour's.
const OWN: f32 = 84.0 / 64.0;
const SHARED: f32 = 44.0 / 64.0;

/// One field of every node, row by row. A row has a zero before it, and zeros after it for a whole vector.
pub(super) type Plane = Vec<f32>;

/// For one row of blocks and each field: the weighted sums of targets for the nodes above, then below.
pub(super) type Sums = Vec<[Vec<f32>; 2]>;

pub(super) struct Nodes {
    size: Size,
    planes: Vec<Plane>,
}

/// The length of a padded row of nodes.
pub(super) fn stride(size: Size) -> usize {
    size.columns() + MAX_LANES + 2
}

impl Nodes {
    pub(super) fn new(size: Size, fields: usize) -> Self {
        Self { size, planes: vec![vec![0.0; (size.rows() + 3) * stride(size)]; fields] }
    }

    /// One field of a row of nodes, from column 0 on.
    #[inline(always)]
    pub(super) fn row(&self, field: usize, y: usize) -> &[f32] {
        &self.planes[field][(y + 1) * stride(self.size) + 1..]
    }

    pub(super) fn get(&self, x: usize, y: usize) -> [f32; 4] {
        std::array::from_fn(|field| if field < self.planes.len() { self.row(field, y)[x] } else { 0.0 })
    }

    pub(super) fn set(&mut self, x: usize, y: usize, fields: [f32; 4]) {
        let place = (y + 1) * stride(self.size) + 1 + x;
        self.planes.iter_mut().zip(fields).for_each(|(plane, value)| plane[place] = value);
    }

    pub(super) fn map(&mut self, change: impl Fn([f32; 4]) -> [f32; 4]) {
        let size = self.size;
        for (x, y) in (0..=size.rows()).flat_map(|y| (0..=size.columns()).map(move |x| (x, y))) {
            self.set(x, y, change(self.get(x, y)));
        }
    }

    /// Fits the nodes to `sums`: some sweeps freely, then some with each field a whole number up to its limit.
    pub(super) fn fit(&mut self, sums: &[Sums], free_sweeps: usize, rounded_sweeps: usize, limits: [f32; 4]) {
        let size = self.size;
        self.planes.par_iter_mut().enumerate().for_each(|(field, plane)| {
            for sweep in 0..free_sweeps + rounded_sweeps {
                let limit = (sweep >= free_sweeps).then_some(limits[field]);
                with_simd!(_s => sweep_plane(plane, size, sums, field, limit));
            }
        });
    }
}

#[inline(always)]
fn sweep_plane(plane: &mut [f32], size: Size, sums: &[Sums], field: usize, limit: Option<f32>) {
    let (stride, count) = (stride(size), size.columns() + 1);
    let own = |i: usize, last: usize| if i == 0 || i == last { OWN } else { 2.0 * OWN };
    let diagonal: Vec<f32> = (0..count).map(|x| own(x, count - 1)).collect();
    let (zeros, mut vertical) = (vec![0.0; count], vec![0.0; count + 2]);
    let (mut wanted, mut solved) = (zeros.clone(), zeros.clone());
    for y in 0..=size.rows() {
        let (above, rest) = plane[y * stride..].split_at_mut(stride);
        let (row, below) = rest.split_at_mut(stride);
        let (above, row, below) = (&above[..count + 2], &mut row[..count + 2], &below[..count + 2]);
        let from_below = &sums.get(y).map_or(&zeros, |sums| &sums[field][0])[..count];
        let from_above = &sums.get(y.wrapping_sub(1)).map_or(&zeros, |sums| &sums[field][1])[..count];
        for x in 0..count + 2 {
            vertical[x] = (above[x] + below[x]) * SHARED;
        }
        let scale = 1.0 / own(y, size.rows());
        for x in 0..count {
            let others = vertical[x + 1] * diagonal[x] + (vertical[x] + vertical[x + 2]) * SHARED;
            wanted[x] = (from_above[x] + from_below[x] - others) * scale;
        }
        // Even columns, then odd ones. Solving all and keeping half is what vectorises.
        for parity in 0..2 {
            for x in 0..count {
                let value = (wanted[x] - (row[x] + row[x + 2]) * SHARED) / diagonal[x];
                let value = limit.map_or(value, |limit| value.max(0.0).min(limit).round_ties_even());
                solved[x] = if x % 2 == parity { value } else { row[x + 1] };
            }
            row[1..=count].copy_from_slice(&solved);
        }
    }
}
