//! The modes of UASTC, from the tables of its specification.

use super::partitions::Family::{self, Merged, Single, Three, Two};
use crate::codec::astc::range::Range;
use crate::simd::each;

/// The channels that a mode's endpoints have. Without alpha, a block is opaque.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channels {
    Rgb,
    Rgba,
    GreyAlpha,
}

impl Channels {
    /// Those of RGBA that are stored. Grey is taken from green.
    pub const fn stored(self) -> &'static [usize] {
        match self {
            Self::Rgb => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
            Self::GreyAlpha => &[1, 3],
        }
    }
}

/// A mode whose texels lie on a line in each subset. That is every mode but 8, which is a solid colour.
#[derive(Debug)]
pub struct Mode {
    pub number: usize,
    /// The prefix code that a block starts with, and its length in bits.
    pub(super) code: (u32, u32),
    pub channels: Channels,
    pub family: Family,
    /// With two, one channel has weights of its own.
    pub planes: usize,
    pub weight_bits: u32,
    /// The values that a channel of an endpoint can have.
    pub range: Range,
}

/// The prefix code of a solid block.
pub(super) const SOLID_CODE: (u32, u32) = (0x17, 5);

/// No prefix code is longer.
const LONGEST_CODE: u32 = 7;

pub static MODES: [Mode; 18] = {
    use Channels::{GreyAlpha, Rgb, Rgba};
    /// The three numbers are the planes, the bits of a weight and the values of an endpoint's channel.
    const fn mode(
        number: usize,
        code: (u32, u32),
        channels: Channels,
        family: Family,
        sizes: [u32; 3],
    ) -> Mode {
        let [planes, weight_bits, values] = sizes;
        let mut range = Range::FINEST;
        while range.count() > values as usize {
            range.0 -= 1;
        }
        Mode { number, code, channels, family, planes: planes as usize, weight_bits, range }
    }
    [
        mode(0, (0x01, 4), Rgb, Single, [1, 4, 192]),
        mode(1, (0x35, 6), Rgb, Single, [1, 2, 256]),
        mode(2, (0x1d, 5), Rgb, Two, [1, 3, 16]),
        mode(3, (0x03, 5), Rgb, Three, [1, 2, 12]),
        mode(4, (0x13, 5), Rgb, Two, [1, 2, 40]),
        mode(5, (0x0b, 5), Rgb, Single, [1, 3, 256]),
        mode(6, (0x1b, 5), Rgb, Single, [2, 2, 160]),
        mode(7, (0x07, 5), Rgb, Merged, [1, 2, 40]),
        mode(9, (0x0f, 5), Rgba, Two, [1, 2, 16]),
        mode(10, (0x02, 3), Rgba, Single, [1, 4, 48]),
        mode(11, (0x00, 2), Rgba, Single, [2, 2, 48]),
        mode(12, (0x06, 3), Rgba, Single, [1, 3, 192]),
        mode(13, (0x1f, 5), Rgba, Single, [2, 1, 256]),
        mode(14, (0x0d, 5), Rgba, Single, [1, 2, 256]),
        mode(15, (0x05, 7), GreyAlpha, Single, [1, 4, 256]),
        mode(16, (0x15, 6), GreyAlpha, Two, [1, 2, 256]),
        mode(17, (0x25, 6), GreyAlpha, Single, [2, 2, 256]),
        mode(18, (0x09, 4), Rgb, Single, [1, 5, 32]),
    ]
};

impl Mode {
    /// The mode with a `number` from 0 to 18, other than 8.
    pub const fn numbered(number: usize) -> &'static Self {
        &MODES[if number < 8 { number } else { number - 1 }]
    }

    /// The mode that a block's lowest bits name, unless that is the solid or the reserved one.
    pub fn of_block(bits: u128) -> Option<&'static Self> {
        static PLACES: [u8; 1 << LONGEST_CODE] = each!(start in 1 << LONGEST_CODE => {
            let mut place = 0;
            while place < MODES.len() && !starts_with(start as u128, MODES[place].code) {
                place += 1;
            }
            place as u8
        });
        MODES.get(usize::from(PLACES[bits as usize % PLACES.len()]))
    }

    /// Modes 10 to 12 have no room for the second hint for BC1, nor for the bias of ETC1.
    pub fn has_all_color_hints(&self) -> bool {
        !(10..=12).contains(&self.number)
    }

    pub fn has_alpha(&self) -> bool {
        self.channels != Channels::Rgb
    }

    /// Whether a block says which channel has the second plane. With grey, it is always alpha.
    pub(super) fn names_channel_apart(&self) -> bool {
        self.planes == 2 && self.channels != Channels::GreyAlpha
    }

    pub fn last_index(&self) -> u8 {
        (1 << self.weight_bits) - 1
    }

    /// The weight of each index, from 0 to 64.
    pub fn weights(&self) -> &'static [u8] {
        // These are ASTC's ranges of 2, 4, 8, 16 and 32 values.
        &Range([0, 2, 5, 8, 11][self.weight_bits as usize - 1]).weights().values
    }
}

pub(super) const fn starts_with(bits: u128, (code, length): (u32, u32)) -> bool {
    bits as u32 & ((1 << length) - 1) == code
}
