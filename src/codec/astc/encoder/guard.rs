//! Holds a fit to the promise on alpha.
//!
//! A partition's ends are pinned so that they reach what its texels need, texels are steered to the weights that keep
//! them within their bounds, and a breach adds to the score. On a full grid that keeps the promise. A footprint of over
//! 64 texels has none, so there a breach only counts for more than other errors.

use super::batch::{Batch, Shelf};
use super::bowl::Bowl;
use super::candidate::Shape;
use super::colors::Stored;
use super::weights::Plane;
use crate::runtime::codec::astc::mode::MAX_WEIGHTS;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::image::Texel;
use crate::runtime::simd::{F, MAX_LANES, Simd, simd};
use crate::source::Bounds;

/// What a texel out of its bounds adds to the score, where the promise can be kept: more than any block that keeps it.
pub(super) const BREACH: f32 = 2e7;

/// The lowest alpha, the highest, and 1 if the texel must be black too.
pub(super) fn packed(bounds: Bounds) -> Texel {
    [bounds.low[3], bounds.high[3], (bounds.high == [0; 4]).into(), 0]
}

/// What one texel may decode to, or what some texels need of their line's ends.
#[derive(Clone, Copy)]
struct Limits<S: Simd> {
    at_least: F<S>,
    at_most: F<S>,
    /// 1 or 0.
    is_black: F<S>,
}

pub(super) struct Guard<S: Simd> {
    shelf: Shelf<S>,
    texels: Vec<Limits<S>>,
    /// The highest of each of the three over a partition's texels, but the lowest of `at_most`.
    parts: [Limits<S>; MAX_PARTS],
    is_strict: bool,
}

impl<S: Simd> Guard<S> {
    #[inline(always)]
    pub(super) fn new(s: S, texels: usize) -> Self {
        let free =
            Limits { at_least: F::splat(s, 0.0), at_most: F::splat(s, 255.0), is_black: F::splat(s, 0.0) };
        Self {
            shelf: Shelf::new(s, texels),
            texels: vec![free; texels],
            parts: [free; MAX_PARTS],
            is_strict: texels <= MAX_WEIGHTS,
        }
    }

    /// Takes the [`packed`] bounds of the blocks that `batch` has shared out.
    #[simd]
    pub(super) fn load<const C: usize>(
        &mut self,
        s: S,
        bounds: &[Texel],
        blocks: &[u16; MAX_LANES],
        batch: &Batch<S, C>,
        parts: usize,
    ) {
        self.shelf.fill(s, bounds, blocks);
        for (limits, word) in self.texels.iter_mut().zip(&self.shelf.words) {
            *limits = Limits {
                at_least: word.byte(0).float(),
                at_most: word.byte(1).float(),
                is_black: word.byte(2).float(),
            };
        }
        for (part, needs) in self.parts[..parts].iter_mut().enumerate() {
            *needs = Limits {
                at_least: F::splat(s, 0.0),
                at_most: F::splat(s, 255.0),
                is_black: F::splat(s, 0.0),
            };
            for (limits, &member) in self.texels.iter().zip(batch.members(part)) {
                needs.at_least = needs.at_least.max(limits.at_least * member);
                needs.at_most = needs.at_most.min(limits.at_most.when(member.gt(0.0), 255.0));
                needs.is_black = needs.is_black.max(limits.is_black * member);
            }
        }
    }

    /// Pins the ends to where rounding by up to a `step` leaves them reaching what their texels need.
    #[simd]
    pub(super) fn pin<const C: usize>(&self, _: S, bowls: &mut [[Bowl<S>; C]], step: F<S>) {
        for (bowls, needs) in bowls.iter_mut().zip(&self.parts) {
            let has_black = needs.is_black.gt(0.0);
            for bowl in &mut bowls[..3] {
                bowl.pin(0, step.all(0.0), has_black);
            }
            let alpha = &mut bowls[C - 1];
            let rises = !alpha.ideal[1].lt(alpha.ideal[0]) | has_black;
            let (most, least) = ((needs.at_most - step).max(0.0), (needs.at_least + step).min(255.0));
            for (end, is_lower) in [(0, rises), (1, !rises)] {
                let ideal = alpha.ideal[end];
                let has_ceiling = is_lower & needs.at_most.lt(255.0);
                let has_floor = !is_lower & needs.at_least.gt(0.0);
                alpha.pin(
                    end,
                    ideal.clamp(0.0, 255.0).min(most).when(is_lower, ideal.clamp(0.0, 255.0).max(least)),
                    has_ceiling | has_floor,
                );
            }
        }
    }

    /// Moves each target to where rounding by half a `step` leaves its texel within bounds, and makes it count for more.
    #[simd]
    pub(super) fn steer<const C: usize>(
        &self,
        _: S,
        batch: &Batch<S, C>,
        shape: Shape,
        stored: &[Stored<S, C>],
        planes: &mut [Plane<S>; 2],
        step: F<S>,
    ) {
        let (insistence, alpha_plane) = (if self.is_strict { 32.0 } else { 2.0 }, shape.plane_of(3));
        for (part, stored) in stored.iter().enumerate() {
            let [dark, bright] = stored.ends[C - 1];
            let (rises, slopes) = (bright.gt(dark), !bright.eq(dark));
            let (scale, margin) = ((bright - dark).when(slopes, 1.0).recip() * 64.0, step * 0.6);
            for (t, (limits, member)) in self.texels.iter().zip(batch.members(part)).enumerate() {
                let (is_member, plane) = (member.gt(0.0), &mut planes[alpha_plane]);
                let has_floor = limits.at_least.gt(0.0);
                let limit = (limits.at_least.when(has_floor, limits.at_most) - dark) * scale;
                let goes_up = (has_floor & rises) | (!has_floor & !rises);
                let (old, safe) =
                    (plane.targets[t], (limit + margin).when(goes_up, limit - margin).clamp(0.0, 64.0));
                let is_near = (old - safe).when(goes_up, safe - old).lt(step);
                let is_held = is_member & slopes & is_near & (has_floor | limits.at_most.lt(255.0));
                plane.targets[t] = old.max(safe).when(goes_up, old.min(safe)).when(is_held, old);
                plane.importance[t] *= step.all(insistence).when(is_held, 1.0);
                for plane in &mut planes[..shape.planes()] {
                    plane.targets[t] =
                        step.all(0.0).when(is_member & limits.is_black.gt(0.0), plane.targets[t]);
                }
            }
        }
    }

    /// What a texel adds to the score, if it decodes to this `alpha` with these `squares` of error.
    #[inline(always)]
    pub(super) fn penalty(&self, t: usize, alpha: F<S>, squares: F<S>) -> F<S> {
        let Limits { at_least, at_most, is_black } = self.texels[t];
        let miss = (at_least - alpha).max(alpha - at_most).max(0.0);
        let squares = (miss * miss).max(squares * is_black);
        if self.is_strict { squares.min(1.0) * BREACH } else { squares * 3.0 }
    }
}
