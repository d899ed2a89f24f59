//! Fits the candidates of one mode: sets its channels and its precision up for the line fitter.

use super::candidate::handicap;
use super::run::{Fitted, Run, Task};
use crate::codec::line::{AstcGrid, Effort, Problem};
use crate::codec::reading::{channels, texel_flags};
use crate::codec::weighting::Weighting;
use crate::options::Metric;
use crate::runtime::codec::blocks::{BlockLanes, Shelf};
use crate::runtime::codec::uastc::block::Fields;
use crate::runtime::codec::uastc::modes::{Channels, Mode};
use crate::runtime::simd::{F, I, MAX_LANES, Simd, each, lanes, simd, with_simd};

/// The fields of a block a lane.
struct Lanes<S: Simd> {
    error: F<S>,
    /// Each is little-endian RGBA.
    ends: [[I<S>; 2]; 3],
    /// For each plane, a word for each row of texels, with a byte for each index.
    indices: [[I<S>; 4]; 2],
}

/// What the lines of one vector's worth of blocks have in common.
struct Setup<'a, S: Simd> {
    mode: &'a Mode,
    grid: &'a AstcGrid,
    block: &'a BlockLanes<S>,
    subsets: I<S>,
    /// The texels whose alpha must decode to 0.
    zeros: I<S>,
    metric: Metric,
    effort: Effort,
}

impl Run {
    /// Fits every candidate that has been proposed, and keeps those that are better.
    pub(super) fn fit_proposals(&mut self, effort: Effort) {
        let mut queues = std::mem::take(&mut self.queues);
        for tasks in queues.iter_mut().filter(|tasks| !tasks.is_empty()) {
            with_simd!(s => fit(s, self, tasks, effort));
            tasks.clear();
        }
        self.queues = queues;
    }
}

#[simd]
fn fit<S: Simd>(s: S, run: &mut Run, tasks: &[Task], effort: Effort) {
    let (mode, apart) = (tasks[0].candidate.mode(), tasks[0].candidate.apart());
    let (grid, partitions, mut shelf) = (&AstcGrid::of(mode), mode.family.partitions(), Shelf::default());
    for tasks in tasks.chunks(lanes::<S>()) {
        let block = &run.load(s, &mut shelf, tasks.iter().map(|task| task.block));
        let mut shapes = [0; MAX_LANES];
        for (shape, task) in shapes.iter_mut().zip(tasks) {
            *shape = partitions[task.candidate.partition()].shape as i32;
        }
        let flags = texel_flags!(s, t => block[t].byte(3).eq(0));
        let zeros = flags.when(flags.eq(0x5555_5555) | run.keep_zeros, 0);
        let setup =
            Setup { mode, grid, block, subsets: I::load(s, &shapes), zeros, metric: run.metric, effort };
        let fitted = setup.solve(s, apart);
        for (lane, &Task { block, candidate }) in tasks.iter().enumerate() {
            let cost = fitted.error.lane(lane) + handicap(mode);
            if cost < run.cost(block) {
                let ends = each!(k in 3 => each!(end in 2 => fitted.ends[k][end].lane(lane).to_le_bytes()));
                let indices =
                    bytemuck::cast(each!(plane in 2 => each!(y in 4 => fitted.indices[plane][y].lane(lane))));
                let fields = Fields { mode, partition: candidate.partition(), apart, ends, indices };
                run.best[block] = Some(Fitted { cost, candidate, fields });
            }
        }
    }
}

impl<S: Simd> Setup<'_, S> {
    #[inline(always)]
    fn solve(&self, s: S, apart: Option<usize>) -> Lanes<S> {
        let zero = I::splat(s, 0);
        let start = zero.all(if self.mode.has_alpha() { 0 } else { 255 << 24 });
        let mut out = Lanes { error: F::splat(s, 0.0), ends: [[start; 2]; 3], indices: [[zero; 4]; 2] };
        match (self.mode.channels, self.mode.family.subsets(), apart) {
            (Channels::Rgb, _, Some(apart)) => {
                self.line::<1, 2>(s, [(apart + 1) % 3, (apart + 2) % 3], &mut out, 0)
            }
            (Channels::Rgb, 2, _) => self.line::<2, 3>(s, [0, 1, 2], &mut out, 0),
            (Channels::Rgb, 3, _) => self.line::<3, 3>(s, [0, 1, 2], &mut out, 0),
            (Channels::Rgba, 1, None) => self.line::<1, 4>(s, [0, 1, 2, 3], &mut out, 0),
            (Channels::Rgba, 2, _) => self.line::<2, 4>(s, [0, 1, 2, 3], &mut out, 0),
            (Channels::Rgb | Channels::Rgba, ..) => {
                self.line::<1, 3>(s, each!(c in 3 => (apart.unwrap_or(3) + 1 + c) % 4), &mut out, 0)
            }
            (Channels::GreyAlpha, _, Some(_)) => self.line::<1, 1>(s, [1], &mut out, 0),
            (Channels::GreyAlpha, 1, _) => self.line::<1, 2>(s, [1, 3], &mut out, 0),
            (Channels::GreyAlpha, ..) => self.line::<2, 2>(s, [1, 3], &mut out, 0),
        }
        if let Some(apart) = apart {
            self.line::<1, 1>(s, [apart], &mut out, 1);
        }
        out
    }

    /// Fits a line to some `stored` channels of each subset, and adds it to `out` with the indices of one `plane`.
    #[inline(always)]
    fn line<const N: usize, const C: usize>(
        &self,
        s: S,
        stored: [usize; C],
        out: &mut Lanes<S>,
        plane: usize,
    ) {
        let is_grey = self.mode.channels == Channels::GreyAlpha;
        let weighting =
            if is_grey { Some(Weighting::of_grey(stored)) } else { Weighting::new(self.metric, stored) };
        let zeros = stored.iter().position(|&channel| channel == 3).map(|alpha| (alpha, self.zeros));
        let texels = &channels(self.block, stored);
        let fit = Problem::<S, N, C, _> { texels, subsets: self.subsets, grid: self.grid, zeros, weighting }
            .solve(s, self.effort);
        // Grey goes to all three colour channels.
        let places =
            stored.map(|channel| if is_grey && channel < 3 { 0x01_0101 } else { 1 << (8 * channel) });
        for k in 0..N {
            out.error += fit.errors[k];
            for end in 0..2 {
                for c in 0..C {
                    out.ends[k][end] |= fit.ends[k][end][c].int() * places[c];
                }
            }
        }
        for t in 0..16 {
            out.indices[plane][t / 4] |= fit.indices[t].int() << (8 * (t % 4));
        }
    }
}
