//! The pass that gives each block its best class, and gathers what the codebooks and nodes can learn from that.

use super::learn::Lessons;
use super::ledger::Ledger;
use super::model::Tables;
use super::nodes::Pull;
use super::scene::{Member, Pulls, Scene};
use super::trial::{Bench, Lambda, Trials};
use crate::runtime::codec::avq::class::{Base, Class};
use crate::runtime::error::Result;
use crate::runtime::simd::{F, I, MAX_LANES, Simd, lanes, simd, with_simd};

/// What a survey does.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    pub lambda: Lambda,
    /// A block tries only the classes of residuals within this many rungs of the class that it took last.
    pub reach: usize,
    /// Whether the survey gathers what a Lloyd step of the codebooks needs.
    pub learns: bool,
    /// When set, the survey also gathers the equations for refitting the nodes. The value is the hold of a block with
    /// a code of residuals, where a block with no code has 1. A new code will absorb part of any move of the nodes, so
    /// a hold under 1 lets them move further than plain least squares would.
    pub hold: Option<f32>,
}

/// What a survey has found.
pub(super) struct Findings {
    pub ledger: Ledger,
    pub lessons: Lessons,
    /// How firmly the mean block holds its nodes.
    pub stiffness: f32,
}

struct ChunkFindings {
    ledger: Ledger,
    lessons: Lessons,
    pulls: Pulls,
    stiffness: f32,
}

/// The hold that a code has in the end, by which the steps of nodes are chosen.
const USUAL_HOLD: f32 = 0.6;

fn hold_on_nodes(class: &Class, hold: f32) -> f32 {
    match class.base() {
        Base::Nodes if class.bits() == 0 => 1.0,
        Base::Nodes => hold,
        Base::Absolute | Base::Literal => 0.0,
    }
}

/// For each class, the set of classes that a block of that class tries next, as a bit mask.
fn neighbourhoods(classes: &[Class], reach: usize) -> Vec<i32> {
    let is_rung = |class: &Class| class.base() == Base::Nodes;
    let rung = |number: usize| classes[..number].iter().filter(|class| is_rung(class)).count();
    let around = |last: usize| {
        let is_near = |number: usize| {
            number == 0 || !is_rung(&classes[number]) || rung(number).abs_diff(rung(last)) <= reach
        };
        (0..classes.len()).filter(|&number| is_near(number)).fold(0, |set, number| set | 1 << number)
    };
    (0..classes.len()).map(around).collect()
}

fn lengths(classes: &[Class]) -> Vec<u32> {
    classes.iter().map(Class::bits).collect()
}

impl Survey {
    /// Tries every class on every block, and changes nothing.
    pub(super) const THOROUGH: Self =
        Self { lambda: Lambda { now: 0.0, least: 0.0 }, reach: usize::MAX, learns: false, hold: None };

    pub(super) fn run(self, scene: &mut Scene, members: &mut [Member], tables: &Tables) -> Result<Findings> {
        let trials = Trials::new(tables, scene.measure);
        let ledger = Ledger::with_capacity(lengths(&tables.classes), members.len());
        let (mut findings, count) =
            (Findings { ledger, lessons: self.lessons(tables), stiffness: 0.0 }, members.len());
        scene.in_chunks(
            members,
            |scene, chunk| with_simd!(s => self.run_chunk(s, scene, chunk, &trials)),
            |scene, chunk| {
                findings.ledger.append(chunk.ledger);
                if self.learns {
                    findings.lessons.merge(&chunk.lessons, &tables.classes);
                }
                findings.stiffness += chunk.stiffness / count as f32;
                scene.add_pulls(chunk.pulls);
            },
        )?;
        Ok(findings)
    }

    fn lessons(self, tables: &Tables) -> Lessons {
        Lessons::new(if self.learns { tables.words.len() } else { 0 })
    }

    #[simd]
    fn run_chunk<S: Simd>(
        &self,
        s: S,
        scene: &Scene,
        chunk: &mut [Member],
        trials: &Trials,
    ) -> ChunkFindings {
        let (classes, order) = (&trials.tables.classes, by_class(chunk));
        let (nearby, holds) = (
            neighbourhoods(classes, self.reach),
            classes
                .iter()
                .map(|class| hold_on_nodes(class, self.hold.unwrap_or(USUAL_HOLD)))
                .collect::<Vec<_>>(),
        );
        let spots: Vec<_> = order.iter().map(|&place| chunk[place].spot).collect();
        let mut pulls = vec![Pull::default(); if self.hold.is_some() { chunk.len() } else { 0 }];
        let mut ledger = Ledger::new(lengths(classes), chunk.len());
        let (mut lessons, mut stiffness, mut bench) = (self.lessons(trials.tables), 0.0, Bench::new(s));
        for (first, places) in (0..).step_by(lanes::<S>()).zip(order.chunks(lanes::<S>())) {
            scene.load(s, &spots[first..][..places.len()], &mut bench.batch, &mut bench.misses);
            let (mut wanted, mut hold) = ([0; MAX_LANES], [0.0; MAX_LANES]);
            for (wanted, &place) in wanted.iter_mut().zip(places) {
                *wanted = nearby[usize::from(chunk[place].class)];
            }
            let note = |lane: usize, class: usize, outcome| ledger.note(places[lane], class, outcome);
            trials.run(s, &mut bench, I::load(s, &wanted), self.lambda, note);
            let Bench { batch, misses, verdict, .. } = &mut bench;
            for (lane, &place) in places.iter().enumerate() {
                chunk[place].class = verdict.class.lane(lane) as u8;
                hold[lane] = holds[usize::from(chunk[place].class)] * verdict.weight.lane(lane);
                stiffness += hold[lane];
            }
            if self.learns || self.hold.is_some() {
                batch.misses(s, &verdict.colors, misses);
            }
            if self.learns {
                lessons.add(s, classes, verdict, misses, places.len());
            }
            if self.hold.is_some() {
                let hold = F::load(s, &hold);
                batch.pull(
                    s,
                    misses,
                    verdict.weight.when(hold.gt(0.0), 0.0),
                    hold,
                    &mut pulls[first..][..places.len()],
                );
            }
        }
        ChunkFindings { ledger, lessons, pulls: Pulls { spots, pulls }, stiffness }
    }
}

/// The places of a chunk's blocks by their class and then their energy, so that the lanes of a batch try the same
/// classes.
pub(super) fn by_class(chunk: &[Member]) -> Vec<usize> {
    let key = |(place, member): (usize, &Member)| {
        u32::from(member.class) << 24 | member.energy.to_bits() >> 23 << 16 | place as u32
    };
    let mut keys: Vec<u32> = chunk.iter().enumerate().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| usize::from(key as u16)).collect()
}
