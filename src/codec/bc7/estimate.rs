//! Predicts a candidate's error from covariance alone, with no fit.
//!
//! The error has three parts: the variance off the principal axis, which no index can reach; a share of the
//! variance along it, which falls with the number of indices; and the rounding of the endpoints, which
//! depends only on the mode.
//!
//! `calibration.rs` fits both tables below to what the endpoint stage really leaves. They only rank candidates, so
//! they are round figures, within a factor of about two of that fit.

/// The share of the variance along a line that is left by indices of 2, 3 and 4 bits.
///
/// Cutting an even spread into `n` equal parts leaves `1 / n²` of its variance: 1/16, 1/64 and 1/256. Sixteen
/// texels are few, and their line is fitted to them, so the true shares differ a little.
const UNRESOLVED: [f32; 3] = [1.0 / 16.0, 1.0 / 80.0, 1.0 / 260.0];

/// For each mode, what rounding its endpoints adds to a block's error.
///
/// Rounding to a step `s` adds `s² / 12` to each of a block's 48 colour values, which is 256 for the 5 bits of mode 2,
/// and a quarter of that for each further bit. Between a third and a half of it remains: a texel blends two
/// endpoints, and the second endpoint and the indices make up for some.
const ROUNDING: [f32; 8] = [190.0, 18.0, 110.0, 5.0, 75.0, 8.0, 8.0, 70.0];

pub(super) fn unresolved(index_bits: u32) -> f32 {
    UNRESOLVED[index_bits as usize - 2]
}

/// The least error that `mode` is expected to leave.
pub(super) fn rounding(mode: usize) -> f32 {
    ROUNDING[mode]
}
