//! Scores some earlier heads, each with the new tail that suits it. Each head takes a lane.

use super::cloud::Cloud;
use super::color::Color;
use super::part::Kind;
use super::picks::{MOST_PICKS, Picks};
use super::prices::LiteralBits;
use super::shelf::WORDS;
use crate::codec::keys::Key;
use crate::runtime::simd::{F, I, Simd, dot, each, lanes, simd, with_simd};

/// Hardly any tail's bytes are cheaper than this, so a head that loses even at this price is not priced.
const LEAST_BYTE_BITS: f32 = 2.5;

/// For each head, its error and price with those of its tail. A key's slot is the head's place among the picks.
pub(super) fn score(
    kind: &Kind,
    cloud: &Cloud,
    heads: &Picks,
    lambda: f32,
    prices: &LiteralBits,
) -> [Key; MOST_PICKS] {
    let fits = match kind.space.channels {
        4 => with_simd!(s => fit_all::<_, 4>(s, kind, cloud, heads)),
        _ => with_simd!(s => fit_all::<_, 3>(s, kind, cloud, heads)),
    };
    let mut keys = [Key::NONE; MOST_PICKS];
    let least_price = lambda * LEAST_BYTE_BITS * kind.form.tail_bytes as f32;
    let mut least = f32::INFINITY;
    for (place, key) in keys.iter_mut().enumerate().take(heads.count) {
        if fits.costs[place] + least_price < least {
            let tail = kind.rounding.tail_of_nibbles([fits.steps[0][place], fits.steps[1][place]]);
            let bits: f32 = tail.to_le_bytes()[..kind.form.tail_bytes]
                .iter()
                .map(|&byte| prices[usize::from(byte)])
                .sum();
            let cost = fits.costs[place] + lambda * bits;
            (*key, least) = (Key::new(cost, place), least.min(cost));
        }
    }
    keys
}

struct Fits {
    /// The error, with the price of the head.
    costs: [f32; MOST_PICKS],
    /// The steps of the first and the last eight points, four bits each.
    steps: [[i32; MOST_PICKS]; 2],
}

#[simd]
fn fit_all<S: Simd, const C: usize>(s: S, kind: &Kind, cloud: &Cloud, heads: &Picks) -> Fits {
    let (last, points): (f32, [Color; 16]) = (kind.form.last_step(), kind.grid.fitted(cloud.gathered));
    let (texels, mut fits) =
        (kind.grid.footprint.texels() as f32, Fits { costs: [0.0; MOST_PICKS], steps: [[0; MOST_PICKS]; 2] });
    for first in (0..heads.count).step_by(lanes::<S>()) {
        let words = each!(word in WORDS => I::load(s, &heads.words[word][first..]).bits_as_float());
        let offset = each!(c in C => F::splat(s, cloud.mean.0[c]) - words[c]);
        let (direction, step) = (each!(c in C => words[4 + c]), words[8].max(1e-3) * (1.0 / last));
        let (along, per_step) = (dot(&offset, &direction), step.recip());
        let start = along * per_step + 0.5 * last;
        let (mut explained, mut missed, mut bias) = (along.all(0.0), along.all(0.0), along.all(0.0));
        let mut nibbles = [I::splat(s, 0); 2];
        for point in 0..16 {
            let own = dot(&each!(c in C => F::splat(s, points[point].0[c])), &direction) * per_step;
            let rounded = (start + own).round().clamp(0.0, kind.rounding.last_steps[point].into());
            let miss = start + own - rounded;
            (explained, missed, bias) = (explained + own * own, missed + miss * miss, bias + miss);
            nibbles[point / 8] |= rounded.int() << (4 * (point % 8));
        }
        // Each point stands for an equal share of the texels, which is exact in a block of 4x4.
        let of_mean = bias * bias * ((kind.space.mean_weight - 1.0) / 16.0);
        let on_line = (missed + of_mean - explained) * step * step * (texels / 16.0);
        let across = (dot(&offset, &offset) - along * along) * kind.mean_count() + cloud.spread;
        ((across + on_line).max(0.0) + F::load(s, &heads.prices[first..])).store(&mut fits.costs[first..]);
        nibbles[0].store(&mut fits.steps[0][first..]);
        nibbles[1].store(&mut fits.steps[1][first..]);
    }
    fits
}
