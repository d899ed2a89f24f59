//! What tells the variants of one format apart, as typed values.

use crate::values::{BlockSize, ColorType, Pattern, Tile};
use std::fmt;

/// One thing that a texture's format leaves open. It displays as its value.
///
/// ```
/// use texnodal_runtime::{Parameter, Texture, Tile};
/// # std::env::set_current_dir("../tests/frozen/v1")?;
/// assert!(Texture::open("nvq.tnx")?.parameters().contains(&Parameter::Tile(Tile::T2x2)));
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parameter {
    /// How nodes or codebook texels are stored.
    Color(ColorType),
    /// Which neighbours make a block's palette.
    Pattern(Pattern),
    /// The texels that one index covers.
    Tile(Tile),
    /// The number of entries in the codebook.
    Codebook(u32),
    /// The bits of a node.
    NodeBits(u32),
    /// The texels from one node to the next.
    NodeSpacing(u32),
    /// The size of a block.
    Block(BlockSize),
    /// Whether values may be negative.
    Signed(bool),
}

impl Parameter {
    /// A name in snake case, such as `node_bits`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Color(_) => "color",
            Self::Pattern(_) => "pattern",
            Self::Tile(_) => "tile",
            Self::Codebook(_) => "codebook",
            Self::NodeBits(_) => "node_bits",
            Self::NodeSpacing(_) => "node_spacing",
            Self::Block(_) => "block",
            Self::Signed(_) => "signed",
        }
    }

    /// The value, if it is a number.
    pub fn number(self) -> Option<u32> {
        match self {
            Self::Codebook(number) | Self::NodeBits(number) | Self::NodeSpacing(number) => Some(number),
            _ => None,
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Color(color) => color.fmt(f),
            Self::Pattern(pattern) => pattern.fmt(f),
            Self::Tile(tile) => tile.fmt(f),
            Self::Block(block) => block.fmt(f),
            Self::Signed(is_signed) => is_signed.fmt(f),
            Self::Codebook(number) | Self::NodeBits(number) | Self::NodeSpacing(number) => number.fmt(f),
        }
    }
}
