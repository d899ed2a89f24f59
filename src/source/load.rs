//! Decodes image files to the pixels that a viewer shows.

use super::image::{Image, Size, check_size};
use super::sniff;
use super::warning::Warning;
use crate::error::{Error, Result, ensure, error};
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read, Seek};
use std::path::Path;

impl Image {
    /// Reads a PNG, JPEG, TGA, WebP, TIFF, BMP or GIF file. Its content decides which, not its name.
    ///
    /// Grey is replicated, 16-bit values are rounded, and EXIF orientation is applied. Values are never
    /// converted between colour spaces.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::open_with_warnings(path)?.0)
    }

    /// [`open`](Self::open), and what the file holds that the pixels do not reflect.
    pub fn open_with_warnings(path: impl AsRef<Path>) -> Result<(Self, Vec<Warning>)> {
        let read = |path: &Path| {
            ensure!(!path.is_dir(), Io, "is a folder");
            // A pipe cannot seek, so it is read whole.
            if path.is_file() {
                load(BufReader::new(File::open(path)?))
            } else {
                Self::from_file_bytes_with_warnings(&std::fs::read(path)?)
            }
        };
        read(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
    }

    /// [`open`](Self::open) for a file's content.
    pub fn from_file_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self::from_file_bytes_with_warnings(bytes)?.0)
    }

    /// [`open_with_warnings`](Self::open_with_warnings) for a file's content.
    pub fn from_file_bytes_with_warnings(bytes: &[u8]) -> Result<(Self, Vec<Warning>)> {
        load(Cursor::new(bytes))
    }

    /// The width and height in an image file's header, before any EXIF orientation. No pixel is decoded.
    pub fn size_of_file(path: impl AsRef<Path>) -> Result<(u32, u32)> {
        let read = |path: &Path| {
            let mut reader = BufReader::new(File::open(path)?);
            let format = sniff::ImageType::sniff(reader.fill_buf()?)?.decoder();
            ImageReader::with_format(reader, format)
                .into_dimensions()
                .map_err(|cause| describe(format, cause))
        };
        read(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
    }
}

trait Source: BufRead + Seek {}
impl<T: BufRead + Seek> Source for T {}

fn load(mut reader: impl Source) -> Result<(Image, Vec<Warning>)> {
    let format = sniff::ImageType::sniff(reader.fill_buf()?)?.decoder();
    let (mut warnings, damaged) = (Vec::new(), |cause| describe(format, cause));
    if format == ImageFormat::Png {
        warnings.extend(
            sniff::png_gamma(reader.fill_buf()?)
                .filter(|gamma| (gamma - 0.45455).abs() > 0.01)
                .map(Warning::Gamma),
        );
    }
    let mut decoder = open_decoder(&mut reader, format, &mut warnings).map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    if decoder.icc_profile().ok().flatten().is_some_and(|icc| !sniff::profile_is_srgb(&icc)) {
        warnings.push(Warning::ColorProfile);
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let color = decoder.color_type();
    let (channels, depth) =
        (usize::from(color.channel_count()), color.bytes_per_pixel() / color.channel_count());
    ensure!(depth <= 2, Unsupported, "floating-point {} {}", name(format), sniff::HDR_REFUSAL);

    // One buffer takes the file's pixels and then their RGBA form, so a large image is never held twice.
    let (texels, stored) = (Size::new(width, height).texels(), decoder.total_bytes() as usize);
    let mut bytes = bytemuck::try_zeroed_vec(stored.max(4 * texels))
        .map_err(|()| error!(TooLarge, "there is not enough memory for {width}x{height} pixels"))?;
    decoder.read_image_boxed(&mut bytes[..stored]).map_err(damaged)?;
    if depth == 2 {
        round_to_8_bits(&mut bytes, stored / 2);
    }
    match channels {
        1 => widen(&mut bytes, texels, |[grey]| [grey, grey, grey, 255]),
        2 => widen(&mut bytes, texels, |[grey, alpha]| [grey, grey, grey, alpha]),
        3 => widen(&mut bytes, texels, |[r, g, b]| [r, g, b, 255]),
        _ => {}
    }
    bytes.truncate(4 * texels);
    bytes.shrink_to_fit();
    check_rest(&mut reader, format, &mut warnings)?;
    Ok((oriented(Image::new(width, height, bytes)?, orientation)?, warnings))
}

/// Lifts the image crate's cap on allocation, which is below our largest image at 16 bits a channel.
fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.max_alloc = Some(5 << 30);
    limits
}

fn open_decoder<'a>(
    reader: &'a mut dyn Source,
    format: ImageFormat,
    warnings: &mut Vec<Warning>,
) -> Result<Box<dyn ImageDecoder + 'a>, ImageError> {
    Ok(match format {
        ImageFormat::Png => {
            // The limit covers only the chunks beside the pixels.
            let decoder = PngDecoder::with_limits(reader, Limits::default())?;
            warnings.extend(decoder.is_apng()?.then_some(Warning::Animation));
            Box::new(decoder)
        }
        ImageFormat::WebP => {
            let decoder = WebPDecoder::new(reader)?;
            warnings.extend(decoder.has_animation().then_some(Warning::Animation));
            Box::new(decoder)
        }
        _ => {
            let mut reader = ImageReader::with_format(reader, format);
            reader.limits(limits());
            Box::new(reader.into_decoder()?)
        }
    })
}

/// Looks at what the decoder left unread or let pass.
fn check_rest(reader: &mut impl Source, format: ImageFormat, warnings: &mut Vec<Warning>) -> Result<()> {
    reader.rewind()?;
    if format == ImageFormat::Jpeg {
        let mut bytes = Vec::new();
        Read::read_to_end(reader, &mut bytes)?;
        ensure!(sniff::jpeg_is_whole(&bytes), Malformed, "the JPEG file is truncated");
    } else if format == ImageFormat::Gif {
        let second = GifDecoder::new(reader).ok().and_then(|gif| gif.into_frames().nth(1)?.ok());
        warnings.extend(second.map(|_| Warning::Animation));
    }
    Ok(())
}

fn name(format: ImageFormat) -> String {
    format!("{format:?}").to_uppercase()
}

fn describe(format: ImageFormat, cause: ImageError) -> Error {
    let (name, most) = (name(format), super::image::MAX_SIZE);
    match cause {
        ImageError::IoError(io) if io.kind() == ErrorKind::UnexpectedEof => {
            error!(Malformed, "the {name} file is truncated")
        }
        ImageError::IoError(io) if io.raw_os_error().is_some() => io.into(),
        ImageError::Limits(_) => {
            error!(TooLarge, "the {name} header claims more than the limit of {most}x{most}")
        }
        ImageError::Unsupported(cause) => error!(Unsupported, "{cause}"),
        cause => error!(Malformed, "the {name} file is damaged or truncated: {cause}"),
    }
}

fn round_to_8_bits(bytes: &mut [u8], values: usize) {
    for i in 0..values {
        bytes[i] = ((u32::from(u16::from_ne_bytes([bytes[2 * i], bytes[2 * i + 1]])) + 128) / 257) as u8;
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

fn oriented(image: Image, orientation: Orientation) -> Result<Image> {
    let buffer =
        image::RgbaImage::from_raw(image.width(), image.height(), image.into_bytes()).unwrap_or_default();
    let mut turned = DynamicImage::ImageRgba8(buffer);
    turned.apply_orientation(orientation);
    Image::new(turned.width(), turned.height(), turned.into_bytes())
}
