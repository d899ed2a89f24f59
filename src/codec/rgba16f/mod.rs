//! The encoder of `rgba16f`, which only copies.

use super::halves::encode_light;
use super::interface::Codec;
use crate::options::Tuning;
use crate::progress::Progress;
use crate::runtime::codec::rgba16f::Rgba16f;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::HdrImage;

pub(super) const RGBA16F: Codec =
    Codec { fill_hdr: Some(fill), ..Codec::new(Format::Rgba16f, |job| encode_light(job, Rgba16f, fill)) };

fn fill(image: &HdrImage, _: &Tuning, progress: &Progress, words: &mut [u32]) -> Result<()> {
    for (y, out) in bytemuck::cast_slice_mut(words).chunks_mut(image.size().width).enumerate() {
        out.copy_from_slice(image.row(y));
        progress.advance(out.len() as f64)?;
    }
    Ok(())
}
