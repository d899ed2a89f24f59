//! The encoder of `rgba16f`, which only copies.

use super::halves::{Light, build_from_light};
use super::interface::{Codec, Job};
use crate::runtime::codec::rgba16f::Rgba16f;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;

pub(super) const RGBA16F: Codec = Codec { encode_hdr: Some(encode), ..Codec::new(Format::Rgba16f, encode) };

fn encode(job: &Job<impl Light>) -> Result<Texture> {
    build_from_light(job, Rgba16f, |image, words| {
        for (y, out) in bytemuck::cast_slice_mut(words).chunks_mut(image.size().width).enumerate() {
            out.copy_from_slice(image.row(y));
            job.progress.advance(out.len() as f64)?;
        }
        Ok(())
    })
}
