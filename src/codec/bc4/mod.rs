//! BC4, the one-channel format of RGTC.

mod encode;
mod layout;

pub(super) use encode::encode_lanes;
pub(super) use layout::{SHADER, decode_values};

use super::blocks::load_run;
use super::{Codec, fixed};
use crate::simd::{Simd, lanes, simd, with_simd};
use crate::{Image, Quality};

pub(super) const BC4: Codec = fixed::codec(
    7,
    1,
    |_| layout::LAYOUT.shared(),
    |job| {
        let quality = job.options.quality.unwrap_or_default();
        layout::LAYOUT.build(
            job,
            |image, blocks, out| with_simd!(s => encode_run(s, image, blocks.start, quality, out)),
        )
    },
);

/// Encodes the first `WORDS / 2` channels of a run of blocks, each as a BC4 block.
#[simd]
pub(super) fn encode_run<S: Simd, const WORDS: usize>(
    s: S,
    image: &Image,
    first: usize,
    quality: Quality,
    out: &mut [[u32; WORDS]],
) {
    for (first, out) in (first..).step_by(lanes::<S>()).zip(out.chunks_mut(lanes::<S>())) {
        let block = load_run(s, image, first);
        for channel in 0..WORDS / 2 {
            for (out, words) in out.iter_mut().zip(encode_lanes(s, &block, channel, quality, false)) {
                out[2 * channel..][..2].copy_from_slice(&words);
            }
        }
    }
}
