//! Fits candidates, a candidate a lane, and keeps each block's best.
//!
//! The weights start along the lines. Ends and weights then alternate: the ends by least squares, the weights to suit the
//! ends as they were rounded. Each pass is scored as it will decode. Lanes share only the family of their shape and the
//! size of their grid; their patterns, ranges and kinds of ends are their own.

use super::batch::{Batch, Line};
use super::bowl::Bowl;
use super::candidate::{Candidate, Shape};
use super::colors::{Palette, Stored};
use super::guard::Guard;
use super::ladder::Ladder;
use super::moments::TINY;
use super::run::{Run, in_lanes};
use super::weights::{Lattice, Plane};
use crate::codec::weighting::Weighting;
use crate::runtime::codec::astc::block::{Fields, Header, MAX_COLOR_VALUES};
use crate::runtime::codec::astc::layout::widening;
use crate::runtime::codec::astc::mode::MAX_WEIGHTS;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::codec::astc::range::Range;
use crate::runtime::simd::{Blend, F, MAX_LANES, Simd, dot, each, simd, with_simd};
use crate::runtime::values::ColorSpace;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many ways to stretch the first weights are compared, up to 16.
    pub starts: usize,
    pub passes: usize,
}

/// A candidate whose colours fit.
#[derive(Clone, Copy)]
struct Order {
    candidate: Candidate,
    color_range: Range,
    /// Whether its partitions can differ in their endpoint modes, and keep that range.
    may_mix: bool,
    /// Its family and its lattice, and below those its kinds.
    key: u32,
}

const KIND_BITS: u32 = 8;

pub(super) fn fit(run: &mut Run, candidates: &[Candidate], effort: Effort) {
    let order = |&candidate: &Candidate| {
        let ((mode, lattice), shape) = (run.plan.mode(candidate.shape, candidate.mode), candidate.shape);
        let range = |mixed: bool| mode.color_range(shape.parts(), mixed, candidate.color_values());
        let hues = candidate.kinds().iter().fold(0, |hues, kind| hues << 2 | kind.hue as u32);
        let (color_range, key) =
            (range(candidate.is_mixed())?, ((lattice << 5 | shape.family()) as u32) << KIND_BITS | hues);
        Some(Order { candidate, color_range, may_mix: range(true) == Some(color_range), key })
    };
    let mut orders: Vec<Order> = candidates.iter().filter_map(order).collect();
    orders.sort_by_key(|order| order.key);
    let [opaque, others] = run.by_opacity(&orders, |order| order.candidate.block);
    with_simd!(s => {
        fit_all::<_, 3>(s, run, &opaque, effort);
        fit_all::<_, 4>(s, run, &others, effort);
    });
}

#[simd]
fn fit_all<S: Simd, const C: usize>(s: S, run: &mut Run, orders: &[Order], effort: Effort) {
    let mut fitter = Fitter::<S, C>::new(s, run);
    for alike in orders.chunk_by(|a, b| a.key >> KIND_BITS == b.key >> KIND_BITS) {
        for (orders, filled) in in_lanes::<S, _>(alike) {
            let errors = fitter.fit(s, run, &orders, effort);
            for (lane, order) in orders[..filled].iter().enumerate() {
                if errors.lane(lane) < run.errors[usize::from(order.candidate.block)] {
                    let fields = fitter.fields(run, order, lane);
                    run.accept(order.candidate, fields, errors.lane(lane));
                }
            }
        }
    }
}

struct Fitter<S: Simd, const C: usize> {
    batch: Batch<S, C>,
    guard: Option<Guard<S>>,
    color_space: ColorSpace,
    weighting: Option<Weighting<C>>,
    shape: Shape,
    lines: Vec<Line<S, C>>,
    places: [Vec<F<S>>; 2],
    planes: [Plane<S>; 2],
    bowls: [[Bowl<S>; C]; MAX_PARTS],
    stored: [Stored<S, C>; MAX_PARTS],
    /// Of each lane's best pass so far. The weights are in the order of a block's.
    best_stored: [Stored<S, C>; MAX_PARTS],
    best_weights: [F<S>; MAX_WEIGHTS],
}

impl<S: Simd, const C: usize> Fitter<S, C> {
    #[inline(always)]
    fn new(s: S, run: &Run) -> Self {
        let (texels, zero) = (run.plan.texels(), F::splat(s, 0.0));
        Self {
            batch: Batch::new(s, texels),
            guard: if C == 4 && !run.bounds.is_empty() { Some(Guard::new(s, texels)) } else { None },
            color_space: run.color_space,
            weighting: run.weighting(),
            shape: Shape::WHOLE,
            lines: Vec::new(),
            places: [texels; 2].map(|length| vec![zero; length]),
            planes: [Plane::new(s, texels), Plane::new(s, texels)],
            bowls: [[Bowl::new([zero; 2], zero, zero, zero); C]; MAX_PARTS],
            stored: [Stored::blank(s); MAX_PARTS],
            best_stored: [Stored::blank(s); MAX_PARTS],
            best_weights: [zero; MAX_WEIGHTS],
        }
    }

    /// Returns each lane's squared error.
    #[inline(always)]
    fn fit(&mut self, s: S, run: &Run, orders: &[Order; MAX_LANES], effort: Effort) -> F<S> {
        let (plan, candidates) = (run.plan, orders.map(|order| order.candidate));
        let (shape, blocks) = (candidates[0].shape, candidates.map(|candidate| candidate.block));
        let lattice = &plan.lattices[plan.mode(shape, candidates[0].mode).1];
        let ladder =
            Ladder::of_weights(s, candidates.map(|candidate| plan.mode(shape, candidate.mode).0.range));
        let color_ladder = Ladder::of_colors(s, orders.map(|order| order.color_range));
        let palette = Palette::new(s, &candidates, color_ladder, orders.map(|order| order.may_mix));
        self.shape = shape;
        self.batch.load(s, &run.texels, &blocks);
        self.batch.fit_lines(
            s,
            plan.footprint,
            &candidates.map(|candidate| candidate.shape),
            &mut self.lines,
            &mut self.places,
        );
        if let Some(guard) = &mut self.guard {
            guard.load(s, &run.bounds, &blocks, &self.batch, shape.parts());
        }
        self.aim_along_lines();
        for plane in &mut self.planes[..shape.planes()] {
            plane.start(s, lattice, &ladder, effort.starts);
        }
        let mut least = F::splat(s, f32::MAX);
        for _ in 0..effort.passes {
            self.find_bowls(s);
            if let Some(guard) = &self.guard {
                guard.pin(s, &mut self.bowls[..shape.parts()], color_ladder.step);
            }
            palette.round(s, &self.bowls[..shape.parts()], &mut self.stored[..shape.parts()]);
            self.aim_between_ends(s);
            if let Some(guard) = &self.guard {
                guard.steer(
                    s,
                    &self.batch,
                    shape,
                    &self.stored[..shape.parts()],
                    &mut self.planes,
                    ladder.step,
                );
            }
            for plane in &mut self.planes[..shape.planes()] {
                plane.improve(s, lattice, &ladder);
            }
            least = self.keep_if_better(s, lattice, least);
        }
        least
    }

    #[inline(always)]
    fn aim_along_lines(&mut self) {
        for (number, plane) in self.planes[..self.shape.planes()].iter_mut().enumerate() {
            for (part, line) in self.lines.iter().enumerate() {
                let [low, high] = line.extents[number];
                let (middle, length) = ((low + high) * 0.5, (high - low).max(0.01));
                let (scale, importance) = (length.recip() * 64.0, length * length);
                for (t, member) in self.batch.members(part).iter().enumerate() {
                    plane.aim(t, part, *member, (self.places[number][t] - middle) * scale + 32.0, importance);
                }
            }
        }
    }

    /// The decoder's 16 bits, whose top 8 are on average `value`, as a multiple of an end: `factor * value + addend`.
    #[inline(always)]
    fn to_ends(&self) -> (f32, f32) {
        let (factor, addend) = widening(self.color_space);
        (256.0 / factor as f32, (127.5 - addend as f32).max(0.0) / factor as f32)
    }

    #[simd]
    fn find_bowls(&mut self, s: S) {
        let (zero, (factor, addend)) = (F::splat(s, 0.0), self.to_ends());
        for (part, line) in self.lines.iter().enumerate() {
            for (number, plane) in self.planes[..self.shape.planes()].iter().enumerate() {
                let (mut sum, mut squares, mut products) = (zero, zero, [zero; C]);
                for ((texel, &weight), &member) in
                    self.batch.texels.iter().zip(&plane.weights).zip(self.batch.members(part))
                {
                    let weight = weight * member;
                    (sum, squares) = (sum + weight, weight.exact_mul_add(weight, squares));
                    products = each!(c in C => weight.exact_mul_add(texel[c], products[c]));
                }
                let mean = sum / line.count.max(1.0);
                let spread = (squares - sum * mean).max(0.0);
                let per_spread = (spread + 0.25).recip() * factor;
                for c in (0..C).filter(|&c| self.shape.plane_of(c) == number) {
                    let slope = (products[c] - sum * line.mean[c]) * per_spread;
                    let dark = (line.mean[c] + self.batch.origin[c]) * factor + addend - slope * mean;
                    self.bowls[part][c] = Bowl::new(
                        [dark, dark + slope * 64.0],
                        line.count,
                        mean * (1.0 / 64.0),
                        spread * (1.0 / 4096.0),
                    );
                }
            }
        }
    }

    #[simd]
    fn aim_between_ends(&mut self, s: S) {
        let (zero, (factor, addend)) = (F::splat(s, 0.0), self.to_ends());
        for (part, Stored { ends, .. }) in self.stored[..self.shape.parts()].iter().enumerate() {
            let from_dark = each!(c in C => self.batch.origin[c] * factor + addend - ends[c][0]);
            for (number, plane) in self.planes[..self.shape.planes()].iter_mut().enumerate() {
                let span = each!(c in C => if self.shape.plane_of(c) == number { ends[c][1] - ends[c][0] } else { zero });
                let mut direction = span;
                if let Some(weighting) = &self.weighting {
                    let applied = weighting.applied(&span);
                    direction =
                        each!(c in C => if self.shape.plane_of(c) == number { applied[c] } else { zero });
                }
                let importance = dot(&span, &direction) + TINY;
                let scale = importance.recip() * 64.0;
                let (start, slope) =
                    (dot(&from_dark, &direction) * scale, each!(c in C => direction[c] * scale * factor));
                for (t, (texel, member)) in self.batch.texels.iter().zip(self.batch.members(part)).enumerate()
                {
                    plane.aim(t, part, *member, dot(texel, &slope) + start, importance);
                }
            }
        }
    }

    /// Scores the pass, and returns the lower of its error and `least`.
    #[simd]
    fn keep_if_better(&mut self, s: S, lattice: &Lattice, least: F<S>) -> F<S> {
        let (shape, (factor, addend), zero) = (self.shape, widening(self.color_space), F::splat(s, 0.0));
        let weights = each!(c in C => &self.planes[shape.plane_of(c)].weights[..self.batch.texels.len()]);
        let mut error = zero;
        for (part, Stored { ends, .. }) in self.stored[..shape.parts()].iter().enumerate() {
            // These have 14 bits after the point, as the decoder's sum has.
            let per_end = factor as f32 / 256.0;
            let dark =
                each!(c in C => ends[c][0] * per_end + (addend as f32 + 0.5) / 256.0 - self.batch.origin[c]);
            let slope = each!(c in C => (ends[c][1] - ends[c][0]) * (per_end / 64.0));
            for (t, (texel, &member)) in self.batch.texels.iter().zip(self.batch.members(part)).enumerate() {
                let misses =
                    each!(c in C => slope[c].exact_mul_add(weights[c][t], dark[c]).floor() - texel[c]);
                let mut squares = zero;
                for miss in misses {
                    squares = miss.exact_mul_add(miss, squares);
                }
                if let Some(weighting) = &self.weighting {
                    squares = weighting.dot(&misses, &misses);
                }
                if let Some(guard) = self.guard.as_ref().filter(|_| C == 4) {
                    squares +=
                        guard.penalty(t, texel[C - 1] + self.batch.origin[C - 1] + misses[C - 1], squares);
                }
                error += squares * member;
            }
        }
        let is_better = error.lt(least);
        if !is_better.any() {
            return least;
        }
        for (best, stored) in self.best_stored.iter_mut().zip(&self.stored[..shape.parts()]) {
            best.take(s, is_better, stored);
        }
        let better = Blend::new(s, is_better);
        for (number, plane) in self.planes[..shape.planes()].iter().enumerate() {
            let best = self.best_weights[number..].iter_mut().step_by(shape.planes());
            for (best, point) in best.zip(&plane.points[..lattice.size.texels()]) {
                better.put(best, *point);
            }
        }
        error.min(least)
    }

    #[inline(always)]
    fn fields(&self, run: &Run, &Order { candidate, color_range, .. }: &Order, lane: usize) -> Fields {
        let (shape, mode) = (candidate.shape, run.plan.mode(candidate.shape, candidate.mode).0);
        let (mut endpoint_modes, mut colors, mut weights) =
            (<[_; MAX_PARTS]>::default(), [0; MAX_COLOR_VALUES], [0; MAX_WEIGHTS]);
        let mut out = colors.as_chunks_mut().0.iter_mut();
        for ((kind, stored), endpoint_mode) in
            candidate.kinds().iter().zip(&self.best_stored).zip(&mut endpoint_modes)
        {
            *endpoint_mode = kind.endpoint_mode(stored.is_offset.set_lanes().any(|set| set == lane));
            let alpha = stored.pairs[3..].iter().filter(|_| kind.has_alpha);
            for (pair, out) in stored.pairs[..=kind.hue as usize].iter().chain(alpha).zip(&mut out) {
                *out = [pair[0].lane(lane) as u8, pair[1].lane(lane) as u8];
            }
        }
        for (out, weight) in weights.iter_mut().zip(&self.best_weights[..mode.weights()]) {
            *out = weight.lane(lane) as u8;
        }
        let (parts, seed, apart) = (shape.parts(), shape.seed, shape.apart.map(usize::from));
        Fields { header: Header { mode, parts, seed, endpoint_modes, apart, color_range }, colors, weights }
    }
}
