//! With the weights held, a partition's error is a quadratic in its two ends: a bowl in each channel. So the cost of
//! any way to store the ends is known without visiting the texels.

use super::moments::{Color, TINY};
use crate::runtime::simd::{F, M, Simd, each};

/// The darker end and the brighter, of each channel.
pub(super) type Ends<S, const C: usize> = [[F<S>; 2]; C];

#[derive(Clone, Copy)]
pub(super) struct Bowl<S: Simd> {
    /// The ends with the least error.
    pub ideal: [F<S>; 2],
    /// For each end, the sum of the squares of its shares of the texels.
    own: [F<S>; 2],
    /// The sum of the products of both ends' shares.
    mutual: F<S>,
}

impl<S: Simd> Bowl<S> {
    /// For `count` texels whose weights, from 0 to 1, have this `mean` and this sum of squares around it.
    #[inline(always)]
    pub(super) fn new(ideal: [F<S>; 2], count: F<S>, mean: F<S>, spread: F<S>) -> Self {
        // Where all weights are equal, this keeps the bowl from being a trough.
        let (rest, spread) = (-mean + 1.0, spread + 1e-3);
        let own = [count * rest * rest + spread, count * mean * mean + spread];
        Self { ideal, own, mutual: count * rest * mean - spread }
    }

    /// How much more error `ends` have than the ideal.
    #[inline(always)]
    pub(super) fn excess(&self, ends: [F<S>; 2]) -> F<S> {
        let [first, second] = [ends[0] - self.ideal[0], ends[1] - self.ideal[1]];
        first * (self.own[0] * first + (self.mutual + self.mutual) * second) + self.own[1] * second * second
    }

    /// The best place for one `end`, when the other is at `other`.
    #[inline(always)]
    pub(super) fn beside(&self, end: usize, other: F<S>) -> F<S> {
        self.ideal[end] - (other - self.ideal[1 - end]) * (self.mutual / self.own[end])
    }

    /// Holds one `end` to `value`, in the lanes of `mask`.
    #[inline(always)]
    pub(super) fn pin(&mut self, end: usize, value: F<S>, mask: M<S>) {
        self.ideal[1 - end] = self.beside(1 - end, value).when(mask, self.ideal[1 - end]);
        self.ideal[end] = value.when(mask, self.ideal[end]);
        self.own[end].add_when(mask, 1e5);
    }

    /// The best bright end, if the dark one is `scale` times it.
    #[inline(always)]
    pub(super) fn bright_at(&self, scale: F<S>) -> F<S> {
        let pulls = [self.own[0] * scale + self.mutual, self.mutual * scale + self.own[1]];
        (pulls[0] * self.ideal[0] + pulls[1] * self.ideal[1]) / (pulls[0] * scale + pulls[1])
    }
}

#[inline(always)]
pub(super) fn excess<S: Simd, const C: usize>(bowls: &[Bowl<S>], ends: &Ends<S, C>) -> F<S> {
    let mut sum = bowls[0].excess(ends[0]);
    for c in 1..C {
        sum += bowls[c].excess(ends[c]);
    }
    sum
}

/// The bowl of grey ends, but for its height and a factor of three.
#[inline(always)]
pub(super) fn grey<S: Simd>(bowls: &[Bowl<S>]) -> Bowl<S> {
    let ideal =
        each!(end in 2 => (bowls[0].ideal[end] + bowls[1].ideal[end] + bowls[2].ideal[end]) * (1.0 / 3.0));
    Bowl { ideal, ..bowls[1] }
}

/// The fraction of the `bright` end that is the best dark end.
#[inline(always)]
pub(super) fn best_scale<S: Simd>(bowls: &[Bowl<S>], bright: &Color<S, 3>) -> F<S> {
    let (mut pull, mut stiffness) = (bright[0].all(0.0), bright[0].all(TINY));
    for c in 0..3 {
        let lever = bowls[c].own[0] * bright[c];
        (pull, stiffness) = (pull + lever * bowls[c].beside(0, bright[c]), stiffness + lever * bright[c]);
    }
    (pull / stiffness).clamp(0.0, 255.0 / 256.0)
}

/// About the best scale, when the bright end is free too.
#[inline(always)]
pub(super) fn free_scale<S: Simd>(bowls: &[Bowl<S>]) -> F<S> {
    let rough = best_scale(bowls, &each!(c in 3 => bowls[c].ideal[1].max(0.0)));
    best_scale(bowls, &each!(c in 3 => bowls[c].bright_at(rough).clamp(0.0, 255.0)))
}
