//! The checked RGBA image that encoders read and decoders return.

use crate::error::{Result, ensure, error};
use crate::files::write_file;
use crate::simd::with_simd;
use image::ImageEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use rayon::prelude::*;
use std::io::Write;
use std::path::Path;

/// The longest side of an image or texture, in texels.
pub const MAX_SIZE: u32 = 16384;

/// Red, green, blue and alpha.
pub(crate) type Texel = [u8; 4];

/// Fails unless both sides are from 1 to [`MAX_SIZE`].
pub(crate) fn check_size(width: u32, height: u32) -> Result<()> {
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
pub(crate) struct Size {
    pub width: usize,
    pub height: usize,
}

impl Size {
    pub(crate) fn new(width: u32, height: u32) -> Self {
        Self { width: width as usize, height: height as usize }
    }

    pub(crate) fn texels(self) -> usize {
        self.width * self.height
    }

    /// How many blocks of `footprint` cover it, across and down.
    pub(crate) fn in_blocks(self, footprint: Self) -> Self {
        Self { width: self.width.div_ceil(footprint.width), height: self.height.div_ceil(footprint.height) }
    }

    pub(crate) fn level(self, level: u32) -> Self {
        Self { width: (self.width >> level).max(1), height: (self.height >> level).max(1) }
    }

    /// The length of the mip chain that ends at 1x1.
    pub(crate) fn full_levels(self) -> u32 {
        self.width.max(self.height).ilog2() + 1
    }
}

/// 8-bit RGBA pixels, row by row from the top, from 1x1 to [`MAX_SIZE`] square.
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

    pub(crate) fn generate(size: Size, mut texel: impl FnMut(usize, usize) -> Texel) -> Self {
        let mut image = Self::blank(size);
        for (y, row) in image.pixels_mut().chunks_mut(size.width).enumerate() {
            row.iter_mut().enumerate().for_each(|(x, out)| *out = texel(x, y));
        }
        image
    }

    pub(crate) fn blank(size: Size) -> Self {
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
    pub fn pixels(&self) -> &[[u8; 4]] {
        self.rgba.as_chunks().0
    }

    /// The pixels, to change in place.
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

    /// Writes a PNG file, whole or not at all.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<()> {
        write_file(path.as_ref(), |out| self.write_png(out))
    }

    /// The content of a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        let mut png = Vec::new();
        self.write_png(&mut png)?;
        Ok(png)
    }

    fn write_png(&self, out: &mut dyn Write) -> Result<()> {
        PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Adaptive)
            .write_image(&self.rgba, self.width(), self.height(), image::ExtendedColorType::Rgba8)
            .map_err(|cause| error!(Io, "{cause}").caused_by(cause))
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    /// Row `y`, or the last row beyond it.
    #[inline(always)]
    pub(crate) fn row(&self, y: usize) -> &[Texel] {
        &self.pixels()[y.min(self.size.height - 1) * self.size.width..][..self.size.width]
    }
}
