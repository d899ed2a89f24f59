//! The first image of a TIFF or BigTIFF file.
//!
//! The tiff crate reads the tags and decompresses. It refuses or scrambles several ordinary layouts, so it is given one
//! strip or tile at a time as plain samples, and what they mean is worked out here.

mod chunk;
mod color;
mod tags;

use super::file::{Source, grow};
use super::hdr_file::{HdrFile, SourceFile};
use super::reading::Reading;
use super::rounding::Rounding;
use crate::runtime::error::Result;
use crate::runtime::image::{HdrImage, Image, Size, check_size};
use crate::runtime::warning::Warning;
use crate::source::hdr::{Overflows, oriented};
use crate::source::sniff::profile_is_srgb;
use chunk::{Chunk, Storage};
use color::Colors;
use image::metadata::Orientation;
use tags::Tags;
use tiff::tags::Tag;

pub(super) fn size(reader: &mut dyn Source) -> Result<(u32, u32)> {
    Tags::open(reader)?.size()
}

pub(super) fn load(reader: &mut dyn Source, reading: &Reading) -> Result<SourceFile> {
    let mut tags = Tags::open(reader)?;
    let (width, height) = tags.size()?;
    check_size(width, height)?;
    let storage = Storage::new(&mut tags)?;
    let colors = Colors::new(&mut tags, &storage)?;
    let has_profile = tags.bytes(Tag::IccProfile).is_some_and(|icc| !profile_is_srgb(&icc));
    let warnings = [
        has_profile.then_some(Warning::ColorProfile),
        colors.has_unmarked_alpha().then_some(Warning::ExtraChannel),
    ];
    let mut warnings: Vec<_> = warnings.into_iter().flatten().collect();
    let orientation =
        tags.number(Tag::Orientation).ok().flatten().and_then(|number| Orientation::from_exif(number as u8));
    let (size, orientation) = (Size::new(width, height), orientation.unwrap_or(Orientation::NoTransforms));
    if storage.is_float {
        let mut overflows = Overflows::default();
        let pixels = read_pixels(&mut tags, &storage, colors.channels(), size, |chunk, x, y, place| {
            overflows.halves(place, colors.floats(|channel| chunk.float(x, y, channel)))
        })?;
        let image = oriented(HdrImage::from_halves(width, height, pixels.into_flattened())?, orientation);
        let (is_premultiplied, excess) = (colors.is_premultiplied(), overflows.finish(size, orientation));
        return Ok(SourceFile::Hdr(HdrFile { image, warnings, is_premultiplied, excess }));
    }
    let (mut rounding, mut negative) = (Rounding::of_bits(storage.bits, reading), 0);
    let pixels = read_pixels(&mut tags, &storage, colors.channels(), size, |chunk, x, y, place| {
        if storage.is_signed {
            let is_negative =
                |&channel: &usize| chunk.sample(x, y, channel) >> (storage.bits.min(16) - 1) == 1;
            negative += (0..colors.channels()).filter(is_negative).count() as u64;
        }
        rounding.texel(place, colors.rgba(|channel| chunk.sample(x, y, channel)))
    })?;
    warnings.extend((negative > 0).then_some(Warning::SignedIntegers(negative)));
    let image = Image::new(width, height, pixels.into_flattened())?;
    rounding.finish(image, warnings)?.oriented(orientation).map(SourceFile::Standard)
}

/// What `pixel` makes of each pixel, given its chunk, its column and row in that, and its number in the image.
fn read_pixels<T: Copy + Default>(
    tags: &mut Tags,
    storage: &Storage,
    channels: usize,
    size: Size,
    mut pixel: impl FnMut(&Chunk, usize, usize, usize) -> T,
) -> Result<Vec<T>> {
    let (chunk_size, grid, mut pixels) = (storage.chunk_size, size.in_blocks(storage.chunk_size), Vec::new());
    for number in 0..grid.texels() {
        let (left, top) = (number % grid.width * chunk_size.width, number / grid.width * chunk_size.height);
        let (columns, rows) =
            (chunk_size.width.min(size.width - left), chunk_size.height.min(size.height - top));
        let chunk = Chunk::read(tags, storage, number, rows, channels)?;
        if left == 0 {
            grow(&mut pixels, rows * size.width, size.texels())?;
        }
        for (x, y) in (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))) {
            let place = (top + y) * size.width + left + x;
            pixels[place] = pixel(&chunk, x, y, place);
        }
    }
    Ok(pixels)
}
