//! Finds one plane's grid of weights, given where each texel would like to be and how much it cares.
//!
//! Each point of the grid in turn moves to where it serves its texels best, and is rounded there. The points after it
//! make up for the rounding.

use super::ladder::Ladder;
use super::moments::TINY;
use crate::runtime::codec::astc::grid::Tap;
use crate::runtime::image::Size;
use crate::runtime::simd::{F, Simd, simd};

/// Where the outermost weights start inside the range of the ideal ones, in that range over the number of values.
const INSETS: [[f32; 2]; 16] = [
    [0.35, 0.35],
    [0.0, 0.0],
    [0.8, 0.2],
    [0.2, 0.8],
    [0.8, 0.8],
    [-0.2, 0.4],
    [0.4, -0.2],
    [1.3, 0.4],
    [0.4, 1.3],
    [-0.4, -0.4],
    [-0.3, 0.9],
    [0.9, -0.3],
    [-0.7, 0.1],
    [0.1, -0.7],
    [0.55, 0.55],
    [1.3, 1.3],
];

/// How far a point may go beyond the outermost texels to sharpen an edge, which stretches the range for all others.
const OVERSHOOT: f32 = 8.0;

/// A grid of weights, seen from its points as well as from the texels.
pub(super) struct Lattice {
    pub size: Size,
    /// For each texel, four points and their shares in sixteenths.
    taps: Vec<[(usize, f32); 4]>,
    /// Each point, with its texels and its share in them. Points that follow each other share no texel, so the
    /// processor can work on several at once.
    reaches: Vec<(usize, Vec<(usize, f32)>)>,
}

impl Lattice {
    pub(super) fn new(size: Size, taps: &[[Tap; 4]]) -> Self {
        let mut reaches: Vec<_> = (0..size.texels()).map(|point| (point, Vec::new())).collect();
        for (t, taps) in taps.iter().enumerate() {
            for tap in taps.iter().filter(|tap| tap.share > 0) {
                reaches[usize::from(tap.point)].1.push((t, f32::from(tap.share) / 16.0));
            }
        }
        reaches.sort_by_key(|&(point, _)| {
            (point % size.width + point / size.width) % 2 * 2 + point % size.width % 2
        });
        let taps = taps.iter().map(|taps| taps.map(|tap| (tap.point.into(), tap.share.into()))).collect();
        Self { size, taps, reaches }
    }

    /// Whether every texel has a point of its own.
    pub(super) fn is_full(&self) -> bool {
        self.size.texels() == self.taps.len()
    }
}

pub(super) struct Plane<S: Simd> {
    /// For each texel: the weight that it would like, and its squared error for being 1 away.
    pub targets: Vec<F<S>>,
    pub importance: Vec<F<S>>,
    /// For each texel, the weight that it has.
    pub weights: Vec<F<S>>,
    /// For each point of the grid, from 0 to 64.
    pub points: Vec<F<S>>,
    /// For each texel, its importance times its distance from its target.
    pulls: Vec<F<S>>,
    /// For each point, the squared error for being 1 away, and one over that.
    stiffness: Vec<[F<S>; 2]>,
}

impl<S: Simd> Plane<S> {
    #[inline(always)]
    pub(super) fn new(s: S, texels: usize) -> Self {
        let zeros = vec![F::splat(s, 0.0); texels];
        let (targets, importance, weights, points) =
            (zeros.clone(), zeros.clone(), zeros.clone(), zeros.clone());
        Self { targets, importance, weights, points, stiffness: vec![[zeros[0]; 2]; texels], pulls: zeros }
    }

    /// Sets a texel's target and importance, in the lanes where it is a `member` of partition `part`. The partitions must
    /// come in order, since each adds its share to what the others left.
    #[inline(always)]
    pub(super) fn aim(&mut self, t: usize, part: usize, member: F<S>, target: F<S>, importance: F<S>) {
        let (mut target, mut importance) = (target * member, importance * member);
        if part > 0 {
            (target, importance) = (target + self.targets[t], importance + self.importance[t]);
        }
        (self.targets[t], self.importance[t]) = (target, importance);
    }

    /// Finds points from nothing, and stretches them over the `ladder` in the best of so many `starts`.
    #[simd]
    pub(super) fn start(&mut self, s: S, lattice: &Lattice, ladder: &Ladder<S>, starts: usize) {
        self.find_stiffness(s, lattice);
        if lattice.is_full() {
            self.points.copy_from_slice(&self.targets);
            let (low, scale) = self.best_stretch(s, lattice, ladder, starts);
            for (point, weight) in self.points.iter_mut().zip(&mut self.weights) {
                [*point, *weight] = [ladder.near((*point - low) * scale); 2];
            }
            return;
        }
        for (point, reach) in &lattice.reaches {
            let (mut sum, mut total) = (F::splat(s, 0.0), F::splat(s, TINY));
            for &(t, share) in reach {
                let counts = self.importance[t] * (share * share);
                (sum, total) = (sum + counts * self.targets[t], total + counts);
            }
            self.points[*point] = sum / total;
        }
        for (t, taps) in lattice.taps.iter().enumerate() {
            let mut sixteenths = F::splat(s, 0.0);
            for &(point, share) in taps {
                sixteenths += self.points[point] * share;
            }
            self.pulls[t] = self.importance[t] * (self.targets[t] - sixteenths * (1.0 / 16.0));
        }
        self.sweep(s, lattice, None);
        let (low, scale) = self.best_stretch(s, lattice, ladder, starts);
        for point in &mut self.points[..lattice.size.texels()] {
            *point = (*point - low) * scale;
        }
        for pull in &mut self.pulls {
            *pull *= scale;
        }
        self.sweep(s, lattice, Some(ladder));
        self.fill_in(s, lattice);
    }

    /// Moves the points to suit new targets.
    #[simd]
    pub(super) fn improve(&mut self, s: S, lattice: &Lattice, ladder: &Ladder<S>) {
        if lattice.is_full() {
            for ((point, weight), &target) in self.points.iter_mut().zip(&mut self.weights).zip(&self.targets)
            {
                [*point, *weight] = [ladder.nearest(target); 2];
            }
            return;
        }
        self.find_stiffness(s, lattice);
        for t in 0..lattice.taps.len() {
            self.pulls[t] = self.importance[t] * (self.targets[t] - self.weights[t]);
        }
        self.sweep(s, lattice, Some(ladder));
        self.fill_in(s, lattice);
    }

    #[inline(always)]
    fn find_stiffness(&mut self, s: S, lattice: &Lattice) {
        for (point, reach) in &lattice.reaches {
            let mut sum = F::splat(s, TINY);
            for &(t, share) in reach {
                sum += self.importance[t] * (share * share);
            }
            self.stiffness[*point] = [sum, sum.recip()];
        }
    }

    #[inline(always)]
    fn sweep(&mut self, s: S, lattice: &Lattice, ladder: Option<&Ladder<S>>) {
        let (pulls, importance) = (&mut self.pulls[..], &self.importance[..]);
        for (point, reach) in &lattice.reaches {
            let (mut pull, old) = (F::splat(s, 0.0), self.points[*point]);
            for &(t, share) in reach {
                pull += pulls[t] * share;
            }
            let ideal = old + pull * self.stiffness[*point][1];
            let new = match ladder {
                Some(ladder) => ladder.near(ideal),
                None => ideal.clamp(-OVERSHOOT, 64.0 + OVERSHOOT),
            };
            self.points[*point] = new;
            for &(t, share) in reach {
                pulls[t] -= importance[t] * share * (new - old);
            }
        }
    }

    /// Gives each texel its weight, exactly as the decoder does.
    #[inline(always)]
    fn fill_in(&mut self, s: S, lattice: &Lattice) {
        for (weight, taps) in self.weights.iter_mut().zip(&lattice.taps) {
            let mut sixteenths = F::splat(s, 8.0);
            for &(point, share) in taps {
                sixteenths = self.points[point].exact_mul_add(share, sixteenths);
            }
            *weight = (sixteenths * (1.0 / 16.0)).floor();
        }
    }

    /// The point that is to become 0, and the factor for the distance from it, with which rounding loses least. The ends
    /// will move to suit, so a start is judged by how well the rounded points correlate with the ideal ones.
    #[inline(always)]
    fn best_stretch(&self, s: S, lattice: &Lattice, ladder: &Ladder<S>, starts: usize) -> (F<S>, F<S>) {
        let (points, zero) = (&self.points[..lattice.size.texels()], F::splat(s, 0.0));
        let (mut low, mut high, mut total, mut sum) = (points[0], points[0], zero, zero);
        for (&point, &[stiffness, _]) in points.iter().zip(&self.stiffness) {
            (low, high) = (low.min(point), high.max(point));
            (total, sum) = (total + stiffness, sum + stiffness * point);
        }
        let (extent, mean) = ((high - low).max(1e-3), sum / total);
        let unit = extent * ladder.step / (ladder.step + 64.0);
        let (mut best, mut most) = ((low, extent.recip() * 64.0), zero.all(-1.0));
        for &[below, above] in &INSETS[..starts] {
            let (from, scale) =
                (low + unit * below, (extent - unit * (below + above)).max(1e-3).recip() * 64.0);
            if starts == 1 {
                return (from, scale);
            }
            let (mut rounded_sum, mut squares, mut products) = (zero, zero, zero);
            for (&point, &[stiffness, _]) in points.iter().zip(&self.stiffness) {
                let rounded = ladder.near((point - from) * scale) - 32.0;
                let counted = rounded * stiffness;
                (rounded_sum, squares) = (rounded_sum + counted, squares + counted * rounded);
                products += counted * (point - mean);
            }
            let rounded_mean = rounded_sum / total;
            let slope = (products / (squares - rounded_sum * rounded_mean).max(TINY)).max(TINY);
            let (explained, start) = (slope * products, mean - slope * (rounded_mean + 32.0));
            let is_better = explained.gt(most);
            (best, most) =
                ((start.when(is_better, best.0), slope.recip().when(is_better, best.1)), most.max(explained));
        }
        best
    }
}
