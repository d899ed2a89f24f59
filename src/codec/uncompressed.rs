//! Plain RGBA behind the interface of a format, so that the benchmark's baseline and the viewer's source go
//! through the same shaders as the rest. It is never stored.

use super::{Job, blocks};
use crate::Texture;
use crate::error::Result;
use crate::source::{Size, Texel};
use crate::texture::{Descriptor, Shader, ShaderPart, wgsl};
use crate::texture::{Layout, Surface};

#[derive(Debug)]
struct Uncompressed;

impl Layout for Uncompressed {
    fn surface_words(&self, size: Size) -> usize {
        16 * size.blocks()
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        blocks::decode_band(surface.size, band, |out| {
            out.copy_from_slice(&surface.words.as_chunks().0[row * out.len()..][..out.len()])
        });
    }
}

const DESCRIPTOR: Descriptor = Descriptor {
    shader: Shader { files: &[wgsl!("uncompressed")], replaces: &[ShaderPart::Rows] },
    ..super::vq::VQ.descriptor
};

pub(crate) fn encode(job: &Job) -> Result<Texture> {
    let job = Job { descriptor: &DESCRIPTOR, images: job.images.clone(), ..*job };
    job.build(Uncompressed, |image, words| {
        let columns = image.size().columns();
        for (block, out) in words.as_chunks_mut().0.iter_mut().enumerate() {
            *out = image.block(block % columns, block / columns).map(u32::from_le_bytes);
        }
        Ok(())
    })
}
