//! The fourteen modes of BC6H, from the Khronos Data Format Specification.

pub struct Mode {
    /// The lowest two or five bits of a block.
    pub number: u32,
    pub subsets: usize,
    /// The bits of an endpoint.
    pub precision: u32,
    /// For each channel, the bits that are stored of every endpoint but the first. If they are fewer than the precision,
    /// they are its difference from the first.
    pub widths: [u32; 3],
    /// The runs of bits that make up the endpoints. The array is padded with empty runs.
    pub runs: [Run; MOST_RUNS],
}

const MOST_RUNS: usize = 24;

/// Bits that are side by side both in a block and in one channel of one endpoint.
#[derive(Clone, Copy)]
pub struct Run {
    pub end: usize,
    pub channel: usize,
    pub bits: u32,
    /// The place of its lowest bit.
    pub in_block: u32,
    pub in_value: u32,
}

/// The modes of one subset and then those of two, each group from the most precise down.
pub const MODES: [Mode; 14] = [
    mode(15, [16, 4, 4, 4], "r0[9:0] g0[9:0] b0[9:0] r1[3:0] r0[10:15] g1[3:0] g0[10:15] b1[3:0] b0[10:15]"),
    mode(11, [12, 8, 8, 8], "r0[9:0] g0[9:0] b0[9:0] r1[7:0] r0[10:11] g1[7:0] g0[10:11] b1[7:0] b0[10:11]"),
    mode(7, [11, 9, 9, 9], "r0[9:0] g0[9:0] b0[9:0] r1[8:0] r0[10] g1[8:0] g0[10] b1[8:0] b0[10]"),
    mode(3, [10, 10, 10, 10], "r0[9:0] g0[9:0] b0[9:0] r1[9:0] g1[9:0] b1[9:0]"),
    mode(
        2,
        [11, 5, 4, 4],
        "r0[9:0] g0[9:0] b0[9:0] r1[4:0] r0[10] g2[3:0] g1[3:0] g0[10] b3[0] g3[3:0] b1[3:0] b0[10] b3[1] \
         b2[3:0] r2[4:0] b3[2] r3[4:0] b3[3]",
    ),
    mode(
        6,
        [11, 4, 5, 4],
        "r0[9:0] g0[9:0] b0[9:0] r1[3:0] r0[10] g3[4] g2[3:0] g1[4:0] g0[10] g3[3:0] b1[3:0] b0[10] b3[1] \
         b2[3:0] r2[3:0] b3[0] b3[2] r3[3:0] g2[4] b3[3]",
    ),
    mode(
        10,
        [11, 4, 4, 5],
        "r0[9:0] g0[9:0] b0[9:0] r1[3:0] r0[10] b2[4] g2[3:0] g1[3:0] g0[10] b3[0] g3[3:0] b1[4:0] b0[10] \
         b2[3:0] r2[3:0] b3[1] b3[2] r3[3:0] b3[4] b3[3]",
    ),
    mode(
        0,
        [10, 5, 5, 5],
        "g2[4] b2[4] b3[4] r0[9:0] g0[9:0] b0[9:0] r1[4:0] g3[4] g2[3:0] g1[4:0] b3[0] g3[3:0] b1[4:0] b3[1] \
         b2[3:0] r2[4:0] b3[2] r3[4:0] b3[3]",
    ),
    mode(
        14,
        [9, 5, 5, 5],
        "r0[8:0] b2[4] g0[8:0] g2[4] b0[8:0] b3[4] r1[4:0] g3[4] g2[3:0] g1[4:0] b3[0] g3[3:0] b1[4:0] b3[1] \
         b2[3:0] r2[4:0] b3[2] r3[4:0] b3[3]",
    ),
    mode(
        18,
        [8, 6, 5, 5],
        "r0[7:0] g3[4] b2[4] g0[7:0] b3[2] g2[4] b0[7:0] b3[3] b3[4] r1[5:0] g2[3:0] g1[4:0] b3[0] g3[3:0] \
         b1[4:0] b3[1] b2[3:0] r2[5:0] r3[5:0]",
    ),
    mode(
        22,
        [8, 5, 6, 5],
        "r0[7:0] b3[0] b2[4] g0[7:0] g2[5] g2[4] b0[7:0] g3[5] b3[4] r1[4:0] g3[4] g2[3:0] g1[5:0] g3[3:0] \
         b1[4:0] b3[1] b2[3:0] r2[4:0] b3[2] r3[4:0] b3[3]",
    ),
    mode(
        26,
        [8, 5, 5, 6],
        "r0[7:0] b3[1] b2[4] g0[7:0] b2[5] g2[4] b0[7:0] b3[5] b3[4] r1[4:0] g3[4] g2[3:0] g1[4:0] b3[0] \
         g3[3:0] b1[5:0] b2[3:0] r2[4:0] b3[2] r3[4:0] b3[3]",
    ),
    mode(
        1,
        [7, 6, 6, 6],
        "g2[5] g3[4] g3[5] r0[6:0] b3[0] b3[1] b2[4] g0[6:0] b2[5] b3[2] g2[4] b0[6:0] b3[3] b3[5] b3[4] \
         r1[5:0] g2[3:0] g1[5:0] g3[3:0] b1[5:0] b2[3:0] r2[5:0] r3[5:0]",
    ),
    mode(
        30,
        [6, 6, 6, 6],
        "r0[5:0] g3[4] b3[0] b3[1] b2[4] g0[5:0] g2[5] b2[5] b3[2] g2[4] b0[5:0] g3[5] b3[3] b3[5] b3[4] \
         r1[5:0] g2[3:0] g1[5:0] g3[3:0] b1[5:0] b2[3:0] r2[5:0] r3[5:0]",
    ),
];

/// The places in [`MODES`] of those with so many subsets.
pub const fn modes_of(subsets: usize) -> std::ops::Range<usize> {
    if subsets == 1 { 0..4 } else { 4..MODES.len() }
}

impl Mode {
    pub const fn has_deltas(&self) -> bool {
        self.widths[0] < self.precision
    }
}

/// Reads a mode's fields in the specification's notation, from the block's lowest bit up: `g2[3:0]` is the four low bits
/// of endpoint 2's green, and `r0[10:15]` has its highest bit first.
const fn mode(number: u32, [precision, red, green, blue]: [u32; 4], fields: &str) -> Mode {
    let mut runs = [Run { end: 0, channel: 0, bits: 0, in_block: 0, in_value: 0 }; MOST_RUNS];
    let (mut rest, mut count, mut in_block) = (fields.as_bytes(), 0, if number < 2 { 2 } else { 5 });
    while let [letter, digit, b'[', range @ ..] = rest {
        let (last, after) = leading_number(range);
        let (mut first, after) =
            if let [b':', other @ ..] = after { leading_number(other) } else { (last, after) };
        let (end, channel) =
            ((*digit - b'0') as usize, (*letter == b'g') as usize + 2 * (*letter == b'b') as usize);
        while first > last {
            runs[count] = Run { end, channel, bits: 1, in_block, in_value: first };
            (count, in_block, first) = (count + 1, in_block + 1, first - 1);
        }
        runs[count] = Run { end, channel, bits: last - first + 1, in_block, in_value: first };
        (count, in_block) = (count + 1, in_block + last - first + 1);
        rest = after.split_at(1).1.trim_ascii_start();
    }
    assert!(in_block == 65 || in_block == 77, "the endpoints do not fill their part of the block");
    Mode { number, subsets: if in_block == 65 { 1 } else { 2 }, precision, widths: [red, green, blue], runs }
}

const fn leading_number(mut text: &[u8]) -> (u32, &[u8]) {
    let mut number = 0;
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        (number, text) = (10 * number + (*digit - b'0') as u32, rest);
    }
    (number, text)
}
