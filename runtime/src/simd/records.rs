//! Between a record for each lane, and a vector for each field.
//!
//! Parting the even values of an array from the odd ones rotates the bits of each value's place by one. A record's
//! fields are the low bits, so as many rounds as those have bits move them to the top. `N` must be a power of two.

use super::vectors::{I, MAX_LANES, each, lanes};
use fearless_simd::Simd;

/// The fields of the first records, a record a lane.
#[inline(always)]
pub fn load_records<S: Simd, const N: usize>(s: S, records: &[[i32; N]; MAX_LANES]) -> [I<S>; N] {
    let mut fields = each!(i in N => I::load(s, &records.as_flattened()[i * lanes::<S>()..]));
    for _ in 0..N.ilog2() {
        let before = fields;
        for i in 0..N / 2 {
            (fields[i], fields[i + N / 2]) = before[2 * i].deinterleave(before[2 * i + 1]);
        }
    }
    fields
}

/// Stores each lane of `fields` as one of the first `records`, of which there must be one for every lane.
#[inline(always)]
pub fn store_records<S: Simd, const N: usize>(mut fields: [I<S>; N], records: &mut [[i32; N]]) {
    for _ in 0..N.ilog2() {
        let before = fields;
        for i in 0..N / 2 {
            (fields[2 * i], fields[2 * i + 1]) = before[i].interleave(before[i + N / 2]);
        }
    }
    for (i, field) in fields.into_iter().enumerate() {
        field.store(&mut records.as_flattened_mut()[i * lanes::<S>()..]);
    }
}
