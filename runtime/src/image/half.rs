//! Half floats, which are kept as their bit patterns.

use ::half::f16;
use std::sync::LazyLock;

/// Red, green, blue and alpha.
pub type HalfTexel = [u16; 4];

/// The bits of 1.
pub const HALF_ONE: u16 = f16::ONE.to_bits();
/// 65504. A greater magnitude is infinite, or not a number.
pub const HALF_MAX: u16 = f16::MAX.to_bits();
/// The sign bit.
pub const HALF_SIGN: u16 = f16::NEG_ZERO.to_bits();

static FLOATS: LazyLock<Vec<f32>> =
    LazyLock::new(|| (0..=u16::MAX).map(|bits| f16::from_bits(bits).to_f32()).collect());

/// Widens each channel, which is exact.
#[inline]
pub fn to_floats(texel: HalfTexel) -> [f32; 4] {
    let floats = &FLOATS[..1 << 16];
    texel.map(|bits| floats[usize::from(bits)])
}

/// The nearest half float. A value beyond 65504 becomes infinite.
#[inline]
pub fn to_half(value: f32) -> u16 {
    f16::from_f32(value).to_bits()
}

/// [`to_half`] for each channel.
#[inline]
pub fn to_halves(texel: [f32; 4]) -> HalfTexel {
    texel.map(to_half)
}
