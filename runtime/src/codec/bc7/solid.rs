//! Blocks of one colour, which mode 5 stores exactly: at index 1, its 7-bit endpoints reach every value.

use super::layout::Fields;
use crate::image::Texel;

/// For each value, two widened endpoints that blend to it.
const ENDS: [[u8; 2]; 256] = {
    let (mut table, mut pair) = ([[0; 2]; 256], 0);
    while pair < 128 * 128 {
        let (a, b) = (pair / 128, pair % 128);
        let (a, b) = (a << 1 | a >> 6, b << 1 | b >> 6);
        table[(a * 43 + b * 21 + 32) >> 6] = [a as u8, b as u8];
        pair += 1;
    }
    table
};

#[inline]
pub fn fields(color: Texel) -> Fields {
    let end = |e: usize| {
        let [r, g, b] = [0, 1, 2].map(|c| ENDS[usize::from(color[c])][e]);
        u32::from_le_bytes([r, g, b, color[3]])
    };
    Fields {
        mode: 5,
        ends: [[end(0), end(1)], [0; 2], [0; 2]],
        indices: [0x1111_1111_1111_1111, 0],
        ..Fields::default()
    }
}
