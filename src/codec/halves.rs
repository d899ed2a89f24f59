//! Lets the encoder of an HDR format take 8-bit images.

use super::interface::{FillHdr, Job};
use crate::runtime::error::Result;
use crate::runtime::image::HdrImage;
use crate::runtime::texture::{Layout, Texture};

/// Encodes the light that 8-bit images stand for.
pub(super) fn encode_light(job: &Job, layout: impl Layout + 'static, fill: FillHdr) -> Result<Texture> {
    let mut texture = job.build(layout, |image, words| {
        fill(&HdrImage::from_image(image, job.description.color_space), job.options, job.progress, words)
    })?;
    texture.relabel_linear();
    Ok(texture)
}
