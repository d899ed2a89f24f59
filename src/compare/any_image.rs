//! [`AnyImage`]: an image of either range.

use crate::runtime::image::{HdrImage, Image, Size};
use crate::runtime::values::ColorSpace;

/// An image of either range.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyImage {
    /// Of 8 bits a channel.
    Standard(Image),
    /// Of half floats.
    Hdr(HdrImage),
}

impl AnyImage {
    pub(super) fn size(&self) -> Size {
        match self {
            Self::Standard(image) => image.size(),
            Self::Hdr(light) => light.size(),
        }
    }

    /// Its texels as they lie in memory.
    pub(super) fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Standard(image) => image.as_bytes(),
            Self::Hdr(light) => bytemuck::cast_slice(light.halves()),
        }
    }

    /// As bytes that mean what `color_space` says.
    pub(super) fn into_bytes(self, color_space: ColorSpace) -> Image {
        match self {
            Self::Standard(image) => image,
            Self::Hdr(light) => light.to_image(1.0, color_space),
        }
    }

    /// As light. Any bytes mean what `color_space` says.
    pub(super) fn into_light(self, color_space: ColorSpace) -> HdrImage {
        match self {
            Self::Standard(image) => HdrImage::from_image(&image, color_space),
            Self::Hdr(light) => light,
        }
    }
}
