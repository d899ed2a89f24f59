//! The paper's clustering of a block's colours, which leaves the greedy encoder fewer to weigh.

use super::metric::{Point, squared_distance};
use super::problem::Problem;
use crate::simd::set_bits;
use crate::source::Texel;

/// Some texels of one block, standing in as one.
#[derive(Clone, Copy)]
pub(super) struct Cluster {
    /// The mean, in the metric's space.
    pub point: Point,
    /// The mean as a node would store it.
    pub stored: Texel,
    pub count: f32,
}

/// Finds the two farthest colours, takes out the cluster around one, and around the other unless it is
/// nearer than `diameter`; and repeats.
pub(super) fn cluster(problem: &Problem, block: usize, diameter: f32) -> Vec<Cluster> {
    let texels = problem.texels(block);
    let points = texels.map(|texel| problem.metric.point(texel));
    let distances = points.map(|a| points.map(|b| squared_distance(a, b)));
    let (mut left, mut clusters) = (0xffff_u64, Vec::new());
    while left != 0 {
        let pairs = set_bits(left).flat_map(|a| set_bits(left >> a << a).map(move |b| (a, b)));
        let farthest = match diameter > 0.0 {
            true => pairs.max_by_key(|&(a, b)| distances[a][b].to_bits()),
            // Equal colours merge in any order.
            false => pairs.take(1).last(),
        };
        let Some((a, b)) = farthest else { break };
        let ends = if distances[a][b] > diameter * diameter { &[a, b][..] } else { &[a] };
        for &end in ends {
            // An end lies on the rim of the block's colours, so the ball about it reaches one way only.
            let near = set_bits(left).filter(|&t| distances[end][t] <= diameter * diameter);
            let members = near.fold(0_u64, |mask, t| mask | 1 << t);
            left &= !members;
            let count = members.count_ones() as f32;
            let mean = |value: &dyn Fn(usize, usize) -> f32| {
                std::array::from_fn(|c| set_bits(members).map(|t| value(t, c)).sum::<f32>() / count)
            };
            let stored = problem.layout.color.nearest(mean(&|t, c| texels[t][c].into()));
            clusters.push(Cluster { point: mean(&|t, c| points[t][c]), stored, count });
        }
    }
    clusters
}
