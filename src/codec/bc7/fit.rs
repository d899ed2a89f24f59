//! Fits the candidates of one variant: sets each mode's channels and precision up for the line fitter.

use super::candidate::{Candidate, Variant};
use super::run::{Run, Task};
use crate::codec::line::{Effort, Grid, Problem};
use crate::codec::reading::{channels, texel_flags};
use crate::codec::weighting::Weighting;
use crate::options::Metric;
use crate::runtime::codec::bc7::layout::{Fields, MODES};
use crate::runtime::codec::blocks::{BlockLanes, Shelf};
use crate::runtime::codec::bptc::{Parity, partition};
use crate::runtime::simd::{F, I, MAX_LANES, Simd, each, lanes, simd, with_simd};

/// The fields of a block a lane.
struct Lanes<S: Simd> {
    error: F<S>,
    ends: [[I<S>; 2]; 3],
    /// Each set of indices, in two halves of eight nibbles.
    indices: [[I<S>; 2]; 2],
}

/// What the lines of one vector's worth of blocks have in common.
struct Setup<'a, S: Simd> {
    block: &'a BlockLanes<S>,
    subsets: I<S>,
    /// The texels whose alpha must decode to 0.
    zeros: Option<I<S>>,
    metric: Metric,
    effort: Effort,
}

impl Run {
    /// Fits every candidate that has been proposed, and keeps those that are better.
    pub(super) fn fit_proposals(&mut self, effort: Effort) {
        let mut queues = std::mem::take(&mut self.queues);
        for (opaque, queues) in [false, true].into_iter().zip(&mut queues) {
            for (variant, tasks) in Variant::all().zip(queues).filter(|(_, tasks)| !tasks.is_empty()) {
                with_simd!(s => fit(s, self, variant, opaque, tasks, effort));
                tasks.clear();
            }
        }
        self.queues = queues;
    }
}

#[simd]
fn fit<S: Simd>(s: S, run: &mut Run, variant: Variant, opaque: bool, tasks: &[Task], effort: Effort) {
    let mut shelf = Shelf::default();
    for tasks in tasks.chunks(lanes::<S>()) {
        let block = run.load(s, &mut shelf, tasks.iter().map(|task| task.block));
        let mut shapes = [0; MAX_LANES];
        for (shape, task) in shapes.iter_mut().zip(tasks) {
            *shape = partition(MODES[variant.mode()].subsets, task.partition.into()).0 as i32;
        }
        let mut zeros = None;
        if !opaque {
            let flags = texel_flags!(s, t => block[t].byte(3).eq(0));
            zeros = Some(flags.when(flags.eq(0x5555_5555) | run.keep_zeros, 0));
        }
        let fitted = Setup { block: &block, subsets: I::load(s, &shapes), zeros, metric: run.metric, effort }
            .solve(s, variant, opaque);
        for (lane, task) in tasks.iter().enumerate() {
            let block = usize::from(task.block);
            if fitted.error.lane(lane) < run.errors[block] {
                run.errors[block] = fitted.error.lane(lane);
                run.winners[block] = Candidate::new(variant, task.partition.into());
                run.best[block] = Fields {
                    mode: variant.mode() as u8,
                    partition: task.partition,
                    rotation: variant.rotation() as u8,
                    selection: variant.selection(),
                    ends: each!(k in 3 => each!(e in 2 => fitted.ends[k][e].lane(lane) as u32)),
                    indices: each!(set in 2 => bytemuck::cast(each!(half in 2 => fitted.indices[set][half].lane(lane)))),
                };
            }
        }
    }
}

impl<S: Simd> Setup<'_, S> {
    #[inline(always)]
    fn solve(&self, s: S, variant: Variant, opaque: bool) -> Lanes<S> {
        let (mode, zero) = (&MODES[variant.mode()], I::splat(s, 0));
        // Alpha's place among the stored channels. In an opaque block it is set here and never fitted.
        let alpha = (variant.rotation() + 3) % 4;
        let start = zero.all(if opaque { 255 << (8 * alpha) } else { 0 });
        let mut out = Lanes { error: F::splat(s, 0.0), ends: [[start; 2]; 3], indices: [[zero; 2]; 2] };
        let parity = if opaque && variant.mode() == 6 { Parity::Odd } else { mode.parity };
        let selection = usize::from(variant.selection());
        let grid = Grid::bptc(mode.precision(), parity, mode.index_bits[selection]);
        match (mode.subsets, variant.mode(), opaque) {
            _ if variant == Variant::FOUR_COLORS => {
                self.line::<1, 3>(s, &grid, [0, 1, 2], alpha, &mut out, 0);
                out.ends[1] = out.ends[0];
            }
            (3, ..) => self.line::<3, 3>(s, &grid, [0, 1, 2], alpha, &mut out, 0),
            (2, _, true) => self.line::<2, 3>(s, &grid, [0, 1, 2], alpha, &mut out, 0),
            (2, _, false) => self.line::<2, 4>(s, &grid, [0, 1, 2, 3], alpha, &mut out, 0),
            (_, 6, false) => self.line::<1, 4>(s, &grid, [0, 1, 2, 3], alpha, &mut out, 0),
            (_, _, true) if alpha < 3 => {
                self.line::<1, 2>(s, &grid, [(alpha + 1) % 3, (alpha + 2) % 3], alpha, &mut out, 0)
            }
            _ => self.line::<1, 3>(s, &grid, [0, 1, 2], alpha, &mut out, 0),
        }
        if mode.index_bits[1] > 0 && !(opaque && alpha == 3) {
            let grid = Grid::bptc(mode.alpha_bits, Parity::Free, mode.index_bits[selection ^ 1]);
            self.line::<1, 1>(s, &grid, [3], alpha, &mut out, 1);
        }
        out
    }

    /// Fits a line to some `stored` channels of each subset, and adds it to `out` with one `set` of indices.
    #[inline(always)]
    fn line<const N: usize, const C: usize>(
        &self,
        s: S,
        grid: &Grid,
        stored: [usize; C],
        alpha: usize,
        out: &mut Lanes<S>,
        set: usize,
    ) {
        let sources = stored.map(|c| {
            if c == alpha {
                3
            } else if c == 3 {
                alpha
            } else {
                c
            }
        });
        let zeros = stored.iter().position(|&c| c == alpha).zip(self.zeros);
        let (texels, weighting) = (&channels(self.block, sources), Weighting::new(self.metric, sources));
        let fit = Problem::<S, N, C> { texels, subsets: self.subsets, grid, zeros, weighting }
            .solve(s, self.effort);
        for k in 0..N {
            out.error += fit.errors[k];
            for e in 0..2 {
                for c in 0..C {
                    out.ends[k][e] |= fit.ends[k][e][c].int() << (8 * stored[c]);
                }
            }
        }
        for t in 0..16 {
            out.indices[set][t / 8] |= fit.indices[t].int() << (4 * (t % 8));
        }
    }
}
