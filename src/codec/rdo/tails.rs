//! Finds the earlier tails whose weights best follow a block's texels.
//!
//! With endpoints fitted to it, a tail leaves the block's spread less the square of one dot product: that of the texels'
//! places along their axis with the tail's weights, once those are centred and scaled to length 1.

use super::cloud::Cloud;
use super::grid::{Pattern, dot};
use super::part::Kind;
use super::shelf::{SHORTLIST, Shelf, Toll, WORDS, in_pairs};
use crate::codec::keys::Key;
use crate::runtime::simd::{F, I, Simd, each, simd, with_simd};

/// Both sides of the dot product are scaled to about this length, which keeps the product within 32 bits.
const LENGTH: f32 = 16384.0;

/// The root of a pattern's spread is stored in these steps to 1. It is at most 6.
const STEPS_OF_ROOT: f32 = 8192.0;

/// A tail's words are its scaled weights in pairs, and then its mean with the root of its spread.
pub(super) fn describe(pattern: &Pattern) -> [i32; WORDS] {
    let root = pattern.spread.sqrt();
    let pairs =
        in_pairs(each!(point in 16 => pattern.weights[point] - pattern.mean), LENGTH / root.max(1e-3));
    let last = bytemuck::cast([(pattern.mean * 65535.0) as u16, (root * STEPS_OF_ROOT) as u16]);
    each!(word in WORDS => pairs.get(word).copied().unwrap_or(last))
}

/// The mean and the root of the spread, from a tail's last word.
#[inline(always)]
pub(super) fn mean_and_root<S: Simd>(word: I<S>) -> [F<S>; 2] {
    [(word & 0xffff).float() * (1.0 / 65535.0), word.shift_unsigned(16).float() * (1.0 / STEPS_OF_ROOT)]
}

/// Values at the sixteen points as pairs, and what a dot product of those with a tail's must be multiplied by.
#[inline(always)]
pub(super) fn scaled(values: [f32; 16]) -> ([i32; 8], f32) {
    let length = dot(&values, &values).sqrt().max(1e-3);
    (in_pairs(values, LENGTH / length), length / (LENGTH * LENGTH))
}

/// Scores each tail by the error that it has with the best endpoints, beyond [`Cloud::least_error`].
pub(super) fn shortlist(shelf: &Shelf, kind: &Kind, cloud: &Cloud, toll: Toll) -> [Key; SHORTLIST] {
    // Where the endpoints cannot be swapped, a tail that runs against the texels is of no use.
    let least = if kind.form.direction.is_some() { 0.0 } else { f32::MIN };
    with_simd!(s => scan(s, shelf, cloud, least, toll))
}

#[simd]
fn scan<S: Simd>(s: S, shelf: &Shelf, cloud: &Cloud, least: f32, toll: Toll) -> [Key; SHORTLIST] {
    let (pairs, factor) = scaled(each!(point in 16 => cloud.gathered[point].dot(cloud.axis)));
    shelf.scan(
        s,
        toll,
        #[inline(always)]
        |words: &[I<S>; WORDS]| {
            let product = (product_of(words, &pairs).float() * factor).max(least);
            (product.all(cloud.spread_along) - product * product).max(0.0)
        },
    )
}

#[inline(always)]
pub(super) fn product_of<S: Simd>(words: &[I<S>; WORDS], pairs: &[i32; 8]) -> I<S> {
    let mut sum = words[0].dot_pairs(pairs[0]);
    for word in 1..8 {
        sum += words[word].dot_pairs(pairs[word]);
    }
    sum
}
