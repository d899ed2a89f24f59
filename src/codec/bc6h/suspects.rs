//! Finds the blocks that the guard must look at. The guard takes one block at a time and is slow, so two tests in vector
//! lanes go before it. Each lets through every block that the guard would change.

use super::batch::Batch;
use super::fit::{Best, SUSPICIOUS_MISS};
use super::guard::ROUNDING_SHARE;
use crate::runtime::simd::{F, M, Simd, each, simd};

/// A stop in the numbers of the search. If they are signed it is half of this.
const STOP: f32 = 2114.0;

/// The share of a proven bound on a miss that is relied on, since the search does not round quite as the decoder does.
const MARGIN: f32 = 0.95;

/// How far a value of [`light`] may be from the half float that it stands for: by this share of itself, which is two steps
/// of a half float, and by two of the smallest steps that there are.
const DOUBT: f32 = 1.0 / 512.0;
const LEAST_DOUBT: f32 = 2.0;

/// The lanes whose block may have a texel that strays from the block's values.
#[inline(always)]
pub(super) fn suspects<S: Simd>(s: S, batch: &Batch<S>, best: &Best<S>) -> M<S> {
    let mut lanes = best.worst.gt(SUSPICIOUS_MISS * SUSPICIOUS_MISS);
    if lanes.any() {
        let harmless = harmless_miss(s, batch);
        lanes &= best.worst.gt(harmless * harmless);
    }
    if lanes.any() {
        lanes &= may_stray(s, batch, best);
    }
    lanes
}

/// The largest miss that cannot take a texel further off than its channel's values are apart. It spares most blocks of
/// high contrast the guard, which is slow.
///
/// A miss of `m` stops, up to 1, moves a half float by at most `m` times its value. Values that span `r` stops are apart by
/// at least `1 - 2^-r` times the largest, and between whole stops that runs straight as the bit patterns do.
#[inline(always)]
fn harmless_miss<S: Simd>(s: S, batch: &Batch<S>) -> F<S> {
    let (stop, mut narrowest) = (if batch.is_signed { STOP / 2.0 } else { STOP }, F::splat(s, f32::MAX));
    for c in 0..3 {
        let (mut least, mut most) = (batch.texels[0][c], batch.texels[0][c]);
        for texel in &batch.texels[1..] {
            (least, most) = (least.min(texel[c]), most.max(texel[c]));
        }
        narrowest = narrowest.min(most - least);
    }
    let within_two_stops = (narrowest * 0.5).min(narrowest * 0.25 + 0.25 * stop);
    within_two_stops.min(narrowest * 0.125 + 0.5 * stop).min(0.875 * stop) * MARGIN
}

/// The guard's own test, on values that are only near those that it will see.
#[simd]
fn may_stray<S: Simd>(s: S, batch: &Batch<S>, best: &Best<S>) -> M<S> {
    let (zero, to_pattern) = (F::splat(s, 0.0), 1.0 / batch.scale());
    let (mut lows, mut highs, mut worst) = ([zero.all(f32::MAX); 3], [zero.all(f32::MIN); 3], [zero; 3]);
    for (texel, miss) in batch.texels.iter().zip(&best.misses) {
        for c in 0..3 {
            let aim = texel[c] + batch.origin[c];
            let (source, decoded) = (light(aim * to_pattern), light((aim - miss[c]) * to_pattern));
            (lows[c], highs[c]) = (lows[c].min(source), highs[c].max(source));
            worst[c] = worst[c].max(source - decoded).max(decoded - source);
        }
    }
    let (least, most) = (lows[0].min(lows[1]).min(lows[2]), highs[0].max(highs[1]).max(highs[2]));
    let largest = most.max(-least);
    let limits = each!(c in 3 => (highs[c] - lows[c] + largest * ROUNDING_SHARE).min(most - least));
    let mut lanes = M::splat(s, false);
    for c in 0..3 {
        // The two sides of the comparison are made of four values, of which the decoded one may pass the largest.
        let doubt = (largest * 4.0 + worst[c]) * DOUBT + 4.0 * LEAST_DOUBT;
        lanes |= (worst[c] + doubt).gt(limits[c]);
    }
    lanes
}

/// The value of a half float with this signed bit `pattern`, which may have a fraction, in units of the smallest step.
#[inline(always)]
fn light<S: Simd>(pattern: F<S>) -> F<S> {
    /// Below this pattern a half float has no exponent, so that its value is the pattern itself.
    const FIRST_NORMAL: f32 = 1024.0;
    /// An `f32` has 13 more bits of fraction, and the exponent of [`FIRST_NORMAL`] is 137 in it where the half's is 1.
    const TO_F32: (f32, i32) = (8192.0, 136 << 23);
    let magnitude = pattern.max(-pattern);
    let normal = ((magnitude * TO_F32.0).int() + TO_F32.1).bits_as_float();
    let value = magnitude.when(magnitude.lt(FIRST_NORMAL), normal);
    (-value).when(pattern.lt(0.0), value)
}
