//! PNG, JPEG, WebP, BMP and GIF.

use super::file::{ImageFile, Source, to_8_bits, to_16_bits, unreadable, widen_to_rgba, zeroed};
use super::png;
use super::reading::Reading;
use super::rounding::Rounding;
use crate::runtime::error::{Error, Result, ensure, error};
use crate::runtime::image::{Image, MAX_SIZE, Size, check_size};
use crate::runtime::warning::Warning;
use crate::source::sniff::{self, ImageType};
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

pub(super) fn size(reader: &mut dyn Source, kind: ImageType) -> Result<(u32, u32)> {
    let format = format_of(kind)?;
    ImageReader::with_format(reader, format).into_dimensions().map_err(|cause| describe(format, cause))
}

fn format_of(kind: ImageType) -> Result<ImageFormat> {
    kind.decoder().ok_or_else(|| error!(Unsupported, "{kind:?} images are not supported"))
}

pub(super) fn load(reader: &mut dyn Source, kind: ImageType, reading: &Reading) -> Result<ImageFile> {
    let format = format_of(kind)?;
    let (mut warnings, damaged) = (Vec::new(), |cause| describe(format, cause));
    let tags = if format == ImageFormat::Png { png::color_tags(reader)? } else { png::ColorTags::default() };
    warnings.extend(tags.warning);
    let mut decoder = open_decoder(reader, format, &mut warnings).map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    if !tags.overrides_profile
        && decoder.icc_profile().ok().flatten().is_some_and(|icc| !sniff::profile_is_srgb(&icc))
    {
        warnings.push(Warning::ColorProfile);
    }
    let (orientation, color) = (orientation(&mut *decoder), decoder.color_type());
    let (channels, depth) =
        (usize::from(color.channel_count()), color.bytes_per_pixel() / color.channel_count());
    ensure!(depth <= 2, Unsupported, "floating-point {} {}", name(format), sniff::HDR_REFUSAL);

    // One buffer takes the file's pixels and then their RGBA form, so a large image is never held twice.
    let (texels, stored) = (Size::new(width, height).texels(), decoder.total_bytes() as usize);
    let mut bytes = zeroed(stored.max(4 * texels))?;
    decoder.read_image_boxed(&mut bytes[..stored]).map_err(damaged)?;
    let mut rounding = Rounding::of_bits(8 * usize::from(depth), reading);
    if rounding.keeps_values() {
        for (place, pixel) in bytes[..stored].chunks(2 * channels).enumerate() {
            rounding.texel(place, wide_rgba(pixel));
        }
    }
    let was_rounded = depth == 2 && round_to_8_bits(&mut bytes, stored / 2);
    widen_to_rgba(&mut bytes, texels, channels);
    bytes.truncate(4 * texels);
    bytes.shrink_to_fit();
    check_rest(reader, format, &mut warnings)?;
    ImageFile { was_rounded, ..rounding.finish(Image::new(width, height, bytes)?, warnings)? }
        .oriented(orientation)
}

/// A pixel of one to four channels of 16 bits, as RGBA.
fn wide_rgba(pixel: &[u8]) -> [u16; 4] {
    let values: &[[u8; 2]] = pixel.as_chunks().0;
    let value = |channel: usize| u16::from_ne_bytes(values[channel]);
    let [r, g, b] = [0, 1, 2].map(|c| value(if values.len() < 3 { 0 } else { c }));
    [r, g, b, if values.len().is_multiple_of(2) { value(values.len() - 1) } else { u16::MAX }]
}

/// Some writers of WebP and PNG keep the prefix that EXIF has in a JPEG.
fn orientation(decoder: &mut dyn ImageDecoder) -> Orientation {
    let exif = decoder.exif_metadata().ok().flatten().unwrap_or_default();
    Orientation::from_exif_chunk(exif.strip_prefix(b"Exif\0\0").unwrap_or(&exif))
        .unwrap_or(Orientation::NoTransforms)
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
fn check_rest(reader: &mut dyn Source, format: ImageFormat, warnings: &mut Vec<Warning>) -> Result<()> {
    reader.rewind()?;
    if format == ImageFormat::Jpeg {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes)?;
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
    let name = name(format);
    match cause {
        ImageError::IoError(cause) => unreadable(&name, cause),
        ImageError::Limits(_) => {
            error!(TooLarge, "the {name} header claims more than the limit of {MAX_SIZE}x{MAX_SIZE}")
        }
        ImageError::Unsupported(cause) => error!(Unsupported, "{cause}").caused_by(cause),
        cause => error!(Malformed, "the {name} file is damaged or truncated: {cause}").caused_by(cause),
    }
}

/// Returns whether any value has changed by it.
fn round_to_8_bits(bytes: &mut [u8], values: usize) -> bool {
    let mut has_changed = false;
    for i in 0..values {
        let value = u16::from_ne_bytes([bytes[2 * i], bytes[2 * i + 1]]);
        bytes[i] = to_8_bits(value);
        has_changed |= to_16_bits(bytes[i]) != value;
    }
    has_changed
}
