//! The paper's clustering of a block's colours, which leaves the greedy encoder fewer to weigh.

use super::metric::{Point, squared_distance};
use super::problem::Problem;
use crate::runtime::image::Texel;
use crate::runtime::simd::set_bits;

/// Some texels, standing in as one.
#[derive(Clone, Copy)]
pub(super) struct Cluster {
    /// The mean, in the metric's space.
    pub point: Point,
    /// The mean colour, and that as a node would store it.
    pub mean: [f32; 4],
    pub stored: Texel,
    pub count: f32,
}

/// Finds the two farthest colours, takes out a cluster at each, and repeats. No two texels of a cluster are further
/// apart than `diameter`.
pub(super) fn cluster(problem: &Problem, block: usize, diameter: f32) -> Vec<Cluster> {
    let texels = problem.texels(block);
    let points = texels.map(|texel| problem.metric.point(texel));
    let gather = |members: u64| {
        let count = members.count_ones() as f32;
        let (mut point, mut mean) = ([0.0; 4], [0.0; 4]);
        for t in set_bits(members) {
            point = std::array::from_fn(|c| point[c] + points[t][c]);
            mean = std::array::from_fn(|c| mean[c] + f32::from(texels[t][c]));
        }
        let [point, mean] = [point, mean].map(|sums| sums.map(|sum| sum / count));
        Cluster { point, mean, stored: problem.stored(mean, || problem.is_grey(block)), count }
    };
    let (mut left, mut clusters) = (0xffff_u64, Vec::new());
    if diameter == 0.0 {
        while let Some(first) = set_bits(left).next() {
            let members = set_where(|t| texels[t] == texels[first]);
            clusters.push(gather(members));
            left &= !members;
        }
        return clusters;
    }
    let distances = Distances::new(&points, diameter);
    while left != 0 {
        for end in distances.farthest_pair(left) {
            if left >> end & 1 == 1 {
                let members = distances.cluster_at(end, left);
                clusters.push(gather(members));
                left &= !members;
            }
        }
    }
    clusters
}

/// A bit for each texel that passes a `test`.
#[inline(always)]
fn set_where(test: impl Fn(usize) -> bool) -> u64 {
    (0..16).fold(0, |set, t| set | u64::from(test(t)) << t)
}

/// Between each two texels of a block.
struct Distances {
    /// The square, with the second texel's number in its lowest bits, so that a minimum or maximum also says which.
    keys: [[u32; 16]; 16],
    /// For each texel, those within the diameter of it.
    near: [u64; 16],
}

impl Distances {
    fn new(points: &[Point; 16], diameter: f32) -> Self {
        let squares = points.map(|a| points.map(|b| squared_distance(a, b)));
        Self {
            keys: squares.map(|row| std::array::from_fn(|t| row[t].to_bits() & !15 | t as u32)),
            near: squares.map(|row| set_where(|t| row[t] <= diameter * diameter)),
        }
    }

    fn farthest_pair(&self, among: u64) -> [usize; 2] {
        let masks: [u32; 16] = std::array::from_fn(|t| if among >> t & 1 == 1 { u32::MAX } else { 0 });
        let farthest_from = |a: usize| (0..16).fold(0, |most, b| (self.keys[a][b] & masks[b]).max(most));
        let (key, a) = set_bits(among).map(|a| (farthest_from(a), a)).max().unwrap_or_default();
        [a, key as usize & 15]
    }

    /// Grows a cluster from `end`, nearest first, by each texel that is near all of it.
    fn cluster_at(&self, end: usize, among: u64) -> u64 {
        let (mut members, mut open) = (0, among & self.near[end]);
        while let Some(key) = set_bits(open).map(|t| self.keys[end][t]).min() {
            members |= 1 << (key & 15);
            open &= self.near[key as usize & 15] & !members;
        }
        members
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn no_cluster_is_wider_than_the_diameter(colors in prop::array::uniform16(prop::array::uniform4(0_u8..20)), end in 0..16_usize) {
            let points = colors.map(|color| color.map(f32::from));
            let members = Distances::new(&points, 12.0).cluster_at(end, 0xffff);
            let is_near_all = |a: usize| set_bits(members).all(|b| squared_distance(points[a], points[b]) <= 144.0);
            prop_assert!(members >> end & 1 == 1);
            prop_assert_eq!(set_where(is_near_all), members);
        }
    }
}
