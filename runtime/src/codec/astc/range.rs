//! The ranges that weights and colours are quantized to, and what each code stands for.

use std::sync::LazyLock;

/// How many codes each range has: a power of two, or three or five times one.
const COUNTS: [usize; 21] =
    [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256];

/// A quantization range, numbered from the coarsest, which has 2 values, to the finest, which has 256.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range(pub u8);

impl Range {
    pub const COUNT: usize = COUNTS.len();
    pub const FINEST: Self = Self(20);
    pub const FINEST_OF_WEIGHTS: Self = Self(11);
    pub const COARSEST_OF_COLORS: Self = Self(4);

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub const fn count(self) -> usize {
        COUNTS[self.index()]
    }

    /// The number of plain bits in a code. Above them is a digit in [`base`](Self::base), which is a trit or a quint.
    pub(crate) const fn plain_bits(self) -> u32 {
        self.count().trailing_zeros()
    }

    /// 3, 5, or 1 if there is no digit.
    pub const fn base(self) -> usize {
        self.count() >> self.plain_bits()
    }

    /// The length of a sequence of so many codes.
    pub const fn bits(self, codes: usize) -> usize {
        let digits = match self.base() {
            3 => (8 * codes).div_ceil(5),
            5 => (7 * codes).div_ceil(3),
            _ => 0,
        };
        digits + codes * self.plain_bits() as usize
    }

    /// The finest range in which this many endpoint `values` fit in `bits`. It is `None` if even the coarsest legal one
    /// does not.
    pub fn of_colors(values: usize, bits: usize) -> Option<Self> {
        static TABLE: LazyLock<[[Option<Range>; 128]; 10]> = LazyLock::new(|| {
            let ranges = || (Range::COARSEST_OF_COLORS.0..=Range::FINEST.0).rev().map(Range);
            std::array::from_fn(|pairs| {
                std::array::from_fn(|bits| ranges().find(|range| range.bits(2 * pairs) <= bits))
            })
        });
        TABLE.get(values / 2)?[bits]
    }

    /// Its codes as weights, from 0 to 64.
    pub fn weights(self) -> &'static Codes {
        static TABLES: LazyLock<Vec<Codes>> = LazyLock::new(|| {
            (0..=Range::FINEST_OF_WEIGHTS.0).map(|range| Codes::new(Range(range), weight)).collect()
        });
        &TABLES[self.index()]
    }

    /// Its codes as colour values, from 0 to 255.
    pub fn colors(self) -> &'static Codes {
        static TABLES: LazyLock<Vec<Codes>> = LazyLock::new(|| {
            let ranges = Range::COARSEST_OF_COLORS.0..=Range::FINEST.0;
            ranges.map(|range| Codes::new(Range(range), color)).collect()
        });
        &TABLES[self.index() - Self::COARSEST_OF_COLORS.index()]
    }
}

/// The tables from a range's codes to its values and back. With trits or quints, the codes are not in the order of
/// their values.
pub struct Codes {
    /// The value of each code.
    pub values: Vec<u8>,
    /// The code of each value that has one.
    pub codes: [u8; 256],
}

impl Codes {
    fn new(range: Range, value: fn(Range, u32) -> u32) -> Self {
        let values: Vec<u8> = (0..range.count() as u32).map(|code| value(range, code) as u8).collect();
        let mut codes = [0; 256];
        values.iter().enumerate().for_each(|(code, &value)| codes[usize::from(value)] = code as u8);
        Self { values, codes }
    }

    /// The values from the lowest up.
    pub fn sorted(&self) -> Vec<u8> {
        let mut values = self.values.clone();
        values.sort_unstable();
        values
    }
}

fn weight(range: Range, code: u32) -> u32 {
    let value = match range.count() {
        3 => [0, 32, 63][code as usize],
        5 => [0, 16, 32, 47, 63][code as usize],
        6 => unscrambled(range, code, "0000000", 50),
        10 => unscrambled(range, code, "0000000", 28),
        12 => unscrambled(range, code, "b000b0b", 23),
        20 => unscrambled(range, code, "b0000b0", 13),
        24 => unscrambled(range, code, "cb000cb", 11),
        _ => replicated(code, range.plain_bits(), 6),
    };
    value + u32::from(value > 32)
}

fn color(range: Range, code: u32) -> u32 {
    let (layout, step) = match range.count() {
        6 => ("000000000", 204),
        10 => ("000000000", 113),
        12 => ("b000b0bb0", 93),
        20 => ("b0000bb00", 54),
        24 => ("cb000cbcb", 44),
        40 => ("cb0000cbc", 26),
        48 => ("dcb000dcb", 22),
        80 => ("dcb0000dc", 13),
        96 => ("edcb000ed", 11),
        160 => ("edcb0000e", 6),
        192 => ("fedcb000f", 5),
        _ => return replicated(code, range.plain_bits(), 8),
    };
    unscrambled(range, code, layout, step)
}

/// The `bits` of a code, repeated until they fill `width`.
fn replicated(code: u32, bits: u32, width: u32) -> u32 {
    let copies = width.div_ceil(bits);
    (0..copies).fold(0, |value, _| value << bits | code) >> (copies * bits - width)
}

/// The value of a code with a digit, from the specification's table. In `layout`, `b` is the code's bit 1, `c` its bit 2,
/// and so on. Bit 0 mirrors the value into the upper half.
fn unscrambled(range: Range, code: u32, layout: &str, step: u32) -> u32 {
    let bit = |letter: u8| if letter == b'0' { 0 } else { code >> (letter - b'a') & 1 };
    let spread = layout.bytes().fold(0, |spread, letter| spread << 1 | bit(letter));
    let lower = ((code >> range.plain_bits()) * step + spread) >> 2;
    if code & 1 == 0 { lower } else { (1 << (layout.len() - 1)) - 1 - lower }
}
