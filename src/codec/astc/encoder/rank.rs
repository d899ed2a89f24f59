//! Estimates the error of a shape in every block mode and endpoint mode, and lists the best few.
//!
//! An estimate is the sum of five squared errors, which are treated as independent:
//!
//! 1. The distance of the texels from their partition's line. No mode can remove it.
//! 2. The detail of the ideal weights that a coarser weight grid cannot hold.
//! 3. The quantization of the weights.
//! 4. The colour that grey or scaled endpoints cannot represent.
//! 5. The quantization of the endpoints.
//!
//! The texels are visited a few times for a shape. After that, each mode costs only a few multiplications. Quantization
//! is modelled as uniform noise, whose mean square is a twelfth of the squared step.

use super::batch::{Batch, Line};
use super::bowl::{self, Bowl};
use super::candidate::{Candidate, Kind, Shape};
use super::loss::Projector;
use super::model::{
    ALPHA_NOISE, CONTRACTED_NOISE, CONTRACTION_REACH, LEAST_KEPT, MISFIT_LEFT, NOISE, OFFSET_NOISE,
    OFFSET_REACH, TIE_BREAK,
};
use super::moments::TINY;
use super::plan::{MAX_PAIRS, Plan};
use super::run::{Run, in_lanes};
use super::shortlist::{Shortlist, tagged};
use crate::codec::weighting::{HUE, Weighting};
use crate::runtime::codec::astc::mode::MAX_WEIGHTS;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::simd::{F, I, M, MAX_LANES, Simd, dot, each, simd, with_simd};

/// The cost of an endpoint mode that cannot store a partition. It is far above any real error, and unlike infinity it
/// stays finite when it is summed and tagged.
const OUT_OF_REACH: f32 = 1e12;

/// The number of steps in each of the six coarsest ranges of weights. Their quantization error is measured and not
/// modelled, because the texels of a block with few colours may fall exactly on their values.
const STEPS: [f32; 6] = [1.0, 2.0, 3.0, 4.0, 5.0, 7.0];
const MEASURED_RANGES: usize = STEPS.len();

/// A partition needs alpha in its endpoints if its mean alpha is under this. One texel of 254 among 144 is enough, and
/// the margin allows for rounding in the mean.
const OPAQUE_MEAN: f32 = 254.999;

/// The shortest that a line is taken to be, so that a flat partition does not divide by zero.
const SHORTEST_LINE: f32 = 0.01;

/// A tag in the shortlist holds the number of the mode, above these bits for the number of pairs of endpoint values.
const PAIR_BITS: usize = 4;

/// Which modes are estimated, and how many are listed for a shape.
#[derive(Clone, Copy)]
pub(super) struct Listing {
    pub most: usize,
    pub full_grids_only: bool,
}

/// Returns up to `listing.most` candidates for each of the `shapes`, the best first. Each shape comes with the number of
/// its block in the `run`.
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

/// Ranks shapes whose blocks all have `C` channels, a vector of them at a time.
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

/// The estimated error of an endpoint mode, in two parts. In a block mode it comes to `fixed + noise * color_noise`, with
/// the `color_noise` of that mode's [`Item`](super::plan::Item).
#[derive(Clone, Copy)]
struct Cost<S: Simd> {
    fixed: F<S>,
    noise: F<S>,
}

/// Scratch space for ranking, which is reused from one vector of blocks to the next.
struct Ranker<'a, S: Simd, const C: usize> {
    plan: &'a Plan,
    weighting: Option<Weighting<C>>,
    batch: Batch<S, C>,
    lines: Vec<Line<S, C>>,
    /// For each plane, the position of each texel along its line.
    places: [Vec<F<S>>; 2],
    projector: Projector<S>,
    /// For each plane and each weight grid, the squared error of holding the places on that grid.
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

    /// Appends the candidates of the first `filled` of the `shapes`, which are all of one family.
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
        // Each plane has two sums over the texels: of their squared places, and of the squared length of their line.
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
                4 => (line.mean[C - 1] + self.batch.origin[C - 1]).lt(OPAQUE_MEAN),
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
        // The measured quantization error of the weights, as a share of what uniform noise would give. It is small at a
        // sharp edge, where most texels lie on the endpoints.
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
                // A coarse grid smooths the places, so its weights span a shorter line and have finer steps.
                let lost = self.losses[plane][lattice];
                let kept = (-(lost / (spreads[plane] + TINY)) + 1.0).max(LEAST_KEPT);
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
                    best = best.min(tagged(estimate, usize::from(item.mode) << PAIR_BITS | pairs));
                }
                list.offer(best);
            }
        }
        for (lane, &(block, shape)) in shapes[..filled].iter().enumerate() {
            for (estimate, tag) in
                list.of_lane(lane).take_while(|&(estimate, _)| estimate < 0.5 * OUT_OF_REACH)
            {
                let classes = classes[tag % (1 << PAIR_BITS)].lane(lane) as usize;
                let kinds = std::array::from_fn(|part| {
                    Kind::of_class(classes >> (2 * part) & 3, needs_alpha[part].lane(lane) == 1)
                });
                out.push(Candidate { block, shape, mode: (tag >> PAIR_BITS) as u16, kinds, estimate });
            }
        }
    }

    /// Scales the places along each line, so that plain squared errors in them equal the perceptually weighted ones.
    #[inline(always)]
    fn stretch(&mut self, shape: Shape, worths: &[[F<S>; 2]; MAX_PARTS]) {
        for (part, line) in self.lines.iter_mut().enumerate() {
            for (plane, worth) in worths[part][..shape.planes()].iter().enumerate() {
                let scale = worth.sqrt();
                line.extents[plane] = each!(end in 2 => line.extents[plane][end] * scale);
                for (place, member) in self.places[plane].iter_mut().zip(self.batch.members(part)) {
                    *place *= scale.when(member.gt(0.0), 1.0);
                }
            }
        }
    }

    /// The bowl of each channel of a partition, supposing that every texel gets its ideal weight.
    #[inline(always)]
    fn bowls(&self, line: &Line<S, C>, shape: Shape, along: [F<S>; 2]) -> [Bowl<S>; C] {
        let per_length =
            each!(plane in 2 => (line.extents[plane][1] - line.extents[plane][0]).max(SHORTEST_LINE).recip());
        each!(c in C => {
            let (plane, mean) = (shape.plane_of(c), line.mean[c] + self.batch.origin[c]);
            let (extents, per_length) = (line.extents[plane], per_length[plane]);
            let ends = each!(end in 2 => mean + line.axis[c] * extents[end]);
            Bowl::new(ends, line.count, -extents[0] * per_length, along[plane] * per_length * per_length)
        })
    }

    /// Measures the squared error of quantizing the weights to each of the coarsest ranges, with a weight for every texel
    /// and the endpoints at the outermost texels.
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

    /// Fills `self.losses`. It shifts the places, so it must come after every other use of them.
    #[inline(always)]
    fn find_losses(&mut self, s: S, shape: Shape) {
        for plane in 0..shape.planes() {
            // All partitions share one grid, on which a weight of a half is the middle of every line.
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

/// Returns the perceptually weighted scatter of a partition, and for each plane the weight of a squared step along its
/// axis.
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

/// Estimates the cost of each of the four classes of endpoint mode for one partition. `off_line` is the squared distance
/// of its texels from their line, and `hue_worth` is the weight of an error in hue beside one in brightness.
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

    // RGB endpoints get finer steps if they can be stored as a base and an offset, or with blue contraction. The first
    // needs every channel's endpoints close together. The second needs twice red or green, less blue, to fit a byte.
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
    let finer = one.all(OFFSET_NOISE).when(longest.lt(OFFSET_REACH), 1.0)
        * one.all(CONTRACTED_NOISE).when(furthest.lt(CONTRACTION_REACH), 1.0);
    // Uniform noise with a step of 1, summed over the texels.
    let unit = line.count * (1.0 / 12.0);
    // When red, green and blue are quantized separately, about half of the noise is an error in hue.
    let apart = 0.5 + 0.5 * hue_worth;
    let noises = [unit * NOISE[0], unit * (NOISE[1] * apart), unit * (NOISE[2] * apart) * finer];
    let hues = each!(hue in 3 => {
        let misfit = misfits[hue].max(0.0) * (MISFIT_LEFT * hue_worth);
        Cost { fixed: off_line + misfit + unit * (1.0 + TIE_BREAK * hue as f32), noise: noises[hue] }
    });
    // Alpha takes one pair of values, so a partition that needs it gets the next simpler hue in each class.
    each!(class in 4 => {
        let (without, with) = (hues[class.min(2)], hues[class.saturating_sub(1)]);
        let fixed = if class == 0 { one.all(OUT_OF_REACH) } else { with.fixed };
        Cost { fixed: fixed.when(has_alpha, without.fixed), noise: (with.noise + unit * ALPHA_NOISE).when(has_alpha, without.noise) }
    })
}

/// Chooses a class for each partition, for every total number of pairs of endpoint values. Returns the least cost of each
/// total, and the classes that give it in two bits each. The format lets the classes of a block differ by one at most.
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
        // `raised` has a bit set for each partition that takes the class above `lower`.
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
