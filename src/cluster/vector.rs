//! The vectors that every quantizer takes, and what it is asked.

use crate::runtime::error::Result;

/// A vector of `2 * P` dimensions, in the pairs that one multiply-add instruction takes. No coordinate
/// is beyond ±255.
pub(crate) type Vector<const P: usize> = [[i16; 2]; P];

/// A vector, and how many it stands for.
pub(crate) type Weighted<const P: usize> = (Vector<P>, u32);

/// What every quantizer is asked.
pub(crate) struct Request<'a, const P: usize> {
    /// At least one vector.
    pub vectors: &'a [Weighted<P>],
    /// The most entries to return.
    pub entries: usize,
    /// Moves a mean to the nearest vector that can be stored.
    pub snap: &'a dyn Fn([[f32; 2]; P]) -> Vector<P>,
    /// Is told what share of the work has just been done, and may stop it.
    pub report: &'a dyn Fn(f64) -> Result<()>,
}

/// One pair as the 32 bits of a lane.
#[inline(always)]
pub(crate) fn lane_of([low, high]: [i16; 2]) -> i32 {
    i32::from(high) << 16 | i32::from(low as u16)
}

#[inline(always)]
pub(crate) fn squared_distance<const P: usize>(a: &Vector<P>, b: &Vector<P>) -> i32 {
    let differences =
        a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| i32::from(a.wrapping_sub(*b)));
    differences.fold(0, |sum, d| sum.wrapping_add(d.wrapping_mul(d)))
}

/// About `count` of the positions below `total`: one from each of as many equal runs, at a scrambled place
/// so that no period in the data is missed.
pub(crate) fn sample(total: usize, count: usize) -> impl Iterator<Item = usize> {
    let run = total.div_ceil(count.max(1)).max(1);
    let place =
        move |start: usize| (((start as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * run as u64) >> 32;
    (0..total).step_by(run).map(move |start| (start + place(start) as usize).min(total - 1))
}
