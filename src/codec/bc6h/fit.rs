//! Fits one or two lines to each lane's block.
//!
//! The ends start at the outermost texels. Indices and ends then alternate, the ends by least squares: first freely, and
//! then on the grid of the mode that suits them, where each pass is scored as it will decode.

use super::batch::{Batch, Color, pick};
use super::grid::{Bowl, Ends, Grid};
use super::moments::{Moments, TINY};
use crate::runtime::codec::bc6h::block::{Fields, index_bits};
use crate::runtime::codec::bc6h::modes::MODES;
use crate::runtime::codec::bptc::partition;
use crate::runtime::simd::{F, I, M, MAX_LANES, Simd, dot, each, lanes, simd};

/// Holds an end where it is if no texel depends on it.
const STIFFNESS: f32 = 0.01;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub free_passes: usize,
    pub passes_on_grid: usize,
}

/// The best that has been found for each lane.
pub(super) struct Best<S: Simd> {
    pub error: F<S>,
    /// The squared error of its worst texel.
    pub worst: F<S>,
    mode: I<S>,
    partition: I<S>,
    codes: [Ends<S>; 2],
    /// Of the upper and the lower half of the block.
    indices: [I<S>; 2],
}

impl<S: Simd> Best<S> {
    #[inline(always)]
    pub(super) fn new(s: S) -> Self {
        let (zero, none) = (F::splat(s, 0.0), I::splat(s, 0));
        Self {
            error: zero.all(f32::MAX),
            worst: zero,
            mode: none,
            partition: none,
            codes: [[[zero; 3]; 2]; 2],
            indices: [none; 2],
        }
    }

    #[inline(always)]
    pub(super) fn fields(&self, lane: usize) -> Fields {
        let mode = self.mode.lane(lane) as usize;
        let [upper, lower] = each!(half in 2 => u64::from(self.indices[half].lane(lane) as u32));
        Fields {
            mode,
            partition: self.partition.lane(lane) as usize,
            ends: each!(end in 4 => each!(c in 3 => self.codes[end / 2][end % 2][c].lane(lane) as i32)),
            indices: upper | lower << (8 * index_bits(MODES[mode].subsets)),
        }
    }
}

/// Each lane's block as `N` subsets.
pub(super) struct Split<'a, S: Simd, const N: usize> {
    batch: &'a Batch<S>,
    partition: I<S>,
    /// For each texel, whether it is in the second subset.
    is_second: [M<S>; 16],
    /// For each texel, its largest index. An anchor's is in the first half.
    last_indices: [F<S>; 16],
    anchors: [Color<S>; N],
}

/// What comes of giving each texel its nearest index.
struct Survey<S: Simd, const N: usize> {
    error: F<S>,
    worst: F<S>,
    indices: [I<S>; 2],
    bowls: [Bowl<S>; N],
}

/// Rounds to the nearest whole number, by adding one so large that a float keeps no fraction beside it.
#[inline(always)]
fn whole<S: Simd>(value: F<S>) -> F<S> {
    const LARGE: f32 = (3 << 22) as f32;
    value + LARGE - LARGE
}

impl<'a, S: Simd, const N: usize> Split<'a, S, N> {
    const LAST_INDEX: f32 = ((1 << index_bits(N)) - 1) as f32;

    #[inline(always)]
    pub(super) fn new(s: S, batch: &'a Batch<S>, numbers: I<S>) -> Self {
        let (mut shapes, mut anchors) = ([0; MAX_LANES], [0; MAX_LANES]);
        for lane in 0..lanes::<S>() {
            let (shape, [_, anchor, _]) = partition(N, numbers.lane(lane) as usize);
            (shapes[lane], anchors[lane]) = (shape as i32, anchor as i32);
        }
        let (shapes, anchor, last) =
            (I::load(s, &shapes), I::load(s, &anchors), F::splat(s, Self::LAST_INDEX));
        let (mut is_second, mut last_indices) = ([M::splat(s, false); 16], [last; 16]);
        let mut anchors = [batch.texels[0]; N];
        for t in 0..16 {
            let is_anchor = anchor.eq(t as i32) | M::splat(s, t == 0);
            (is_second[t], last_indices[t]) = (shapes.bit(2 * t), ((last - 1.0) * 0.5).when(is_anchor, last));
            anchors[N - 1] = pick(is_anchor, &batch.texels[t], &anchors[N - 1]);
        }
        Self { batch, partition: numbers, is_second, last_indices, anchors }
    }

    /// Keeps what it finds in `best`, for the `wanted` lanes where that is an improvement.
    #[simd]
    pub(super) fn fit(&self, s: S, effort: Effort, wanted: M<S>, best: &mut Best<S>) {
        let mut bowls = self.survey(s, &self.outermost(s), false).bowls;
        for _ in 1..effort.free_passes {
            bowls = self.survey(s, &each!(subset in N => bowls[subset].best), false).bowls;
        }
        self.orient(&mut bowls);
        let grid = Grid::best_for(s, &bowls, self.batch.is_signed);
        for _ in 0..effort.passes_on_grid {
            let rounded = grid.round(&bowls);
            let survey = self.survey(s, &rounded.values, true);
            let is_better = survey.error.lt(best.error) & wanted;
            best.error = survey.error.when(is_better, best.error);
            best.worst = survey.worst.when(is_better, best.worst);
            best.mode = grid.mode.when(is_better, best.mode);
            best.partition = self.partition.when(is_better, best.partition);
            best.indices = each!(half in 2 => survey.indices[half].when(is_better, best.indices[half]));
            for (kept, codes) in best.codes.iter_mut().zip(&rounded.codes) {
                *kept = each!(end in 2 => pick(is_better, &codes[end], &kept[end]));
            }
            bowls = survey.bowls;
        }
    }

    #[inline(always)]
    fn is_in(&self, s: S, t: usize, subset: usize) -> M<S> {
        match subset {
            _ if N == 1 => M::splat(s, true),
            0 => !self.is_second[t],
            _ => self.is_second[t],
        }
    }

    /// The ends of each subset's best line, level with its outermost texels.
    #[inline(always)]
    fn outermost(&self, s: S) -> [Ends<S>; N] {
        let (Batch { origin, texels, weights, .. }, zero) = (self.batch, F::splat(s, 0.0));
        let mut ends = [[*origin; 2]; N];
        for (subset, ends) in ends.iter_mut().enumerate() {
            let mut moments = Moments::new(s);
            for (t, texel) in texels.iter().enumerate() {
                moments.add(&Moments::of(texel, weights[t].when(self.is_in(s, t, subset), 0.0)));
            }
            let (mean, scatter) = moments.centred();
            let axis = scatter.axis();
            let (middle, mut extents) = (dot(&mean, &axis), [zero; 2]);
            for (t, texel) in texels.iter().enumerate() {
                let place = (dot(texel, &axis) - middle).when(self.is_in(s, t, subset), 0.0);
                extents = [extents[0].min(place), extents[1].max(place)];
            }
            for (end, extent) in ends.iter_mut().zip(extents) {
                *end = each!(c in 3 => origin[c] + (mean[c] + axis[c] * extent));
            }
        }
        ends
    }

    /// Turns each line round if its anchor is nearer to the second end.
    #[inline(always)]
    fn orient(&self, bowls: &mut [Bowl<S>; N]) {
        for (Bowl { best, own, .. }, anchor) in bowls.iter_mut().zip(&self.anchors) {
            let from_middle =
                each!(c in 3 => anchor[c] + self.batch.origin[c] - (best[0][c] + best[1][c]) * 0.5);
            let is_reversed = dot(&from_middle, &each!(c in 3 => best[1][c] - best[0][c])).gt(0.0);
            *best = each!(end in 2 => pick(is_reversed, &best[1 - end], &best[end]));
            *own = each!(end in 2 => own[1 - end].when(is_reversed, own[end]));
        }
    }

    /// If it `is_stored`, anchors keep to the indices that they can have.
    #[simd]
    fn survey(&self, s: S, ends: &[Ends<S>; N], is_stored: bool) -> Survey<S, N> {
        let (Batch { origin, texels, weights, .. }, zero) = (self.batch, F::splat(s, 0.0));
        let (mut starts, mut spans, mut scales) = ([[zero; 3]; N], [[zero; 3]; N], [zero; N]);
        for (subset, [first, second]) in ends.iter().enumerate() {
            starts[subset] = each!(c in 3 => first[c] - origin[c]);
            spans[subset] = each!(c in 3 => second[c] - first[c]);
            scales[subset] = zero.all(Self::LAST_INDEX) / (dot(&spans[subset], &spans[subset]) + TINY);
        }
        let (mut error, mut indices, mut sums) = (zero, [I::splat(s, 0); 2], [Sums::new(zero); N]);
        let mut worst = zero;
        for (t, texel) in texels.iter().enumerate() {
            let is_last = self.is_in(s, t, N - 1);
            let (start, span) =
                (pick(is_last, &starts[N - 1], &starts[0]), pick(is_last, &spans[N - 1], &spans[0]));
            let offset = each!(c in 3 => texel[c] - start[c]);
            let place = dot(&offset, &span) * scales[N - 1].when(is_last, scales[0]);
            let index = whole(place.max(0.0).min(if is_stored {
                self.last_indices[t]
            } else {
                zero.all(Self::LAST_INDEX)
            }));
            let share = whole(index * (64.0 / Self::LAST_INDEX)) * (1.0 / 64.0);
            let miss = each!(c in 3 => offset[c] - span[c] * share);
            let square = dot(&miss, &miss);
            (error, worst) = (error + square * weights[t], worst.max(square));
            indices[t / 8] |= index.int() << (t % 8 * index_bits(N) as usize);
            for (subset, sums) in sums.iter_mut().enumerate() {
                sums.add(self.is_in(s, t, subset), weights[t], share, &miss);
            }
        }
        let mut bowls = [Bowl { best: ends[0], own: [zero; 2], shared: zero }; N];
        for (subset, bowl) in bowls.iter_mut().enumerate() {
            *bowl = sums[subset].solve(&ends[subset]);
        }
        Survey { error, worst, indices, bowls }
    }
}

/// The normal equations for the moves of a subset's ends.
#[derive(Clone, Copy)]
struct Sums<S: Simd> {
    own: [F<S>; 2],
    shared: F<S>,
    pulls: Ends<S>,
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(zero: F<S>) -> Self {
        Self { own: [zero.all(STIFFNESS); 2], shared: zero, pulls: [[zero; 3]; 2] }
    }

    /// Adds a texel that has this `share` of the second end.
    #[inline(always)]
    fn add(&mut self, mask: M<S>, weight: F<S>, share: F<S>, miss: &Color<S>) {
        let shares = [share.all(1.0) - share, share];
        for end in 0..2 {
            let weighted = shares[end] * weight;
            self.own[end].add_when(mask, weighted * shares[end]);
            for c in 0..3 {
                self.pulls[end][c].add_when(mask, weighted * miss[c]);
            }
        }
        self.shared.add_when(mask, shares[0] * weight * share);
    }

    #[inline(always)]
    fn solve(&self, ends: &Ends<S>) -> Bowl<S> {
        let (Self { own, shared, pulls }, mut best) = (*self, *ends);
        let scale = (own[0] * own[1] - shared * shared).max(STIFFNESS * STIFFNESS).recip();
        for (end, best) in best.iter_mut().enumerate() {
            *best = each!(c in 3 => best[c] + (pulls[end][c] * own[1 - end] - pulls[1 - end][c] * shared) * scale);
        }
        Bowl { best, own, shared }
    }
}
