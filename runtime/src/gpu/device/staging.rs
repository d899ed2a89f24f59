//! Decodes or transcodes one band at a time into a buffer, from which it is copied to a texture or read back.

use super::bands::{Band, Rows};
use super::decoder::{GpuDecoder, decoded_format};
use super::native::named_format;
use super::passes::{Dispatch, Pass};
use super::textures::Scratch;
use super::upload::GpuTexture;
use super::{fallible, wgpu};
use crate::error::Result;
use crate::gpu::wgsl::Placement;
use crate::image::Size;
use crate::transcode::Route;

/// A buffer with room for any band of one texture, and what fills it.
#[derive(Debug)]
pub(super) struct Staging {
    pub source: GpuTexture,
    pub buffer: wgpu::Buffer,
    /// The format of the buffer's content. It is never sRGB.
    pub format: wgpu::TextureFormat,
    pipeline: wgpu::ComputePipeline,
    /// A transcoder writes to the buffer itself, and a decoder to this texture. Its texels still go through the buffer,
    /// because OpenGL ES cannot copy a linear texture to an sRGB one.
    scratch: Option<Scratch>,
}

impl Staging {
    pub(super) fn for_decoding(decoder: &mut GpuDecoder, source: &GpuTexture) -> Result<Self> {
        let (device, format) = (&decoder.device, decoded_format(source)?);
        let pipeline = decoder.pipelines.get(device, source.subject().decoder(Placement::AtCorner))?;
        let largest_band = Size::new(source.width(), Band::tallest(&source.description));
        let scratch = Scratch::new(device, largest_band, format)?;
        Self::new(device, source, format, pipeline, Some(scratch))
    }

    pub(super) fn for_transcoding(
        decoder: &mut GpuDecoder,
        source: &GpuTexture,
        route: &Route,
    ) -> Result<Self> {
        let pipeline = decoder.pipelines.get(&decoder.device, source.subject().transcoder(route))?;
        Self::new(&decoder.device, source, named_format(route.target)?, pipeline, None)
    }

    fn new(
        device: &wgpu::Device,
        source: &GpuTexture,
        format: wgpu::TextureFormat,
        pipeline: wgpu::ComputePipeline,
        scratch: Option<Scratch>,
    ) -> Result<Self> {
        use wgpu::BufferUsages as Usages;
        let lengths = Band::of_texture(source.description).map(|band| Rows::of(band, format).length());
        let usage = Usages::COPY_SRC | if scratch.is_some() { Usages::COPY_DST } else { Usages::STORAGE };
        let buffer = fallible::buffer(device, lengths.max().unwrap_or_default(), usage)?;
        Ok(Self { source: source.clone(), buffer, format, pipeline, scratch })
    }

    /// Records commands that fill the buffer with `band`, and returns how it will lie there.
    pub(super) fn fill(
        &self,
        device: &wgpu::Device,
        commands: &mut wgpu::CommandEncoder,
        band: Band,
    ) -> Result<Rows> {
        let (rows, first_row) = (Rows::of(band, self.format), band.first_block_row());
        let (output, region) = match &self.scratch {
            Some(scratch) => (scratch.binding(), [0, first_row, band.level, band.layer]),
            None => (self.buffer.as_entire_binding(), [first_row, rows.pitch / 4, band.level, band.layer]),
        };
        let pass = Pass {
            pipeline: &self.pipeline,
            source: self.source.binding(0).resource,
            output,
            timestamp_writes: None,
        };
        pass.record(device, commands, [Dispatch { region, blocks: band.blocks() }])?;
        if let Some(Scratch { texture, .. }) = &self.scratch {
            commands.copy_texture_to_buffer(
                texture.as_image_copy(),
                rows.in_buffer(&self.buffer),
                rows.extent,
            );
        }
        Ok(rows)
    }
}
