//! Ivanov and Kuzmin's greedy encoder.
//!
//! Every texel starts at the largest error. A node's candidates are the colours in its blocks; a
//! candidate's gain is how much it would lower those texels' errors; and the node with the best gain is set
//! first. Setting a node can only lower the gains of those that share a block with it, so they are marked
//! stale and recomputed when they reach the head of the queue, which gives the same order for less work.

use super::areas;
use super::clusters::{Cluster, cluster};
use super::metric::squared_distance;
use super::problem::Problem;
use crate::runtime::codec::cd::layout::Solution;
use crate::runtime::error::Result;
use crate::runtime::image::Texel;
use crate::runtime::simd::{F, MAX_LANES, Simd, each, lanes, with_simd};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Farther than any two colours are in any metric.
const LARGEST_ERROR: f32 = 1400.0;

/// How often an adaptive encode alternates between choosing colours and patterns.
const ADAPTIVE_ROUNDS: usize = 3;

/// The most candidates that a node has, rounded up to whole vectors.
const MOST_CANDIDATES: usize = (9 * 16_usize).next_multiple_of(MAX_LANES);

pub(super) fn solve(problem: &Problem, diameter: f32) -> Result<Solution> {
    let rounds = if problem.layout.rule.is_adaptive() { ADAPTIVE_ROUNDS } else { 1 };
    let mut state = State::new(problem, diameter);
    let presets = areas::preset_nodes(problem, &state.clusters, diameter);
    let mut best = problem.index(state.run(&presets, rounds)?);
    for _ in 1..rounds {
        state.selectors = best.0.blocks.iter().map(|code| code.selector).collect();
        let next = problem.index(state.run(&presets, rounds)?);
        if next.1 < best.1 {
            best = next;
        }
    }
    Ok(best.0)
}

/// How far each node's best candidate is, on average, from the texels of its blocks before any node is set.
/// The nearest goes first.
pub(super) fn starting_priorities(problem: &Problem) -> Vec<f32> {
    let state = State::new(problem, 0.0);
    let mean_distance = |node| {
        LARGEST_ERROR - state.best_candidate(node).0 / (16 * state.blocks_of(node).count().max(1)) as f32
    };
    (0..problem.grid.texels()).into_par_iter().map(mean_distance).collect()
}

struct State<'a> {
    problem: &'a Problem<'a>,
    clusters: Vec<Vec<Cluster>>,
    /// For each cluster of each block, the distance to the nearest node that is set.
    errors: Vec<[f32; 16]>,
    selectors: Vec<u8>,
}

impl<'a> State<'a> {
    fn new(problem: &'a Problem, diameter: f32) -> Self {
        let blocks = problem.size.blocks();
        let clusters = (0..blocks).into_par_iter().map(|block| cluster(problem, block, diameter)).collect();
        Self { problem, clusters, errors: vec![[LARGEST_ERROR; 16]; blocks], selectors: vec![0; blocks] }
    }

    /// The blocks whose pattern has `node`.
    fn blocks_of(&self, node: usize) -> impl Iterator<Item = usize> {
        let rule = &self.problem.layout.rule;
        let uses =
            |&(block, cell): &(usize, u16)| rule.patterns[usize::from(self.selectors[block])] & cell != 0;
        rule.blocks(self.problem.size, node).filter(uses).map(|(block, _)| block)
    }

    fn run(&mut self, presets: &[Option<Texel>], rounds: usize) -> Result<Vec<Texel>> {
        let count = presets.len();
        let (mut nodes, mut stale) = (vec![[0, 0, 0, 255]; count], vec![false; count]);
        self.errors.fill([LARGEST_ERROR; 16]);
        for (node, preset) in presets.iter().enumerate() {
            if let Some(color) = *preset {
                nodes[node] = color;
                self.set(node, color, &mut stale);
            }
        }
        stale.fill(false);
        let unset = (0..count).into_par_iter().filter(|&node| presets[node].is_none());
        let mut queue = BinaryHeap::from(unset.map(|node| self.entry(node)).collect::<Vec<_>>());
        let share = self.problem.size.blocks() as f64 / (queue.len() * rounds).max(1) as f64;
        while let Some((_, Reverse(node), color)) = queue.pop() {
            if std::mem::take(&mut stale[node]) {
                queue.push(self.entry(node));
            } else {
                nodes[node] = color;
                self.set(node, color, &mut stale);
                self.problem.progress.advance(share)?;
            }
        }
        Ok(nodes)
    }

    /// A node's place in the queue. Gains are never negative, so their bits sort as they do.
    fn entry(&self, node: usize) -> (u32, Reverse<usize>, Texel) {
        let (gain, color) = self.best_candidate(node);
        (gain.to_bits(), Reverse(node), color)
    }

    fn set(&mut self, node: usize, color: Texel, stale: &mut [bool]) {
        let point = self.problem.metric.point(color);
        for block in self.blocks_of(node).collect::<Vec<_>>() {
            for (error, cluster) in self.errors[block].iter_mut().zip(&self.clusters[block]) {
                *error = error.min(squared_distance(cluster.point, point).sqrt());
            }
            self.problem.nodes_of(block, self.selectors[block]).for_each(|other| stale[other] = true);
        }
    }

    /// The best gain at `node`, and the colour that gives it.
    fn best_candidate(&self, node: usize) -> (f32, Texel) {
        let blocks: Vec<usize> = self.blocks_of(node).collect();
        let candidates: Vec<Texel> =
            blocks.iter().flat_map(|&b| &self.clusters[b]).map(|c| c.stored).collect();
        let mut points = [[0.0; MOST_CANDIDATES]; 4];
        for (i, &color) in candidates.iter().enumerate() {
            [points[0][i], points[1][i], points[2][i], points[3][i]] = self.problem.metric.point(color);
        }
        let gains = with_simd!(s => self.gains(s, &blocks, &points, candidates.len()));
        let best = gains.into_iter().zip(candidates).max_by_key(|(gain, _)| gain.to_bits());
        best.unwrap_or((0.0, [0, 0, 0, 255]))
    }

    /// The gain of each candidate, a candidate a lane.
    #[inline(always)]
    fn gains<S: Simd>(
        &self,
        s: S,
        blocks: &[usize],
        points: &[[f32; MOST_CANDIDATES]; 4],
        count: usize,
    ) -> [f32; MOST_CANDIDATES] {
        let mut gains = [0.0; MOST_CANDIDATES];
        for first in (0..count).step_by(lanes::<S>()) {
            let candidate = each!(c in 4 => F::load(s, &points[c][first..]));
            let mut gain = F::splat(s, 0.0);
            for &block in blocks {
                for (cluster, &error) in self.clusters[block].iter().zip(&self.errors[block]) {
                    let d = each!(c in 4 => candidate[c] - cluster.point[c]);
                    let distance = (d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + d[3] * d[3]).sqrt();
                    gain += (F::splat(s, error) - distance).max(0.0) * cluster.count;
                }
            }
            gain.store(&mut gains[first..]);
        }
        gains
    }
}
