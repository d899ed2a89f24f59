//! The encoder of `rgba8`, which only copies.

use super::interface::{Codec, Job};
use crate::runtime::codec::rgba8::Rgba8;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;

pub(super) const RGBA8: Codec = Codec::new(Format::Rgba8, encode);

fn encode(job: &Job) -> Result<Texture> {
    job.build(Rgba8, |image, words| {
        let width = image.size().width;
        for (out, row) in words.chunks_mut(width).zip(image.pixels().chunks(width)) {
            bytemuck::cast_slice_mut(out).copy_from_slice(row);
            job.progress.advance(width as f64)?;
        }
        Ok(())
    })
}
