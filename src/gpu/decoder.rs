//! Decodes whole levels with a compute shader.

use super::names::texture_format;
use super::passes::{Pass, Pipelines, WORKGROUP};
use super::readback::{Wait, blocking, read_image};
use super::textures::{plain_texture, sampled};
use super::upload::GpuTexture;
use crate::error::{Result, ensure};
use crate::source::{Image, Size};
use wgpu::TextureUsages;

/// The side of the pieces in which a level is read back, which every device's limits allow.
const PIECE: usize = 2048;

/// Decodes [`GpuTexture`]s into ordinary textures, or transcodes them into native ones, for hardware filtering. Keep one: it holds a pipeline for
/// each format that it has seen.
///
/// ```no_run
/// # fn run(device: &wgpu::Device, queue: &wgpu::Queue, on_gpu: &texnodal::GpuTexture) -> texnodal::Result<()> {
/// let mut decoder = texnodal::GpuDecoder::new(device)?;
/// let mut commands = device.create_command_encoder(&Default::default());
/// let rgba: wgpu::Texture = decoder.decode(&mut commands, on_gpu)?;
/// queue.submit([commands.finish()]);
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct GpuDecoder {
    pub(super) device: wgpu::Device,
    pub(super) pipelines: Pipelines,
}

impl GpuDecoder {
    /// Fails if the device cannot run compute shaders that write a texture.
    pub fn new(device: &wgpu::Device) -> Result<Self> {
        let limits = device.limits();
        for (name, limit, needed) in [
            ("max_storage_textures_per_shader_stage", limits.max_storage_textures_per_shader_stage, 1),
            (
                "max_compute_invocations_per_workgroup",
                limits.max_compute_invocations_per_workgroup,
                WORKGROUP[0] * WORKGROUP[1],
            ),
        ] {
            ensure!(
                limit >= needed,
                Device,
                "{name} is {limit}, and decoding needs {needed}: decode on the CPU instead"
            );
        }
        Ok(Self { device: device.clone(), pipelines: Pipelines::default() })
    }

    /// Records commands that decode every level and layer into a new `Rgba8Unorm` or `Rgba8UnormSrgb` texture,
    /// as the colour space says.
    pub fn decode(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
    ) -> Result<wgpu::Texture> {
        let (description, format) = (source.description, decoded_format(source)?);
        let texture = sampled(&self.device, &description, format)?;
        // A shader cannot write an sRGB texture, but a copy can.
        let scratch = self.scratch(description.size(0), format);
        let view = scratch.create_view(&Default::default());
        for (level, layer) in description.levels_and_layers() {
            self.record(commands, source, [0, 0, level, layer], &view, None)?;
            let (origin, size) = (wgpu::Origin3d { x: 0, y: 0, z: layer }, description.size(level));
            commands.copy_texture_to_texture(
                scratch.as_image_copy(),
                wgpu::TexelCopyTextureInfo { mip_level: level, origin, ..texture.as_image_copy() },
                wgpu::Extent3d {
                    width: size.width as u32,
                    height: size.height as u32,
                    depth_or_array_layers: 1,
                },
            );
        }
        Ok(texture)
    }

    /// Records commands that decode one layer of one level into the top left of `target`: a 2D view of one level
    /// of an `Rgba8Unorm` texture with the usage `STORAGE_BINDING`. Values are stored as they are, sRGB or not.
    ///
    /// wgpu does not say which level a view shows. For a texture with mips, use
    /// [`decode_level_into`](Self::decode_level_into), which refuses a level that is too small where this would cut off.
    pub fn decode_level(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
        level: u32,
        layer: u32,
        target: &wgpu::TextureView,
    ) -> Result<()> {
        self.decode_level_timed(commands, source, level, layer, target, None)
    }

    /// [`decode_level`](Self::decode_level), into one level and layer of a texture.
    pub fn decode_level_into(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
        (level, layer): (u32, u32),
        target: &wgpu::Texture,
        (target_level, target_layer): (u32, u32),
    ) -> Result<()> {
        source.description.check_surface(level, layer)?;
        let exists = target_level < target.mip_level_count() && target_layer < target.depth_or_array_layers();
        ensure!(exists, InvalidArgument, "the target has no level {target_level} of layer {target_layer}");
        check_target(source, level, target, target_level)?;
        let view = target.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_mip_level: target_level,
            mip_level_count: Some(1),
            base_array_layer: target_layer,
            array_layer_count: Some(1),
            ..Default::default()
        });
        self.record(commands, source, [0, 0, level, layer], &view, None)
    }

    /// [`decode_level`](Self::decode_level), with timestamps around its one compute pass, for a profiler.
    pub fn decode_level_timed(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
        level: u32,
        layer: u32,
        target: &wgpu::TextureView,
        timestamp_writes: Option<wgpu::ComputePassTimestampWrites>,
    ) -> Result<()> {
        source.description.check_surface(level, layer)?;
        check_target(source, level, target.texture(), 0)?;
        self.record(commands, source, [0, 0, level, layer], target, timestamp_writes)
    }

    /// Decodes one layer of one level and waits for it. The bytes equal those of
    /// [`Texture::decode`](crate::Texture::decode).
    pub fn read_back(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
    ) -> Result<Image> {
        blocking(self.read_level(queue, source, level, layer, Wait::Block))
    }

    /// [`read_back`](Self::read_back) for a browser, or any task that must not block.
    pub async fn read_back_async(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
    ) -> Result<Image> {
        self.read_level(queue, source, level, layer, Wait::Yield).await
    }

    async fn read_level(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
        wait: Wait,
    ) -> Result<Image> {
        source.description.check_surface(level, layer)?;
        let size = source.description.size(level);
        let scratch = self.scratch(
            Size { width: size.width.min(PIECE), height: size.height.min(PIECE) },
            decoded_format(source)?,
        );
        let (view, mut image) = (scratch.create_view(&Default::default()), Image::blank(size));
        for (left, top) in
            (0..size.height).step_by(PIECE).flat_map(|y| (0..size.width).step_by(PIECE).map(move |x| (x, y)))
        {
            let mut commands = self.device.create_command_encoder(&Default::default());
            self.record(&mut commands, source, [left as u32 / 4, top as u32 / 4, level, layer], &view, None)?;
            queue.submit([commands.finish()]);
            let (piece, width) =
                (read_image(&self.device, queue, &scratch, wait).await?, PIECE.min(size.width - left));
            for (y, row) in image.pixels_mut().chunks_mut(size.width).skip(top).take(PIECE).enumerate() {
                row[left..][..width].copy_from_slice(&piece.row(y)[..width]);
            }
        }
        Ok(image)
    }

    fn scratch(&self, size: Size, format: wgpu::TextureFormat) -> wgpu::Texture {
        plain_texture(&self.device, size, format, TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC)
    }

    /// Records one pass. `region` is the first block's column and row, the level and the layer.
    fn record(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
        region: [u32; 4],
        target: &wgpu::TextureView,
        timestamp_writes: Option<wgpu::ComputePassTimestampWrites>,
    ) -> Result<()> {
        let (size, pipeline) = (
            source.description.size(region[2]),
            &self.pipelines.get(&self.device, source.subject().decoder()),
        );
        let sides = [
            target.texture().width().min(size.width as u32),
            target.texture().height().min(size.height as u32),
        ];
        let (output, blocks) =
            (wgpu::BindingResource::TextureView(target), sides.map(|side| side.div_ceil(4)));
        Pass { pipeline, source, region, output, blocks, timestamp_writes }.record(&self.device, commands)
    }
}

/// Fails unless one `level` of the source can be written to the `target_level`.
fn check_target(source: &GpuTexture, level: u32, target: &wgpu::Texture, target_level: u32) -> Result<()> {
    let (Size { width, height }, format) = (source.description.size(level), decoded_format(source)?);
    ensure!(
        target.format() == format
            && target.dimension() == wgpu::TextureDimension::D2
            && target.usage().contains(TextureUsages::STORAGE_BINDING),
        InvalidArgument,
        "the target must be a 2D {format:?} texture with the usage STORAGE_BINDING"
    );
    let room = Size::new(target.width(), target.height()).level(target_level);
    ensure!(
        room.width >= width && room.height >= height,
        InvalidArgument,
        "the target is smaller than level {level}, which is {width}x{height}"
    );
    Ok(())
}

/// What the compute shader of `source` writes.
fn decoded_format(source: &GpuTexture) -> Result<wgpu::TextureFormat> {
    texture_format(source.descriptor.texel.webgpu_name())
}
