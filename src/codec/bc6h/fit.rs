//! Fits one or two lines to each lane's block.
//!
//! The ends start at the outermost texels. Indices and ends then alternate, the ends by least squares: first freely, and
//! then on the grid of the mode that suits them, where each pass is scored as it will decode.

use super::batch::{Batch, Color, pick};
use super::grid::{Bowl, Ends, Grid, Rounded};
use super::moments::{Moments, TINY};
use crate::runtime::codec::bc6h::block::{Fields, index_bits};
use crate::runtime::codec::bc6h::modes::MODES;
use crate::runtime::codec::bptc::partition;
use crate::runtime::simd::{Blend, F, I, M, MAX_LANES, Simd, dot, each, lanes, simd};

/// Holds an end where it is if no texel depends on it.
const STIFFNESS: f32 = 0.01;

/// A block is not checked for stray texels unless one is off by more than this, which is a quarter or a half of a stop.
pub(super) const SUSPICIOUS_MISS: f32 = 528.0;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub free_passes: usize,
    pub passes_on_grid: usize,
    /// Whether the ends are rounded in every mode to see which costs least. If not, the finest that reaches them is taken.
    pub compares_modes: bool,
}

/// The best that has been found for each lane.
pub(super) struct Best<S: Simd> {
    pub error: F<S>,
    /// The squared error of its worst texel.
    pub worst: F<S>,
    /// Each texel less what it decodes to. It is kept only if the worst is off by more than [`SUSPICIOUS_MISS`].
    pub misses: [Color<S>; 16],
    mode: I<S>,
    partition: I<S>,
    codes: [[[I<S>; 3]; 2]; 2],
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
            misses: [[zero; 3]; 16],
            mode: none,
            partition: none,
            codes: [[[none; 3]; 2]; 2],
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
            ends: each!(end in 4 => each!(c in 3 => self.codes[end / 2][end % 2][c].lane(lane))),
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

/// The lines of the subsets.
struct Lines<S: Simd, const N: usize> {
    /// Less the batch's origin.
    starts: [Color<S>; N],
    spans: [Color<S>; N],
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
        let mut bowls = self.bowls(s, &self.outermost(s), false);
        for _ in 1..effort.free_passes {
            bowls = self.bowls(s, &each!(subset in N => bowls[subset].best), false);
        }
        let mut bowls = self.oriented(&bowls);
        let grid = match effort.compares_modes {
            true => Grid::best_for(s, &bowls, self.batch.is_signed),
            false => Grid::finest_for(s, &bowls, self.batch.is_signed),
        };
        for passes_left in (0..effort.passes_on_grid).rev() {
            let rounded = grid.round(&bowls);
            self.keep_if_better(s, grid.mode, &rounded, wanted, best);
            if passes_left > 0 {
                bowls = self.bowls(s, &rounded.values, true);
            }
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

    /// The `bowls`, with each line turned round if its anchor is nearer to the second end.
    #[inline(always)]
    fn oriented(&self, bowls: &[Bowl<S>; N]) -> [Bowl<S>; N] {
        each!(subset in N => {
            let (Bowl { best, own, shared }, anchor) = (bowls[subset], self.anchors[subset]);
            let from_middle = each!(c in 3 => anchor[c] + self.batch.origin[c] - (best[0][c] + best[1][c]) * 0.5);
            let is_reversed = dot(&from_middle, &each!(c in 3 => best[1][c] - best[0][c])).gt(0.0);
            Bowl {
                best: each!(end in 2 => pick(is_reversed, &best[1 - end], &best[end])),
                own: each!(end in 2 => own[1 - end].when(is_reversed, own[end])),
                shared,
            }
        })
    }

    #[inline(always)]
    fn lines(&self, ends: &[Ends<S>; N]) -> Lines<S, N> {
        Lines {
            starts: each!(k in N => each!(c in 3 => ends[k][0][c] - self.batch.origin[c])),
            spans: each!(k in N => each!(c in 3 => ends[k][1][c] - ends[k][0][c])),
        }
    }

    /// Gives each texel its nearest index. If the lines `are_stored`, anchors keep to the indices that they can have.
    ///
    /// This has a loop of its own, since the processor overlaps the turns of a short loop better.
    #[inline(always)]
    fn indices(&self, s: S, Lines { starts, spans }: &Lines<S, N>, are_stored: bool) -> [F<S>; 16] {
        let last = F::splat(s, Self::LAST_INDEX);
        let scales = each!(k in N => last / (dot(&spans[k], &spans[k]) + TINY));
        let slopes = each!(k in N => each!(c in 3 => spans[k][c] * scales[k]));
        let firsts = each!(k in N => dot(&starts[k], &slopes[k]));
        each!(t in 16 => {
            let is_last = self.is_in(s, t, N - 1);
            let along = dot(&self.batch.texels[t], &pick(is_last, &slopes[N - 1], &slopes[0]));
            let place = along - firsts[N - 1].when(is_last, firsts[0]);
            whole(place.max(0.0).min(if are_stored { self.last_indices[t] } else { last }))
        })
    }

    /// Texel `t` less the colour that has this `share` of the second end of its line.
    #[inline(always)]
    fn miss(&self, s: S, Lines { starts, spans }: &Lines<S, N>, t: usize, share: F<S>) -> Color<S> {
        let is_last = self.is_in(s, t, N - 1);
        let (start, span) =
            (pick(is_last, &starts[N - 1], &starts[0]), pick(is_last, &spans[N - 1], &spans[0]));
        each!(c in 3 => self.batch.texels[t][c] - start[c] - span[c] * share)
    }

    /// The decoder's weight for an `index`, which is in 64ths.
    #[inline(always)]
    fn share(index: F<S>) -> F<S> {
        whole(index * (64.0 / Self::LAST_INDEX)) * (1.0 / 64.0)
    }

    /// How the error depends on the ends, once each texel has its nearest index between these `ends`.
    #[simd]
    fn bowls(&self, s: S, ends: &[Ends<S>; N], are_stored: bool) -> [Bowl<S>; N] {
        let (lines, zero) = (self.lines(ends), F::splat(s, 0.0));
        let mut sums = [Sums::new(zero); N];
        let indices = self.indices(s, &lines, are_stored);
        let shares = each!(t in 16 => Self::share(indices[t]));
        for (t, &share) in shares.iter().enumerate() {
            let miss = self.miss(s, &lines, t, share);
            for (subset, sums) in sums.iter_mut().enumerate() {
                sums.add(self.is_in(s, t, subset), self.batch.weights[t], share, &miss);
            }
        }
        each!(subset in N => sums[subset].solve(&ends[subset]))
    }

    /// Scores the `rounded` ends of a `mode` as they will decode, and keeps them in the `wanted` lanes that they improve.
    #[simd]
    fn keep_if_better(&self, s: S, mode: I<S>, rounded: &Rounded<S, N>, wanted: M<S>, best: &mut Best<S>) {
        let (lines, zero) = (self.lines(&rounded.values), F::splat(s, 0.0));
        let indices = self.indices(s, &lines, true);
        let shares = each!(t in 16 => Self::share(indices[t]));
        let (mut error, mut worst) = (zero, zero);
        for (t, &share) in shares.iter().enumerate() {
            let miss = self.miss(s, &lines, t, share);
            let square = dot(&miss, &miss);
            (error, worst) = (error + square * self.batch.weights[t], worst.max(square));
        }
        let is_better = error.lt(best.error) & wanted;
        if !is_better.any() {
            return;
        }
        let better = Blend::new(s, is_better);
        better.put(&mut best.error, error);
        better.put(&mut best.worst, worst);
        better.put_int(&mut best.mode, mode);
        better.put_int(&mut best.partition, self.partition);
        for half in 0..2 {
            let mut word = I::splat(s, 0);
            for t in 0..8 {
                word |= indices[8 * half + t].int() << (t * index_bits(N) as usize);
            }
            better.put_int(&mut best.indices[half], word);
        }
        for (kept, code) in best.codes.as_flattened_mut().iter_mut().zip(rounded.codes.as_flattened()) {
            for c in 0..3 {
                better.put_int(&mut kept[c], code[c].int());
            }
        }
        if (is_better & worst.gt(SUSPICIOUS_MISS * SUSPICIOUS_MISS)).any() {
            for (t, kept) in best.misses.iter_mut().enumerate() {
                let miss = self.miss(s, &lines, t, shares[t]);
                for c in 0..3 {
                    better.put(&mut kept[c], miss[c]);
                }
            }
        }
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
