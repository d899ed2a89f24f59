//! Whether a transcoder to BC1 may take a block's own line, or its own indices, in place of a search.

use crate::codec::bc1::FOUR;
use crate::codec::line::{Effort, Problem};
use crate::runtime::codec::blocks::Shelf;
use crate::runtime::codec::uastc::block::Fields;
use crate::runtime::simd::{F, I, MAX_LANES, Simd, each};

/// A short cut is offered if its error is at most so many times that of a search, which is a loss of 0.1 dB.
const TOLERANCE: f32 = 1.025;

/// The first line of a block a lane, as BC1 would take it.
#[derive(Default)]
pub(super) struct Lines {
    /// Each is little-endian RGBA.
    ends: [[i32; MAX_LANES]; 2],
    /// For each texel, its weight to the nearest third.
    thirds: Shelf,
}

impl Lines {
    #[inline(always)]
    pub(super) fn put(&mut self, lane: usize, fields: &Fields) {
        let weights = fields.mode.weights();
        self.thirds.put(
            lane,
            &each!(t in 16 => [(3 * weights[usize::from(fields.indices[0][t])] + 32) / 64, 0, 0, 0]),
        );
        for end in 0..2 {
            self.ends[end][lane] = i32::from_le_bytes(fields.ends[0][end]);
        }
    }
}

/// For the endpoints with the indices, and for the indices alone: 1 in the lanes where they will do.
#[inline(always)]
pub(super) fn search<S: Simd>(s: S, texels: &[[F<S>; 3]; 16], lines: &Lines) -> [I<S>; 2] {
    let problem =
        Problem::<S, 1, 3> { texels, subsets: I::splat(s, 0), grid: &FOUR, zeros: None, weighting: None };
    let limit = problem.solve(s, Effort::LEAST).errors[0] * TOLERANCE;
    let thirds = lines.thirds.load(s);
    let indices = each!(t in 16 => thirds[t].float());
    let own = each!(end in 2 => FOUR.nearest(&each!(c in 3 => I::load(s, &lines.ends[end]).byte(c).float())));
    let ends = [own, problem.ends_for(&indices)];
    each!(way in 2 => I::splat(s, 0).when(problem.error_with(&ends[way], &indices).gt(limit), 1))
}
