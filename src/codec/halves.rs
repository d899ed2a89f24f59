//! Lets the encoder of an HDR format take images of either range.

use super::interface::Job;
use crate::runtime::error::Result;
use crate::runtime::image::{HdrImage, Image};
use crate::runtime::texture::{Layout, Texture};
use crate::runtime::values::ColorSpace;
use std::borrow::Cow;

/// An image that stands for linear light.
pub(super) trait Light {
    /// `color_space` says what the values of an 8-bit image mean.
    fn light(&self, color_space: ColorSpace) -> Cow<'_, HdrImage>;
}

impl Light for Image {
    fn light(&self, color_space: ColorSpace) -> Cow<'_, HdrImage> {
        Cow::Owned(HdrImage::from_image(self, color_space))
    }
}

impl Light for HdrImage {
    fn light(&self, _: ColorSpace) -> Cow<'_, HdrImage> {
        Cow::Borrowed(self)
    }
}

/// As [`Job::build`], but `encode` gets the light of each image, and the texture is tagged as linear.
pub(super) fn build_from_light(
    job: &Job<impl Light>,
    layout: impl Layout + 'static,
    encode: impl Fn(&HdrImage, &mut [u32]) -> Result<()>,
) -> Result<Texture> {
    let mut texture =
        job.build(layout, |image, words| encode(&image.light(job.description.color_space), words))?;
    texture.relabel_color_space(ColorSpace::Linear);
    Ok(texture)
}
