//! Fits each entry of both codebooks to all the blocks that use it. Sums are taken in the order of the blocks, so they do
//! not depend on the threads.

use super::model::{Model, UNCHOSEN};
use super::source::Source;
use super::space::{Palette, Space};
use super::target::{Target, best_selectors};
use crate::runtime::codec::etc1s::endpoint::{Endpoint, LAST_CODE, MODIFIERS};
use crate::runtime::simd::{Simd, each, simd, with_simd};
use rayon::prelude::*;

pub(super) fn refit(source: &Source, model: &mut Model) {
    let errors = with_simd!(s => sum_for_selectors(s, source, model));
    model.selectors.iter_mut().zip(&errors).for_each(|(entry, errors)| *entry = best_selectors(errors));
    let sums = with_simd!(s => sum_for_endpoints(s, source, model));
    model
        .endpoints
        .par_iter_mut()
        .zip(sums)
        .for_each(|(entry, sums)| *entry = sums.best_near(&source.space, *entry));
    model.tidy();
}

/// For each entry of selectors, the error of each selector at each texel.
#[simd]
fn sum_for_selectors<S: Simd>(s: S, source: &Source, model: &Model) -> Vec<[[f32; 16]; 4]> {
    let palettes: Vec<Palette> =
        model.endpoints.iter().map(|&endpoint| source.space.palette(endpoint)).collect();
    let mut sums = vec![[[0.0; 16]; 4]; model.selectors.len()];
    for slice in &source.slices {
        for block in slice.blocks.clone().filter(|&block| model.blocks[block].selectors != UNCHOSEN) {
            let (target, own) = (slice.target(s, &source.space, block), model.blocks[block]);
            let errors = target.texel_errors(s, &palettes[usize::from(own.endpoint)]);
            let sums = &mut sums[usize::from(own.selectors)];
            *sums = each!(k in 4 => each!(t in 16 => sums[k][t] + target.importance * errors[k][t]));
        }
    }
    sums
}

#[simd]
fn sum_for_endpoints<S: Simd>(s: S, source: &Source, model: &Model) -> Vec<Sums> {
    let mut sums = vec![Sums::default(); model.endpoints.len()];
    for slice in &source.slices {
        for block in slice.blocks.clone() {
            let own = model.blocks[block];
            let sums = &mut sums[usize::from(own.endpoint)];
            if let Some(&selectors) = model.selectors.get(usize::from(own.selectors)) {
                sums.add(&slice.target(s, &source.space, block), selectors, source.space.mean_weight);
            }
        }
    }
    sums
}

/// The error of some blocks, as a quadratic in the four colours of their palette.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// The factor of the product of each two colours.
    overlaps: [[f64; 4]; 4],
    /// For each axis and colour, minus half its own factor.
    pulls: [[f64; 4]; 3],
    /// Whether a block has limits, which any change might break.
    is_held: bool,
    /// Whether any block is not grey.
    has_hue: bool,
}

/// The moves of the search, as changes to the three channels and the table.
const MOVES: [[i8; 4]; 7] =
    [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 1, 1, 0], [0, 0, 0, 1], [1, 1, 1, 1], [1, 1, 1, -1]];

/// So many of those, from the first, change the hue.
const TINTING_MOVES: usize = 3;

impl Sums {
    #[inline(always)]
    fn add(&mut self, target: &Target, selectors: u32, mean_weight: f32) {
        let (classes, of_mean) = (target.classes(selectors), mean_weight - 1.0);
        let counts = each!(k in 4 => classes[k].0);
        let add = |sums: [f64; 4], parts: [f32; 4]| each!(k in 4 => sums[k] + f64::from(target.importance * parts[k]));
        self.overlaps = each!(k in 4 => {
            add(self.overlaps[k], each!(other in 4 => counts[k] * (f32::from(other == k) + of_mean / 16.0 * counts[other])))
        });
        self.pulls = each!(axis in 3 => {
            add(self.pulls[axis], each!(k in 4 => classes[k].1[axis] + of_mean * counts[k] * target.mean[axis]))
        });
        self.is_held |= target.limits.is_some();
        self.has_hue |= !target.is_grey();
    }

    fn error(&self, space: &Space, endpoint: Endpoint) -> f64 {
        let colors = endpoint.palette().map(|color| space.map(color.map(f32::from)));
        let of_axis = |axis: usize| {
            let values = colors.map(|color| f64::from(color[axis]));
            let factor = |k: usize| (0..4).map(|other| self.overlaps[k][other] * values[other]).sum::<f64>();
            (0..4).map(|k| values[k] * (factor(k) - 2.0 * self.pulls[axis][k])).sum::<f64>()
        };
        (0..3).map(of_axis).sum()
    }

    /// Goes downhill from an endpoint, until no move helps.
    fn best_near(&self, space: &Space, start: Endpoint) -> Endpoint {
        if self.is_held {
            return start;
        }
        let mut best = (self.error(space, start), start);
        let stays_grey = !self.has_hue && start.color == [start.color[0]; 3];
        let moves = &MOVES[if stays_grey { TINTING_MOVES } else { 0 }..];
        loop {
            let from = best.1;
            for endpoint in
                moves.iter().flat_map(|&changes| [1, -1].map(|sign| moved(from, changes, sign))).flatten()
            {
                let error = self.error(space, endpoint);
                best = if error < best.0 { (error, endpoint) } else { best };
            }
            if best.1 == from {
                return from;
            }
        }
    }
}

/// An endpoint after a move, unless that leaves the tables. A channel stops at its ends.
fn moved(from: Endpoint, changes: [i8; 4], sign: i8) -> Option<Endpoint> {
    let table = from
        .table
        .checked_add_signed(sign * changes[3])
        .filter(|&table| usize::from(table) < MODIFIERS.len())?;
    Some(Endpoint {
        color: each!(c in 3 => from.color[c].saturating_add_signed(sign * changes[c]).min(LAST_CODE)),
        table,
    })
}
