//! Tries classes on a batch: finds each class's best code, and decodes it to learn its true error.

use super::batch::{Batch, Colors, Judgement, black};
use super::ledger::{Outcome, Outcomes};
use super::metric::Measure;
use super::model::Tables;
use super::nearest::{Found, Searchable};
use crate::runtime::codec::avq::class::{Base, MIDDLE, NEGATE};
use crate::runtime::simd::{Blend, F, I, Simd, each, simd};

/// The classes of some tables, ready to be tried.
pub(super) struct Trials<'a> {
    pub tables: &'a Tables,
    /// For each class that has a codebook.
    searchable: Vec<Option<Searchable<'a>>>,
    measure: Measure,
}

/// The Lagrange multiplier: the distortion that one bit is worth.
#[derive(Clone, Copy)]
pub(super) struct Lambda {
    /// The value by which classes are chosen in this survey.
    pub now: f32,
    /// The lowest value that the next search is expected to find. A class is skipped if, even at this value, its bits
    /// alone cost more than the best class so far.
    pub least: f32,
}

/// The best class of each block.
pub(super) struct Verdict<S: Simd> {
    pub class: I<S>,
    /// The wide index of each tile.
    pub indices: [I<S>; 16],
    /// The decoded colours, before rounding.
    pub colors: Colors<S>,
    /// What the block's squares are multiplied by.
    pub weight: F<S>,
}

impl<S: Simd> Verdict<S> {
    /// Takes the `indices` and the first `channels` of the `colors` of a class, in the lanes in which that is `better`.
    #[inline(always)]
    fn take(&mut self, better: Blend<S>, indices: &[I<S>], colors: &Colors<S>, channels: usize) {
        for (kept, &index) in self.indices.iter_mut().zip(indices) {
            better.put_int(kept, index);
        }
        for c in 0..channels.min(4) {
            for t in 0..16 {
                better.put(&mut self.colors[t][c], colors[t][c]);
            }
        }
    }
}

/// A batch of blocks, with the scratch space for trying classes on it.
pub(super) struct Bench<S: Simd> {
    pub batch: Batch<S>,
    /// What the nodes alone miss.
    pub misses: Colors<S>,
    pub found: Found<S>,
    colors: Colors<S>,
    pub verdict: Verdict<S>,
}

impl<S: Simd> Bench<S> {
    #[inline(always)]
    pub(super) fn new(s: S) -> Self {
        let zero = I::splat(s, 0);
        Self {
            batch: Batch::new(s),
            misses: black(s),
            found: Found { indices: [zero; 16], words: [zero; 16] },
            colors: black(s),
            verdict: Verdict { class: zero, indices: [zero; 16], colors: black(s), weight: zero.float() },
        }
    }
}

impl<'a> Trials<'a> {
    pub(super) fn new(tables: &'a Tables, measure: Measure) -> Self {
        let searchable = tables
            .classes
            .iter()
            .map(|&class| class.has_book().then(|| Searchable::new(class, &tables.words, measure)));
        Self { tables, searchable: searchable.collect(), measure }
    }

    /// Finds each block's class of least Lagrangian cost, and leaves it in the `bench`'s verdict. `wanted` has a bit set
    /// for each class that a block is to try. `note` receives the lane, the class and the outcome of every trial.
    #[inline(always)]
    pub(super) fn run<S: Simd>(
        &self,
        s: S,
        bench: &mut Bench<S>,
        wanted: I<S>,
        lambda: Lambda,
        mut note: impl FnMut(usize, usize, Outcome),
    ) {
        let (mut lowest, mut lowest_if_cheap) = (F::splat(s, f32::MAX), F::splat(s, f32::MAX));
        for (number, class) in self.tables.classes.iter().enumerate() {
            let (bits, is_literal) = (class.bits() as f32, class.base() == Base::Literal);
            let tried = wanted.bit(number) & (lowest_if_cheap.gt(lambda.least * bits) | is_literal);
            if !tried.any() {
                continue;
            }
            let has_book = self.search(s, bench, number);
            let Bench { batch, found, colors, verdict, .. } = bench;
            if has_book {
                self.decode(s, batch, number, found, colors);
            }
            let (colors, zero) = (if has_book { &*colors } else { &batch.nodes }, lowest.all(0.0));
            let Judgement { error, squares, weight } = match is_literal {
                true if batch.literals_can_err() => {
                    Judgement { weight: zero, ..batch.judge(s, &batch.source, self.measure) }
                }
                true => Judgement { error: zero, squares: zero, weight: zero },
                false => batch.judge(s, colors, self.measure),
            };
            let outcomes = Outcomes::new(error, squares);
            for lane in tried.set_lanes() {
                note(lane, number, outcomes.lane(lane));
            }
            let better = tried & (error + lambda.now * bits).lt(lowest);
            lowest = (error + lambda.now * bits).when(better, lowest);
            lowest_if_cheap = lowest_if_cheap.min(error + lambda.least * bits).when(tried, lowest_if_cheap);
            verdict.class = wanted.all(number as i32).when(better, verdict.class);
            verdict.weight = weight.when(better, verdict.weight);
            if better.any() {
                verdict.take(Blend::new(s, better), &found.indices[..class.tiles()], colors, batch.channels);
            }
        }
    }

    /// Finds the code of class `number` for the `bench`. Returns whether the class has a codebook.
    #[simd]
    pub(super) fn search<S: Simd>(&self, s: S, bench: &mut Bench<S>, number: usize) -> bool {
        let Some(searchable) = &self.searchable[number] else { return false };
        if self.tables.classes[number].base() == Base::Nodes {
            searchable.search(s, &bench.misses, &mut bench.found);
        } else {
            let channels = bench.batch.channels;
            for (centred, source) in bench.colors.iter_mut().zip(&bench.batch.source) {
                *centred = each!(c in 4 => if c < channels { source[c] - MIDDLE } else { F::splat(s, 0.0) });
            }
            searchable.search(s, &bench.colors, &mut bench.found);
        }
        true
    }

    #[simd]
    fn decode<S: Simd>(
        &self,
        s: S,
        batch: &Batch<S>,
        number: usize,
        found: &Found<S>,
        colors: &mut Colors<S>,
    ) {
        let class = &self.tables.classes[number];
        let (gain, middle) = (F::splat(s, class.factor()), [F::splat(s, MIDDLE); 4]);
        for t in 0..16 {
            let gain = gain.when((found.indices[t >> class.tile_shift] & NEGATE as i32).eq(0), -gain);
            let base = if class.base() == Base::Nodes { &batch.nodes[t] } else { &middle };
            colors[t] = each!(c in 4 => found.words[t].signed_byte(c).float() * gain + base[c]);
        }
    }
}
