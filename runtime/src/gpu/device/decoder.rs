//! The decoder, and decoding one level into a texture of the caller's.

use super::bands::Band;
use super::fallible::checked;
use super::names::texture_format;
use super::passes::{Dispatch, Pass, Pipelines, WORKGROUP};
use super::upload::GpuTexture;
use super::wgpu;
use crate::error::{Result, ensure};
use crate::gpu::wgsl::Placement;
use crate::image::Size;
use wgpu::TextureUsages;

/// Decodes [`GpuTexture`]s into ordinary textures, or transcodes them into native ones, for hardware filtering. Keep one: it holds a pipeline for
/// each format that it has seen.
///
/// ```no_run
/// # fn run(device: &wgpu::Device, queue: &wgpu::Queue, on_gpu: &texnodal_runtime::GpuTexture) -> texnodal_runtime::Result<()> {
/// let mut decoder = texnodal_runtime::GpuDecoder::new(device)?;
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

    /// Records commands that decode one layer of one level into the top left of `target`: a 2D view of one level
    /// of an `Rgba8Unorm` texture with the usage `STORAGE_BINDING`. Values are stored as they are, sRGB or not.
    /// An HDR format needs `Rgba16Float`.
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
        let one_surface = wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_mip_level: target_level,
            mip_level_count: Some(1),
            base_array_layer: target_layer,
            array_layer_count: Some(1),
            ..Default::default()
        };
        let view = checked(&self.device, "view the target", || Ok(target.create_view(&one_surface)))?;
        self.record_level(commands, source, (level, layer), &view, None)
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
        self.record_level(commands, source, (level, layer), target, timestamp_writes)
    }

    /// Records one pass, with a dispatch for each band.
    fn record_level(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
        (level, layer): (u32, u32),
        target: &wgpu::TextureView,
        timestamp_writes: Option<wgpu::ComputePassTimestampWrites>,
    ) -> Result<()> {
        let pipeline = &self.pipelines.get(&self.device, source.subject().decoder(Placement::AsInLevel))?;
        let dispatches = Band::of_surface(&source.description, level, layer).map(|band| Dispatch {
            region: [0, band.first_block_row(), level, layer],
            blocks: band.blocks(),
        });
        let output = wgpu::BindingResource::TextureView(target);
        Pass { pipeline, source: source.binding(0).resource, output, timestamp_writes }.record(
            &self.device,
            commands,
            dispatches,
        )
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
pub(super) fn decoded_format(source: &GpuTexture) -> Result<wgpu::TextureFormat> {
    texture_format(source.descriptor.texel.webgpu_name())
}
