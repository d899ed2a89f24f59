//! The encoder: one line for every block, and then two for the partitions whose moments promise most.

use super::batch::Batch;
use super::fit::{Best, Effort, Split};
use super::guard::Block;
use super::moments::Moments;
use super::suspects::suspects;
use crate::options::Quality;
use crate::runtime::codec::bptc::partition;
use crate::runtime::image::HdrImage;
use crate::runtime::simd::{F, I, M, Simd, lanes, set_bits, simd, with_simd};

const PARTITIONS: usize = 32;

/// About the share of the spread along a line that its eight steps leave as error.
const LEFT_BY_INDICES: f32 = 1.0 / 128.0;

/// A partition is not fitted unless this share of its estimate would be an improvement.
const LUCKIEST: f32 = 0.7;

#[derive(Clone, Copy)]
struct Budget {
    effort: Effort,
    /// How many partitions are fitted.
    partitions: usize,
}

fn budget(quality: Quality) -> Budget {
    let effort = |free_passes, passes_on_grid| Effort { free_passes, passes_on_grid, compares_modes: true };
    match quality {
        Quality::Fast => Budget { effort: Effort { compares_modes: false, ..effort(1, 1) }, partitions: 0 },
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
    let mut best = Best::new(s);
    for (first, out) in (first..).step_by(lanes::<S>()).zip(out.chunks_mut(lanes::<S>())) {
        batch.load(s, image, first);
        best.error = F::splat(s, f32::MAX);
        search(s, &batch, budget, &mut best);
        for (lane, out) in out.iter_mut().enumerate() {
            *out = best.fields(lane).pack();
        }
        for lane in suspects(s, &batch, &best).set_lanes() {
            if let Some(out) = out.get_mut(lane) {
                *out = Block::new(image, first + lane, batch.is_signed).guarded(&best.fields(lane), *out);
            }
        }
    }
}

#[simd]
fn search<S: Simd>(s: S, batch: &Batch<S>, budget: Budget, best: &mut Best<S>) {
    Split::<S, 1>::new(s, batch, I::splat(s, 0)).fit(s, budget.effort, M::splat(s, true), best);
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
            Split::<S, 2>::new(s, batch, next & (PARTITIONS as i32 - 1)).fit(s, budget.effort, wanted, best);
            last = next;
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::bc6h::fit::SUSPICIOUS_MISS;

    /// Noise whose range grows from a tenth of a stop at the top to 25 stops at the bottom, with some black texels.
    fn harsh_light(is_signed: bool) -> HdrImage {
        const SIDE: u32 = 640;
        let mut state = 1_u64;
        let mut random = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 40) as f32 / (1 << 24) as f32
        };
        let texels = (0..SIDE * SIDE).flat_map(|texel| {
            let (x, y) = ((texel % SIDE) as f32 / SIDE as f32, (texel / SIDE) as f32 / SIDE as f32);
            let stops = 15.0 - 30.0 * x - (0.1 + 25.0 * y * y) * random();
            let is_black = random() < 0.02;
            let [red, green, blue] = [(); 3].map(|()| {
                let sign = if is_signed && random() < 0.1 { -1.0 } else { 1.0 };
                if is_black { 0.0 } else { sign * (stops - 4.0 * y * random()).exp2() }
            });
            [red, green, blue, 1.0]
        });
        HdrImage::new(SIDE, SIDE, &texels.collect::<Vec<_>>()).unwrap()
    }

    /// Of the blocks with a large miss, how many the guard changes, and how many of those are no suspects.
    #[simd]
    fn mended_and_overlooked<S: Simd>(
        s: S,
        image: &HdrImage,
        is_signed: bool,
        quality: Quality,
    ) -> [usize; 2] {
        let (mut batch, mut counts) = (Batch::new(s, is_signed), [0; 2]);
        for first in (0..image.size().blocks()).step_by(lanes::<S>()) {
            let mut best = Best::new(s);
            batch.load(s, image, first);
            search(s, &batch, budget(quality), &mut best);
            let suspects: Vec<_> = suspects(s, &batch, &best).set_lanes().collect();
            for lane in best.worst.gt(SUSPICIOUS_MISS * SUSPICIOUS_MISS).set_lanes() {
                let found = best.fields(lane);
                if Block::new(image, first + lane, is_signed).guarded(&found, found.pack()) != found.pack() {
                    counts[0] += 1;
                    counts[1] += usize::from(!suspects.contains(&lane));
                }
            }
        }
        counts
    }

    #[test]
    fn every_block_that_the_guard_would_change_is_a_suspect() {
        for is_signed in [false, true] {
            let image = harsh_light(is_signed);
            for quality in [Quality::Fast, Quality::Balanced] {
                let [mended, overlooked] =
                    with_simd!(s => mended_and_overlooked(s, &image, is_signed, quality));
                assert!(mended >= 100, "only {mended} blocks test the rule");
                assert_eq!(overlooked, 0, "of {mended}, signed: {is_signed}, {quality}");
            }
        }
    }
}
