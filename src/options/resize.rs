//! The size that an image is resampled to.

use crate::runtime::error::{Error, Result, error};
use std::fmt;
use std::str::FromStr;

/// The size to resample an image to before it is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resize {
    /// This width and height; parsed from `WIDTHxHEIGHT`.
    Exact(u32, u32),
    /// Each side up to the next multiple of 4, as native BC textures need; parsed from `mult4`.
    MultipleOf4,
    /// Each side to the nearest power of two; parsed from `pow2`.
    PowerOfTwo,
    /// Each side up to a whole number of the format's blocks, as any native texture needs; parsed from `blocks`.
    WholeBlocks,
}

impl FromStr for Resize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let size = || {
            let (width, height) = text.split_once(['x', 'X']).unwrap_or((text, text));
            Some(Self::Exact(width.parse().ok()?, height.parse().ok()?))
        };
        match text {
            "mult4" => Ok(Self::MultipleOf4),
            "blocks" => Ok(Self::WholeBlocks),
            "pow2" => Ok(Self::PowerOfTwo),
            _ => size().ok_or_else(|| {
                error!(InvalidArgument, "unknown size \"{text}\": give WIDTHxHEIGHT, mult4, blocks or pow2")
            }),
        }
    }
}

impl fmt::Display for Resize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(width, height) => write!(f, "{width}x{height}"),
            Self::MultipleOf4 => f.write_str("mult4"),
            Self::PowerOfTwo => f.write_str("pow2"),
            Self::WholeBlocks => f.write_str("blocks"),
        }
    }
}
