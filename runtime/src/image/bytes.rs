//! The checked RGBA image that encoders read and decoders return.

use super::size::{Size, check_size};
use crate::error::{Result, ensure};
use crate::simd::with_simd;
use rayon::prelude::*;
use std::borrow::Cow;

/// Red, green, blue and alpha.
pub type Texel = [u8; 4];

/// The brightness of a texel from 0 to 255, with the weights of Rec. 601.
#[inline]
pub fn luma([r, g, b, _]: Texel) -> f64 {
    0.299 * f64::from(r) + 0.587 * f64::from(g) + 0.114 * f64::from(b)
}

/// 8-bit RGBA pixels, row by row from the top, from 1x1 to [`MAX_SIZE`](crate::MAX_SIZE) square.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    size: Size,
    rgba: Vec<u8>,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({}x{})", self.size.width, self.size.height)
    }
}

impl Image {
    /// Takes four bytes a pixel, with no padding between rows.
    pub fn new(width: u32, height: u32, rgba: Vec<u8>) -> Result<Self> {
        check_size(width, height)?;
        let size = Size::new(width, height);
        let (needed, given) = (size.texels() * 4, rgba.len());
        ensure!(
            needed == given,
            InvalidArgument,
            "{width}x{height} RGBA pixels take {needed} bytes, not {given}"
        );
        Ok(Self { size, rgba })
    }

    /// Calls `pixel(x, y)` for each pixel.
    pub fn from_fn(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> [u8; 4]) -> Result<Self> {
        check_size(width, height)?;
        Ok(Self::generate(Size::new(width, height), |x, y| pixel(x as u32, y as u32)))
    }

    #[doc(hidden)]
    pub fn generate(size: Size, mut texel: impl FnMut(usize, usize) -> Texel) -> Self {
        let mut image = Self::blank(size);
        for (y, row) in image.pixels_mut().chunks_mut(size.width).enumerate() {
            row.iter_mut().enumerate().for_each(|(x, out)| *out = texel(x, y));
        }
        image
    }

    #[doc(hidden)]
    pub fn blank(size: Size) -> Self {
        Self { size, rgba: vec![0; size.texels() * 4] }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size.width as u32
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size.height as u32
    }

    /// The pixels, row by row.
    #[inline]
    pub fn pixels(&self) -> &[[u8; 4]] {
        self.rgba.as_chunks().0
    }

    /// The pixels, to change in place.
    #[inline]
    pub fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        self.rgba.as_chunks_mut().0
    }

    /// The pixels as four bytes each.
    pub fn as_bytes(&self) -> &[u8] {
        &self.rgba
    }

    /// The pixels as four bytes each, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.rgba
    }

    /// Whether any pixel's alpha is below 255.
    pub fn has_alpha(&self) -> bool {
        #[inline(always)]
        fn common_bits(run: &[Texel]) -> u32 {
            run.iter().fold(u32::MAX, |all, &texel| all & u32::from_le_bytes(texel))
        }
        self.pixels().par_chunks(1 << 16).any(|run| with_simd!(_s => common_bits(run)) >> 24 != 255)
    }

    /// Whether every pixel's alpha is 0.
    pub fn is_clear(&self) -> bool {
        self.pixels().iter().all(|texel| texel[3] == 0)
    }

    #[doc(hidden)]
    #[inline]
    pub fn size(&self) -> Size {
        self.size
    }

    /// Row `y`, or the last row beyond it.
    #[inline(always)]
    #[doc(hidden)]
    pub fn row(&self, y: usize) -> &[Texel] {
        &self.pixels()[y.min(self.size.height - 1) * self.size.width..][..self.size.width]
    }
}

impl<'a> From<&'a Image> for Cow<'a, Image> {
    fn from(image: &'a Image) -> Self {
        Cow::Borrowed(image)
    }
}

impl From<Image> for Cow<'_, Image> {
    fn from(image: Image) -> Self {
        Cow::Owned(image)
    }
}
