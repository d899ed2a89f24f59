//! Finds the shapes that are worth ranking, from covariance alone.
//!
//! A shape is scored by how far its texels lie off their lines, plus a share of how far they spread along them, which is
//! about what the weights will lose.

use super::batch::Batch;
use super::candidate::Shape;
use super::moments::Moments;
use super::run::{Run, in_lanes};
use super::shortlist::{Shortlist, tagged};
use super::tour::Tour;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::simd::{F, Simd, simd, with_simd};

/// The share of the spread along a line that is counted as lost.
const LOST_ALONG: f32 = 0.02;

/// A shape for a block, and its score.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub block: u16,
    pub shape: Shape,
    pub score: f32,
}

/// For each block, the `most` best shapes with a channel apart, best first. Their scores have only what is off the line.
pub(super) fn with_two_planes(run: &Run, blocks: &[u16], most: usize) -> Vec<Lead> {
    let (mut leads, [opaque, others]) = (Vec::new(), run.by_opacity(blocks, |&block| block));
    with_simd!(s => {
        try_channels::<_, 3>(s, run, &opaque, most, &mut leads);
        try_channels::<_, 4>(s, run, &others, most, &mut leads);
    });
    leads
}

/// For each block, the `most` best patterns of a tour, best first.
pub(super) fn with_partitions(run: &Run, blocks: &[u16], tour: &Tour, most: usize) -> Vec<Lead> {
    let (mut leads, [opaque, others]) = (Vec::new(), run.by_opacity(blocks, |&block| block));
    with_simd!(s => {
        try_patterns::<_, 3>(s, run, &opaque, tour, most, &mut leads);
        try_patterns::<_, 4>(s, run, &others, tour, most, &mut leads);
    });
    leads
}

#[simd]
fn try_channels<S: Simd, const C: usize>(
    s: S,
    run: &Run,
    blocks: &[u16],
    most: usize,
    leads: &mut Vec<Lead>,
) {
    let mut batch = Batch::<S, C>::new(s, run.plan.texels());
    for (blocks, filled) in in_lanes::<S, _>(blocks) {
        batch.load(s, &run.texels, &blocks);
        let (scatter, mut list) = (batch.whole.centred().1, Shortlist::new(s, most));
        for channel in 0..C {
            list.offer(tagged(scatter.without(channel).off_line().max(0.0), channel));
        }
        for (lane, &block) in blocks[..filled].iter().enumerate() {
            let lead = |(score, channel)| Lead {
                block,
                shape: Shape { apart: Some(channel as u8), ..Shape::WHOLE },
                score,
            };
            leads.extend(list.of_lane(lane).map(lead));
        }
    }
}

#[simd]
fn try_patterns<S: Simd, const C: usize>(
    s: S,
    run: &Run,
    blocks: &[u16],
    tour: &Tour,
    most: usize,
    leads: &mut Vec<Lead>,
) {
    let mut batch = Batch::<S, C>::new(s, run.plan.texels());
    for (blocks, filled) in in_lanes::<S, _>(blocks) {
        batch.load(s, &run.texels, &blocks);
        let (mut running, mut list) = ([Moments::new(s); MAX_PARTS - 1], Shortlist::new(s, most));
        let mut moves = tour.moves.iter();
        for (&seed, counts) in tour.seeds.iter().zip(tour.counts.chunks_exact(tour.parts - 1)) {
            let (mut rest, mut score) = (batch.whole, F::splat(s, 0.0));
            for (kept, &count) in running.iter_mut().zip(counts) {
                let mut moments = *kept;
                for &(t, times) in moves.by_ref().take(count.into()) {
                    moments.add(&batch.texels[t as usize], F::splat(s, times));
                }
                *kept = moments;
                rest.remove(&moments);
                score += score_of(&moments);
            }
            list.offer(tagged((score + score_of(&rest)).max(0.0), seed.into()));
        }
        for (lane, &block) in blocks[..filled].iter().enumerate() {
            let lead = |(score, seed)| Lead {
                block,
                shape: Shape { parts: tour.parts as u8, apart: None, seed: seed as u16 },
                score,
            };
            leads.extend(list.of_lane(lane).map(lead));
        }
    }
}

#[inline(always)]
fn score_of<S: Simd, const C: usize>(moments: &Moments<S, C>) -> F<S> {
    let scatter = moments.centred().1;
    scatter.off_line() + scatter.total() * LOST_ALONG
}
