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
                *out = Block::new(image, first + lane, batch.is_signed).guarded(&best.fields(lane));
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
