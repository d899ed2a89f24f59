//! Finds the earlier heads whose lines lie nearest to a block's colours.
//!
//! Each scan scores a head by the cost that it is likely to have beyond [`Cloud::least_error`], from the block's mean and
//! principal axis alone. The constants were tuned by trial on the Kodak photographs.

use super::cloud::Cloud;
use super::part::{Kind, Line};
use super::shelf::{SHORTLIST, Shelf, Toll, WORDS, doublings_between};
use crate::codec::keys::Key;
use crate::runtime::simd::{F, I, Simd, dot, each, simd, with_simd};

/// The mean weight of most tails is within this of a half.
const MEAN_WEIGHT_SPAN: f32 = 0.12;

/// The standard deviation of most tails' weights is about the first of these, give or take the second.
const USUAL_DEVIATION: f32 = 0.27;
const DEVIATION_SPAN: f32 = 0.08;

/// A line should reach so many of a block's standard deviations past its mean, on each side.
const NEEDED_REACH: f32 = 1.2;

/// The share of the texels that are cut off where it does not.
const CLIPPED_SHARE: f32 = 0.3;

/// The bits that a new tail saves each time that its rounding error doubles. Its bytes are then more alike.
const BITS_PER_DOUBLED_ERROR: f32 = 4.0;

/// A head's words are its line's middle, its direction and its length, as floats.
pub(super) fn describe(line: Line) -> [i32; WORDS] {
    let (middle, direction) = (line.start + line.step * 0.5, line.step.unit());
    let value = |word: usize| match word {
        0..4 => middle.0[word],
        4..8 => direction.0[word - 4],
        _ => line.step.squared().sqrt(),
    };
    each!(word in WORDS => value(word).to_bits() as i32)
}

/// How a line lies to a block's colours.
struct Bearing<S: Simd> {
    length: F<S>,
    /// How far along it the block's mean is from its middle.
    along: F<S>,
    /// The root of the block's spread along it.
    covered: F<S>,
    /// The error of bringing each texel to the endless line.
    across: F<S>,
}

#[inline(always)]
fn bearing<S: Simd, const C: usize>(s: S, cloud: &Cloud, count: f32, words: &[I<S>; WORDS]) -> Bearing<S> {
    let offset = each!(c in C => F::splat(s, cloud.mean.0[c]) - words[c].bits_as_float());
    let direction = each!(c in C => words[4 + c].bits_as_float());
    let (along, cosine) =
        (dot(&offset, &direction), dot(&each!(c in C => F::splat(s, cloud.axis.0[c])), &direction));
    let covered = magnitude(cosine) * cloud.spread_along.sqrt();
    let across = (dot(&offset, &offset) - along * along) * count - covered * covered + cloud.spread_along;
    Bearing { length: words[8].bits_as_float(), along: magnitude(along), covered, across }
}

#[inline(always)]
fn magnitude<S: Simd>(value: F<S>) -> F<S> {
    (value.bits() & i32::MAX).bits_as_float()
}

/// Earlier tails differ in mean and contrast only so much, so a line for one must be about where the block is, and about
/// as long as it needs.
pub(super) fn shortlist_for_copied_tail(
    shelf: &Shelf,
    kind: &Kind,
    cloud: &Cloud,
    toll: Toll,
) -> [Key; SHORTLIST] {
    match kind.space.channels {
        4 => with_simd!(s => scan_for_copied::<_, 4>(s, shelf, kind, cloud, toll)),
        _ => with_simd!(s => scan_for_copied::<_, 3>(s, shelf, kind, cloud, toll)),
    }
}

#[simd]
fn scan_for_copied<S: Simd, const C: usize>(
    s: S,
    shelf: &Shelf,
    kind: &Kind,
    cloud: &Cloud,
    toll: Toll,
) -> [Key; SHORTLIST] {
    let (count, root) = (kind.mean_count(), (kind.grid.footprint.texels() as f32).sqrt());
    shelf.scan(
        s,
        toll,
        #[inline(always)]
        |words: &[I<S>; WORDS]| {
            let Bearing { length, along, covered, across } = bearing::<S, C>(s, cloud, count, words);
            let beyond = (along - length * MEAN_WEIGHT_SPAN).max(0.0);
            let misfit = (magnitude(covered - length * (USUAL_DEVIATION * root))
                - length * (DEVIATION_SPAN * root))
                .max(0.0);
            (across + beyond * beyond * count + misfit * misfit).max(0.0)
        },
    )
}

/// A line for a new tail need only reach past the block on both sides. A longer one rounds worse, but its tail is cheaper.
pub(super) fn shortlist_for_new_tail(
    shelf: &Shelf,
    kind: &Kind,
    cloud: &Cloud,
    toll: Toll,
    lambda: f32,
) -> [Key; SHORTLIST] {
    match kind.space.channels {
        4 => with_simd!(s => scan_for_new::<_, 4>(s, shelf, kind, cloud, toll, lambda)),
        _ => with_simd!(s => scan_for_new::<_, 3>(s, shelf, kind, cloud, toll, lambda)),
    }
}

#[simd]
fn scan_for_new<S: Simd, const C: usize>(
    s: S,
    shelf: &Shelf,
    kind: &Kind,
    cloud: &Cloud,
    toll: Toll,
    lambda: f32,
) -> [Key; SHORTLIST] {
    let (count, texels, steps) =
        (kind.mean_count(), kind.grid.footprint.texels() as f32, kind.form.last_step());
    let reach = (cloud.spread_along / texels).sqrt() * NEEDED_REACH;
    // Rounding to a step has an error of a twelfth of its square. Once the step is as large as the texels' deviation,
    // their weights are all alike, and a longer line saves no more.
    let (per_squared_length, saturation) = (texels / (12.0 * steps * steps), cloud.spread_along / 12.0 + 1.0);
    shelf.scan(
        s,
        toll,
        #[inline(always)]
        |words: &[I<S>; WORDS]| {
            let Bearing { length, along, across, .. } = bearing::<S, C>(s, cloud, count, words);
            let (beyond, rounding) =
                ((along + reach - length * 0.5).max(0.0), length * length * per_squared_length + 0.5);
            let of_bits = doublings_between(rounding, rounding + saturation, lambda * BITS_PER_DOUBLED_ERROR);
            (across + beyond * beyond * (texels * CLIPPED_SHARE) + rounding.min(cloud.spread_along) + of_bits)
                .max(0.0)
        },
    )
}
