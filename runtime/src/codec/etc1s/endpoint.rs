//! A base colour with a table of modifiers, and the four colours that they stand for.

use crate::simd::each;

/// ETC1's tables of what a texel can add to all channels of its base colour, from the most negative.
pub const MODIFIERS: [[i32; 4]; 8] = {
    const SIZES: [[i32; 2]; 8] =
        [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];
    each!(table in 8 => [-SIZES[table][1], -SIZES[table][0], SIZES[table][0], SIZES[table][1]])
};

/// The largest code of a channel of a base colour.
pub const LAST_CODE: u8 = 31;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable,
)]
#[repr(C)]
pub struct Endpoint {
    /// Five bits a channel.
    pub color: [u8; 3],
    /// Its row of [`MODIFIERS`].
    pub table: u8,
}

/// The value of a channel's code of five bits.
#[inline(always)]
pub const fn widened(code: u8) -> i32 {
    (code << 3 | code >> 2) as i32
}

impl Endpoint {
    /// The colour of each selector, from the darkest.
    #[inline(always)]
    pub fn palette(self) -> [[u8; 3]; 4] {
        let modifiers = MODIFIERS[usize::from(self.table) % MODIFIERS.len()];
        each!(selector in 4 => each!(c in 3 => (widened(self.color[c]) + modifiers[selector]).clamp(0, 255) as u8))
    }
}
