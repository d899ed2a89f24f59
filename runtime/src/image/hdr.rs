//! The checked image of half floats that the encoders of HDR formats read, and their decoders return.

use super::half::{HALF_ONE, HalfTexel, to_floats, to_halves};
use super::size::{Size, check_size};
use crate::error::{Result, ensure, error};
use crate::simd::with_simd;
use rayon::prelude::*;
use std::borrow::Cow;

/// RGBA pixels of linear light, as half floats, row by row from the top, from 1x1 to [`MAX_SIZE`](crate::MAX_SIZE) square.
///
/// It holds any half float. Values beyond 65504 become infinite, which an encoder clamps. Two
/// images are equal if their bits are.
///
/// ```
/// let sky = texnodal_runtime::HdrImage::from_fn(8, 4, |_, y| if y == 0 { [900.0, 800.0, 600.0, 1.0] } else { [0.25, 0.5, 1.0, 1.0] })?;
/// assert_eq!(sky.pixel(3, 0), Some([900.0, 800.0, 600.0, 1.0]));
/// assert_eq!(sky.exposed(-1.0).pixels()[8], [99, 137, 188, 255]);
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct HdrImage {
    size: Size,
    rgba: Vec<u16>,
}

impl std::fmt::Debug for HdrImage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "HdrImage({}x{})", self.size.width, self.size.height)
    }
}

impl HdrImage {
    /// Takes four floats a pixel, with no padding between rows, and rounds them to half floats.
    pub fn new(width: u32, height: u32, rgba: &[f32]) -> Result<Self> {
        Self::from_halves(width, height, rgba.iter().map(|&value| super::half::to_half(value)).collect())
    }

    /// Takes the bit patterns of four half floats a pixel.
    pub fn from_halves(width: u32, height: u32, rgba: Vec<u16>) -> Result<Self> {
        check_size(width, height)?;
        let size = Size::new(width, height);
        let (needed, given) = (size.texels() * 4, rgba.len());
        ensure!(
            needed == given,
            InvalidArgument,
            "{width}x{height} RGBA pixels take {needed} values, not {given}"
        );
        Ok(Self { size, rgba })
    }

    /// Calls `pixel(x, y)` for each pixel.
    pub fn from_fn(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> [f32; 4]) -> Result<Self> {
        let mut image = Self::zeroed(width, height)?;
        for (y, row) in (0..).zip(image.halves_mut().chunks_mut(width as usize)) {
            (0..).zip(row).for_each(|(x, out)| *out = to_halves(pixel(x, y)));
        }
        Ok(image)
    }

    #[doc(hidden)]
    pub fn blank(size: Size) -> Self {
        Self { size, rgba: vec![0; size.texels() * 4] }
    }

    /// For a size that has not been checked, and that memory may not hold.
    #[doc(hidden)]
    pub fn zeroed(width: u32, height: u32) -> Result<Self> {
        check_size(width, height)?;
        let size = Size::new(width, height);
        let rgba = bytemuck::try_zeroed_vec(size.texels() * 4).map_err(|()| {
            error!(TooLarge, "there is not enough memory for {} MiB of pixels", size.texels() >> 17)
        })?;
        Ok(Self { size, rgba })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size.width as u32
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size.height as u32
    }

    /// One pixel, unless it is beyond the image.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[f32; 4]> {
        (x < self.width() && y < self.height()).then(|| to_floats(self.row(y as usize)[x as usize]))
    }

    /// The pixels, row by row.
    pub fn pixels(&self) -> impl ExactSizeIterator<Item = [f32; 4]> {
        self.halves().iter().map(|&texel| to_floats(texel))
    }

    /// The bit patterns of the pixels, as an `Rgba16Float` texture takes them.
    #[inline]
    pub fn halves(&self) -> &[[u16; 4]] {
        self.rgba.as_chunks().0
    }

    #[doc(hidden)]
    pub fn into_halves(self) -> Vec<u16> {
        self.rgba
    }

    #[doc(hidden)]
    #[inline]
    pub fn halves_mut(&mut self) -> &mut [HalfTexel] {
        self.rgba.as_chunks_mut().0
    }

    /// Whether any pixel's alpha is other than 1.
    pub fn has_alpha(&self) -> bool {
        // Taken as one number, a texel needs no shuffling in vector lanes.
        #[inline(always)]
        fn differences(run: &[HalfTexel]) -> HalfTexel {
            let opaque: u64 = bytemuck::cast([0, 0, 0, HALF_ONE]);
            bytemuck::cast(run.iter().fold(0, |bits, &texel| bits | bytemuck::cast::<_, u64>(texel) ^ opaque))
        }
        self.halves().par_chunks(1 << 16).any(|run| with_simd!(_s => differences(run))[3] != 0)
    }

    #[doc(hidden)]
    #[inline]
    pub fn size(&self) -> Size {
        self.size
    }

    /// Row `y`, or the last row beyond it.
    #[inline(always)]
    #[doc(hidden)]
    pub fn row(&self, y: usize) -> &[HalfTexel] {
        &self.halves()[y.min(self.size.height - 1) * self.size.width..][..self.size.width]
    }

    #[doc(hidden)]
    pub fn recolor(&mut self, change: impl Fn(HalfTexel) -> HalfTexel + Sync) {
        self.halves_mut().par_iter_mut().with_min_len(4096).for_each(|texel| *texel = change(*texel));
    }
}

impl<'a> From<&'a HdrImage> for Cow<'a, HdrImage> {
    fn from(image: &'a HdrImage) -> Self {
        Cow::Borrowed(image)
    }
}

impl From<HdrImage> for Cow<'_, HdrImage> {
    fn from(image: HdrImage) -> Self {
        Cow::Owned(image)
    }
}
