//! What the reader and the writer of BasisLZ must agree on. The numbers are those of the KTX specification.

use bytemuck::{Pod, Zeroable};

/// The start of the global data. An [`ImageHeader`] for each image follows, and then the three sections.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct GlobalHeader {
    pub endpoints: u16,
    pub selectors: u16,
    pub endpoint_bytes: u32,
    pub selector_bytes: u32,
    pub table_bytes: u32,
    /// ETC1S has no extended data.
    pub extended_bytes: u32,
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct ImageHeader {
    pub flags: u32,
    /// The offset in the level and the length, of the slice of colour and of that of alpha.
    pub slices: [[u32; 2]; 2],
}

/// The flag of a video's frame whose blocks may be those of the frame before.
pub(super) const IS_P_FRAME: u32 = 2;

/// The longest Huffman code, and the bits that give the number of a code's symbols.
pub const LONGEST_CODE: u8 = 16;
pub const SYMBOL_COUNT_BITS: u32 = 14;

/// The lengths of a Huffman code are themselves symbols of one. The lengths of that are stored in this order, in
/// [`LENGTH_BITS`] each, after their number.
pub const LENGTH_ORDER: [usize; 21] =
    [17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16];
pub const LENGTH_BITS: u32 = 3;
pub const LENGTH_COUNT_BITS: u32 = 5;

/// A symbol that stands for several code lengths.
pub struct LengthRun {
    pub symbol: usize,
    /// Whether it repeats the last length. Otherwise its lengths are zero.
    pub repeats: bool,
    /// Its count is the least, plus a number of so many bits.
    pub least: usize,
    pub bits: u32,
}

pub const LENGTH_RUNS: [LengthRun; 4] = [
    LengthRun { symbol: 17, repeats: false, least: 3, bits: 3 },
    LengthRun { symbol: 18, repeats: false, least: 11, bits: 7 },
    LengthRun { symbol: 19, repeats: true, least: 3, bits: 2 },
    LengthRun { symbol: 20, repeats: true, least: 7, bits: 7 },
];

/// The canonical Huffman code of each symbol, with its first bit lowest. `None` if there are too many short `lengths`.
pub fn canonical_codes(lengths: &[u8]) -> Option<Vec<u16>> {
    let (mut codes, mut next) = (vec![0; lengths.len()], 0_u32);
    let mut symbols: Vec<usize> = (0..lengths.len()).filter(|&symbol| lengths[symbol] > 0).collect();
    symbols.sort_by_key(|&symbol| lengths[symbol]);
    for symbol in symbols {
        codes[symbol] = u16::try_from(next).ok()?.reverse_bits();
        next += 1 << (LONGEST_CODE - lengths[symbol]);
    }
    Some(codes)
}

/// Each channel of the first endpoint is stored as a difference from this.
pub const FIRST_COLOR: u8 = 16;

/// Which of three Huffman codes a channel's difference has, after an endpoint with this value in the channel.
pub fn color_context(previous: u8) -> usize {
    usize::from(previous > 9) + usize::from(previous > 21)
}

/// Where a block's endpoint comes from. One symbol has the predictions of 2x2 blocks, in two bits each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prediction {
    Left,
    Above,
    /// In a P-frame this means that the whole block is as in the frame before.
    AboveLeft,
    /// A difference from the index of the block before follows.
    Difference,
}

impl Prediction {
    pub const ALL: [Self; 4] = [Self::Left, Self::Above, Self::AboveLeft, Self::Difference];
}

/// The symbol that repeats the last symbol of predictions. A number in chunks of so many bits follows.
pub const REPEAT_PREDICTIONS: usize = 256;
pub const PREDICTION_CHUNK_BITS: u32 = 4;

/// The shortest run of predictions, or of selectors.
pub const SHORTEST_RUN: usize = 3;

/// The last symbol of the length of a run of selectors. It says that the length follows, in chunks of so many bits.
pub const LONG_RUN: usize = 63;
pub const RUN_CHUNK_BITS: u32 = 7;

pub const HISTORY_SIZE_BITS: u32 = 13;

/// The selectors that were used lately, in about the order of a move-to-front list. A run repeats the first.
pub struct History {
    pub entries: Vec<u16>,
    /// Where the next goes. New entries take turns in the back half.
    next: usize,
}

impl History {
    pub fn new(size: usize) -> Self {
        Self { entries: vec![0; size], next: size / 2 }
    }

    pub fn add(&mut self, selectors: u16) {
        if let Some(entry) = self.entries.get_mut(self.next) {
            *entry = selectors;
        }
        self.next = if self.next + 1 < self.entries.len() { self.next + 1 } else { self.entries.len() / 2 };
    }

    /// The entry at a `place`, which then moves halfway to the front.
    pub fn take(&mut self, place: usize) -> Option<u16> {
        let selectors = *self.entries.get(place)?;
        self.entries.swap(place, place / 2);
        Some(selectors)
    }
}
