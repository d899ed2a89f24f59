//! The size of an image, a block or a grid, and its limit.

use crate::error::{Result, ensure};

/// The longest side of an image or texture, in texels.
pub const MAX_SIZE: u32 = 16384;

/// Fails unless both sides are from 1 to [`MAX_SIZE`].
pub fn check_size(width: u32, height: u32) -> Result<()> {
    ensure!(width > 0 && height > 0, Malformed, "the size {width}x{height} has no texels");
    ensure!(
        width <= MAX_SIZE && height <= MAX_SIZE,
        TooLarge,
        "the size {width}x{height} is beyond the limit of {MAX_SIZE}x{MAX_SIZE}"
    );
    Ok(())
}

/// A width and a height: of a level or a block in texels, or of a grid in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Across.
    pub width: usize,
    /// Down.
    pub height: usize,
}

impl Size {
    /// From the types that files and the public API use.
    pub fn new(width: u32, height: u32) -> Self {
        Self { width: width as usize, height: height as usize }
    }

    /// The width times the height.
    pub fn texels(self) -> usize {
        self.width * self.height
    }

    /// How many blocks of `footprint` cover it, across and down.
    pub fn in_blocks(self, footprint: Self) -> Self {
        Self { width: self.width.div_ceil(footprint.width), height: self.height.div_ceil(footprint.height) }
    }

    /// The size of a mip level, if this is the size of level 0.
    pub fn level(self, level: u32) -> Self {
        Self { width: (self.width >> level).max(1), height: (self.height >> level).max(1) }
    }

    /// The length of the mip chain that ends at 1x1.
    pub fn full_levels(self) -> u32 {
        self.width.max(self.height).ilog2() + 1
    }
}
