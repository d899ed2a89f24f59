//! BC5: a BC4 block for red, then one for green. The decoder is the CPU twin of `shaders/bc5.wgsl`.

use super::fixed::{self, Fixed};
use super::{Codec, bc4};
use crate::Format;
use crate::simd::with_simd;

const LAYOUT: Fixed<4> = Fixed {
    format: Format::Bc5,
    variant: 0,
    decode: |&[r0, r1, g0, g1]| {
        let (red, green) = (bc4::decode_values([r0, r1]), bc4::decode_values([g0, g1]));
        std::array::from_fn(|t| red[t] | green[t] << 8 | 0xff00_0000)
    },
    wgsl: || [bc4::SHADER, include_str!("../../../shaders/bc5.wgsl")].concat(),
};

pub(super) const BC5: Codec = fixed::codec(
    8,
    2,
    |_| LAYOUT.shared(),
    |job| {
        let quality = job.options.quality.unwrap_or_default();
        LAYOUT.build(
            job,
            |image, blocks, out| with_simd!(s => bc4::encode_run(s, image, blocks.start, quality, out)),
        )
    },
);
