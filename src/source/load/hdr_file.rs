//! What a decoder of floating-point files gives.

use super::file::ImageFile;
use crate::runtime::image::HdrImage;
use crate::runtime::warning::Warning;
use crate::source::hdr::Excess;

/// An image of high dynamic range, and what its file held that its pixels do not reflect.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HdrFile {
    /// The pixels, as the file has them.
    pub image: HdrImage,
    /// What a user should be told.
    pub warnings: Vec<Warning>,
    /// Whether the file says that colour has been multiplied by alpha, as OpenEXR always does. It is not divided again,
    /// since a flame has colour and no alpha: see [`premultiplied`](crate::EncodeOptions::premultiplied).
    pub is_premultiplied: bool,
    /// The light by which its values exceed the largest half float.
    pub(crate) excess: Option<Excess>,
}

/// An image file of either range.
#[derive(Clone, Debug)]
pub enum SourceFile {
    /// One of whole numbers, which become 8 bits.
    Standard(ImageFile),
    /// OpenEXR, Radiance, or floating-point TIFF or PSD.
    Hdr(HdrFile),
}
