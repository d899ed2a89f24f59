//! What the real-time block encoders share. Each is the CPU twin of a shader in `shaders/transcode`, so all their
//! arithmetic is in integers. A lane is a block.

mod grid;
mod line;
mod patterns;
mod ramp;
mod search;

pub(super) use grid::Grid;
pub(super) use line::{Cloud, Part, Texels};
pub use patterns::Patterns;
pub(super) use patterns::second_subset_of;
pub(super) use ramp::Ramp;
pub(super) use search::{Choice, Search, Shape, Way, traits};

use super::blocks::store_run;
use crate::image::Image;
use crate::simd::{I, Simd, each};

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

    #[inline(always)]
    pub(super) fn store<const WORDS: usize>(&self, out: &mut [[u32; WORDS]]) {
        store_run(&each!(i in WORDS => self.words[i]), out);
    }
}
