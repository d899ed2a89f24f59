//! The orders of the codebooks. BasisLZ stores differences, so what follows what decides the size.

use crate::runtime::codec::etc1s::endpoint::Endpoint;
use crate::runtime::simd::with_simd;

/// A block's index is stored as a difference from that of the block before. Neighbours mostly share their hue, so endpoints
/// of one hue lie together.
pub(super) fn of_endpoints(mut endpoints: Vec<Endpoint>) -> Vec<Endpoint> {
    endpoints.sort_by_key(|&Endpoint { color, table }| {
        let [r, g, b] = color.map(i32::from);
        [b - g, r - g, g, table.into()]
    });
    endpoints
}

/// An entry is stored as its bits that differ from those of the entry before. So each is followed by the nearest that is
/// left.
pub(super) fn of_selectors(mut selectors: Vec<u32>) -> Vec<u32> {
    for place in 1..selectors.len() {
        let (last, rest) = (selectors[place - 1], &selectors[place..]);
        let key = |(number, entry): (u32, &u32)| (last ^ entry).count_ones() << 16 | number;
        let nearest = with_simd!(_s => (0..).zip(rest).map(key).fold(u32::MAX, u32::min)) & 0xffff;
        selectors.swap(place, place + nearest as usize);
    }
    selectors
}
