//! The blocks with their nodes, and the passes that go over them.
//!
//! A pass takes blocks in chunks of a fixed size, on all threads, and takes up the chunks' results in order. Sums of
//! floats are therefore the same on any number of threads.

use super::batch::{Batch, Colors, black, square};
use super::metric::Measure;
use super::nodes::{Nodes, Pull};
use super::source::{Source, Spot};
use crate::progress::Progress;
use crate::runtime::codec::avq::geometry::Geometry;
use crate::runtime::error::Result;
use crate::runtime::simd::{MAX_LANES, Simd, each, lanes, simd, with_simd};
use rayon::prelude::*;

/// The blocks of a chunk. It is fixed, so that the output does not depend on the number of threads.
const CHUNK: usize = 1024;

/// How many chunks each thread gets before their results are merged, which bounds the memory that results take.
const WAVE: usize = 12;

/// A block to visit.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub spot: Spot,
    /// The mean square of what the nodes alone miss.
    pub energy: f32,
    /// The class that it last took, or is likely to.
    pub class: u8,
}

/// The pulls of a chunk's blocks on their nodes.
pub(super) struct Pulls {
    pub spots: Vec<Spot>,
    pub pulls: Vec<Pull>,
}

pub(super) struct Scene<'a> {
    pub source: &'a Source<'a>,
    pub measure: Measure,
    pub geometry: Geometry,
    /// For each surface.
    pub nodes: Vec<Nodes>,
    pub progress: &'a Progress,
    /// The progress that a visit to one block makes.
    pub share: f64,
}

impl Scene<'_> {
    pub(super) fn has_nodes(&self) -> bool {
        self.geometry.node_bits > 0
    }

    /// Calls `visit` for each chunk of `members`, and `take` with its results in order.
    pub(super) fn in_chunks<T: Send>(
        &mut self,
        members: &mut [Member],
        visit: impl Fn(&Self, &mut [Member]) -> T + Sync,
        mut take: impl FnMut(&mut Self, T),
    ) -> Result<()> {
        for wave in members.chunks_mut(WAVE * rayon::current_num_threads() * CHUNK) {
            let scene = &*self;
            let chunks = wave.par_chunks_mut(CHUNK).with_max_len(1);
            let results = chunks.map(|chunk| {
                scene.progress.advance(scene.share * chunk.len() as f64).map(|()| visit(scene, chunk))
            });
            results.collect::<Result<Vec<T>>>()?.into_iter().for_each(|result| take(self, result));
        }
        Ok(())
    }

    /// Loads the blocks at `spots` into `batch`, and what their nodes alone miss into `misses`.
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, s: S, spots: &[Spot], batch: &mut Batch<S>, misses: &mut Colors<S>) {
        batch.load(s, self.source, &self.nodes, spots);
        batch.misses(s, &batch.nodes, misses);
    }

    pub(super) fn add_pulls(&mut self, Pulls { spots, pulls }: Pulls) {
        for (spot, pull) in spots.iter().zip(&pulls) {
            self.nodes[usize::from(spot.surface)].add(spot.column.into(), spot.row.into(), pull);
        }
    }

    /// Measures each block's energy, and lets it pull the nodes towards the image alone.
    ///
    /// A busy block will get a code, whose length grows only with the logarithm of its energy. It pulls that much
    /// less, so that an edge does not bend the nodes of the sky beside it.
    pub(super) fn pull_to_image(&mut self, members: &mut [Member], quiet_energy: f32) -> Result<()> {
        let pull = |scene: &Self, chunk: &mut [Member]| with_simd!(s => scene.pulls_to_image(s, chunk, quiet_energy));
        self.in_chunks(members, pull, Self::add_pulls)
    }

    #[simd]
    fn pulls_to_image<S: Simd>(&self, s: S, chunk: &mut [Member], quiet_energy: f32) -> Pulls {
        let spots: Vec<Spot> = chunk.iter().map(|member| member.spot).collect();
        let mut pulls = vec![Pull::default(); chunk.len()];
        let (mut batch, mut misses) = (Batch::new(s), black(s));
        let batches = spots.chunks(lanes::<S>()).zip(pulls.chunks_mut(lanes::<S>()));
        for ((spots, pulls), members) in batches.zip(chunk.chunks_mut(lanes::<S>())) {
            self.load(s, spots, &mut batch, &mut misses);
            let mut energy = batch.importance.all(0.0);
            for miss in &misses {
                energy += square(miss) * (1.0 / 16.0);
            }
            let weight = batch.importance / (energy * (1.0 / quiet_energy) + 1.0);
            batch.pull(s, &misses, weight, weight, pulls);
            let mut energies = [0.0; MAX_LANES];
            (energy * batch.importance).store(&mut energies);
            members.iter_mut().zip(energies).for_each(|(member, energy)| member.energy = energy);
        }
        Pulls { spots, pulls }
    }

    /// What the nodes alone miss of each texel of each of `members`.
    #[simd]
    pub(super) fn residuals<S: Simd>(&self, s: S, members: &[Member]) -> Vec<[f32; 4]> {
        let spots: Vec<Spot> = members.iter().map(|member| member.spot).collect();
        let mut residuals = Vec::with_capacity(16 * spots.len());
        let (mut batch, mut misses) = (Batch::new(s), black(s));
        for spots in spots.chunks(lanes::<S>()) {
            self.load(s, spots, &mut batch, &mut misses);
            for lane in 0..spots.len() {
                residuals.extend(misses.iter().map(|miss| each!(c in 4 => miss[c].lane(lane))));
            }
        }
        residuals
    }
}

/// Each block of each surface, in the order of the file.
pub(super) fn members_of(source: &Source) -> Vec<Member> {
    let mut members = Vec::with_capacity(source.images.iter().map(|image| image.size().blocks()).sum());
    members.extend(source.spots().map(|spot| Member { spot, energy: 0.0, class: 0 }));
    members
}

/// At most `count` of `members`, one from each of as many equal runs. Each `round` takes others while there are any.
pub(super) fn sample_of(members: &[Member], count: usize, round: usize) -> Vec<Member> {
    let (total, count) = (members.len() as u64, count.min(members.len()) as u64);
    let of_run = |run: u64| {
        let (start, end) = (run * total / count, (run + 1) * total / count);
        let scrambled = run.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        members[(start + (scrambled + round as u64) % (end - start)) as usize]
    };
    (0..count).map(of_run).collect()
}
