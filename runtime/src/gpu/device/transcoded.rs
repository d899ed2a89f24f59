//! Transcodes with a compute shader and reads the blocks back, a band at a time.

use super::bands::Band;
use super::decoder::GpuDecoder;
use super::fallible::submit;
use super::readback::{Wait, blocking, mappable_buffer, read_buffer};
use super::staging::Staging;
use super::upload::GpuTexture;
use super::wgpu;
use crate::error::Result;
use crate::format::Format;
use crate::texture::Texture;

impl GpuDecoder {
    /// Transcodes and waits for the blocks, which equal those of [`Texture::transcode`]. This needs no optional feature,
    /// and takes any size.
    pub fn read_back_transcoded(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        target: Format,
    ) -> Result<Texture> {
        blocking(self.read_blocks(queue, source, target, Wait::Block))
    }

    /// [`read_back_transcoded`](Self::read_back_transcoded) for a browser, or any task that must not block.
    pub async fn read_back_transcoded_async(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        target: Format,
    ) -> Result<Texture> {
        self.read_blocks(queue, source, target, Wait::Yield).await
    }

    async fn read_blocks(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        target: Format,
        wait: Wait,
    ) -> Result<Texture> {
        let route = source.route(target)?;
        let staging = Staging::for_transcoding(self, source, &route)?;
        let (mut texture, mappable) = (route.blank()?, mappable_buffer(&self.device, staging.buffer.size())?);
        for band in Band::of_texture(route.description) {
            let rows = submit(&self.device, queue, |commands| {
                let rows = staging.fill(&self.device, commands, band)?;
                commands.copy_buffer_to_buffer(&staging.buffer, 0, &mappable, 0, rows.length());
                Ok(rows)
            })?;
            let surface: &mut [u8] = bytemuck::cast_slice_mut(texture.surface_mut(band.level, band.layer));
            let places = surface.chunks_mut(rows.bytes as usize).skip(band.first_block_row() as usize);
            let store = |bytes: &[u8]| {
                places.zip(rows.without_padding(bytes)).for_each(|(place, row)| place.copy_from_slice(row))
            };
            read_buffer(&self.device, &mappable, wait, store).await?;
        }
        Ok(texture)
    }
}
