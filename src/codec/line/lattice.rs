//! What the line fitter needs to know of a format.

use super::ideal::Sums;
use super::moments::Moments;
use super::starts::{STARTS, Start};
use crate::runtime::simd::{F, M, Simd, each};

/// Two colours.
pub(in crate::codec) type Ends<S, const C: usize> = [[F<S>; C]; 2];

/// A channel, and for each endpoint the lanes in which it must be zero there.
pub(super) type Pin<S> = Option<(usize, [M<S>; 2])>;

/// The endpoints and the weights that a format can store, and how it decodes them.
pub(in crate::codec) trait Lattice {
    /// The largest index.
    fn steps(&self) -> f32;

    /// Where a search starts, in the order of their worth.
    #[inline(always)]
    fn starts(&self) -> &'static [Start] {
        &STARTS
    }

    /// The share of the second endpoint at an index. It has so few bits that sums of weights are exact.
    fn weight<S: Simd>(&self, index: F<S>) -> F<S>;

    /// How far a decoded value lies from the `origin` of a line of this `span`.
    fn rise<S: Simd>(origin: F<S>, span: F<S>, weight: F<S>) -> F<S>;

    /// The least-squares endpoints, as stored. The first is rounded alone, and the second then moves to make
    /// up for it, which loses much less than rounding both. Both first move apart by `widen`.
    fn fit<S: Simd, const C: usize>(
        &self,
        moments: &Moments<S, C>,
        sums: &Sums<S, C>,
        widen: f32,
        pin: Pin<S>,
    ) -> Ends<S, C>;

    /// `ends` with one channel of one endpoint a step up or down, where that is allowed.
    fn nudged<S: Simd, const C: usize>(
        &self,
        ends: Ends<S, C>,
        end: usize,
        channel: usize,
        up: bool,
        pin: Pin<S>,
    ) -> Ends<S, C>;
}

/// The `color` of one `end`, with zero where it is pinned.
#[inline(always)]
pub(super) fn pinned<S: Simd, const C: usize>(color: [F<S>; C], pin: Pin<S>, end: usize) -> [F<S>; C] {
    let Some((channel, lanes)) = pin else { return color };
    each!(c in C => if c == channel { color[c].when(!lanes[end], 0.0) } else { color[c] })
}
