//! The bits of BC4, and the CPU twin of `shaders/bc4.wgsl`.
//!
//! A block is two 8-bit endpoints, then three bits a texel. Indices 0 and 1 mean the endpoints. If the first
//! is the larger, six values lie evenly between them; otherwise four do, and indices 6 and 7 mean 0 and 255.
//! The specification interpolates real numbers; we round its result to nearest.

use crate::codec::fixed::Fixed;

pub const LAYOUT: Fixed<2> = Fixed {
    variant: 0,
    decode: |&block| decode_values(block).map(|red| red | 0xff00_0000),
    tables: String::new,
};

#[inline(always)]
pub fn decode_values([low, high]: [u32; 2]) -> [u32; 16] {
    let (a, b, indices) = (low & 255, low >> 8 & 255, (u64::from(high) << 32 | u64::from(low)) >> 16);
    let blend = |step: u32, steps: u32| (a * (steps - step) + b * step + steps / 2) / steps;
    let palette = match a > b {
        true => [0, 7, 1, 2, 3, 4, 5, 6].map(|step| blend(step, 7)),
        false => [a, b, blend(1, 5), blend(2, 5), blend(3, 5), blend(4, 5), 0, 255],
    };
    std::array::from_fn(|t| palette[(indices >> (3 * t) & 7) as usize])
}
