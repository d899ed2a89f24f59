//! The classes and their codebooks while they are being trained.

use crate::runtime::codec::avq::class::{CLASSES, Class, ONE, SYMMETRY_BITS};
use crate::runtime::codec::avq::header::HEADER_WORDS;

/// The largest value in a codebook.
const PEAK: f32 = 127.0;

/// The most books that can be stored: the first class has no code, and the last is literal.
pub(super) const MOST_BOOKS: usize = CLASSES - 2;

/// What the entries of a codebook stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    /// An index covers 2 to this power texels.
    pub tile_shift: u8,
    /// An entry has 2 to this power texels: those of a tile, or one that fills it.
    pub entry_shift: u8,
    /// Whether entries are residuals, each of which also serves mirrored and negated, or else colours.
    pub residual: bool,
}

impl Shape {
    /// The bits of an index that pick a symmetry: the sign, and a flip for each axis that the tile has.
    pub(super) fn symmetry_bits(self) -> u32 {
        if self.residual { 1 + u32::from(self.entry_shift.min(2)) } else { 0 }
    }
}

/// The codebook of one class.
#[derive(Clone)]
pub(super) struct Book {
    pub shape: Shape,
    /// A power of two of entries, one after another, in steps of 8-bit colour.
    pub texels: Vec<[f32; 4]>,
}

impl Book {
    /// Its class, if its words were at `start`. Residuals are scaled to fill a byte.
    fn class(&self, start: usize) -> Class {
        let Shape { tile_shift, entry_shift, residual } = self.shape;
        let peak = self.texels.as_flattened().iter().fold(0.0_f32, |peak, value| peak.max(value.abs()));
        Class {
            start: start as u16,
            gain: if residual { (peak / PEAK * f32::from(ONE) + 1.0) as u16 } else { ONE },
            index_bits: ((self.texels.len() >> entry_shift).ilog2() + self.shape.symmetry_bits()) as u8,
            lacking: (SYMMETRY_BITS - self.shape.symmetry_bits()) as u8,
            entry_shift,
            tile_shift,
        }
    }

    /// The length of a code.
    pub(super) fn bits(&self) -> u32 {
        self.class(0).bits()
    }
}

/// Books as they are stored.
pub(super) struct Tables {
    /// The class with no code, a class for each book, and the literal class.
    pub classes: Vec<Class>,
    /// The shared words up to the end of the codebooks, with room for the header.
    pub words: Vec<u32>,
}

impl Tables {
    pub(super) fn new(books: &[Book], channels: usize) -> Self {
        let (mut classes, mut words) = (vec![Class::default()], vec![0; HEADER_WORDS]);
        for book in books {
            let class = book.class(words.len());
            let scale = 1.0 / class.factor();
            let to_byte = |value: f32| ((value * scale).clamp(-PEAK - 1.0, PEAK) + 128.5) as u8 ^ 0x80;
            words.extend(book.texels.iter().map(|texel| u32::from_le_bytes(texel.map(to_byte))));
            classes.push(class);
        }
        classes.push(Class::literal(8 * channels as u8));
        Self { classes, words }
    }
}
