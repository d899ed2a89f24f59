//! What each format tells of its blocks, and the helpers that the formats share.

use crate::codec::rdo::color::Color;
use crate::codec::rdo::ends::EndsFit;
use crate::runtime::image::Texel;
use crate::runtime::simd::each;

/// The bytes of a block, from the lowest. In BC3 and BC5, each half of a block is a unit of its own.
pub(in crate::codec::rdo) type Unit = u128;

/// For each of the sixteen weights, its number among those that the format has, counting from the first endpoint.
pub(in crate::codec::rdo) type Steps = [u8; 16];

/// The two parts of a unit, which are copied apart.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::codec::rdo) enum Field {
    Head,
    Tail,
}

/// Where a unit is cut, and what its weights can be.
#[derive(Clone, Copy)]
pub(in crate::codec::rdo) struct Form {
    pub head_bytes: usize,
    pub tail_bytes: usize,
    /// The weight of each step, from 0 to 1. They are nearly evenly spaced.
    pub weights: &'static [f32],
    /// If the order of the endpoints is not free: a direction in which a line must run from the first to the second.
    pub direction: Option<Color>,
    /// The bits that a block takes beyond those of its unit, unless it is a copy of a whole block.
    pub surcharge: f32,
}

impl Form {
    pub(in crate::codec::rdo) fn bytes(self) -> usize {
        self.head_bytes + self.tail_bytes
    }

    pub(in crate::codec::rdo) fn bytes_of(self, field: Field) -> usize {
        [self.head_bytes, self.tail_bytes][field as usize]
    }

    pub(in crate::codec::rdo) fn field(self, unit: Unit, field: Field) -> u64 {
        self.split(unit)[field as usize]
    }

    pub(in crate::codec::rdo) fn last_step(self) -> f32 {
        (self.weights.len() - 1) as f32
    }

    /// The head and the tail.
    pub(in crate::codec::rdo) fn split(self, unit: Unit) -> [u64; 2] {
        let bits = 8 * self.head_bytes;
        [(unit & ((1 << bits) - 1)) as u64, (unit >> bits) as u64]
    }

    pub(in crate::codec::rdo) fn join(self, head: u64, tail: u64) -> Unit {
        Unit::from(head) | Unit::from(tail) << (8 * self.head_bytes)
    }

    /// The step that is nearest to a weight.
    pub(in crate::codec::rdo) fn step_of(self, weight: f32) -> u8 {
        (weight * self.last_step() + 0.5).min(self.last_step()) as u8
    }
}

pub(in crate::codec::rdo) trait Syntax: Sync {
    fn form(&self) -> Form;

    /// The endpoints of a head, unless it is that of another kind of block.
    fn ends(&self, head: u64) -> Option<[Color; 2]>;

    /// The steps of a tail, unless it does not go with our heads.
    fn steps(&self, tail: u64) -> Option<Steps>;

    /// The head that best meets a `fit`, if there is one in the right order.
    fn head(&self, fit: &EndsFit) -> Option<u64>;

    /// The tail with these steps, or the nearest that can be stored.
    fn tail(&self, steps: Steps) -> u64;

    /// Decodes a unit of any kind. One channel is decoded as red.
    fn decode(&self, unit: Unit, texels: &mut [Texel]);

    /// Turns a surface's blocks into units, if those are not the same.
    fn to_units(&self, _blocks: &mut [u8]) {}

    /// Turns them back. A bit is worth an error of `lambda`.
    fn to_blocks(&self, _units: &mut [u8], _lambda: f32) {}
}

/// Reads sixteen fields of so many `bits`, from the lowest.
#[inline(always)]
pub(super) fn unpacked(word: u64, bits: usize) -> [u8; 16] {
    each!(place in 16 => (word >> (bits * place)) as u8 & ((1 << bits) - 1))
}

#[inline(always)]
pub(super) fn packed(fields: [u8; 16], bits: usize) -> u64 {
    fields.iter().rev().fold(0, |word, &field| word << bits | u64::from(field))
}

/// Looks up each of sixteen numbers in a table.
#[inline(always)]
pub(super) fn looked_up<const N: usize>(numbers: [u8; 16], table: [u8; N]) -> [u8; 16] {
    each!(place in 16 => table[usize::from(numbers[place]) % N])
}

/// Copies sixteen texels that are little-endian words.
#[inline(always)]
pub(super) fn copy_words(words: [u32; 16], texels: &mut [Texel]) {
    texels.copy_from_slice(&each!(texel in 16 => words[texel].to_le_bytes()));
}

/// So many weights, evenly spaced from 0 to 1.
pub(super) const fn even_weights<const COUNT: usize>() -> [f32; COUNT] {
    each!(step in COUNT => step as f32 / (COUNT - 1) as f32)
}
