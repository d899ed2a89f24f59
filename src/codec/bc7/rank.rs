//! Keeps, for each block of a run, the few candidates with the lowest estimated error.

use super::candidate::{Candidate, Variant};
use super::estimate::{rounding, unresolved};
use super::run::Run;
use crate::codec::line::{Moments, Spread, Tour, Walk, between, total};
use crate::codec::reading::channels;
use crate::codec::weighting::Weighting;
use crate::runtime::codec::bc7::layout::MODES;
use crate::runtime::codec::blocks::Shelf;
use crate::runtime::codec::bptc::SHAPES;
use crate::runtime::simd::{F, I, Simd, each, lanes, simd, with_simd};

/// The longest shortlist.
const MOST: usize = 32;

/// A list up to this long takes every offer through all its places, which costs less than a branch that is hard to predict.
const SHORT: usize = 5;

/// For each block of a run, its best candidates in order.
pub(super) struct Shortlists {
    length: usize,
    candidates: Vec<Candidate>,
}

/// The shortlists of a block a lane.
struct Lanes<S: Simd> {
    length: usize,
    keys: [I<S>; MOST],
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn offer(&mut self, variant: Variant, partition: usize, estimate: F<S>) {
        let mut key = (estimate.max(0.0).bits() & !Candidate::TAG) | Candidate::new(variant, partition).0;
        if self.length <= SHORT || key.lt(self.keys[self.length - 1]).any() {
            for kept in &mut self.keys[..self.length] {
                (*kept, key) = (key.min(*kept), key.max(*kept));
            }
        }
    }
}

impl Shortlists {
    pub(super) fn new(run: &Run, length: usize) -> Self {
        Self { length, candidates: vec![Candidate::NONE; run.best.len() * length] }
    }

    pub(super) fn of(&self, block: u16) -> &[Candidate] {
        &self.candidates[usize::from(block) * self.length..][..self.length]
    }

    /// Estimates for `blocks` the partitions of `tour`, or with none the modes of one subset.
    pub(super) fn rank(&mut self, run: &Run, blocks: &[u16], opaque: bool, tour: Option<&Tour>) {
        match opaque {
            true => with_simd!(s => self.rank_as::<_, 3>(s, run, blocks, tour)),
            false => with_simd!(s => self.rank_as::<_, 4>(s, run, blocks, tour)),
        }
    }

    #[simd]
    fn rank_as<S: Simd, const C: usize>(&mut self, s: S, run: &Run, blocks: &[u16], tour: Option<&Tour>) {
        let (mut shelf, length) = (Shelf::default(), self.length);
        let weighting = Weighting::new(run.metric, each!(c in C => c));
        let mut lists = Lanes { length, keys: [I::splat(s, 0); MOST] };
        for blocks in blocks.chunks(lanes::<S>()) {
            let texels = channels(&run.load(s, &mut shelf, blocks.iter().copied()), each!(c in C => c));
            let mut all = Moments::new(F::splat(s, 0.0));
            for texel in &texels {
                all.add(F::splat(s, 1.0), texel);
            }
            lists.keys[..length].fill(I::splat(s, Candidate::NONE.0));
            match tour {
                None => rank_single(&texels, &all, weighting.as_ref(), &mut lists),
                Some(tour) if tour.subsets == 2 => {
                    rank_partitions::<S, C, 1>(&texels, &all, weighting.as_ref(), tour, &mut lists)
                }
                Some(tour) if C == 3 => {
                    rank_partitions::<S, C, 2>(&texels, &all, weighting.as_ref(), tour, &mut lists)
                }
                // No mode has three subsets and alpha.
                Some(_) => {}
            }
            for (lane, &block) in blocks.iter().enumerate() {
                for place in 0..length {
                    self.candidates[usize::from(block) * length + place] =
                        Candidate(lists.keys[place].lane(lane));
                }
            }
        }
    }
}

#[inline(always)]
fn rank_single<S: Simd, const C: usize>(
    texels: &[[F<S>; C]; 16],
    all: &Moments<S, C>,
    weighting: Option<&Weighting<C>>,
    lists: &mut Lanes<S>,
) {
    let scatter = all.scatter();
    let between = between(texels, all);
    let whole = Spread::weighted(&scatter, 16, C, weighting);
    lists.offer(Variant(6), 0, whole.error(unresolved(4), total(&between, C)) + rounding(6));
    // Modes 4 and 5 give one channel a line of its own.
    let rests = each!(apart in 4 => Spread::weighted(&scatter, 16, apart, weighting));
    for variant in Variant::all().filter(|variant| matches!(variant.mode(), 4 | 5)) {
        let (apart, bits) = ((variant.rotation() + 3) % 4, MODES[variant.mode()].index_bits);
        let selection = usize::from(variant.selection());
        let mut estimate = rests[apart].error(unresolved(bits[selection]), total(&between, apart))
            + rounding(variant.mode());
        if apart < C {
            estimate += between[apart]
                * (unresolved(bits[selection ^ 1]) * weighting.map_or(1.0, |w| w.of_channel(apart)));
        }
        lists.offer(variant, 0, estimate);
    }
}

/// Ranks partitions that have `TRACKED` subsets and a rest.
#[inline(always)]
fn rank_partitions<S: Simd, const C: usize, const TRACKED: usize>(
    texels: &[[F<S>; C]; 16],
    all: &Moments<S, C>,
    weighting: Option<&Weighting<C>>,
    tour: &Tour,
    lists: &mut Lanes<S>,
) {
    let modes: &[usize] = if C == 4 {
        &[7]
    } else if TRACKED == 1 {
        &[1, 3]
    } else {
        &[0, 2]
    };
    let models = each!(i in 2 => {
        let mode = modes[i % modes.len()];
        (unresolved(MODES[mode].index_bits[0]), rounding(mode))
    });
    let between = total(&between(texels, all), C);
    let mut walk = Walk::<S, C, TRACKED>::new(texels, all, weighting);
    for stop in &tour.stops {
        let spread = walk.step(stop);
        for (&mode, (unresolved, rounding)) in modes.iter().zip(models) {
            if stop.partition < 1 << MODES[mode].partition_bits {
                lists.offer(
                    Variant(mode as u8),
                    stop.partition,
                    spread.error(unresolved, between) + rounding,
                );
            }
        }
    }
}

/// Tours of all the partitions of two subsets, and of three.
pub(super) static FULL_TOURS: std::sync::LazyLock<[Tour; 2]> =
    std::sync::LazyLock::new(|| [2, 3].map(|subsets| Tour::new(subsets, &SHAPES[subsets - 2])));
