//! The endpoint stage of every BC encoder and of UASTC: fits a line of evenly spaced colours to each subset of a block,
//! a block a lane.
//!
//! This is a cluster fit. Texels start with indices along their principal axis. Endpoints then follow from
//! the indices by least squares, and indices from the endpoints by projection, in turn. Every candidate is
//! scored with its endpoints as they will be stored. A larger [`Effort`] starts again with the extreme
//! texels at other indices, and then tries each endpoint's neighbours.

mod astc_grid;
mod grid;
mod ideal;
mod lattice;
mod moments;
pub(super) mod quarters;
mod quick;
mod ruler;
mod spread;
mod starts;
mod tour;

pub(super) use astc_grid::AstcGrid;
pub(super) use grid::Grid;
pub(super) use lattice::{Ends, Lattice};
pub(super) use moments::Moments;
pub(super) use quick::{Lines, Sketch};
pub(super) use ruler::Ruler;
pub(super) use spread::{Spread, between, total};
pub(super) use tour::{Tour, Walk};

use super::weighting::Weighting;
use crate::runtime::simd::{Blend, F, I, M, Simd, each, simd};
use ideal::Sums;
use lattice::Pin;

/// Search limits.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many of the grid's [`starts`](Lattice::starts) are tried.
    pub starts: usize,
    /// Alternations from each start.
    pub passes: usize,
    /// Rounds in which each channel of each endpoint tries a step up and down.
    pub nudges: usize,
    /// Whether each texel also tries the indices beside its projection. That pays where errors are so small
    /// that the rounding of the line's colours matters.
    pub exact: bool,
}

impl Effort {
    /// One fit from the principal axis, and no search.
    pub(super) const LEAST: Self = Self { starts: 1, passes: 1, nudges: 0, exact: false };
}

/// Less than the squared length of any line that has one.
const LEAST_SQUARE: f32 = 0.125;

/// A channel, and the texels (as two-bit flags) that must decode to zero in it.
type Zeros<S> = Option<(usize, I<S>)>;

/// Blocks of `N` subsets with `C` channels.
pub(super) struct Problem<'a, S: Simd, const N: usize, const C: usize, G = Grid> {
    pub texels: &'a [[F<S>; C]; 16],
    /// Each texel's subset, in two bits.
    pub subsets: I<S>,
    pub grid: &'a G,
    pub zeros: Zeros<S>,
    pub weighting: Option<Weighting<C>>,
}

#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd, const N: usize, const C: usize> {
    /// Each subset's endpoints, widened to 8 bits.
    pub ends: [Ends<S, C>; N],
    /// Each subset's squared error.
    pub errors: [F<S>; N],
    /// From 0 at the first endpoint, in even steps.
    pub indices: [F<S>; 16],
}

impl<S: Simd, const N: usize, const C: usize, G: Lattice> Problem<'_, S, N, C, G> {
    #[simd]
    pub(super) fn solve(&self, s: S, effort: Effort) -> Fit<S, N, C> {
        let zero = F::splat(s, 0.0);
        let moments = self.moments(zero);
        let (pinned, zeros) = self.pins(&moments);
        Self { zeros, ..*self }.search(s, &moments, pinned, effort)
    }

    /// Here `zeros` flags the texels that must have index 0.
    #[inline(always)]
    fn search(
        &self,
        s: S,
        moments: &[Moments<S, C>; N],
        pinned: [Pin<S>; N],
        effort: Effort,
    ) -> Fit<S, N, C> {
        let zero = moments[0].count.all(0.0);
        let (along, [low, high]) = self.project(moments, zero);
        let steps = self.grid.steps();
        let mut best =
            Fit { ends: [[[zero; C]; 2]; N], errors: [zero.all(f32::MAX); N], indices: [zero; 16] };
        let mut untried = true;
        for &(first, last, mut widen) in
            self.grid.starts().iter().filter(|(first, last, _)| first + last < steps).take(effort.starts)
        {
            let scale = each!(k in N => (high[k] - low[k]).max(1e-3).recip() * (steps - first - last));
            let mut indices = each!(t in 16 => self.index(t, (along[t] - self.pick(t, &low)) * self.pick(t, &scale) + first));
            for _ in 0..effort.passes {
                let sums = self.sums(&indices, zero);
                let trial = self.assign(
                    each!(k in N => self.grid.fit(&moments[k], &sums[k], widen, pinned[k])),
                    effort.exact,
                );
                if std::mem::take(&mut untried) {
                    best = trial
                } else {
                    self.keep_better(s, &mut best, &trial)
                }
                (indices, widen) = (trial.indices, 0.0);
            }
        }
        for nudge in 0..effort.nudges * 4 * C {
            let (channel, end, up) = (nudge / 4 % C, nudge / 2 % 2, nudge % 2 == 1);
            let ends = each!(k in N => self.grid.nudged(best.ends[k], end, channel, up, pinned[k]));
            let trial = self.assign(ends, effort.exact);
            self.keep_better(s, &mut best, &trial);
        }
        best
    }

    #[inline(always)]
    fn is_in(&self, t: usize, subset: usize) -> M<S> {
        match subset {
            0 => (self.subsets & (3 << (2 * t))).eq(0),
            _ => self.subsets.bit(2 * t + subset - 1),
        }
    }

    /// The value for texel `t`'s subset.
    #[inline(always)]
    fn pick(&self, t: usize, values: &[F<S>; N]) -> F<S> {
        let mut value = values[0];
        for k in 1..N {
            value = values[k].when(self.is_in(t, k), value);
        }
        value
    }

    /// `value` if texel `t` is in `subset`, else zero. For subset 0 it is always `value`: those sums are taken
    /// over all texels, and the other subsets' subtracted.
    #[inline(always)]
    fn share(&self, t: usize, subset: usize, value: F<S>) -> F<S> {
        if subset == 0 { value } else { value.when(self.is_in(t, subset), 0.0) }
    }

    #[inline(always)]
    fn moments(&self, zero: F<S>) -> [Moments<S, C>; N] {
        let mut moments = [Moments::new(zero); N];
        for k in 0..N {
            for (t, texel) in self.texels.iter().enumerate() {
                moments[k].add(self.share(t, k, zero.all(1.0)), texel);
            }
            if k > 0 {
                moments[0] = moments[0].less(&moments[k]);
            }
        }
        moments
    }

    /// How zeros are kept: a subset that has one starts its line at zero and gives it index 0. A subset that
    /// has nothing else ends at zero too, which leaves its indices free. Returns each subset's pins, and the
    /// texels that must have index 0.
    #[inline(always)]
    fn pins(&self, moments: &[Moments<S, C>; N]) -> ([Pin<S>; N], Zeros<S>) {
        let Some((channel, mut flags)) = self.zeros else { return ([None; N], None) };
        let members = [(self.subsets | (self.subsets >> 1)) ^ -1, self.subsets, self.subsets >> 1];
        let pins = each!(k in N => {
            let any = !(flags & members[k]).eq(0);
            let all = any & moments[k].sums[channel].eq(0.0);
            flags = (flags & (members[k] ^ -1)).when(all, flags);
            Some((channel, [any, all]))
        });
        (pins, Some((channel, flags)))
    }

    /// Each texel's place on its subset's principal axis, and each subset's lowest and highest.
    #[inline(always)]
    fn project(&self, moments: &[Moments<S, C>; N], zero: F<S>) -> ([F<S>; 16], [[F<S>; N]; 2]) {
        let mut axes = each!(k in N => moments[k].principal_axis());
        if let Some((channel, _)) = self.zeros {
            // The pinned channel rises from the first endpoint.
            axes = each!(k in N => each!(c in C => (-axes[k][c]).when(axes[k][channel].lt(0.0), axes[k][c])));
        }
        if let Some(weighting) = &self.weighting {
            axes = each!(k in N => weighting.applied(&axes[k]));
        }
        let (mut along, mut low, mut high) = ([zero; 16], [zero.all(1e6); N], [zero.all(-1e6); N]);
        for (t, texel) in self.texels.iter().enumerate() {
            for c in 0..C {
                along[t] += texel[c] * self.pick(t, &each!(k in N => axes[k][c]));
            }
            for k in 0..N {
                let (lower, higher) = (low[k].min(along[t]), high[k].max(along[t]));
                (low[k], high[k]) = match N {
                    1 => (lower, higher),
                    _ => (lower.when(self.is_in(t, k), low[k]), higher.when(self.is_in(t, k), high[k])),
                };
            }
        }
        (along, [low, high])
    }

    /// The index nearest to a place on the line.
    #[inline(always)]
    fn index(&self, t: usize, place: F<S>) -> F<S> {
        let index = place.clamp(0.0, self.grid.steps()).round();
        match self.zeros {
            Some((_, flags)) => index.when(!flags.bit(2 * t), 0.0),
            None => index,
        }
    }

    #[inline(always)]
    fn sums(&self, indices: &[F<S>; 16], zero: F<S>) -> [Sums<S, C>; N] {
        let mut sums = [Sums::new(zero); N];
        for (t, texel) in self.texels.iter().enumerate() {
            let weight = self.grid.weight(indices[t]);
            for k in 0..N {
                sums[k].add(self.share(t, k, weight), texel);
            }
        }
        for k in 1..N {
            sums[0] = sums[0].less(&sums[k]);
        }
        sums
    }

    /// Indexes each texel, and sums the errors as the decoder will round them.
    #[inline(always)]
    fn assign(&self, ends: [Ends<S, C>; N], exact: bool) -> Fit<S, N, C> {
        let zero = ends[0][0][0].all(0.0);
        let origins = each!(c in C => each!(k in N => ends[k][0][c]));
        let spans = each!(c in C => each!(k in N => ends[k][1][c] - ends[k][0][c]));
        let scales = each!(k in N => {
            let span = each!(c in C => spans[c][k]);
            zero.all(self.grid.steps()) / self.dot(&span, &span).max(LEAST_SQUARE)
        });
        let mut fit = Fit { ends, errors: [zero; N], indices: [zero; 16] };
        for (t, texel) in self.texels.iter().enumerate() {
            let origin = each!(c in C => self.pick(t, &origins[c]));
            let offset = each!(c in C => texel[c] - origin[c]);
            let span = each!(c in C => self.pick(t, &spans[c]));
            fit.indices[t] = self.index(t, self.dot(&offset, &span) * self.pick(t, &scales));
            let mut error = self.error(&origin, &offset, &span, fit.indices[t]);
            if exact {
                for index in [self.index(t, fit.indices[t] - 1.0), self.index(t, fit.indices[t] + 1.0)] {
                    let other = self.error(&origin, &offset, &span, index);
                    (fit.indices[t], error) = (index.when(other.lt(error), fit.indices[t]), error.min(other));
                }
            }
            for k in 0..N {
                fit.errors[k] += self.share(t, k, error);
            }
        }
        for k in 1..N {
            let other = fit.errors[k];
            fit.errors[0] -= other;
        }
        fit
    }

    /// The squared error at `index` of a texel that lies `offset` from the `origin` of a line of this `span`.
    #[inline(always)]
    fn error(&self, origin: &[F<S>; C], offset: &[F<S>; C], span: &[F<S>; C], index: F<S>) -> F<S> {
        let weight = self.grid.weight(index);
        let misses = each!(c in C => G::rise(origin[c], span[c], weight) - offset[c]);
        self.dot(&misses, &misses)
    }

    /// The dot product of two differences, by the error that is minimised.
    #[inline(always)]
    fn dot(&self, a: &[F<S>; C], b: &[F<S>; C]) -> F<S> {
        if let Some(weighting) = &self.weighting {
            return weighting.dot(a, b);
        }
        let mut sum = a[0] * b[0];
        for c in 1..C {
            sum = a[c].exact_mul_add(b[c], sum);
        }
        sum
    }

    /// Takes from `trial` each subset that it fits better.
    #[inline(always)]
    fn keep_better(&self, s: S, best: &mut Fit<S, N, C>, trial: &Fit<S, N, C>) {
        let is_better = each!(k in N => trial.errors[k].lt(best.errors[k]));
        for (k, &is_better) in is_better.iter().enumerate() {
            let better = Blend::new(s, is_better);
            for (kept, &end) in best.ends[k].as_flattened_mut().iter_mut().zip(trial.ends[k].as_flattened()) {
                better.put(kept, end);
            }
        }
        // Indices are whole numbers, so this sum is exact. A blend would become a masked store, which is slow.
        let taken = each!(k in N => F::splat(s, 1.0).when(is_better[k], 0.0));
        for t in 0..16 {
            best.indices[t] =
                (trial.indices[t] - best.indices[t]).exact_mul_add(self.pick(t, &taken), best.indices[t]);
        }
        best.errors = each!(k in N => best.errors[k].min(trial.errors[k]));
    }
}

/// For a block whose indices are given.
impl<S: Simd, const C: usize> Problem<'_, S, 1, C> {
    #[inline(always)]
    pub(super) fn ends_for(&self, indices: &[F<S>; 16]) -> Ends<S, C> {
        let zero = indices[0].all(0.0);
        self.grid.fit(&self.moments(zero)[0], &self.sums(indices, zero)[0], 0.0, None)
    }

    #[inline(always)]
    pub(super) fn error_with(&self, [first, second]: &Ends<S, C>, indices: &[F<S>; 16]) -> F<S> {
        let (span, mut error) = (each!(c in C => second[c] - first[c]), first[0].all(0.0));
        for (texel, &index) in self.texels.iter().zip(indices) {
            error += self.error(first, &each!(c in C => texel[c] - first[c]), &span, index);
        }
        error
    }
}
