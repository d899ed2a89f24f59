//! What the real-time block encoders share. Each is the CPU twin of a shader in `shaders/transcode`, so all their
//! arithmetic is in integers. A lane is a block.

mod grid;
mod line;
mod ramp;

pub(super) use grid::Grid;
pub(super) use line::{Cloud, Line, Split, Texels};
pub(super) use ramp::Ramp;

use super::blocks::store_run;
use crate::image::Image;
use crate::simd::{I, M, Simd, each};

/// A real-time encoder. It fills the words of one of an image's rows of blocks.
pub(crate) type RowEncoder = fn(&Image, usize, &mut [u32]);

/// Makes a [`RowEncoder`] of a function from texels to the [`Bits`] of so many words.
macro_rules! row_encoder {
    ($words:literal, $encode:path) => {
        |image, row, words| {
            #[$crate::simd::simd]
            fn encode_row<S: Simd>(s: S, image: &$crate::image::Image, row: usize, out: &mut [[u32; $words]]) {
                let lanes = $crate::simd::lanes::<S>();
                for (column, out) in (0..).step_by(lanes).zip(out.chunks_mut(lanes)) {
                    $encode(s, &$crate::codec::blocks::load_across(s, image, column, row)).store(out);
                }
            }
            $crate::simd::with_simd!(s => encode_row(s, image, row, words.as_chunks_mut().0))
        }
    };
}

pub(super) use row_encoder;

/// The places of a block's first eight texels and of its last, in a `width` of up to 4 bits each.
#[inline(always)]
pub(super) fn packed<S: Simd>(pairs: &[I<S>; 8], width: usize) -> [I<S>; 2] {
    let twos = each!(p in 8 => pairs[p].dot_pairs(1 | 0x1_0000 << width));
    let fours = each!(row in 4 => twos[2 * row] | (twos[2 * row + 1] << (2 * width)));
    each!(half in 2 => fours[2 * half] | (fours[2 * half + 1] << (4 * width)))
}

/// The bits of a block, as they are written from the lowest up.
#[derive(Clone, Copy)]
pub(super) struct Bits<S: Simd> {
    words: [I<S>; 4],
    used: usize,
}

impl<S: Simd> Bits<S> {
    #[inline(always)]
    pub(super) fn new(s: S) -> Self {
        Self { words: [I::splat(s, 0); 4], used: 0 }
    }

    #[inline(always)]
    pub(super) fn put(&mut self, value: I<S>, bits: usize) {
        let (word, shift) = (self.used / 32, self.used % 32);
        self.words[word] |= value << shift;
        if shift + bits > 32 {
            self.words[word + 1] = value.shift_unsigned(32 - shift);
        }
        self.used += bits;
    }

    /// These where `mask` is set, else `other`.
    #[inline(always)]
    pub(super) fn when(self, mask: M<S>, other: Self) -> Self {
        Self { words: each!(i in 4 => self.words[i].when(mask, other.words[i])), ..self }
    }

    #[inline(always)]
    pub(super) fn store<const WORDS: usize>(&self, out: &mut [[u32; WORDS]]) {
        store_run(&each!(i in WORDS => self.words[i]), out);
    }
}
