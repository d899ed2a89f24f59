//! The squared error of a partition as a function of its endpoints.
//!
//! A texel with weight `w` decodes to `(1 - w) * dark + w * bright`. While the weights stay fixed, the squared error of
//! one channel is therefore a quadratic function of its two endpoints, whose graph is a bowl. With `d` and `b` the
//! distances of the endpoints from their least-squares values, the error exceeds its minimum by
//!
//! ```text
//! d² * sum((1 - w)²)  +  2 * d * b * sum((1 - w) * w)  +  b² * sum(w²)
//! ```
//!
//! The three sums are found once. After that, any way of quantizing the endpoints can be scored with a few
//! multiplications, without visiting the texels.

use super::moments::{Color, TINY};
use crate::runtime::simd::{F, M, Simd, each};

/// This is added to the spread of the weights. If all weights were equal, many pairs of endpoints would have the same
/// error, and solving for one would divide by zero. It is small beside the spread of two different weights.
const LEAST_SPREAD: f32 = 1e-3;

/// The curvature that keeps a pinned endpoint in place. A block has at most 144 texels, so this outweighs all of them.
const PINNED_CURVATURE: f32 = 1e5;

/// The format stores a scale as a byte, in 256ths.
const LARGEST_SCALE: f32 = 255.0 / 256.0;

/// For each channel, the darker endpoint and then the brighter.
pub(super) type Ends<S, const C: usize> = [[F<S>; 2]; C];

/// The quadratic of one channel.
#[derive(Clone, Copy)]
pub(super) struct Bowl<S: Simd> {
    /// The least-squares endpoints, at the bottom of the bowl.
    pub ideal: [F<S>; 2],
    /// The curvature along each endpoint: `sum((1 - w)²)` and `sum(w²)`.
    own: [F<S>; 2],
    /// The cross term, `sum((1 - w) * w)`.
    mutual: F<S>,
}

impl<S: Simd> Bowl<S> {
    /// The bowl of `count` texels. Their weights run from 0 to 1, and have this `mean`. `spread` is the sum of their
    /// squared distances from the mean.
    #[inline(always)]
    pub(super) fn new(ideal: [F<S>; 2], count: F<S>, mean: F<S>, spread: F<S>) -> Self {
        let (rest, spread) = (-mean + 1.0, spread + LEAST_SPREAD);
        let own = [count * rest * rest + spread, count * mean * mean + spread];
        Self { ideal, own, mutual: count * rest * mean - spread }
    }

    /// How much more squared error these `ends` give than the ideal ones.
    #[inline(always)]
    pub(super) fn excess(&self, ends: [F<S>; 2]) -> F<S> {
        let [first, second] = [ends[0] - self.ideal[0], ends[1] - self.ideal[1]];
        first * (self.own[0] * first + (self.mutual + self.mutual) * second) + self.own[1] * second * second
    }

    /// The best value for endpoint number `end`, given that the other endpoint has the value `other`.
    #[inline(always)]
    pub(super) fn beside(&self, end: usize, other: F<S>) -> F<S> {
        self.ideal[end] - (other - self.ideal[1 - end]) * (self.mutual / self.own[end])
    }

    /// Fixes endpoint number `end` at `value` in the lanes of `mask`, and moves the other endpoint to make up for it.
    #[inline(always)]
    pub(super) fn pin(&mut self, end: usize, value: F<S>, mask: M<S>) {
        self.ideal[1 - end] = self.beside(1 - end, value).when(mask, self.ideal[1 - end]);
        self.ideal[end] = value.when(mask, self.ideal[end]);
        self.own[end].add_when(mask, PINNED_CURVATURE);
    }

    /// The best bright endpoint, when the dark one must be `scale` times it. This is the lowest point of the bowl along
    /// that straight line.
    #[inline(always)]
    pub(super) fn bright_at(&self, scale: F<S>) -> F<S> {
        let pulls = [self.own[0] * scale + self.mutual, self.mutual * scale + self.own[1]];
        (pulls[0] * self.ideal[0] + pulls[1] * self.ideal[1]) / (pulls[0] * scale + pulls[1])
    }
}

/// The excess error of `ends`, summed over the channels.
#[inline(always)]
pub(super) fn excess<S: Simd, const C: usize>(bowls: &[Bowl<S>], ends: &Ends<S, C>) -> F<S> {
    let mut sum = bowls[0].excess(ends[0]);
    for c in 1..C {
        sum += bowls[c].excess(ends[c]);
    }
    sum
}

/// The bowl for endpoints that are the same in red, green and blue. Its lowest point is right. Its curvature is that of
/// one channel, so its excess is a third of the true one.
#[inline(always)]
pub(super) fn grey<S: Simd>(bowls: &[Bowl<S>]) -> Bowl<S> {
    let ideal =
        each!(end in 2 => (bowls[0].ideal[end] + bowls[1].ideal[end] + bowls[2].ideal[end]) * (1.0 / 3.0));
    Bowl { ideal, ..bowls[1] }
}

/// The least-squares scale for the endpoint modes whose dark endpoint is a scale times the `bright` one.
#[inline(always)]
pub(super) fn best_scale<S: Simd>(bowls: &[Bowl<S>], bright: &Color<S, 3>) -> F<S> {
    let (mut pull, mut stiffness) = (bright[0].all(0.0), bright[0].all(TINY));
    for c in 0..3 {
        let lever = bowls[c].own[0] * bright[c];
        (pull, stiffness) = (pull + lever * bowls[c].beside(0, bright[c]), stiffness + lever * bright[c]);
    }
    (pull / stiffness).clamp(0.0, LARGEST_SCALE)
}

/// Nearly the best scale, when the bright endpoint may move too. It solves for the scale, then for the bright endpoint,
/// and then for the scale again.
#[inline(always)]
pub(super) fn free_scale<S: Simd>(bowls: &[Bowl<S>]) -> F<S> {
    let rough = best_scale(bowls, &each!(c in 3 => bowls[c].ideal[1].max(0.0)));
    best_scale(bowls, &each!(c in 3 => bowls[c].bright_at(rough).clamp(0.0, 255.0)))
}
