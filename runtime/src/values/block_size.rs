//! The footprints of ASTC.

use super::choices::choices;
use crate::error::Result;

choices! {
    /// The width and height of a block of `astc`, which always takes 128 bits. They are in order of size.
    ///
    /// ```
    /// use texnodal_runtime::BlockSize;
    /// assert_eq!("10x8".parse::<BlockSize>()?, BlockSize::new(10, 8)?);
    /// assert!(BlockSize::new(7, 7).is_err());
    /// # Ok::<(), texnodal_runtime::Error>(())
    /// ```
    #[derive(Default, PartialOrd, Ord)]
    BlockSize, "block size" {
        /// 8 bits a texel.
        B4x4 = "4x4",
        /// 6.4 bits a texel.
        B5x4 = "5x4",
        /// 5.12 bits a texel.
        B5x5 = "5x5",
        /// 4.27 bits a texel.
        B6x5 = "6x5",
        /// 3.56 bits a texel.
        #[default]
        B6x6 = "6x6",
        /// 3.2 bits a texel.
        B8x5 = "8x5",
        /// 2.67 bits a texel.
        B8x6 = "8x6",
        /// 2.56 bits a texel.
        B10x5 = "10x5",
        /// 2.13 bits a texel.
        B10x6 = "10x6",
        /// 2 bits a texel.
        B8x8 = "8x8",
        /// 1.6 bits a texel.
        B10x8 = "10x8",
        /// 1.28 bits a texel.
        B10x10 = "10x10",
        /// 1.07 bits a texel.
        B12x10 = "12x10",
        /// 0.89 bits a texel.
        B12x12 = "12x12",
    }
}

impl BlockSize {
    const WIDTHS: [u32; 14] = [4, 5, 5, 6, 6, 8, 8, 10, 10, 8, 10, 10, 12, 12];
    const HEIGHTS: [u32; 14] = [4, 4, 5, 5, 6, 5, 6, 5, 6, 8, 8, 10, 10, 12];

    /// Fails unless ASTC has blocks of this size.
    pub fn new(width: u32, height: u32) -> Result<Self> {
        format!("{width}x{height}").parse()
    }

    /// In texels.
    pub const fn width(self) -> u32 {
        Self::WIDTHS[self as usize]
    }

    /// In texels.
    pub const fn height(self) -> u32 {
        Self::HEIGHTS[self as usize]
    }
}
