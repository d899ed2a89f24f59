//! The 128 bits of a block, and what they say.
//!
//! From the lowest bit up, a block has: its mode as a prefix code; hints for transcoders; its partition, or the channel
//! of its second plane; the trits or quints of its endpoints; the plain bits of its endpoints; and its indices.

use super::modes::{Channels, Mode, SOLID_CODE, starts_with};
use super::partitions::Partition;
use crate::codec::astc::range::Range;
use crate::image::Texel;
use crate::simd::set_bits;

/// Three subsets have two endpoints of three channels each.
const MOST_VALUES: usize = 18;

#[derive(Clone, Copy, Debug)]
pub enum Block {
    /// The reserved mode, or a partition that does not exist.
    Illegal,
    Solid(Texel),
    Lines(Fields),
}

/// A block whose texels lie on a line in each subset.
#[derive(Clone, Copy, Debug)]
pub struct Fields {
    pub mode: &'static Mode,
    /// Its number in the mode's family.
    pub partition: usize,
    /// The channel of the second plane, if the mode has one.
    pub apart: Option<usize>,
    /// Each subset's two endpoints, with all four channels widened to 8 bits.
    pub ends: [[Texel; 2]; 3],
    /// Each texel's index in each plane. An anchor may have its top bit set.
    pub indices: [[u8; 16]; 2],
}

/// What saves a transcoder its search, for a block of lines. It does not change how the block decodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hints {
    /// BC1 can take the first subset's endpoints and the first plane's indices as they are.
    pub bc1_takes_all: bool,
    /// BC1 can take those indices, and fit endpoints to them.
    pub bc1_takes_indices: bool,
    /// ETC1's two halves lie one above the other, and not side by side.
    pub is_flipped: bool,
    /// ETC1's second colour is stored as a difference from its first.
    pub is_differential: bool,
    /// The table of modifiers for each half.
    pub tables: [u8; 2],
    /// Which of 32 ways the halves' colours are moved from their means.
    pub bias: u8,
    /// The table and the multiplier of EAC, which holds alpha beside ETC.
    pub alpha_table: u8,
    pub alpha_multiplier: u8,
}

/// The ETC1 block that is nearest to a solid colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SolidHints {
    /// Whether the `color` has five bits a channel, and not four.
    pub is_differential: bool,
    pub table: u8,
    /// The modifier of all texels, counting from the most negative.
    pub selector: u8,
    pub color: [u8; 3],
}

/// Reads the fields of a block in turn, from its lowest bit.
struct Reader(u128);

impl Reader {
    fn take(&mut self, bits: u32) -> u32 {
        let value = self.0 as u32 & ((1 << bits) - 1);
        self.0 >>= bits;
        value
    }
}

#[derive(Default)]
struct Writer {
    block: u128,
    used: u32,
}

impl Writer {
    fn put(&mut self, value: impl Into<u32>, bits: u32) {
        self.block |= u128::from(value.into()).wrapping_shl(self.used);
        self.used += bits;
    }
}

/// Five trits or three quints are stored together, as the digits of one number. Returns how many codes that is.
fn codes_in_a_bundle(range: Range) -> usize {
    if range.base() == 5 { 3 } else { 5 }
}

/// The bits of the number that holds the trits or quints of so many `codes`.
fn bundle_bits(range: Range, codes: usize) -> u32 {
    range.bits(codes) as u32 - codes as u32 * range.plain_bits()
}

/// The widths of a mode's hints, in the order of [`Hints::values`].
fn hint_widths(mode: &Mode) -> [u32; 9] {
    let (all, alpha) = (u32::from(mode.has_all_color_hints()), 4 * u32::from(mode.has_alpha()));
    [1, all, 1, 1, 3, 3, 5 * all, alpha, alpha]
}

impl Hints {
    fn values(self) -> [u8; 9] {
        [
            self.bc1_takes_all.into(),
            self.bc1_takes_indices.into(),
            self.is_flipped.into(),
            self.is_differential.into(),
            self.tables[0],
            self.tables[1],
            self.bias,
            self.alpha_table,
            self.alpha_multiplier,
        ]
    }

    /// Puts them in a `block` of this `mode`, in place of those that it has.
    pub fn put_in(self, mode: &Mode, block: u128) -> u128 {
        let mut writer = Writer::default();
        writer.put(mode.code.0, mode.code.1);
        for (value, bits) in self.values().into_iter().zip(hint_widths(mode)).filter(|&(_, bits)| bits > 0) {
            writer.put(value, bits);
        }
        block >> writer.used << writer.used | writer.block
    }
}

impl Block {
    pub fn unpack(bits: u128) -> Self {
        if starts_with(bits, SOLID_CODE) {
            return Self::Solid(((bits >> SOLID_CODE.1) as u32).to_le_bytes());
        }
        Fields::unpack(bits).map_or(Self::Illegal, Self::Lines)
    }
}

pub fn pack_solid(color: Texel, hints: SolidHints) -> u128 {
    let mut writer = Writer::default();
    writer.put(SOLID_CODE.0, SOLID_CODE.1);
    writer.put(u32::from_le_bytes(color), 32);
    writer.put(hints.is_differential, 1);
    writer.put(hints.table, 3);
    writer.put(hints.selector, 2);
    hints.color.into_iter().for_each(|channel| writer.put(channel, 5));
    writer.block
}

impl Fields {
    pub fn partition(&self) -> &'static Partition {
        &self.mode.family.partitions()[self.partition]
    }

    /// The plane whose index a channel takes.
    #[inline(always)]
    pub fn plane_of(&self, channel: usize) -> usize {
        usize::from(self.apart == Some(channel))
    }

    /// Swaps a subset's endpoints in the channels of one plane, and inverts their indices. No texel changes.
    pub(super) fn reverse(&mut self, subset: usize, plane: usize) {
        let (partition, [first, second]) = (self.partition(), self.ends[subset]);
        for channel in 0..4 {
            if self.plane_of(channel) == plane {
                (self.ends[subset][0][channel], self.ends[subset][1][channel]) =
                    (second[channel], first[channel]);
            }
        }
        for t in (0..16).filter(|&t| partition.subset_of(t) == subset) {
            self.indices[plane][t] ^= self.mode.last_index();
        }
    }

    /// The channels of the endpoints in the order that UASTC and ASTC both store them, and how many they are.
    pub(super) fn values(&self) -> ([u8; MOST_VALUES], usize) {
        let (mut values, mut count) = ([0; MOST_VALUES], 0);
        for [first, second] in &self.ends[..self.mode.family.subsets()] {
            for &channel in self.mode.channels.stored() {
                (values[count], values[count + 1], count) = (first[channel], second[channel], count + 2);
            }
        }
        (values, count)
    }

    /// The block, with all its hints zero. Each endpoint must be one that the mode can store.
    pub fn pack(mut self) -> u128 {
        let (mode, partition, mut writer) = (self.mode, self.partition(), Writer::default());
        for anchor in set_bits(partition.anchors.into()) {
            for plane in 0..mode.planes {
                if self.indices[plane][anchor] > mode.last_index() / 2 {
                    self.reverse(partition.subset_of(anchor), plane);
                }
            }
        }
        writer.put(mode.code.0, mode.code.1 + hint_widths(mode).iter().sum::<u32>());
        writer.put(self.partition as u32, mode.family.number_bits());
        if mode.names_channel_apart() {
            writer.put(self.apart.unwrap_or(0) as u32, 2);
        }
        let ((values, count), range, table) = (self.values(), mode.range, mode.range.colors());
        let codes = &values.map(|value| u32::from(table.codes[usize::from(value)]))[..count];
        for bundle in codes.chunks(codes_in_a_bundle(range)) {
            let digits = bundle.iter().rev().map(|code| code >> range.plain_bits());
            let number = digits.fold(0, |number, digit| number * range.base() as u32 + digit);
            writer.put(number, bundle_bits(range, bundle.len()));
        }
        codes.iter().for_each(|code| writer.put(code & ((1 << range.plain_bits()) - 1), range.plain_bits()));
        for t in 0..16 {
            let bits = mode.weight_bits - u32::from(partition.anchors >> t & 1);
            self.indices[..mode.planes].iter().for_each(|indices| writer.put(indices[t], bits));
        }
        writer.block
    }

    fn unpack(bits: u128) -> Option<Self> {
        let mode = Mode::of_block(bits)?;
        let mut reader = Reader(bits >> (mode.code.1 + hint_widths(mode).iter().sum::<u32>()));
        let number = reader.take(mode.family.number_bits()) as usize;
        let anchors = mode.family.partitions().get(number)?.anchors;
        let apart = if mode.names_channel_apart() { reader.take(2) as usize } else { 3 };
        let ends = read_ends(mode, &mut reader);
        let mut indices = [[0; 16]; 2];
        for t in 0..16 {
            let bits = mode.weight_bits - u32::from(anchors >> t & 1);
            indices[..mode.planes].iter_mut().for_each(|indices| indices[t] = reader.take(bits) as u8);
        }
        Some(Self { mode, partition: number, apart: (mode.planes == 2).then_some(apart), ends, indices })
    }
}

fn read_ends(mode: &Mode, reader: &mut Reader) -> [[Texel; 2]; 3] {
    let (range, stored, mut digits) = (mode.range, mode.channels.stored(), [0; MOST_VALUES]);
    let digits = &mut digits[..2 * stored.len() * mode.family.subsets()];
    for bundle in digits.chunks_mut(codes_in_a_bundle(range)).filter(|_| range.base() > 1) {
        let (mut number, base) = (reader.take(bundle_bits(range, bundle.len())), range.base() as u32);
        bundle.iter_mut().for_each(|digit| (*digit, number) = (number % base, number / base));
    }
    let (values, mut ends) = (&range.colors().values, [[[255; 4]; 2]; 3]);
    for (ends, digits) in ends.iter_mut().zip(digits.chunks(2 * stored.len())) {
        for (place, digit) in digits.iter().enumerate() {
            let code = digit << range.plain_bits() | reader.take(range.plain_bits());
            ends[place % 2][stored[place / 2]] = values[code as usize];
        }
        if mode.channels == Channels::GreyAlpha {
            *ends = ends.map(|[_, grey, _, alpha]| [grey, grey, grey, alpha]);
        }
    }
    ends
}
