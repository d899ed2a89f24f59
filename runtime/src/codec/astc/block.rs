//! The 128 bits of a block, and what they say.
//!
//! The header and then the colours fill a block from its lowest bit up. The weights fill it from the highest down. Just
//! under them lie the bits of mixed endpoint modes that the header has no room for, and under those the second plane's
//! channel.

use super::endpoints::EndpointMode;
use super::mode::{MAX_WEIGHTS, Mode};
use super::partitions::MAX_PARTS;
use super::range::Range;
use super::sequence::{self, take};
use crate::image::{Size, Texel};

pub const MAX_COLOR_VALUES: usize = 18;

/// The lowest nine bits of a block of one colour, which the specification calls a void extent.
const SOLID: u32 = 0x1fc;

/// The low 64 bits of a void-extent block whose extent is left undefined.
pub(super) const SOLID_HEADER: u64 = 0xffff_ffff_ffff_fdfc;

#[derive(Clone, Copy, Debug)]
pub enum Block {
    Illegal,
    Solid(Texel),
    SolidHdr,
    Lines(Fields),
}

/// A block whose texels lie on a line in each partition.
#[derive(Clone, Copy, Debug)]
pub struct Fields {
    pub header: Header,
    /// The endpoint values of each partition in turn, already unquantized to 0 to 255.
    pub colors: [u8; MAX_COLOR_VALUES],
    /// The weights, from 0 to 64. They are in the order of the grid's points, with the two planes of a point side by
    /// side.
    pub weights: [u8; MAX_WEIGHTS],
}

#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub mode: Mode,
    pub parts: usize,
    pub seed: u16,
    pub endpoint_modes: [EndpointMode; MAX_PARTS],
    /// The channel of the second plane.
    pub apart: Option<usize>,
    pub color_range: Range,
}

impl Block {
    pub fn unpack(bits: u128, footprint: Size) -> Self {
        if bits as u32 & 0x1ff == SOLID {
            return unpack_solid(bits);
        }
        let Some(header) = Header::unpack(bits, footprint) else { return Self::Illegal };
        let (Header { mode, color_range, .. }, count) = (header, header.color_values());
        let mut fields = Fields { header, colors: [0; MAX_COLOR_VALUES], weights: [0; MAX_WEIGHTS] };
        for (range, codes, bits, out) in [
            (color_range, color_range.colors(), bits >> header.colors_start(), &mut fields.colors[..count]),
            (mode.range, mode.range.weights(), bits.reverse_bits(), &mut fields.weights[..mode.weights()]),
        ] {
            sequence::read(range, bits, out);
            out.iter_mut().for_each(|code| *code = codes.values[usize::from(*code)]);
        }
        Self::Lines(fields)
    }
}

fn unpack_solid(bits: u128) -> Block {
    let mut rest = bits >> 9;
    let (is_hdr, reserved) = (take(&mut rest, 1) == 1, take(&mut rest, 2));
    let extent @ [left, right, top, bottom] = [13; 4].map(|count| take(&mut rest, count));
    if reserved != 3 || (left >= right || top >= bottom) && extent != [0x1fff; 4] {
        return Block::Illegal;
    }
    if is_hdr {
        Block::SolidHdr
    } else {
        Block::Solid([16; 4].map(|count| (take(&mut rest, count) >> 8) as u8))
    }
}

pub fn pack_solid(color: Texel) -> u128 {
    let channels = color.iter().rev().fold(0, |channels, &value| channels << 16 | (u128::from(value) * 257));
    channels << 64 | u128::from(SOLID_HEADER)
}

impl Fields {
    pub fn pack(mut self) -> u128 {
        let (Header { mode, color_range, .. }, count) = (self.header, self.header.color_values());
        let [colors, weights] = [
            (color_range, color_range.colors(), &mut self.colors[..count]),
            (mode.range, mode.range.weights(), &mut self.weights[..mode.weights()]),
        ]
        .map(|(range, codes, values)| {
            values.iter_mut().for_each(|value| *value = codes.codes[usize::from(*value)]);
            sequence::write(range, values)
        });
        self.header.pack() | colors << self.header.colors_start() | weights.reverse_bits()
    }
}

impl Header {
    pub fn endpoint_modes(&self) -> &[EndpointMode] {
        &self.endpoint_modes[..self.parts]
    }

    fn color_values(&self) -> usize {
        self.endpoint_modes().iter().map(|mode| mode.values()).sum()
    }

    pub(super) fn colors_start(&self) -> usize {
        if self.parts == 1 { 17 } else { 29 }
    }

    fn unpack(bits: u128, footprint: Size) -> Option<Self> {
        let mut rest = bits;
        let mode = Mode::new(take(&mut rest, 11) as u16, footprint)?;
        let parts = take(&mut rest, 2) as usize + 1;
        // Two bits follow the seed. If they are 0, all partitions share one endpoint mode. Otherwise they are one more
        // than the lowest class among the partitions.
        let (seed, lowest_class) =
            if parts == 1 { (0, 0) } else { (take(&mut rest, 10), take(&mut rest, 2)) };
        let (first_bits, mut top) = (take(&mut rest, 4), 128 - mode.weight_bits());
        let mut endpoint_modes = [EndpointMode(first_bits as u8); MAX_PARTS];
        if lowest_class > 0 {
            top -= 3 * parts - 4;
            let mixed = first_bits | ((bits >> top) as u32) << 4;
            for (part, mode) in endpoint_modes[..parts].iter_mut().enumerate() {
                let class = lowest_class - 1 + (mixed >> part & 1);
                *mode = EndpointMode((4 * class + (mixed >> (parts + 2 * part) & 3)) as u8);
            }
        }
        let apart = (mode.planes == 2).then(|| (bits >> (top - 2)) as usize & 3);
        let values = endpoint_modes[..parts].iter().map(|mode| mode.values()).sum();
        let color_range = mode.color_range(parts, lowest_class > 0, values)?;
        Some(Self { mode, parts, seed: seed as u16, endpoint_modes, apart, color_range })
    }

    pub fn pack(&self) -> u128 {
        let (modes, mut top) = (self.endpoint_modes(), 128 - self.mode.weight_bits());
        let mut bits =
            u128::from(self.mode.number) | (self.parts as u128 - 1) << 11 | u128::from(self.seed) << 13;
        if modes.iter().all(|&mode| mode == modes[0]) {
            bits |= u128::from(modes[0].0) << (self.colors_start() - 4);
        } else {
            let lowest_class = modes.iter().fold(2, |lowest, mode| mode.class().min(lowest));
            let of_part = |(part, mode): (usize, &EndpointMode)| {
                u128::from(mode.class() - lowest_class) << part
                    | u128::from(mode.0 & 3) << (self.parts + 2 * part)
            };
            let mixed: u128 = modes.iter().enumerate().map(of_part).sum();
            top -= 3 * self.parts - 4;
            bits |= u128::from(lowest_class + 1) << 23 | (mixed & 15) << 25 | mixed >> 4 << top;
        }
        bits | (self.apart.unwrap_or(0) as u128) << (top - 2)
    }
}
