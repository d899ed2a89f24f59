//! The bits of `vq`, and the CPU twin of `shaders/vq.wgsl`.
//!
//! The shared words are the codebook: each entry's texels in row order. A surface has the indices of each
//! 4x4 block's tiles together, in row order, a byte each for up to 256 entries and two bytes above that.

use crate::codec::blocks::{self, DecodedBlock};
use crate::error::{Result, error};
use crate::image::{Size, Texel};
use crate::texture::{Figure, Layout, Parameter, ParameterWords, Surface};
use crate::values::{ColorType, Tile};

pub const TILES: &[Tile] = &[Tile::T2x2, Tile::T4x1, Tile::T1x1];
pub const MOST_ENTRIES: usize = 8192;

/// The most entries that have indices of one byte.
pub const MOST_NARROW_ENTRIES: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct Vq {
    pub color: ColorType,
    pub tile: Tile,
    pub entries: usize,
}

impl Vq {
    pub fn from_parameters([color, tile, entries, _]: ParameterWords) -> Option<Self> {
        let tile = *TILES.iter().find(|known| known.code() == tile)?;
        let entries = Some(entries as usize).filter(|entries| (1..=MOST_ENTRIES).contains(entries))?;
        Some(Self { color: ColorType::from_bits(color)?, tile, entries })
    }

    fn is_wide(&self) -> bool {
        self.entries > MOST_NARROW_ENTRIES
    }

    pub fn tiles_per_block(&self) -> usize {
        16 / self.tile.texels()
    }

    pub fn block_words(&self) -> usize {
        self.tiles_per_block() / if self.is_wide() { 2 } else { 4 }
    }

    #[inline(always)]
    pub fn set_index(&self, words: &mut [u32], tile: usize, index: u16) {
        match self.is_wide() {
            true => bytemuck::cast_slice_mut(words)[tile] = index,
            false => bytemuck::cast_slice_mut(words)[tile] = index as u8,
        }
    }

    #[inline(always)]
    pub fn index(&self, words: &[u32], tile: usize) -> usize {
        match self.is_wide() {
            true => bytemuck::cast_slice::<_, u16>(words)[tile].into(),
            false => bytemuck::cast_slice::<_, u8>(words)[tile].into(),
        }
    }

    /// The codebook as a sheet of tiles, from dark to bright.
    fn sheet(&self, shared: &[u32]) -> crate::image::Image {
        let ((w, h), count) = (self.tile.size(), self.tile.texels());
        let texel = |entry: usize, t: usize| self.color.read(shared, entry * count + t).to_le_bytes();
        let mut order: Vec<usize> = (0..self.entries).collect();
        let brightness = |entry| (0..count).map(|t| crate::image::luma(texel(entry, t)) as u32).sum::<u32>();
        order.sort_unstable_by_key(|&entry| (brightness(entry), entry));
        let across = (self.entries * (h + 1) / (w + 1)).isqrt().max(1);
        let size = Size { width: across * (w + 1), height: self.entries.div_ceil(across) * (h + 1) };
        crate::image::Image::generate(size, |x, y| match order.get(y / (h + 1) * across + x / (w + 1)) {
            Some(&entry) if x % (w + 1) < w && y % (h + 1) < h => texel(entry, y % (h + 1) * w + x % (w + 1)),
            _ => [0; 4],
        })
    }

    fn decode_blocks(&self, surface: &Surface, row: usize, out: &mut [DecodedBlock]) {
        let places: [_; 16] = std::array::from_fn(|t| self.tile.locate(t));
        let (tiles, count) = (self.tiles_per_block(), self.tile.texels());
        for (block, texels) in (row * out.len()..).zip(out) {
            for (texel, (tile, within)) in texels.iter_mut().zip(places) {
                *texel = self
                    .color
                    .read(surface.shared, self.index(surface.words, block * tiles + tile) * count + within);
            }
        }
    }
}

impl Layout for Vq {
    fn parameter_words(&self) -> ParameterWords {
        [self.color.bits(), self.tile.code(), self.entries as u32, 0]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::Color(self.color),
            Parameter::Tile(self.tile),
            Parameter::Codebook(self.entries as u32),
        ]
    }

    fn shared_words(&self) -> usize {
        self.color.words(self.entries * self.tile.texels())
    }

    fn surface_words(&self, size: Size) -> usize {
        size.blocks() * self.block_words()
    }

    fn check(&self, surfaces: &[Surface]) -> Result<()> {
        surfaces.iter().try_for_each(|surface| {
            let tiles = 0..surface.size.blocks() * self.tiles_per_block();
            check_indices(tiles.map(|tile| self.index(surface.words, tile)), self.entries)
        })
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        blocks::decode_band(surface.size, band, |out| self.decode_blocks(surface, row, out));
    }

    fn figures<'a>(&'a self, surface: Surface<'a>) -> Vec<Figure<'a>> {
        let caption = "Every tile of the image is one of these entries, shown from dark to bright.";
        vec![Figure::new("codebook", caption, move || Ok(self.sheet(surface.shared)))]
    }

    fn wgsl_constants(&self) -> String {
        let (width, height) = self.tile.size();
        format!(
            "const tnx_565 = {};\nconst tnx_tile = vec2u({width}u, {height}u);\nconst tnx_index_bits = {}u;\n",
            self.color == ColorType::Rgb565,
            if self.is_wide() { 16 } else { 8 },
        )
    }
}

/// Fails if an index lies beyond a codebook of `entries`.
pub(crate) fn check_indices(indices: impl Iterator<Item = usize>, entries: usize) -> Result<()> {
    match indices.max().filter(|&index| index >= entries) {
        Some(index) => Err(error!(Malformed, "index {index} is beyond the codebook of {entries} entries")),
        None => Ok(()),
    }
}
