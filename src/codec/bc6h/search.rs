//! The encoder: one line for every block, and then two for the partitions whose moments promise most.

use super::batch::Batch;
use super::fit::{Best, Effort, Split};
use super::guard::Block;
use super::moments::Moments;
use crate::options::Quality;
use crate::runtime::codec::bptc::partition;
use crate::runtime::image::HdrImage;
use crate::runtime::simd::{F, I, M, Simd, lanes, set_bits, simd, with_simd};

const PARTITIONS: usize = 32;

/// About the share of the spread along a line that its eight steps leave as error.
const LEFT_BY_INDICES: f32 = 1.0 / 128.0;

/// A partition is not fitted unless this share of its estimate would be an improvement.
const LUCKIEST: f32 = 0.7;

/// A stop in the numbers of the search. If they are signed it is half of this.
const STOP: f32 = 2114.0;

/// A block is not checked for stray texels unless one is off by more than this, which is a quarter or a half of a stop.
const SUSPICIOUS_MISS: f32 = 528.0;

/// The share of a proven bound on a miss that is relied on, since the search does not round quite as the decoder does.
const MARGIN: f32 = 0.95;

#[derive(Clone, Copy)]
struct Budget {
    effort: Effort,
    /// How many partitions are fitted.
    partitions: usize,
}

fn budget(quality: Quality) -> Budget {
    let effort = |free_passes, passes_on_grid| Effort { free_passes, passes_on_grid };
    match quality {
        Quality::Fast => Budget { effort: effort(1, 1), partitions: 0 },
        Quality::Balanced => Budget { effort: effort(1, 1), partitions: 2 },
        Quality::Best => Budget { effort: effort(3, 3), partitions: 12 },
    }
}

/// Fills `out` with the blocks of `image` from number `first` on.
pub(super) fn encode_run(
    image: &HdrImage,
    first: usize,
    is_signed: bool,
    quality: Quality,
    out: &mut [[u32; 4]],
) {
    with_simd!(s => encode_blocks(s, image, first, Batch::new(s, is_signed), budget(quality), out));
}

#[inline(always)]
fn encode_blocks<S: Simd>(
    s: S,
    image: &HdrImage,
    first: usize,
    mut batch: Batch<S>,
    budget: Budget,
    out: &mut [[u32; 4]],
) {
    for (first, out) in (first..).step_by(lanes::<S>()).zip(out.chunks_mut(lanes::<S>())) {
        batch.load(s, image, first);
        let best = search(s, &batch, budget);
        let mut harmless = F::splat(s, SUSPICIOUS_MISS);
        if best.worst.gt(harmless * harmless).any() {
            harmless = harmless.max(harmless_miss(s, &batch));
        }
        let excess = best.worst - harmless * harmless;
        for (lane, out) in out.iter_mut().enumerate() {
            let (fields, is_suspicious) = (best.fields(lane), excess.lane(lane) > 0.0);
            *out = if is_suspicious {
                Block::new(image, first + lane, batch.is_signed).guarded(&fields)
            } else {
                fields.pack()
            };
        }
    }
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

#[simd]
fn search<S: Simd>(s: S, batch: &Batch<S>, budget: Budget) -> Best<S> {
    let mut best = Best::new(s);
    Split::<S, 1>::new(s, batch, I::splat(s, 0)).fit(s, budget.effort, M::splat(s, true), &mut best);
    if budget.partitions > 0 {
        let (keys, mut last) = (estimates(s, batch), I::splat(s, -1));
        for _ in 0..budget.partitions {
            let mut next = I::splat(s, i32::MAX);
            for key in keys {
                next = next.min(key).when(key.gt(last), next);
            }
            let wanted = (next.bits_as_float() * LUCKIEST).lt(best.error);
            if !wanted.any() {
                break;
            }
            Split::<S, 2>::new(s, batch, next & (PARTITIONS as i32 - 1)).fit(
                s,
                budget.effort,
                wanted,
                &mut best,
            );
            last = next;
        }
    }
    best
}

/// Each partition's likely error, as the bits of a float, with its number in the lowest.
#[simd]
fn estimates<S: Simd>(s: S, batch: &Batch<S>) -> [I<S>; PARTITIONS] {
    let (mut each, mut whole) = ([Moments::new(s); 16], Moments::new(s));
    for (t, moments) in each.iter_mut().enumerate() {
        *moments = Moments::of(&batch.texels[t], batch.weights[t]);
        whole.add(moments);
    }
    let mut keys = [I::splat(s, 0); PARTITIONS];
    for (number, key) in keys.iter_mut().enumerate() {
        let (mut second, mut error) = (Moments::new(s), F::splat(s, 1.0));
        for bit in set_bits(partition(2, number).0.into()) {
            second.add(&each[bit / 2]);
        }
        for moments in [whole.without(&second), second] {
            let (along, across) = moments.centred().1.along_and_across();
            error += across + along * LEFT_BY_INDICES;
        }
        *key = error.bits() & -(PARTITIONS as i32) | number as i32;
    }
    keys
}
