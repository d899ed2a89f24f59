//! BC3: a BC4 block for alpha, then a BC1 block that always has four colours. The decoder is the CPU twin
//! of `shaders/bc3.wgsl`.

use super::blocks::load_run;
use super::fixed::{self, Fixed};
use super::{Codec, Job, bc1, bc4};
use crate::simd::{MAX_LANES, Simd, lanes, simd, with_simd};
use crate::{AlphaMode, Format, Image};

const LAYOUT: Fixed<4> = Fixed {
    format: Format::Bc3,
    variant: 0,
    decode: |&[a0, a1, c0, c1]| {
        let (alpha, colors) = (bc4::decode_values([a0, a1]), bc1::decode_colors([c0, c1], true));
        std::array::from_fn(|t| colors[t] & 0x00ff_ffff | alpha[t] << 24)
    },
    wgsl: || [bc1::SHADER, bc4::SHADER, include_str!("../../../shaders/bc3.wgsl")].concat(),
};

pub(super) const BC3: Codec = fixed::codec(
    6,
    4,
    |_| LAYOUT.shared(),
    |job| {
        LAYOUT.build(job, |image, blocks, out| with_simd!(s => encode_run(s, job, image, blocks.start, out)))
    },
);

#[simd]
fn encode_run<S: Simd>(s: S, job: &Job, image: &Image, first: usize, out: &mut [[u32; 4]]) {
    let quality = job.options.quality.unwrap_or_default();
    for (first, out) in (first..).step_by(lanes::<S>()).zip(out.chunks_mut(lanes::<S>())) {
        let block = load_run(s, image, first);
        let alphas = match job.description.alpha {
            AlphaMode::Opaque => [[0xffff, 0]; MAX_LANES],
            mode => bc4::encode_lanes(s, &block, 3, quality, mode != AlphaMode::Data),
        };
        let colors = bc1::encode_lanes(s, &block, quality, bc1::Modes::FourColors);
        for (out, (alpha, color)) in out.iter_mut().zip(alphas.into_iter().zip(colors)) {
            *out = [alpha[0], alpha[1], color[0], color[1]];
        }
    }
}
