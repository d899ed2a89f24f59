//! Estimates the error of a shape in every mode and with every kind of ends, and lists the best few.
//!
//! An estimate is the sum of what lies off the lines, what the grid cannot hold, the rounding of the weights, what ends
//! of fewer values cannot follow, and the rounding of the ends. None visits the texels mode by mode.

use super::batch::{Batch, Line};
use super::bowl::{self, Bowl};
use super::candidate::{Candidate, Kind, Shape};
use super::loss::Projector;
use super::moments::TINY;
use super::plan::{MAX_PAIRS, Plan};
use super::run::{Run, in_lanes};
use super::shortlist::{Shortlist, tagged};
use crate::codec::weighting::{HUE, Weighting};
use crate::runtime::codec::astc::mode::MAX_WEIGHTS;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::simd::{F, I, M, MAX_LANES, Simd, dot, each, simd, with_simd};

/// The cost of what a partition cannot be stored as.
const OUT_OF_REACH: f32 = 1e12;

/// The steps of the coarsest ranges of weights. Their rounding is measured, since few colours may fall on their values.
const STEPS: [f32; 6] = [1.0, 2.0, 3.0, 4.0, 5.0, 7.0];
const MEASURED_RANGES: usize = STEPS.len();

/// For each hue, how many of three channels' rounding errors reach a texel. Its two ends average theirs, and the weights
/// make up for what lies along the line. A third more or less of these costs about 0.01 dB.
const NOISE: [f32; 3] = [0.6, 1.3, 1.1];

/// The share of what a hue cannot follow that is left when the weights have moved to suit it.
const MISFIT_LEFT: f32 = 0.8;

/// Which modes are estimated, and how many are listed for a shape.
#[derive(Clone, Copy)]
pub(super) struct Listing {
    pub most: usize,
    pub full_grids_only: bool,
}

/// Candidates for each block and shape, best first.
pub(super) fn rank(run: &Run, shapes: &[(u16, Shape)], listing: Listing) -> Vec<Candidate> {
    let (mut candidates, mut shapes) = (Vec::with_capacity(shapes.len() * listing.most), shapes.to_vec());
    shapes.sort_by_key(|(_, shape)| shape.family());
    let [opaque, others] = run.by_opacity(&shapes, |&(block, _)| block);
    with_simd!(s => {
        rank_all::<_, 3>(s, run, &opaque, listing, &mut candidates);
        rank_all::<_, 4>(s, run, &others, listing, &mut candidates);
    });
    candidates
}

#[simd]
fn rank_all<S: Simd, const C: usize>(
    s: S,
    run: &Run,
    shapes: &[(u16, Shape)],
    listing: Listing,
    out: &mut Vec<Candidate>,
) {
    let mut ranker = Ranker::<S, C>::new(s, run);
    for family in shapes.chunk_by(|a, b| a.1.family() == b.1.family()) {
        for (shapes, filled) in in_lanes::<S, _>(family) {
            ranker.batch.load(s, &run.texels, &shapes.map(|(block, _)| block));
            ranker.rank(s, &shapes, filled, listing, out);
        }
    }
}

/// The error of some ends is `fixed + noise * color_noise`, for the [`Item`](super::plan::Item) that they are in.
#[derive(Clone, Copy)]
struct Cost<S: Simd> {
    fixed: F<S>,
    noise: F<S>,
}

struct Ranker<'a, S: Simd, const C: usize> {
    plan: &'a Plan,
    weighting: Option<Weighting<C>>,
    batch: Batch<S, C>,
    lines: Vec<Line<S, C>>,
    places: [Vec<F<S>>; 2],
    projector: Projector<S>,
    /// For each plane and lattice.
    losses: [Vec<F<S>>; 2],
}

impl<'a, S: Simd, const C: usize> Ranker<'a, S, C> {
    #[inline(always)]
    fn new(s: S, run: &Run<'a>) -> Self {
        let (plan, zero) = (run.plan, F::splat(s, 0.0));
        Self {
            plan,
            weighting: run.weighting(),
            batch: Batch::new(s, plan.texels()),
            lines: Vec::new(),
            places: [plan.texels(); 2].map(|length| vec![zero; length]),
            projector: Projector::new(s, &plan.bases),
            losses: [plan.lattices.len(); 2].map(|length| vec![zero; length]),
        }
    }

    #[inline(always)]
    fn rank(
        &mut self,
        s: S,
        shapes: &[(u16, Shape); MAX_LANES],
        filled: usize,
        listing: Listing,
        out: &mut Vec<Candidate>,
    ) {
        let (plan, shape, zero) = (self.plan, shapes[0].1, F::splat(s, 0.0));
        self.batch.fit_lines(
            s,
            plan.footprint,
            &shapes.map(|(_, shape)| shape),
            &mut self.lines,
            &mut self.places,
        );
        // For each plane: the spread along the lines, and their squared lengths, summed over the texels.
        let (mut spreads, mut lengths) = ([zero; 2], [zero; 2]);
        let mut part_worths = [[zero; 2]; MAX_PARTS];
        let (mut costs, mut needs_alpha) =
            ([[Cost { fixed: zero, noise: zero }; 4]; MAX_PARTS], [I::splat(s, 0); MAX_PARTS]);
        for (part, line) in self.lines.iter().enumerate() {
            let along = spreads_of(line, shape);
            let (total, worths) = match &self.weighting {
                Some(weighting) => weighed(line, shape, weighting),
                None => (line.scatter.total(), [zero.all(1.0); 2]),
            };
            part_worths[part] = worths;
            for plane in 0..shape.planes() {
                let length = line.extents[plane][1] - line.extents[plane][0];
                spreads[plane] += along[plane] * worths[plane];
                lengths[plane] += line.count * length * length * worths[plane];
            }
            let has_alpha = match C {
                4 => (line.mean[C - 1] + self.batch.origin[C - 1]).lt(254.999),
                _ => M::splat(s, false),
            };
            costs[part] = costs_of(
                line,
                &self.bowls(line, shape, along),
                (total - along[0] * worths[0] - along[1] * worths[1]).max(0.0),
                has_alpha,
                if self.weighting.is_some() { HUE } else { 1.0 },
            );
            needs_alpha[part] = I::splat(s, 1).when(has_alpha, 0);
        }
        if self.weighting.is_some() {
            self.stretch(shape, &part_worths);
        }
        let (totals, classes) = cheapest_classes(s, &costs[..shape.parts()], C - 1);
        let measured = self.measure_rounding(s, shape);
        // How much of an even rounding error there is. At a sharp edge it is little, since most texels are at the ends.
        let per_length = (lengths[0] + lengths[1] + TINY).recip();
        let luck =
            each!(i in MEASURED_RANGES => (measured[i] * per_length * (12.0 * STEPS[i] * STEPS[i])).min(1.0));
        self.find_losses(s, shape);

        let (mut list, most_pairs) = (Shortlist::new(s, listing.most), shape.parts() * C);
        for items in plan.menu(shape).chunk_by(|a, b| a.lattice == b.lattice) {
            let (lattice, mut loss, mut length) = (items[0].lattice, zero, zero);
            let is_full = plan.lattices[lattice].is_full();
            if listing.full_grids_only && !is_full {
                continue;
            }
            for plane in 0..shape.planes() {
                // What a grid smooths away does not stretch its weights.
                let lost = self.losses[plane][lattice];
                let kept = (-(lost / (spreads[plane] + TINY)) + 1.0).max(0.1);
                (loss, length) = (loss + lost, length + lengths[plane] * kept);
            }
            for item in items {
                let (even, range) = (length * item.weight_noise, item.range.index());
                let rounding = match measured.get(range) {
                    Some(&measured) if is_full => even.min(measured),
                    _ => even * luck[range.min(MEASURED_RANGES - 1)],
                };
                let (of_weights, mut best) = (loss + rounding, I::splat(s, i32::MAX));
                for (pairs, &color_noise) in (shape.parts()..=most_pairs).zip(&item.color_noise) {
                    let estimate = of_weights + totals[pairs].fixed + totals[pairs].noise * color_noise;
                    best = best.min(tagged(estimate, usize::from(item.mode) << 4 | pairs));
                }
                list.offer(best);
            }
        }
        for (lane, &(block, shape)) in shapes[..filled].iter().enumerate() {
            for (estimate, tag) in
                list.of_lane(lane).take_while(|&(estimate, _)| estimate < 0.5 * OUT_OF_REACH)
            {
                let classes = classes[tag & 15].lane(lane) as usize;
                let kinds = std::array::from_fn(|part| {
                    Kind::of_class(classes >> (2 * part) & 3, needs_alpha[part].lane(lane) == 1)
                });
                out.push(Candidate { block, shape, mode: (tag >> 4) as u16, kinds, estimate });
            }
        }
    }

    /// Multiplies the places along each partition's lines, so that their squared errors are the weighted ones.
    #[inline(always)]
    fn stretch(&mut self, shape: Shape, worths: &[[F<S>; 2]; MAX_PARTS]) {
        for (part, line) in self.lines.iter_mut().enumerate() {
            for (plane, worth) in worths[part][..shape.planes()].iter().enumerate() {
                let scale = worth.sqrt();
                line.extents[plane] = each!(end in 2 => line.extents[plane][end] * scale);
                for (place, member) in self.places[plane].iter_mut().zip(self.batch.members(part)) {
                    *place = (*place * scale).when(member.gt(0.0), *place);
                }
            }
        }
    }

    /// Those of a line whose texels all have their ideal weights.
    #[inline(always)]
    fn bowls(&self, line: &Line<S, C>, shape: Shape, along: [F<S>; 2]) -> [Bowl<S>; C] {
        let per_length =
            each!(plane in 2 => (line.extents[plane][1] - line.extents[plane][0]).max(0.01).recip());
        each!(c in C => {
            let (plane, mean) = (shape.plane_of(c), line.mean[c] + self.batch.origin[c]);
            let (extents, per_length) = (line.extents[plane], per_length[plane]);
            let ends = each!(end in 2 => mean + line.axis[c] * extents[end]);
            Bowl::new(ends, line.count, -extents[0] * per_length, along[plane] * per_length * per_length)
        })
    }

    /// The squared error of the coarsest ranges on a full grid, with the ends at the outermost texels.
    #[inline(always)]
    fn measure_rounding(&self, s: S, shape: Shape) -> [F<S>; MEASURED_RANGES] {
        let mut errors = [F::splat(s, 0.0); MEASURED_RANGES];
        for (part, line) in self.lines.iter().enumerate() {
            for (places, &[low, high]) in self.places.iter().zip(&line.extents).take(shape.planes()) {
                let (per_length, mut sums) =
                    ((high - low + TINY).recip(), [F::splat(s, 0.0); MEASURED_RANGES]);
                for (&place, &member) in places.iter().zip(self.batch.members(part)) {
                    let fraction = (place - low) * per_length * member;
                    for i in 0..MEASURED_RANGES {
                        let miss = fraction * STEPS[i] - (fraction * STEPS[i]).round();
                        sums[i] += miss * miss;
                    }
                }
                errors = each!(i in MEASURED_RANGES => errors[i] + sums[i] * (high - low) * (high - low) * (1.0 / (STEPS[i] * STEPS[i])));
            }
        }
        errors
    }

    #[inline(always)]
    fn find_losses(&mut self, s: S, shape: Shape) {
        for plane in 0..shape.planes() {
            // Partitions share the grid, on which the middles of their lines meet.
            for (part, line) in self.lines.iter().enumerate().filter(|_| shape.parts > 1) {
                let middle = (line.extents[plane][0] + line.extents[plane][1]) * 0.5;
                for (place, &member) in self.places[plane].iter_mut().zip(self.batch.members(part)) {
                    *place -= middle * member;
                }
            }
            let grids = (&self.plan.bases, &self.plan.lattices[..]);
            self.projector.find_losses(
                s,
                grids,
                MAX_WEIGHTS / shape.planes(),
                &self.places[plane],
                &mut self.losses[plane],
            );
        }
    }
}

/// For each plane, the sum of the texels' squared places along the line.
#[inline(always)]
fn spreads_of<S: Simd, const C: usize>(line: &Line<S, C>, shape: Shape) -> [F<S>; 2] {
    let (mut axis, mut apart) = (line.axis, line.count.all(0.0));
    if let Some(channel) = shape.apart.map(usize::from) {
        (axis[channel], apart) = (apart, line.scatter.0[channel][channel].max(0.0));
    }
    [dot(&line.scatter.times(&axis), &axis).max(0.0), apart]
}

/// The weighted spread of a line's texels, and what a squared step along each plane counts for.
#[inline(always)]
fn weighed<S: Simd, const C: usize>(
    line: &Line<S, C>,
    shape: Shape,
    weighting: &Weighting<C>,
) -> (F<S>, [F<S>; 2]) {
    let zero = line.count.all(0.0);
    let mut total = zero;
    for c in 0..C {
        total += weighting.applied(&line.scatter.0[c])[c];
    }
    let axes =
        each!(plane in 2 => each!(c in C => if shape.plane_of(c) == plane { line.axis[c] } else { zero }));
    (total, each!(plane in 2 => weighting.dot(&axes[plane], &axes[plane])))
}

/// For one partition, the cost of each class of endpoint mode. A squared error in hue counts for `hue_worth`.
#[inline(always)]
fn costs_of<S: Simd, const C: usize>(
    line: &Line<S, C>,
    bowls: &[Bowl<S>; C],
    off_line: F<S>,
    has_alpha: M<S>,
    hue_worth: f32,
) -> [Cost<S>; 4] {
    let (grey, scale) = (bowl::grey(bowls).ideal, bowl::free_scale(bowls));
    let scaled = each!(c in 3 => {
        let bright = bowls[c].bright_at(scale).clamp(0.0, 255.0);
        [bright * scale, bright]
    });
    let misfits = [bowl::excess(bowls, &[grey; 3]), bowl::excess(bowls, &scaled), off_line.all(0.0)];

    // An offset halves the step of all three channels, and contraction that of two.
    let (blue, one) = (bowls[2].ideal, off_line.all(1.0));
    let (mut longest, mut furthest) = (one, one);
    for c in 0..C {
        longest =
            longest.max((bowls[c].ideal[1] - bowls[c].ideal[0]).max(bowls[c].ideal[0] - bowls[c].ideal[1]));
        for end in (0..2).filter(|_| c < 2) {
            let from_middle = bowls[c].ideal[end] * 2.0 - blue[end] - 127.5;
            furthest = furthest.max(from_middle).max(-from_middle);
        }
    }
    let finer = one.all(0.3).when(longest.lt(34.0), 1.0) * one.all(0.55).when(furthest.lt(130.0), 1.0);
    // An even rounding error has a twelfth of its step's square. In a tie, the simpler hue is to win.
    let unit = line.count * (1.0 / 12.0);
    // Rounding three channels apart errs in hue for the greater part.
    let apart = 0.5 + 0.5 * hue_worth;
    let noises = [unit * NOISE[0], unit * (NOISE[1] * apart), unit * (NOISE[2] * apart) * finer];
    let hues = each!(hue in 3 => Cost { fixed: off_line + misfits[hue].max(0.0) * (MISFIT_LEFT * hue_worth) + unit * (1.0 + 0.01 * hue as f32), noise: noises[hue] });
    each!(class in 4 => {
        let (without, with) = (hues[class.min(2)], hues[class.saturating_sub(1)]);
        let fixed = if class == 0 { one.all(OUT_OF_REACH) } else { with.fixed };
        Cost { fixed: fixed.when(has_alpha, without.fixed), noise: (with.noise + unit * 0.5).when(has_alpha, without.noise) }
    })
}

/// For each number of pairs of values: the least cost of all partitions together, and their classes in two bits each.
#[inline(always)]
fn cheapest_classes<S: Simd>(
    s: S,
    costs: &[[Cost<S>; 4]],
    highest: usize,
) -> ([Cost<S>; MAX_PAIRS + 1], [I<S>; MAX_PAIRS + 1]) {
    let (parts, zero) = (costs.len(), F::splat(s, 0.0));
    let mut totals = [Cost { fixed: zero.all(OUT_OF_REACH), noise: zero }; MAX_PAIRS + 1];
    let mut classes = [I::splat(s, 0); MAX_PAIRS + 1];
    for lower in 0..=highest {
        // A bit for each partition that is in the class above.
        for raised in 0..if lower < highest { (1_usize << parts) - 1 } else { 1 } {
            let pairs = parts * (lower + 1) + raised.count_ones() as usize;
            let Some(total) = totals.get_mut(pairs) else { continue };
            let (mut fixed, mut noise, mut packed) = (zero, zero, 0);
            for (part, costs) in costs.iter().enumerate() {
                let class = lower + (raised >> part & 1);
                (fixed, noise, packed) =
                    (fixed + costs[class].fixed, noise + costs[class].noise, packed | class << (2 * part));
            }
            let is_better = fixed.lt(total.fixed);
            *total = Cost { fixed: fixed.min(total.fixed), noise: noise.when(is_better, total.noise) };
            classes[pairs] = I::splat(s, packed as i32).when(is_better, classes[pairs]);
        }
    }
    (totals, classes)
}
