//! Rounds floats in loops that the compiler is to vectorise.

/// The nearest whole number to a `value` of less than 2^22. Adding a large number leaves it in the lowest bits of the sum.
/// That runs in vector lanes, whereas `as i32` must check each value's range.
#[inline(always)]
pub(super) fn rounded(value: f32) -> i32 {
    const LARGE: f32 = (3 << 22) as f32;
    (value + LARGE).to_bits() as i32 - LARGE.to_bits() as i32
}
