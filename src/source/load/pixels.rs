//! [`Pixels`]: an image in a caller's own array, which is read as a file with those values would be.

use super::file::{ImageFile, widen_to_rgba};
use super::hdr_file::{HdrFile, SourceFile};
use super::reading::Reading;
use super::rounding::Rounding;
use crate::runtime::error::{Result, ensure};
use crate::runtime::image::{HdrImage, Image, Size, check_size};
use crate::source::hdr::Overflows;
use image::metadata::Orientation;

/// The values of an image, pixel by pixel from the top left, with no padding between rows.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Samples<'a> {
    /// From 0 to 255.
    U8(&'a [u8]),
    /// From 0 to 65535. They are treated as those of a 16-bit PNG file are.
    U16(&'a [u16]),
    /// Linear light, or data, with straight alpha. They are treated as those of a floating-point TIFF file are.
    F32(&'a [f32]),
}

impl Samples<'_> {
    fn count(self) -> usize {
        match self {
            Self::U8(values) => values.len(),
            Self::U16(values) => values.len(),
            Self::F32(values) => values.len(),
        }
    }
}

impl std::fmt::Debug for Samples<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Samples({} values)", self.count())
    }
}

/// An image of one to four channels in a caller's own array, as a [`Source`](crate::Source).
///
/// ```
/// use texnodal::{Pixels, Progress, Recipe, Samples};
/// let heights = [30_000_u16; 64];
/// let pixels = Pixels::new(8, 8, Samples::U16(&heights))?;
/// let encoded = Recipe::new("bc4".parse()?).run([pixels], &Progress::new())?;
/// assert_eq!(encoded.texture.texel(0, 0, 0, 0)?[0], 117);
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Pixels<'a> {
    size: Size,
    channels: usize,
    samples: Samples<'a>,
}

impl<'a> Pixels<'a> {
    /// The number of `samples` tells the channels: grey, grey and alpha, RGB, or RGBA.
    pub fn new(width: u32, height: u32, samples: Samples<'a>) -> Result<Self> {
        check_size(width, height)?;
        let (size, count) = (Size::new(width, height), samples.count());
        let channels = count / size.texels();
        ensure!(
            (1..=4).contains(&channels) && count.is_multiple_of(size.texels()),
            InvalidArgument,
            "{count} values are not 1 to 4 channels of {width}x{height} pixels"
        );
        Ok(Self { size, channels, samples })
    }

    pub(crate) fn read(self, reading: &Reading) -> Result<SourceFile> {
        let (width, height) = (self.size.width as u32, self.size.height as u32);
        match self.samples {
            Samples::U8(values) => {
                let mut bytes = Vec::with_capacity(4 * self.size.texels());
                bytes.extend(values);
                bytes.resize(4 * self.size.texels(), 0);
                widen_to_rgba(&mut bytes, self.size.texels(), self.channels);
                let image = Image::new(width, height, bytes)?;
                Ok(SourceFile::Standard(ImageFile {
                    image,
                    warnings: Vec::new(),
                    was_rounded: false,
                    unrounded: None,
                }))
            }
            Samples::U16(values) => {
                let mut rounding = Rounding::of_bits(16, reading);
                let bytes = self.rgba(values, u16::MAX).flat_map(|(place, wide)| rounding.texel(place, wide));
                let image = Image::new(width, height, bytes.collect())?;
                rounding.finish(image, Vec::new()).map(SourceFile::Standard)
            }
            Samples::F32(values) => {
                let mut overflows = Overflows::default();
                let halves = self.rgba(values, 1.0).flat_map(|(place, light)| overflows.halves(place, light));
                let image = HdrImage::from_halves(width, height, halves.collect())?;
                let excess = overflows.finish(self.size, Orientation::NoTransforms);
                Ok(SourceFile::Hdr(HdrFile { image, warnings: Vec::new(), is_premultiplied: false, excess }))
            }
        }
    }

    /// Each pixel's place and its four channels.
    fn rgba<T: Copy>(self, values: &[T], opaque: T) -> impl Iterator<Item = (usize, [T; 4])> {
        let widened = move |pixel: &[T]| match *pixel {
            [grey] => [grey, grey, grey, opaque],
            [grey, alpha] => [grey, grey, grey, alpha],
            [r, g, b] => [r, g, b, opaque],
            _ => std::array::from_fn(|channel| pixel[channel]),
        };
        values.chunks(self.channels).map(widened).enumerate()
    }
}
