//! BC1, the colour format of S3TC.

mod encode;
mod layout;
mod solid;

pub(super) use encode::{Modes, encode_lanes};
pub(crate) use layout::honour_opaque_tag;
pub(super) use layout::{SHADER, decode_colors};

use super::blocks::load_run;
use super::{Codec, fixed};
use crate::simd::{Simd, lanes, simd, with_simd};
use crate::{Image, Quality};

pub(super) const BC1: Codec = fixed::codec(
    5,
    4,
    |parameters| [layout::LAYOUT, layout::WITHOUT_ALPHA].get(parameters[0] as usize)?.shared(),
    |job| {
        let (quality, modes) = (
            job.options.quality.unwrap_or_default(),
            if job.is_opaque() { Modes::Opaque } else { Modes::CutOut },
        );
        layout::LAYOUT.build(
            job,
            |image, blocks, out| with_simd!(s => encode_run(s, image, blocks.start, quality, modes, out)),
        )
    },
);

#[simd]
fn encode_run<S: Simd>(
    s: S,
    image: &Image,
    first: usize,
    quality: Quality,
    modes: Modes,
    out: &mut [[u32; 2]],
) {
    for (first, out) in (first..).step_by(lanes::<S>()).zip(out.chunks_mut(lanes::<S>())) {
        out.copy_from_slice(&encode_lanes(s, &load_run(s, image, first), quality, modes)[..out.len()]);
    }
}
