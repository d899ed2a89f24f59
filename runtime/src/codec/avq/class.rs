//! A class: how the bits of a block's code become its texels.
//!
//! Texels are numbered along a Z curve, so that every tile is a run of them, and mirroring a tile is an exclusive or
//! of their numbers.

use bytemuck::{Pod, Zeroable};

pub const CLASSES: usize = 8;

/// The gain that stands for 1.
pub const ONE: u16 = 1 << 14;

/// What the entries of an absolute class are added to.
pub const MIDDLE: f32 = 128.0;

/// The number along the Z curve of the texel in column `x` and row `y` of a block.
#[inline(always)]
pub const fn z_order(x: usize, y: usize) -> usize {
    x & 1 | (y & 1) << 1 | (x & 2) << 1 | (y & 2) << 2
}

/// The column and row of texel `t`.
#[inline(always)]
pub const fn place(t: usize) -> (usize, usize) {
    (t & 1 | t >> 1 & 2, t >> 1 & 1 | t >> 2 & 2)
}

// A *wide* index is the number of an entry, above these three symmetry bits. A stored index leaves out the symmetry bits
// that its class does not use, starting with the lowest.
pub const FLIP_Y: u32 = 1;
pub const FLIP_X: u32 = 2;
pub const NEGATE: u32 = 4;
pub const SYMMETRY_BITS: u32 = 3;

/// The mask that mirrors a tile as a wide index asks. It is applied to a texel's number with an exclusive or.
#[inline(always)]
pub const fn mirror(index: u32) -> usize {
    [0, 0b1010, 0b0101, 0b1111][(index & (FLIP_X | FLIP_Y)) as usize]
}

/// An index of at least this many bits refers to no codebook. It is the texel itself, as RGB or RGBA.
const SHORTEST_LITERAL: u8 = 24;

/// What a block's texels start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// The bilinear colour of four nodes.
    Nodes,
    /// [`MIDDLE`] in every channel, so that entries are whole colours.
    Absolute,
    /// As `Absolute`, but with no codebook: each texel has its own entry in the code.
    Literal,
}

/// A block's code has an index for each tile, which picks an entry of the class's codebook. A texel is its base plus the
/// gain times the matching texel of that entry. The default class has no code, and adds nothing to the nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Class {
    /// The shared word at which the codebook starts.
    pub start: u16,
    /// In units of 1 / [`ONE`].
    pub gain: u16,
    pub index_bits: u8,
    /// How many of the symmetry bits an index lacks. Only a class that ignores the nodes lacks them all.
    pub lacking: u8,
    /// An entry has 2 to this power texels: those of a tile, or one that fills it.
    pub entry_shift: u8,
    /// A tile has 2 to this power texels.
    pub tile_shift: u8,
}

impl Class {
    /// The class that stores each texel exactly, in `bits` bits.
    pub fn literal(bits: u8) -> Self {
        Self { gain: ONE, index_bits: bits, lacking: SYMMETRY_BITS as u8, ..Self::default() }
    }

    #[inline(always)]
    pub fn base(&self) -> Base {
        if self.index_bits >= SHORTEST_LITERAL {
            Base::Literal
        } else if u32::from(self.lacking) == SYMMETRY_BITS {
            Base::Absolute
        } else {
            Base::Nodes
        }
    }

    #[inline(always)]
    pub fn tiles(&self) -> usize {
        16 >> self.tile_shift
    }

    /// The length of a code.
    #[inline(always)]
    pub fn bits(&self) -> u32 {
        u32::from(self.index_bits) * self.tiles() as u32
    }

    /// The shared word at which the entry of a wide index starts.
    #[inline(always)]
    pub fn entry(&self, index: u32) -> usize {
        usize::from(self.start) + (((index >> SYMMETRY_BITS) as usize) << self.entry_shift)
    }

    /// The gain as a plain factor.
    #[inline(always)]
    pub fn factor(&self) -> f32 {
        f32::from(self.gain) / f32::from(ONE)
    }

    /// Whether entries of a codebook add to its texels.
    #[inline(always)]
    pub fn has_book(&self) -> bool {
        self.gain > 0 && self.base() != Base::Literal
    }

    /// The shared words that its indices reach, unless it is literal.
    pub fn words(&self) -> std::ops::Range<usize> {
        let entry_bits = (u32::from(self.index_bits) + u32::from(self.lacking)).saturating_sub(SYMMETRY_BITS);
        usize::from(self.start)..usize::from(self.start) + (1 << entry_bits << self.entry_shift)
    }
}

/// A word of a codebook as four values.
#[inline(always)]
pub fn entry_texel(word: u32) -> [i16; 4] {
    word.to_le_bytes().map(|byte| i16::from(byte as i8))
}
