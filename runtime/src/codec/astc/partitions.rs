//! The partition patterns, which a hash makes from a seed.

use crate::image::Size;

pub const SEEDS: u16 = 1024;
pub const MAX_PARTS: usize = 4;
pub const MAX_TEXELS: usize = 144;

/// The partition of each texel in row order, in two bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern(pub [u32; MAX_TEXELS / 16]);

impl Pattern {
    /// Computes a pattern as the specification does. The hash gives each partition a sawtooth wave that slopes across
    /// the block, and a texel belongs to the partition whose wave is highest there.
    pub fn new(footprint: Size, parts: usize, seed: u16) -> Self {
        let random = hash(u32::from(seed) + u32::from(SEEDS) * (parts as u32 - 1));
        let mut shifts = [if seed & 2 == 0 { 5 } else { 4 }, if parts == 3 { 6 } else { 5 }];
        shifts.rotate_left(usize::from(seed & 1 == 0));
        let stride = if footprint.texels() < 31 { 2 } else { 1 };
        let slopes: [u32; 8] =
            std::array::from_fn(|i| stride * ((random >> (4 * i) & 15).pow(2) >> shifts[i % 2]));
        let mut pattern = Self::default();
        for t in 0..footprint.texels() {
            let (x, y) = ((t % footprint.width) as u32, (t / footprint.width) as u32);
            let height = |&part: &usize| {
                (slopes[2 * part] * x + slopes[2 * part + 1] * y + (random >> (14 - 4 * part))) & 63
            };
            let first_highest = (0..parts).rev().max_by_key(height).unwrap_or(0);
            pattern.0[t / 16] |= (first_highest as u32) << (2 * (t % 16));
        }
        pattern
    }

    #[inline(always)]
    pub fn part(&self, texel: usize) -> usize {
        (self.0[texel / 16] >> (2 * (texel % 16)) & 3) as usize
    }
}

fn hash(mut bits: u32) -> u32 {
    bits ^= bits >> 15;
    // The specification subtracts one shifted copy and adds two. Together those steps are this one multiplication.
    bits = bits.wrapping_mul(1_u32.wrapping_sub(1 << 17).wrapping_mul(129 * 17));
    bits ^= bits >> 5;
    bits = bits.wrapping_mul(0x1_0001);
    bits ^= bits >> 7;
    bits ^= bits >> 3;
    bits ^= bits << 6;
    bits ^ bits >> 17
}
