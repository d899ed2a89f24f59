//! What a decoder gives, and what the decoders share.

use crate::runtime::error::{Error, Result, error};
use crate::runtime::image::{HdrImage, Image, Texel};
use crate::runtime::warning::Warning;
use crate::source::hdr;
use image::DynamicImage;
use image::metadata::Orientation;
use std::io::{BufRead, ErrorKind, Read, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// An image, and what its file held that its pixels do not reflect.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImageFile {
    /// The pixels, as [`Image::open`] gives them.
    pub image: Image,
    /// What a user should be told.
    pub warnings: Vec<Warning>,
    /// Whether the file's values were finer than 8 bits. A [`Recipe`](crate::Recipe) keeps them for `rgba16f` and `bc6h`.
    pub was_rounded: bool,
    /// The light of those finer values, if the decoder was asked to keep it.
    pub(crate) unrounded: Option<HdrImage>,
}

impl ImageFile {
    pub(super) fn new(image: Image) -> Self {
        Self { image, warnings: Vec::new(), was_rounded: false, unrounded: None }
    }

    pub(super) fn oriented(self, orientation: Orientation) -> Result<Self> {
        let (width, height) = (self.image.width(), self.image.height());
        let buffer = image::RgbaImage::from_raw(width, height, self.image.into_bytes()).unwrap_or_default();
        let mut turned = DynamicImage::ImageRgba8(buffer);
        turned.apply_orientation(orientation);
        let unrounded = self.unrounded.map(|light| hdr::oriented(light, orientation));
        Ok(Self {
            image: Image::new(turned.width(), turned.height(), turned.into_bytes())?,
            unrounded,
            ..self
        })
    }
}

pub(super) trait Source: BufRead + Seek {}
impl<T: BufRead + Seek> Source for T {}

fn out_of_memory(bytes: usize) -> Error {
    error!(TooLarge, "there is not enough memory for {} MiB of pixels", bytes >> 20)
}

pub(super) fn zeroed(length: usize) -> Result<Vec<u8>> {
    bytemuck::try_zeroed_vec(length).map_err(|()| out_of_memory(length))
}

/// Appends `count` blank pixels, and returns them. There will be `total` in the end.
///
/// Room is taken in steps of four times, as pixels arrive, so a header alone cannot claim it.
pub(super) fn grow<T: Copy + Default>(pixels: &mut Vec<T>, count: usize, total: usize) -> Result<&mut [T]> {
    let (start, end) = (pixels.len(), pixels.len() + count);
    if end > pixels.capacity() {
        let room = total >> (2 * (total / end).ilog(4));
        pixels.try_reserve_exact(room - start).map_err(|_| out_of_memory(room * size_of::<T>()))?;
    }
    pixels.resize(end, T::default());
    Ok(&mut pixels[start..])
}

pub(super) fn read_array<const N: usize>(reader: &mut dyn Source) -> std::io::Result<[u8; N]> {
    let mut bytes = [0; N];
    reader.read_exact(&mut bytes).map(|()| bytes)
}

/// The next `length` bytes. No more memory is taken than the file has bytes.
pub(super) fn read_vec(reader: &mut (impl Read + ?Sized), length: u64) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let is_whole = reader.take(length).read_to_end(&mut bytes)? as u64 == length;
    if is_whole { Ok(bytes) } else { Err(ErrorKind::UnexpectedEof.into()) }
}

/// A failure to read a file of the type that is called `name`.
pub(super) fn unreadable(name: &str, cause: std::io::Error) -> Error {
    match cause.kind() {
        ErrorKind::UnexpectedEof => error!(Malformed, "the {name} file is truncated").caused_by(cause),
        _ if cause.raw_os_error().is_some() && cause.kind() != ErrorKind::InvalidInput => cause.into(),
        _ => error!(Malformed, "the {name} file is damaged or truncated: {cause}").caused_by(cause),
    }
}

#[inline]
pub(super) fn to_8_bits(value: u16) -> u8 {
    ((u32::from(value) + 128) / 257) as u8
}

#[inline]
pub(super) fn to_16_bits(value: u8) -> u16 {
    u16::from(value) * 257
}

/// Divides colour by alpha. Files multiply their values as they are stored, not in linear light.
#[inline]
pub(super) fn unpremultiplied([r, g, b, a]: [u16; 4]) -> [u16; 4] {
    let alpha = u32::from(a).max(1);
    let [r, g, b] = [r, g, b].map(|value| ((u32::from(value) * 65535 + alpha / 2) / alpha).min(65535) as u16);
    [r, g, b, a]
}

/// The product of two values from 0 to 1.
#[inline]
pub(super) fn times(a: u16, b: u16) -> u16 {
    ((u32::from(a) * u32::from(b) + 32767) / 65535) as u16
}

/// [`unpremultiplied`] in 8 bits.
pub(super) fn unpremultiplied_texel(texel: Texel) -> Texel {
    unpremultiplied(texel.map(to_16_bits)).map(to_8_bits)
}

/// Expands the grey, grey and alpha, or RGB pixels at the start of `bytes`, which has room for them as RGBA.
pub(super) fn widen_to_rgba(bytes: &mut [u8], texels: usize, channels: usize) {
    match channels {
        1 => widen(bytes, texels, |[grey]| [grey, grey, grey, 255]),
        2 => widen(bytes, texels, |[grey, alpha]| [grey, grey, grey, alpha]),
        3 => widen(bytes, texels, |[r, g, b]| [r, g, b, 255]),
        _ => {}
    }
}

/// Expands pixels of `N` bytes to four in place, from the end backwards.
fn widen<const N: usize>(bytes: &mut [u8], texels: usize, to_rgba: impl Fn([u8; N]) -> [u8; 4]) {
    const RUN: usize = 4096;
    let mut run = [[0; N]; RUN];
    for start in (0..texels).step_by(RUN).rev() {
        let count = RUN.min(texels - start);
        run[..count].copy_from_slice(&bytes.as_chunks().0[start..][..count]);
        for (out, &pixel) in bytes.as_chunks_mut().0[start..][..count].iter_mut().zip(&run) {
            *out = to_rgba(pixel);
        }
    }
}

/// Turns a decoder's panic into an error, so that one bad file stops nothing else.
pub(crate) fn contained<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(error!(
            Malformed,
            "the decoder failed on this file, which may be damaged: {}",
            cause.unwrap_or_default()
        ))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_decoders_panic_is_an_error() {
        let error = super::contained::<()>(|| panic!("row {} of 2", 1 + 2)).unwrap_err();
        assert_eq!(error.to_string(), "the decoder failed on this file, which may be damaged: row 3 of 2");
    }
}
