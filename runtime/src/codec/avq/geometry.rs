//! Where the parts of a surface lie: a record for each group of blocks, their kinds of alpha, and the nodes.

use super::bits::padded_words;
use crate::image::Size;

/// The blocks that share one offset.
pub const GROUP: usize = 32;

/// A record is the group's offset, then a word for each bit of its blocks' classes.
pub const RECORD_WORDS: usize = 4;

/// A mask has a bit for each texel that shows, then one that says that those are solid.
pub const MASK_BITS: u32 = 17;

/// The weights of two neighbouring nodes sum to this.
pub const WHOLE_WEIGHT: i32 = 8;

/// What a block's alpha is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlphaKind {
    /// Alpha is 255 in every texel.
    Solid,
    /// Alpha is decoded like any other channel.
    Graded,
    /// Every texel is hidden.
    Clear,
    /// A mask before the code says which texels are hidden.
    Masked,
}

/// The parameters that decide the layout of a surface, together with its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    pub alpha: bool,
    pub node_bits: u32,
    /// Nodes are 2 to this power texels apart: 2 or 3.
    pub grid_shift: u32,
}

impl Geometry {
    pub fn groups(size: Size) -> usize {
        size.blocks().div_ceil(GROUP)
    }

    /// Nodes across and down.
    pub fn grid(self, size: Size) -> Size {
        let [width, height] = [size.width, size.height].map(|side| ((side - 1) >> self.grid_shift) + 2);
        Size { width, height }
    }

    /// The weight of the node after the texel at `position`, on an axis of `side` texels.
    ///
    /// Nodes lie on texels, and the last texel takes a node alone: its own, or else the next. Any 2x2 texels then
    /// depend on only four nodes, even across the seam of a repeating texture.
    #[inline(always)]
    pub fn weight(self, position: usize, side: usize) -> i32 {
        let weight = (position << (3 - self.grid_shift)) as i32 % WHOLE_WEIGHT;
        if position + 1 >= side && weight > 0 { WHOLE_WEIGHT } else { weight }
    }

    pub fn kinds_start(size: Size) -> usize {
        RECORD_WORDS * Self::groups(size)
    }

    pub fn nodes_start(self, size: Size) -> usize {
        Self::kinds_start(size) + if self.alpha { 2 * Self::groups(size) } else { 0 }
    }

    pub fn surface_words(self, size: Size) -> usize {
        self.nodes_start(size) + padded_words(self.grid(size).texels() as u64 * u64::from(self.node_bits))
    }
}
