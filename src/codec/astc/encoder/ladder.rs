//! Rounding to a range's values, with a range of its own in each lane.
//!
//! The values are not evenly spaced, and a table would cost a load a lane. But every range is its own mirror image, and
//! the rungs of its lower half are `floor(rung * step + start)` for some step and start. Only the 96 colour values
//! also need a slight sag.

use crate::runtime::codec::astc::range::Range;
use crate::runtime::simd::{F, MAX_LANES, Simd};
use std::sync::LazyLock;

/// The lower half of one range.
#[derive(Clone, Copy, Debug, Default)]
struct Rungs {
    step: f32,
    start: f32,
    /// Times the square of the rung, which is taken off.
    sag: f32,
    last: f32,
}

impl Rungs {
    fn new(sorted: &[u8]) -> Self {
        let lower = &sorted[..sorted.len().div_ceil(2)];
        let rungs = || (0_u8..).zip(lower).map(|(rung, &value)| (f32::from(rung), f32::from(value)));
        let with = |start: f32, sag: f32| {
            let least = rungs().skip(1).map(|(rung, value)| (value - start) / rung + rung * sag);
            // The margin keeps a product that should be whole from rounding to just under it.
            let step = least.reduce(f32::max).unwrap_or(64.0) + 1e-4;
            Self { step, start, sag, last: (lower.len() - 1) as f32 }
        };
        let is_right = |&Self { step, start, sag, .. }: &Self| {
            rungs().all(|(rung, value)| (rung * (step - rung * sag) + start).floor() == value)
        };
        let mut trials =
            (0..64_u8).map(|trial| with(f32::from(trial % 16) / 16.0, f32::from(trial / 16) / 4096.0));
        trials.find(is_right).expect("a test tries every range")
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ladder<S: Simd> {
    /// About the distance from one value to the next.
    pub step: F<S>,
    per_step: F<S>,
    start: F<S>,
    sag: F<S>,
    last: F<S>,
    /// The highest value.
    top: f32,
}

impl<S: Simd> Ladder<S> {
    #[inline(always)]
    pub(super) fn of_weights(s: S, ranges: [Range; MAX_LANES]) -> Self {
        static TABLE: LazyLock<Vec<Rungs>> = LazyLock::new(|| {
            (0..=Range::FINEST_OF_WEIGHTS.0)
                .map(|range| Rungs::new(&Range(range).weights().sorted()))
                .collect()
        });
        Self::new(s, ranges.map(|range| TABLE[range.index()]), 64.0)
    }

    #[inline(always)]
    pub(super) fn of_colors(s: S, ranges: [Range; MAX_LANES]) -> Self {
        static TABLE: LazyLock<[Rungs; Range::COUNT]> = LazyLock::new(|| {
            std::array::from_fn(|i| {
                Rungs::new(&Range(i as u8).max(Range::COARSEST_OF_COLORS).colors().sorted())
            })
        });
        Self::new(s, ranges.map(|range| TABLE[range.index()]), 255.0)
    }

    #[inline(always)]
    fn new(s: S, rungs: [Rungs; MAX_LANES], top: f32) -> Self {
        let step = F::load(s, &rungs.map(|rungs| rungs.step));
        let (start, last) =
            (F::load(s, &rungs.map(|rungs| rungs.start)), F::load(s, &rungs.map(|rungs| rungs.last)));
        Self {
            step,
            per_step: step.recip(),
            start,
            sag: F::load(s, &rungs.map(|rungs| rungs.sag)),
            last,
            top,
        }
    }

    #[inline(always)]
    fn value(&self, rung: F<S>) -> F<S> {
        let rung = rung.min(self.last);
        (rung * (self.step - rung * self.sag) + self.start).floor()
    }

    /// Of weights, the value nearest to `ideal`, or one that is at most 1 further.
    #[inline(always)]
    pub(super) fn near(&self, ideal: F<S>) -> F<S> {
        let folded = ideal.min(-ideal + self.top).max(0.0);
        let rung = ((folded + (-self.start + 0.5)) * self.per_step).round().min(self.last);
        let value = (rung * self.step + self.start).floor();
        (-value + self.top).when(ideal.gt(0.5 * self.top), value)
    }

    #[inline(always)]
    pub(super) fn nearest(&self, ideal: F<S>) -> F<S> {
        let folded = ideal.min(-ideal + self.top);
        let rung = ((folded + (-self.start + 0.5)) * self.per_step).floor().max(0.0);
        let (below, above) = (self.value(rung), self.value(rung + 1.0));
        let value = above.when((folded + folded).gt(below + above), below);
        (-value + self.top).when(ideal.gt(0.5 * self.top), value)
    }
}

#[cfg(test)]
mod tests {
    use super::{F, Ladder, MAX_LANES, Range, Simd};
    use crate::runtime::simd::with_simd;

    fn check<S: Simd>(s: S, ladder: Ladder<S>, values: &[u8]) {
        for ideal in (-40..1100_i16).map(|quarters| f32::from(quarters) / 4.0 + 0.1) {
            let least = values.iter().map(|&value| (f32::from(value) - ideal).abs()).fold(f32::MAX, f32::min);
            for (value, slack) in
                [(ladder.nearest(F::splat(s, ideal)), 0.0), (ladder.near(F::splat(s, ideal)), 1.0)]
            {
                if slack > 0.0 && ladder.top > 64.0 {
                    continue;
                }
                let (value, count) = (value.lane(0), values.len());
                assert!(
                    values.contains(&(value as u8)) && (value - ideal).abs() <= least + slack,
                    "{ideal} in {count}"
                );
            }
        }
    }

    #[test]
    fn every_range_rounds_to_its_own_values() {
        for range in (0..=Range::FINEST_OF_WEIGHTS.0).map(Range) {
            with_simd!(s => check(s, Ladder::of_weights(s, [range; MAX_LANES]), &range.weights().values));
        }
        for range in (Range::COARSEST_OF_COLORS.0..=Range::FINEST.0).map(Range) {
            with_simd!(s => check(s, Ladder::of_colors(s, [range; MAX_LANES]), &range.colors().values));
        }
    }
}
