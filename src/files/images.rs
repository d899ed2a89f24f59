//! Writes images as PNG and OpenEXR.

use crate::runtime::error::{Result, error};
use crate::runtime::image::{HdrImage, Image};
use exr::prelude::{Blocks, Compression, Encoding, LineOrder, SpecificChannels, Vec2, WritableImage, f16};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use std::io::{Cursor, Write};

const ENCODING: Encoding = Encoding {
    compression: Compression::ZIP16,
    blocks: Blocks::ScanLines,
    line_order: LineOrder::Increasing,
};

pub(crate) fn write_png(image: &Image, out: &mut dyn Write) -> Result<()> {
    PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Adaptive)
        .write_image(image.as_bytes(), image.width(), image.height(), ExtendedColorType::Rgba8)
        .map_err(|cause| error!(Io, "{cause}").caused_by(cause))
}

/// The content of an OpenEXR file of the same half floats. It has alpha only if the image has.
pub(crate) fn to_exr(image: &HdrImage) -> Result<Vec<u8>> {
    let (size, mut file) = ((image.size().width, image.size().height), Cursor::new(Vec::new()));
    let pixel = |Vec2(x, y): Vec2<usize>| image.row(y)[x].map(f16::from_bits);
    let written = if image.has_alpha() {
        let channels = SpecificChannels::rgba(|at| <(f16, f16, f16, f16)>::from(pixel(at)));
        exr::image::Image::from_encoded_channels(size, ENCODING, channels).write().to_buffered(&mut file)
    } else {
        let channels = SpecificChannels::rgb(|at| (pixel(at)[0], pixel(at)[1], pixel(at)[2]));
        exr::image::Image::from_encoded_channels(size, ENCODING, channels).write().to_buffered(&mut file)
    };
    written.map_err(|cause| error!(Io, "cannot write OpenEXR: {cause}"))?;
    Ok(file.into_inner())
}
