//! Rounds each partition's ends to what an endpoint mode can store.
//!
//! One end is rounded alone, and the other moves to make up for it. Ends of a free hue have four forms: plain or
//! contracted towards blue, and each of those as two colours or as a base and an offset. All that may fit are tried.

use super::bowl::{self, Bowl, Ends};
use super::candidate::{Candidate, Hue};
use super::ladder::Ladder;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::simd::{Blend, F, I, M, MAX_LANES, Simd, each, simd};

/// The excess of a form that cannot be stored.
const IMPOSSIBLE: f32 = 1e18;

/// One partition's ends in one form.
#[derive(Clone, Copy)]
pub(super) struct Stored<S: Simd, const C: usize> {
    /// The pairs of values: as many of the first three as the hue needs, and alpha's.
    pub pairs: [[F<S>; 2]; C],
    /// As they decode.
    pub ends: Ends<S, C>,
    pub is_offset: M<S>,
    excess: F<S>,
}

impl<S: Simd, const C: usize> Stored<S, C> {
    #[inline(always)]
    pub(super) fn blank(s: S) -> Self {
        let (pairs, excess) = ([[F::splat(s, 0.0); 2]; C], F::splat(s, IMPOSSIBLE));
        Self { pairs, ends: pairs, is_offset: M::splat(s, false), excess }
    }

    /// Takes the lanes of `mask` from `other`.
    #[inline(always)]
    pub(super) fn take(&mut self, s: S, mask: M<S>, other: &Self) {
        let blend = Blend::new(s, mask);
        for c in 0..C {
            for end in 0..2 {
                blend.put(&mut self.pairs[c][end], other.pairs[c][end]);
                blend.put(&mut self.ends[c][end], other.ends[c][end]);
            }
        }
        self.is_offset = (other.is_offset & mask) | (self.is_offset & !mask);
        blend.put(&mut self.excess, other.excess);
    }
}

/// What the candidates in the lanes may store.
pub(super) struct Palette<S: Simd> {
    pub ladder: Ladder<S>,
    hues: [I<S>; MAX_PARTS],
    has_alpha: [M<S>; MAX_PARTS],
    /// Whether partitions can differ in their endpoint modes at no further cost in range.
    may_mix: M<S>,
}

impl<S: Simd> Palette<S> {
    #[inline(always)]
    pub(super) fn new(
        s: S,
        candidates: &[Candidate; MAX_LANES],
        ladder: Ladder<S>,
        may_mix: [bool; MAX_LANES],
    ) -> Self {
        let kinds = |part: usize| candidates.map(|candidate| candidate.kinds[part]);
        Self {
            ladder,
            hues: each!(part in MAX_PARTS => I::load(s, &kinds(part).map(|kind| kind.hue as i32))),
            has_alpha: each!(part in MAX_PARTS => I::load(s, &kinds(part).map(|kind| kind.has_alpha.into())).eq(1)),
            may_mix: I::load(s, &may_mix.map(i32::from)).eq(1),
        }
    }

    /// Fills `stored` from the `bowls` of each partition.
    #[simd]
    pub(super) fn round<const C: usize>(&self, s: S, bowls: &[[Bowl<S>; C]], stored: &mut [Stored<S, C>]) {
        let (mut offsets, mut gain) = ([Stored::blank(s); MAX_PARTS], F::splat(s, 0.0));
        for (part, bowls) in bowls.iter().enumerate() {
            let [is_grey, is_scaled, is_free] = each!(hue in 3 => self.hues[part].eq(Hue::ALL[hue] as i32));
            let (rounding, plain) = (
                Rounding { ladder: &self.ladder, bowls, has_alpha: self.has_alpha[part] },
                &mut stored[part],
            );
            *plain = Stored::blank(s);
            if is_free.any() {
                let may_gain = is_free & self.ladder.step.gt(1.1);
                for (is_contracted, is_offset) in [(false, false), (true, false), (false, true), (true, true)]
                {
                    let is_first = !is_contracted && !is_offset;
                    if is_first || (may_gain & rounding.may_fit(is_contracted, is_offset)).any() {
                        let form = rounding.free(s, is_contracted, is_offset);
                        let best = if is_offset { &mut offsets[part] } else { &mut *plain };
                        let allowed = if is_first {
                            is_free
                        } else {
                            may_gain & rounding.may_fit(is_contracted, is_offset)
                        };
                        best.take(s, allowed & form.excess.lt(best.excess), &form);
                    }
                }
            }
            if is_scaled.any() {
                plain.take(s, is_scaled, &rounding.scaled(s));
            }
            if is_grey.any() {
                plain.take(s, is_grey, &rounding.grey(s));
            }
            gain += plain.excess - offsets[part].excess;
        }
        for (plain, offset) in stored.iter_mut().zip(&offsets) {
            plain.take(s, (self.may_mix & offset.excess.lt(plain.excess)) | gain.gt(0.0), offset);
        }
    }
}

/// One partition.
struct Rounding<'a, S: Simd, const C: usize> {
    ladder: &'a Ladder<S>,
    bowls: &'a [Bowl<S>; C],
    has_alpha: M<S>,
}

impl<S: Simd, const C: usize> Rounding<'_, S, C> {
    #[inline(always)]
    fn pair(&self, bowl: &Bowl<S>) -> [F<S>; 2] {
        // An end beyond the range has to give way, so it goes first.
        let bright = bowl.ideal[1].clamp(0.0, 255.0);
        let dark = self.ladder.nearest(bowl.beside(0, bright));
        [dark, self.ladder.nearest(bowl.beside(1, dark))]
    }

    /// Adds alpha as a plain pair, and finds the excess.
    #[inline(always)]
    fn with_alpha(&self, mut form: Stored<S, C>) -> Stored<S, C> {
        for c in 3..C {
            form.pairs[c] = self.pair(&self.bowls[c]);
            form.ends[c] = form.pairs[c];
        }
        self.judged(form)
    }

    #[inline(always)]
    fn judged(&self, mut form: Stored<S, C>) -> Stored<S, C> {
        for c in 3..C {
            form.ends[c] = each!(end in 2 => form.ends[c][end].when(self.has_alpha, 255.0));
        }
        Stored { excess: bowl::excess(self.bowls, &form.ends), ..form }
    }

    #[inline(always)]
    fn grey(&self, s: S) -> Stored<S, C> {
        let pairs = [self.pair(&bowl::grey(self.bowls)); C];
        self.with_alpha(Stored { pairs, ends: pairs, ..Stored::blank(s) })
    }

    #[inline(always)]
    fn scaled(&self, s: S) -> Stored<S, C> {
        let (ideal, mut form) = (bowl::free_scale(self.bowls), Stored::blank(s));
        let bright = each!(c in 3 => self.ladder.nearest(self.bowls[c].bright_at(ideal)));
        // The decoder rounds the dark end down, by half a step on average.
        let lift = (bright[0] + bright[1] + bright[2]).max(1.0).recip() * (1.5 * 256.0);
        let scale = self.ladder.nearest(bowl::best_scale(self.bowls, &bright) * 256.0 + lift);
        for c in 0..3 {
            form.ends[c] = [(bright[c] * scale * (1.0 / 256.0)).floor(), bright[c]];
        }
        (form.pairs[0], form.pairs[1]) = ([bright[0], bright[1]], [bright[2], scale]);
        self.with_alpha(form)
    }

    /// Whether the ideal ends are about within a form's reach.
    #[inline(always)]
    fn may_fit(&self, is_contracted: bool, is_offset: bool) -> M<S> {
        let (blue, step) = (self.bowls[2].ideal, self.ladder.step);
        let mut beyond = step.all(0.0);
        for c in 0..C {
            let mut ends = self.bowls[c].ideal;
            if is_contracted && c < 2 {
                ends = each!(end in 2 => ends[end] + ends[end] - blue[end]);
                beyond = beyond.max(-ends[0].min(ends[1])).max(ends[0].max(ends[1]) - 255.0);
            }
            if is_offset {
                beyond = beyond.max((ends[1] - ends[0]).max(ends[0] - ends[1]) - 32.0);
            }
        }
        beyond.lt(step + step)
    }

    #[inline(always)]
    fn free(&self, s: S, is_contracted: bool, is_offset: bool) -> Stored<S, C> {
        // Contraction is signalled by storing the brighter end first.
        let (first, second) = (usize::from(is_contracted), usize::from(!is_contracted));
        let mut form = Stored { is_offset: M::splat(s, is_offset), ..Stored::blank(s) };
        let (mut rise, mut blue) = (F::splat(s, 0.0), [F::splat(s, 0.0); 2]);
        for c in (0..C).rev() {
            let (bowl, leans) = (&self.bowls[c], is_contracted && c < 2);
            let ideal = bowl.beside(first, bowl.ideal[second].clamp(0.0, 255.0));
            let ideal = if leans { ideal + ideal + 0.5 - blue[0] } else { ideal };
            let (low, base) =
                if is_offset { self.base(ideal) } else { [self.ladder.nearest(ideal); 2].into() };
            form.ends[c][first] = if leans { ((base + blue[0]) * 0.5).floor() } else { base };

            let ideal = bowl.beside(second, form.ends[c][first]);
            let ideal = if leans { ideal + ideal + 0.5 - blue[1] } else { ideal };
            let (high, other) =
                if is_offset { self.offset(base, ideal) } else { [self.ladder.nearest(ideal); 2].into() };
            form.ends[c][second] =
                if leans { ((other + blue[1]) * 0.5).floor() } else { other }.clamp(0.0, 255.0);

            form.pairs[c] = [low, high];
            if c == 2 {
                blue = [base, other];
            }
            if c < 3 {
                rise += other - base;
            }
        }
        let (mut form, falls) = (self.judged(form), rise.lt(0.0));
        if is_contracted || is_offset {
            form.excess.add_when(if is_contracted { !falls } else { falls }, IMPOSSIBLE);
        } else {
            // The plain form must always be there. Out of order it is turned round, and the weights have to follow.
            for c in 0..C {
                form.pairs[c] = each!(end in 2 => form.pairs[c][1 - end].when(falls, form.pairs[c][end]));
                form.ends[c] = each!(end in 2 => form.ends[c][1 - end].when(falls, form.ends[c][end]));
            }
        }
        form
    }

    /// The stored value for a base, which holds its low seven bits, and the base that it gives.
    #[inline(always)]
    fn base(&self, ideal: F<S>) -> (F<S>, F<S>) {
        let top_bit = ideal.all(128.0).when(ideal.gt(127.5), 0.0);
        let stored = self.ladder.nearest((ideal - top_bit) * 2.0 + 0.5);
        (stored, top_bit + (stored * 0.5).floor())
    }

    /// The stored value that holds the top bit of `base` and an offset from it, and the end that it gives.
    #[inline(always)]
    fn offset(&self, base: F<S>, ideal: F<S>) -> (F<S>, F<S>) {
        let (top_bit, offset) = (base.all(128.0).when(base.gt(127.5), 0.0), ideal - base);
        let six_bits = (offset.clamp(-32.0, -1.0) + 64.0).when(offset.lt(-0.5), offset.clamp(0.0, 31.0));
        let stored = self.ladder.nearest(top_bit + six_bits * 2.0 + 0.5);
        let six_bits = ((stored - top_bit) * 0.5).floor();
        (stored, base + (six_bits - 64.0).when(six_bits.gt(31.5), six_bits))
    }
}
