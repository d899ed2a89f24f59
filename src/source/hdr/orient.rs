//! Turns and mirrors an image of high dynamic range.

use crate::runtime::image::HdrImage;
use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};

/// `image` as it is to be shown, if its pixels were stored in this `orientation`.
pub(in crate::source) fn oriented(image: HdrImage, orientation: Orientation) -> HdrImage {
    const SAME_PIXELS: &str = "turning an image keeps its type and its number of pixels";
    let buffer = ImageBuffer::from_raw(image.width(), image.height(), image.into_halves());
    let mut turned = DynamicImage::ImageRgba16(buffer.expect(SAME_PIXELS));
    turned.apply_orientation(orientation);
    HdrImage::from_halves(turned.width(), turned.height(), turned.into_rgba16().into_raw())
        .expect(SAME_PIXELS)
}
