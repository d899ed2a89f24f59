//! The bits of `nvq`, and the CPU twin of `shaders/nvq.wgsl`.
//!
//! The shared words are a [`Header`], then the codebook: a word of four signed bytes for each texel of each
//! entry. A surface is three arrays, each padded to a whole word: a byte a tile of indices; two gain bits a
//! block; and the nodes, of 16 bits, or 32 with alpha. A node's top bit is the third gain bit of the block
//! to its lower right.

use crate::codec::basis::PackedBasis;
use crate::codec::blocks::{self, DecodedBlock};
use crate::codec::color::half;
use crate::codec::vq::check_indices;
use crate::error::{Result, ensure};
use crate::image::{Size, Texel};
use crate::simd::{each, with_simd};
use crate::texture::{Layout, Parameter, ParameterWords, Surface};
use crate::values::Tile;
use bytemuck::{Pod, Zeroable};

pub const TILES: &[Tile] = &[Tile::T2x2, Tile::T4x2];
pub const MOST_ENTRIES: u32 = 256;
pub const GAINS: usize = 8;

/// What stands for a gain of 1.
pub const GAIN_ONE: f32 = 4096.0;

/// The most bits in one field of a node.
pub const WIDEST_FIELD: u8 = 8;

const HEADER_WORDS: usize = size_of::<Header>() / 4;

#[derive(Clone, Copy, Debug)]
pub struct Nvq {
    pub alpha: bool,
    pub tile: Tile,
    pub entries: usize,
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    pub basis: PackedBasis,
    pub gains: [i16; GAINS],
}

/// What a block stores.
#[derive(Clone, Copy, Default)]
pub struct BlockCode {
    pub indices: [u8; 4],
    pub gain: u8,
}

impl Nvq {
    pub fn from_parameters([node_bits, tile, entries, _]: ParameterWords) -> Option<Self> {
        let tile = *TILES.iter().find(|known| known.code() == tile)?;
        (1..=MOST_ENTRIES).contains(&entries).then_some(Self {
            alpha: node_bits == 32,
            tile,
            entries: entries as usize,
        })
    }

    fn node_bits(&self) -> usize {
        if self.alpha { 32 } else { 16 }
    }

    /// The bits that a node's fields share.
    pub fn field_bits(&self) -> usize {
        self.node_bits() - 1
    }

    fn tiles(&self) -> usize {
        16 / self.tile.texels()
    }

    /// Where the gains and the nodes start, in words.
    fn starts(&self, size: Size) -> (usize, usize) {
        let gains = (size.blocks() * self.tiles()).div_ceil(4);
        (gains, gains + size.blocks().div_ceil(16))
    }

    pub fn write_shared(header: &Header, texels: &[[i8; 4]], words: &mut [u32]) {
        let (head, codebook) = words.split_at_mut(HEADER_WORDS);
        bytemuck::cast_slice_mut(head).copy_from_slice(bytemuck::bytes_of(header));
        bytemuck::cast_slice_mut(codebook).copy_from_slice(texels);
    }

    /// Fills a zeroed surface. `fields(x, y)` gives a node's fields in their places.
    pub fn write(
        &self,
        size: Size,
        codes: &[BlockCode],
        fields: impl Fn(usize, usize) -> u32,
        words: &mut [u32],
    ) {
        let (gains, nodes) = self.starts(size);
        for (block, code) in codes.iter().enumerate() {
            words[block * self.tiles() / 4] |=
                u32::from_le_bytes(code.indices) << (block * self.tiles() % 4 * 8);
            words[gains + block / 16] |= u32::from(code.gain & 3) << (block % 16 * 2);
        }
        let places = (0..=size.rows()).flat_map(|y| (0..=size.columns()).map(move |x| (x, y)));
        for (node, (x, y)) in places.enumerate() {
            let gain = codes
                .get(y * size.columns() + x)
                .filter(|_| x < size.columns())
                .map_or(0, |code| code.gain >> 2);
            let bit = node * self.node_bits();
            words[nodes + bit / 32] |= (fields(x, y) | u32::from(gain) << self.field_bits()) << (bit % 32);
        }
    }

    /// Written channel by channel over a block's sixteen texels, which the compiler makes vector code of.
    #[inline(always)]
    fn decode_blocks(&self, surface: &Surface, row: usize, out: &mut [DecodedBlock]) {
        /// Each texel's weight for each corner, in 64ths.
        const WEIGHTS: [[i32; 16]; 4] = each!(corner in 4 => each!(t in 16 => {
            let (u, v) = (1 + 2 * (t as i32 % 4), 1 + 2 * (t as i32 / 4));
            [8 - u, u][corner % 2] * [8 - v, v][corner / 2]
        }));
        let (header, words, columns) = (header(surface.shared), surface.words, surface.size.columns());
        let (codebook, (gains, nodes)) = (&surface.shared[HEADER_WORDS..], self.starts(surface.size));
        let node = |i: usize| if self.alpha { words[nodes + i] } else { half(&words[nodes..], i) };
        let mut colors = vec![[0; 4]; 2 * (columns + 1)];
        for (i, color) in colors.iter_mut().enumerate() {
            *color = header.basis.color(node(row * (columns + 1) + i));
        }
        for (column, texels) in out.iter_mut().enumerate() {
            let block = row * columns + column;
            let indices = &bytemuck::cast_slice::<_, u8>(words)[block * self.tiles()..];
            let gain = words[gains + block / 16] >> (block % 16 * 2) & 3
                | node(block + row) >> self.field_bits() << 2;
            let gain = 4 * i32::from(header.gains[gain as usize]);
            let details = match self.tile {
                Tile::T2x2 => gather::<4>(Tile::T2x2, codebook, indices),
                _ => gather::<8>(Tile::T4x2, codebook, indices),
            };
            let corners = each!(i in 4 => colors[column + i % 2 + i / 2 * (columns + 1)]);
            let mut rgba = [if self.alpha { 0 } else { 0xff00_0000 }; 16];
            for c in 0..if self.alpha { 4 } else { 3 } {
                for t in 0..16 {
                    // Sums are in units of 2^-14, and wrap as they do in the shader.
                    let detail = (details[t] << (24 - 8 * c)) as i32 >> 24;
                    let mut sum = (i32::from(header.basis.origin[c]) * 512 + 8192)
                        .wrapping_add(gain.wrapping_mul(detail));
                    for i in 0..4 {
                        sum = sum.wrapping_add(WEIGHTS[i][t].wrapping_mul(corners[i][c]));
                    }
                    rgba[t] |= ((sum >> 14).clamp(0, 255) as u32) << (8 * c);
                }
            }
            *texels = rgba;
        }
    }
}

/// The codebook's word for each texel of a block whose tiles have `TEXELS` texels.
#[inline(always)]
fn gather<const TEXELS: usize>(tile: Tile, codebook: &[u32], indices: &[u8]) -> [u32; 16] {
    let entries = each!(i in 4 => &codebook.as_chunks::<TEXELS>().0[usize::from(indices[i % (16 / TEXELS)])]);
    let mut words = [0; 16];
    for (pair, words) in words.as_chunks_mut::<2>().0.iter_mut().enumerate() {
        let (tile, within) = tile.locate(2 * pair);
        words.copy_from_slice(&entries[tile][within..][..2]);
    }
    words
}

fn header(shared: &[u32]) -> Header {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&shared[..HEADER_WORDS]))
}

impl Layout for Nvq {
    fn parameter_words(&self) -> ParameterWords {
        [self.node_bits() as u32, self.tile.code(), self.entries as u32, 0]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::NodeBits(self.node_bits() as u32),
            Parameter::Tile(self.tile),
            Parameter::Codebook(self.entries as u32),
        ]
    }

    fn header_words(&self) -> usize {
        HEADER_WORDS
    }

    fn shared_words(&self) -> usize {
        HEADER_WORDS + self.entries * self.tile.texels()
    }

    fn surface_words(&self, size: Size) -> usize {
        self.starts(size).1 + ((size.columns() + 1) * (size.rows() + 1) * self.node_bits()).div_ceil(32)
    }

    fn check(&self, surfaces: &[Surface]) -> Result<()> {
        let basis = header(surfaces[0].shared).basis;
        let fits = basis.fits(WIDEST_FIELD, self.field_bits()) && (self.alpha || basis.widths[3] == 0);
        ensure!(fits, Malformed, "a field lies beyond its node");
        surfaces.iter().try_for_each(|surface| {
            let indices =
                &bytemuck::cast_slice::<_, u8>(surface.words)[..surface.size.blocks() * self.tiles()];
            check_indices(indices.iter().map(|&index| index.into()), self.entries)
        })
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        blocks::decode_band(
            surface.size,
            band,
            |out| with_simd!(_s => self.decode_blocks(surface, row, out)),
        );
    }

    fn wgsl_constants(&self) -> String {
        format!("const tnx_alpha = {};\nconst tnx_tile_width = {}u;\n", self.alpha, self.tile.size().0)
    }
}
