//! Transcodes with a compute shader, a band of blocks at a time, through a buffer into a native texture.

use super::decoder::GpuDecoder;
use super::fallible::{buffer, checked};
use super::native::native_format;
use super::passes::{Pass, WORKGROUP};
use super::readback::{Wait, blocking, mappable_buffer, read_buffer};
use super::textures::sampled;
use super::upload::GpuTexture;
use super::wgpu;
use crate::error::Result;
use crate::format::Format;
use crate::texture::Texture;
use crate::transcode::Route;

/// About the most bytes of a band, which every device's limits allow.
const BAND_BYTES: u32 = 1 << 24;

/// Some rows of blocks of one surface.
#[derive(Clone, Copy)]
struct Band {
    level: u32,
    layer: u32,
    first_row: u32,
    columns: u32,
    rows: u32,
    /// The bytes of a row of blocks, and those from one to the next in the buffer.
    row_bytes: u32,
    pitch: u32,
}

/// One transcode: its bands, and what they go through.
struct Work<'a> {
    source: &'a GpuTexture,
    route: Route,
    pipeline: wgpu::ComputePipeline,
    bands: Vec<Band>,
    scratch: wgpu::Buffer,
}

impl Work<'_> {
    fn record(&self, device: &wgpu::Device, commands: &mut wgpu::CommandEncoder, band: Band) -> Result<()> {
        let pass = Pass {
            pipeline: &self.pipeline,
            source: self.source,
            region: [band.first_row, band.pitch / 4, band.level, band.layer],
            output: self.scratch.as_entire_binding(),
            blocks: [band.columns, band.rows],
            timestamp_writes: None,
        };
        pass.record(device, commands)
    }
}

fn bands(route: &Route) -> Result<Vec<Band>> {
    let (description, footprint) = (route.description, route.target.footprint);
    let (block_bytes, mut bands) = (4 * route.layout()?.surface_words(footprint) as u32, Vec::new());
    for (level, layer) in description.levels_and_layers() {
        let grid = description.size(level).in_blocks(footprint);
        let (columns, height) = (grid.width as u32, grid.height as u32);
        let (row_bytes, pitch) = (
            columns * block_bytes,
            (columns * block_bytes).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT),
        );
        let most = (BAND_BYTES / pitch).next_multiple_of(WORKGROUP[1]);
        let band = |first_row: u32| Band {
            level,
            layer,
            first_row,
            columns,
            rows: most.min(height - first_row),
            row_bytes,
            pitch,
        };
        bands.extend((0..height).step_by(most as usize).map(band));
    }
    Ok(bands)
}

impl GpuDecoder {
    /// Records commands that turn every level and layer into a new native texture of `bc7`, `bc1`, `bc4`, `bc5` or `astc` 4x4, with
    /// the blocks that [`Texture::transcode`] gives. Nothing is read back.
    ///
    /// The device needs [`wgpu::Features::TEXTURE_COMPRESSION_BC`] or its ASTC feature, and both sides must be multiples of 4.
    pub fn transcode(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
        target: Format,
    ) -> Result<wgpu::Texture> {
        let route = source.route(target)?;
        let format = native_format(&self.device, route.target, &route.description)?;
        let (texture, (across, down)) =
            (sampled(&self.device, &route.description, format)?, format.block_dimensions());
        let work = self.prepare(source, route)?;
        for &band in &work.bands {
            work.record(&self.device, commands, band)?;
            let layout = wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(band.pitch),
                rows_per_image: None,
            };
            let origin = wgpu::Origin3d { x: 0, y: down * band.first_row, z: band.layer };
            commands.copy_buffer_to_texture(
                wgpu::TexelCopyBufferInfo { buffer: &work.scratch, layout },
                wgpu::TexelCopyTextureInfo { mip_level: band.level, origin, ..texture.as_image_copy() },
                wgpu::Extent3d {
                    width: across * band.columns,
                    height: down * band.rows,
                    depth_or_array_layers: 1,
                },
            );
        }
        Ok(texture)
    }

    /// Records commands that give the best form that this device can draw in hardware: BC7 or else ASTC if it can, and
    /// else RGBA8, as from [`decode`](Self::decode). The texture's `format()` says which. A native texture keeps
    /// its own format if it can, and an HDR one is decoded to RGBA16F if not.
    ///
    /// ```no_run
    /// # fn run(device: &wgpu::Device, queue: &wgpu::Queue) -> texnodal::Result<()> {
    /// let on_gpu = texnodal::GpuTexture::upload(device, &texnodal::Texture::open("brick.tnx")?)?;
    /// let mut commands = device.create_command_encoder(&Default::default());
    /// let drawable: wgpu::Texture = texnodal::GpuDecoder::new(device)?.decode_best(&mut commands, &on_gpu)?;
    /// queue.submit([commands.finish()]);
    /// # Ok(()) }
    /// ```
    pub fn decode_best(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
    ) -> Result<wgpu::Texture> {
        let own = [source.format()];
        let targets = if source.format().is_native() { &own[..] } else { &[Format::Bc7, Format::Astc] };
        let can_draw = |route: Route| native_format(&self.device, route.target, &route.description).is_ok();
        match targets.iter().find(|&&target| source.route(target).is_ok_and(can_draw)) {
            Some(&target) => self.transcode(commands, source, target),
            None => self.decode(commands, source),
        }
    }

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
        let work = self.prepare(source, source.route(target)?)?;
        let (mut texture, mappable) =
            (work.route.blank()?, mappable_buffer(&self.device, work.scratch.size()));
        for &band in &work.bands {
            let mut commands = self.device.create_command_encoder(&Default::default());
            work.record(&self.device, &mut commands, band)?;
            commands.copy_buffer_to_buffer(&work.scratch, 0, &mappable, 0, u64::from(band.rows * band.pitch));
            queue.submit([commands.finish()]);
            let surface: &mut [u8] = bytemuck::cast_slice_mut(texture.surface_mut(band.level, band.layer));
            let rows = surface
                .chunks_mut(band.row_bytes as usize)
                .skip(band.first_row as usize)
                .take(band.rows as usize);
            let unpad = |bytes: &[u8]| {
                rows.zip(bytes.chunks(band.pitch as usize))
                    .for_each(|(row, padded)| row.copy_from_slice(&padded[..row.len()]))
            };
            read_buffer(&self.device, &mappable, wait, unpad).await?;
        }
        Ok(texture)
    }

    fn prepare<'a>(&mut self, source: &'a GpuTexture, route: Route) -> Result<Work<'a>> {
        let (bands, usage) = (bands(&route)?, wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC);
        let size = bands.iter().map(|band| u64::from(band.rows * band.pitch)).max().unwrap_or_default();
        let scratch =
            checked(&self.device, "make room to transcode", || Ok(buffer(&self.device, size, usage)))?;
        let pipeline = self.pipelines.get(&self.device, source.subject().transcoder(&route));
        Ok(Work { source, route, pipeline, bands, scratch })
    }
}
