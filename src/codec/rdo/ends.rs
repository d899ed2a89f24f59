//! Fits endpoints to given weights by least squares, and rounds them to what a format can store.

use super::color::Color;

/// Keeps the equations solvable for weights that are all alike, whose endpoints then come out alike too.
const LEAST_SPREAD: f32 = 1e-3;

/// The values that one channel of an endpoint can have, from the lowest. A value's place among them is its code.
pub(super) struct Scale {
    values: Vec<f32>,
    /// For each whole number, the lower of the two codes around it.
    below: [u8; 256],
}

impl Scale {
    pub(super) fn new(values: impl Iterator<Item = f32>) -> Self {
        let values: Vec<f32> = values.collect();
        let code_below = |number| {
            values.partition_point(|&value| value <= number as f32 + 0.5).clamp(1, values.len() - 1) - 1
        };
        Self { below: std::array::from_fn(|number| code_below(number) as u8), values }
    }

    pub(super) fn value(&self, code: usize) -> f32 {
        self.values[code]
    }

    fn codes_around(&self, value: f32) -> [usize; 2] {
        let below = usize::from(self.below[usize::from(value as u8)]);
        [below, below + 1]
    }
}

/// The normal equations of two endpoints, for one block or summed over several.
#[derive(Clone, Copy, Default)]
pub(super) struct EndsSums {
    /// The products of the two endpoints' shares: the first with itself, with the second, and the second with itself.
    shares: [f32; 3],
    /// The texels times each endpoint's share.
    pulls: [Color; 2],
}

impl EndsSums {
    /// For a block with this `mean`, which counts `count` times, and weights of this mean and sum of squares about it.
    /// `along` is the sum of the texels' differences from their mean, each times its weight.
    pub(super) fn new(mean: Color, count: f32, (weight, spread): (f32, f32), along: Color) -> Self {
        let (first, second, spread) = (1.0 - weight, weight, spread + LEAST_SPREAD);
        Self {
            shares: [
                count * first * first + spread,
                count * first * second - spread,
                count * second * second + spread,
            ],
            pulls: [mean * (count * first) - along, mean * (count * second) + along],
        }
    }

    pub(super) fn add(&mut self, other: &Self, importance: f32) {
        (0..3).for_each(|i| self.shares[i] += importance * other.shares[i]);
        (0..2).for_each(|end| self.pulls[end] += other.pulls[end] * importance);
    }

    pub(super) fn solved(&self) -> EndsFit {
        let ([first, both, second], [a, b]) = (self.shares, self.pulls);
        let factor = 1.0 / (first * second - both * both).max(1e-9);
        EndsFit {
            ideal: [(a * second - b * both) * factor, (b * first - a * both) * factor],
            shares: self.shares,
        }
    }
}

/// The best endpoints, and how fast the error grows away from them.
pub(super) struct EndsFit {
    pub ideal: [Color; 2],
    shares: [f32; 3],
}

impl EndsFit {
    /// The best pair of codes for one channel that `is_allowed`. The second moves to make up for the first's rounding.
    #[inline(always)]
    pub(super) fn rounded(
        &self,
        channel: usize,
        scale: &Scale,
        is_allowed: impl Fn(usize, usize) -> bool,
    ) -> Option<[usize; 2]> {
        let ([first, both, second], ideal) =
            (self.shares, [self.ideal[0].0[channel], self.ideal[1].0[channel]]);
        // If the second lies beyond the scale, the first makes up for that.
        let start = ideal[0] - (ideal[1].clamp(0.0, 255.0) - ideal[1]) * both / first;
        let (mut best, mut least) = (None, f32::INFINITY);
        for a in scale.codes_around(start) {
            let miss_a = scale.value(a) - ideal[0];
            for b in scale.codes_around(ideal[1] - miss_a * both / second) {
                let miss_b = scale.value(b) - ideal[1];
                let error = first * miss_a * miss_a + 2.0 * both * miss_a * miss_b + second * miss_b * miss_b;
                if error < least && is_allowed(a, b) {
                    (best, least) = (Some([a, b]), error);
                }
            }
        }
        best
    }
}
