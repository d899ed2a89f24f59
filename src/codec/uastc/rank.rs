//! Keeps, for each block, the few candidates with the lowest estimated cost.
//!
//! An estimate has the three parts that BC7's has: the variance off each subset's axis, a share of that along it, and the
//! rounding of the endpoints. It only ranks candidates, so its constants are round figures.

use super::candidate::{Candidate, handicap};
use super::run::Run;
use crate::codec::line::{Moments, Spread, Tour, Walk, between, total};
use crate::codec::reading::channels;
use crate::codec::weighting::Weighting;
use crate::runtime::codec::blocks::Shelf;
use crate::runtime::codec::uastc::modes::{Channels, MODES, Mode};
use crate::runtime::codec::uastc::partitions::Family;
use crate::runtime::simd::{F, I, M, Simd, each, lanes, simd, with_simd};
use std::sync::LazyLock;

/// The longest shortlist.
pub(super) const MOST: usize = 8;

/// A block's best candidates in order. Those beyond its length are [`Candidate::NONE`].
pub(super) type Shortlist = [Candidate; MOST];

/// The share of the variance along a line that is left by weights of 1 to 5 bits.
const UNRESOLVED: [f32; 5] = [1.0 / 2.0, 1.0 / 16.0, 1.0 / 80.0, 1.0 / 260.0, 1.0 / 1000.0];

/// What rounding the endpoints adds to a block's error, for each square of the step between their values.
const ROUNDING_PER_SQUARED_STEP: f32 = 1.0;

/// The modes that are ranked together. In one list, near-equal partitions would crowd out the modes of one subset.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    Whole,
    Partitioned,
}

/// The least cost that a mode is expected to have.
pub(super) fn least_cost(mode: &Mode) -> f32 {
    let step = 255.0 / (mode.range.count() - 1) as f32;
    ROUNDING_PER_SQUARED_STEP * step * step + handicap(mode)
}

/// The shortlists of so many candidates of one `group`, for some `blocks` that all are, or all are not, opaque.
pub(super) fn rank(
    run: &Run,
    blocks: &[usize],
    is_opaque: bool,
    group: Group,
    length: usize,
) -> Vec<Shortlist> {
    match is_opaque {
        true => with_simd!(s => rank_as::<_, 3>(s, run, blocks, group, length)),
        false => with_simd!(s => rank_as::<_, 4>(s, run, blocks, group, length)),
    }
}

/// The shortlists of a block a lane.
struct Lanes<S: Simd> {
    length: usize,
    keys: [I<S>; MOST],
    is_grey: M<S>,
}

/// What an estimate needs to know of a mode.
#[derive(Clone, Copy)]
struct Model {
    number: usize,
    needs_grey: bool,
    unresolved: f32,
    least_cost: f32,
}

/// The modes of a `family` with so many `planes` that suit blocks of `C` channels.
fn models<const C: usize>(family: Family, planes: usize) -> Vec<Model> {
    let suits = |mode: &&Mode| match mode.channels {
        Channels::Rgb => C == 3,
        Channels::Rgba => C == 4,
        Channels::GreyAlpha => C == 4 || planes == 1,
    };
    let model = |mode: &Mode| Model {
        number: mode.number,
        needs_grey: mode.channels == Channels::GreyAlpha,
        unresolved: UNRESOLVED[mode.weight_bits as usize - 1],
        least_cost: least_cost(mode),
    };
    MODES
        .iter()
        .filter(|mode| (mode.family, mode.planes) == (family, planes))
        .filter(suits)
        .map(model)
        .collect()
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn offer(&mut self, model: Model, choice: usize, error: F<S>) {
        let mut key = ((error.max(0.0) + model.least_cost).bits() & !Candidate::TAG)
            | Candidate::new(model.number, choice).0;
        if model.needs_grey {
            key = key.when(self.is_grey, Candidate::NONE.0);
        }
        if key.lt(self.keys[self.length - 1]).any() {
            for kept in &mut self.keys[..self.length] {
                (*kept, key) = (key.min(*kept), key.max(*kept));
            }
        }
    }
}

#[simd]
fn rank_as<S: Simd, const C: usize>(
    s: S,
    run: &Run,
    blocks: &[usize],
    group: Group,
    length: usize,
) -> Vec<Shortlist> {
    static TOURS: LazyLock<[(Family, Tour); 3]> = LazyLock::new(|| {
        [Family::Two, Family::Merged, Family::Three].map(|family| {
            let shapes: Vec<u32> = family.partitions().iter().map(|partition| partition.shape).collect();
            (family, Tour::new(family.subsets(), &shapes))
        })
    });
    let of_whole = [1, 2].map(|planes| models::<C>(Family::Single, planes));
    let of_tours = TOURS.each_ref().map(|(family, tour)| (tour, models::<C>(*family, 1)));
    let weighting = Weighting::new(run.metric, each!(c in C => c));
    let (mut shelf, mut shortlists) = (Shelf::default(), Vec::with_capacity(blocks.len()));
    for blocks in blocks.chunks(lanes::<S>()) {
        let texels = channels(&run.load(s, &mut shelf, blocks.iter().copied()), each!(c in C => c));
        let (mut all, mut is_grey) = (Moments::new(F::splat(s, 0.0)), M::splat(s, true));
        for texel in &texels {
            all.add(F::splat(s, 1.0), texel);
            is_grey &= texel[0].eq(texel[1]) & texel[1].eq(texel[2]);
        }
        let mut lists = Lanes { length, keys: [I::splat(s, Candidate::NONE.0); MOST], is_grey };
        let (between, weighting) = (between(&texels, &all), weighting.as_ref());
        if group == Group::Whole {
            rank_whole(&all, &between, weighting, &of_whole, &mut lists);
        }
        for (tour, models) in
            of_tours.iter().filter(|(_, models)| group == Group::Partitioned && !models.is_empty())
        {
            let between = total(&between, C);
            match tour.subsets {
                3 if C == 3 => rank_tour(
                    Walk::<S, C, 2>::new(&texels, &all, weighting),
                    tour,
                    between,
                    models,
                    &mut lists,
                ),
                _ => rank_tour(
                    Walk::<S, C, 1>::new(&texels, &all, weighting),
                    tour,
                    between,
                    models,
                    &mut lists,
                ),
            }
        }
        for lane in 0..blocks.len() {
            shortlists.push(each!(place in MOST => Candidate(lists.keys[place].lane(lane))));
        }
    }
    shortlists
}

/// Ranks the modes of one subset, which have one plane or two.
#[inline(always)]
fn rank_whole<S: Simd, const C: usize>(
    all: &Moments<S, C>,
    between: &[F<S>; C],
    weighting: Option<&Weighting<C>>,
    [of_one_plane, of_two_planes]: &[Vec<Model>; 2],
    lists: &mut Lanes<S>,
) {
    let scatter = all.scatter();
    let whole = Spread::weighted(&scatter, 16, C, weighting);
    for &model in of_one_plane {
        lists.offer(model, 0, whole.error(model.unresolved, total(between, C)));
    }
    for apart in 0..C {
        let rest = Spread::weighted(&scatter, 16, apart, weighting);
        let own = between[apart] * weighting.map_or(1.0, |weighting| weighting.of_channel(apart));
        // With grey, the second plane is alpha's.
        for &model in of_two_planes.iter().filter(|model| apart == 3 || !model.needs_grey) {
            lists.offer(
                model,
                apart,
                rest.error(model.unresolved, total(between, apart)) + own * model.unresolved,
            );
        }
    }
}

#[inline(always)]
fn rank_tour<S: Simd, const C: usize, const TRACKED: usize>(
    mut walk: Walk<S, C, TRACKED>,
    tour: &Tour,
    between: F<S>,
    models: &[Model],
    lists: &mut Lanes<S>,
) {
    for stop in &tour.stops {
        let spread = walk.step(stop);
        for &model in models {
            lists.offer(model, stop.partition, spread.error(model.unresolved, between));
        }
    }
}
