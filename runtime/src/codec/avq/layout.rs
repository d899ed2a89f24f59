//! The parameters of `avq`, and its buffer as a whole. `docs/formats.md` has every bit.
//!
//! The shared words are a header, the codebooks, and the codes of all surfaces end to end. A surface has only what is
//! of a fixed size, so the buffer's directory is like any other format's.

use super::check::{check_end, check_header, check_offsets};
use super::decode::decode_blocks;
use super::figures::{CLASS_MAP_CAPTION, class_map};
use super::geometry::Geometry;
use super::header::{HEADER_WORDS, Header};
use super::reader::Reader;
use crate::codec::blocks;
use crate::error::Result;
use crate::image::{Size, Texel, normals};
use crate::simd::with_simd;
use crate::texture::{Figure, Layout, Parameter, ParameterWords, Surface};

/// A class stores the start of its codebook in 16 bits, so the codebooks must end within this many words.
pub(super) const MOST_TABLE_WORDS: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub struct Avq {
    pub geometry: Geometry,
    /// The number of words of the header and the codebooks.
    pub table_words: usize,
    /// The number of words of the header, the codebooks and the codes.
    pub shared_words: usize,
}

impl Avq {
    pub fn from_parameters([alpha, nodes, table_words, shared_words]: ParameterWords) -> Option<Self> {
        let geometry = Geometry { alpha: alpha == 1, node_bits: nodes & 0xff, grid_shift: nodes >> 8 };
        let (table_words, shared_words) = (table_words as usize, shared_words as usize);
        let is_known = geometry.node_bits <= 32
            && (2..=3).contains(&geometry.grid_shift)
            && (HEADER_WORDS..=MOST_TABLE_WORDS).contains(&table_words)
            && table_words < shared_words;
        is_known.then_some(Self { geometry, table_words, shared_words })
    }
}

impl Layout for Avq {
    fn parameter_words(&self) -> ParameterWords {
        let Geometry { alpha, node_bits, grid_shift } = self.geometry;
        [alpha.into(), node_bits | grid_shift << 8, self.table_words as u32, self.shared_words as u32]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::NodeBits(self.geometry.node_bits),
            Parameter::NodeSpacing(1 << self.geometry.grid_shift),
        ]
    }

    fn header_words(&self) -> usize {
        HEADER_WORDS
    }

    fn shared_words(&self) -> usize {
        self.shared_words
    }

    /// The codes of level 0 end where those of level 1 start.
    fn shared_words_before(&self, surface: &Surface) -> usize {
        surface.words[0].div_ceil(32) as usize
    }

    fn surface_words(&self, size: Size) -> usize {
        self.geometry.surface_words(size)
    }

    fn check(&self, surfaces: &[Surface]) -> Result<()> {
        check_header(&Header::read(surfaces[0].shared), self.geometry, self.table_words)?;
        let check = |start, surface: &Surface| check_offsets(&Reader::new(self.geometry, *surface), start);
        check_end(surfaces.iter().try_fold(32 * self.table_words as u64, check)?, self.shared_words)
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        let reader = Reader::new(self.geometry, *surface);
        blocks::decode_band(surface.size, band, |out| with_simd!(s => decode_blocks(s, &reader, row, out)));
        if reader.header.rebuilds_z == 1 {
            with_simd!(_s => band.iter_mut().for_each(|texel| *texel = normals::with_z(*texel)));
        }
    }

    fn figures<'a>(&'a self, surface: Surface<'a>) -> Vec<Figure<'a>> {
        vec![Figure::new("classes", CLASS_MAP_CAPTION, move || {
            Ok(class_map(&Reader::new(self.geometry, surface)))
        })]
    }

    fn wgsl_constants(&self) -> String {
        format!("const tnx_alpha = {};\n", self.geometry.alpha)
    }
}
