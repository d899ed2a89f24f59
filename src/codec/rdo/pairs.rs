//! Scores every pair of some earlier heads and some earlier tails.
//!
//! The error of a pair is a short sum of products, each of a number that depends only on the head and one that depends
//! only on the tail. So each tail takes a lane, and the heads go by in turn.

use super::cloud::Cloud;
use super::part::Kind;
use super::picks::{MOST_PICKS, Picks};
use super::shelf::WORDS;
use super::tails::{mean_and_root, product_of, scaled};
use crate::codec::keys::Key;
use crate::runtime::simd::{F, I, Simd, dot, each, lanes, simd, with_simd};

/// For each tail, the error and price of its best pair. [`places_of`] tells which pair that is.
pub(super) fn score(kind: &Kind, cloud: &Cloud, heads: &Picks, tails: &Picks) -> [Key; MOST_PICKS] {
    let mut keys = match kind.space.channels {
        4 => with_simd!(s => score_all::<_, 4>(s, kind, cloud, heads, tails)),
        _ => with_simd!(s => score_all::<_, 3>(s, kind, cloud, heads, tails)),
    };
    keys[tails.count..].fill(Key::NONE.0);
    bytemuck::cast(keys)
}

/// The places of a key's head and tail among their picks.
pub(super) fn places_of(key: Key) -> (usize, usize) {
    (key.slot() / MOST_PICKS, key.slot() % MOST_PICKS)
}

/// For each head, its part of each product.
struct Factors<const C: usize> {
    constant: [f32; MOST_PICKS],
    of_mean: [f32; MOST_PICKS],
    of_squares: [f32; MOST_PICKS],
    of_channels: [[f32; MOST_PICKS]; C],
}

#[inline(always)]
fn factors_of<S: Simd, const C: usize>(s: S, count: f32, cloud: &Cloud, heads: &Picks) -> Factors<C> {
    let zeros = [0.0; MOST_PICKS];
    let mut factors = Factors { constant: zeros, of_mean: zeros, of_squares: zeros, of_channels: [zeros; C] };
    for first in (0..heads.count).step_by(lanes::<S>()) {
        let words = each!(word in WORDS => I::load(s, &heads.words[word][first..]).bits_as_float());
        let offset = each!(c in C => F::splat(s, cloud.mean.0[c]) - words[c]);
        let step = each!(c in C => words[4 + c] * words[8]);
        let price = F::load(s, &heads.prices[first..]);
        (dot(&offset, &offset) * count + cloud.spread + price).store(&mut factors.constant[first..]);
        (dot(&offset, &step) * (-2.0 * count)).store(&mut factors.of_mean[first..]);
        (words[8] * words[8]).store(&mut factors.of_squares[first..]);
        for c in 0..C {
            (step[c] * -2.0).store(&mut factors.of_channels[c][first..]);
        }
    }
    factors
}

#[simd]
fn score_all<S: Simd, const C: usize>(
    s: S,
    kind: &Kind,
    cloud: &Cloud,
    heads: &Picks,
    tails: &Picks,
) -> [i32; MOST_PICKS] {
    let (count, mut keys) = (kind.mean_count(), [Key::NONE.0; MOST_PICKS]);
    let factors = factors_of::<S, C>(s, count, cloud, heads);
    let channels = each!(c in C => scaled(each!(point in 16 => cloud.gathered[point].0[c])));
    for first in (0..tails.count).step_by(lanes::<S>()) {
        let words = each!(word in WORDS => I::load(s, &tails.words[word][first..]));
        let [mean, root] = mean_and_root(words[8]);
        // A head's words give the middle of its line.
        let mean = mean - 0.5;
        let (squares, price) = (root * root + mean * mean * count, F::load(s, &tails.prices[first..]));
        let along = each!(c in C => product_of(&words, &channels[c].0).float() * root * channels[c].1);
        let (mut best, mut slots) = (I::splat(s, Key::NONE.0), I::lane_numbers(s) + first as i32);
        for head in 0..heads.count.min(MOST_PICKS) {
            let mut score = (price + factors.constant[head])
                + (mean * factors.of_mean[head] + squares * factors.of_squares[head]);
            for c in 0..C {
                score += along[c] * factors.of_channels[c][head];
            }
            best = best.min(Key::of(score.max(0.0), slots));
            slots += MOST_PICKS as i32;
        }
        best.store(&mut keys[first..]);
    }
    keys
}
