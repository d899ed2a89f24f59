//! The first image of a TIFF or BigTIFF file.
//!
//! The tiff crate reads the tags and decompresses. It refuses or scrambles several ordinary layouts, so it is given one
//! strip or tile at a time as plain samples, and what they mean is worked out here.

mod chunk;
mod color;
mod tags;

use super::file::{ImageFile, Source};
use crate::error::Result;
use crate::source::sniff::profile_is_srgb;
use crate::source::warning::Warning;
use chunk::{Chunk, Storage};
use color::Colors;
use image::metadata::Orientation;
use tags::Tags;
use tiff::tags::Tag;

pub(super) fn size(reader: &mut dyn Source) -> Result<(u32, u32)> {
    Tags::open(reader)?.size()
}

pub(super) fn load(reader: &mut dyn Source) -> Result<ImageFile> {
    let mut tags = Tags::open(reader)?;
    let (width, height) = tags.size()?;
    let mut file = ImageFile::blank(width, height)?;
    let storage = Storage::new(&mut tags)?;
    let colors = Colors::new(&mut tags, &storage)?;
    if tags.bytes(Tag::IccProfile).is_some_and(|icc| !profile_is_srgb(&icc)) {
        file.warnings.push(Warning::ColorProfile);
    }
    file.warnings.extend(colors.has_unmarked_alpha().then_some(Warning::ExtraChannel));

    let (size, chunk_size) = (file.image.size(), storage.chunk_size);
    let grid = size.in_blocks(chunk_size);
    for number in 0..grid.texels() {
        let (left, top) = (number % grid.width * chunk_size.width, number / grid.width * chunk_size.height);
        let (columns, rows) =
            (chunk_size.width.min(size.width - left), chunk_size.height.min(size.height - top));
        let chunk = Chunk::read(&mut tags, &storage, number, rows, colors.channels())?;
        for (x, y) in (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))) {
            file.put(left + x, top + y, colors.rgba(|channel| chunk.sample(x, y, channel)), storage.bits > 8);
        }
    }
    let orientation =
        tags.number(Tag::Orientation).ok().flatten().and_then(|number| Orientation::from_exif(number as u8));
    file.oriented(orientation.unwrap_or(Orientation::NoTransforms))
}
