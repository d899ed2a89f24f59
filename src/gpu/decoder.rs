//! Decodes whole levels with a compute shader.

use super::names::texture_format;
use super::transfer::{plain_texture, read_texture, sampled};
use super::upload::GpuTexture;
use crate::error::{Result, ensure};
use crate::source::{Image, Size};
use std::collections::HashMap;
use wgpu::TextureUsages;
use wgpu::util::DeviceExt;

/// The blocks of a workgroup, as in `decode.wgsl`.
const WORKGROUP: [u32; 2] = [16, 4];

/// The side of the pieces in which a level is read back, which every device's limits allow.
const PIECE: usize = 2048;

/// Decodes [`GpuTexture`]s into ordinary textures, for hardware filtering. Keep one: it holds a pipeline for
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
    device: wgpu::Device,
    /// By their WGSL.
    pipelines: HashMap<String, wgpu::ComputePipeline>,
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
        Ok(Self { device: device.clone(), pipelines: HashMap::new() })
    }

    /// Records commands that decode every level and layer into a new `Rgba8Unorm` or `Rgba8UnormSrgb` texture,
    /// as the colour space says.
    pub fn decode(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
    ) -> Result<wgpu::Texture> {
        let (description, format) = (source.description, decoded_format(source)?);
        let texture = self.device.create_texture(&sampled(&self.device, &description, format)?);
        // A shader cannot write an sRGB texture, but a copy can.
        let scratch = self.scratch(description.size(0), format);
        let view = scratch.create_view(&Default::default());
        for (level, layer) in
            (0..description.levels).flat_map(|level| (0..description.layers).map(move |layer| (level, layer)))
        {
            self.record(commands, source, [0, 0, level, layer], &view, None);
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
        let (texture, size, format) =
            (target.texture(), source.description.size(level), decoded_format(source)?);
        ensure!(
            texture.format() == format && texture.usage().contains(TextureUsages::STORAGE_BINDING),
            InvalidArgument,
            "the target must be an {format:?} texture with the usage STORAGE_BINDING"
        );
        let fits = texture.width() as usize >= size.width && texture.height() as usize >= size.height;
        ensure!(
            fits,
            InvalidArgument,
            "the target is smaller than level {level}, which is {}x{}",
            size.width,
            size.height
        );
        self.record(commands, source, [0, 0, level, layer], target, timestamp_writes);
        Ok(())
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
            self.record(&mut commands, source, [left as u32 / 4, top as u32 / 4, level, layer], &view, None);
            queue.submit([commands.finish()]);
            let (piece, width) = (read_texture(&self.device, queue, &scratch)?, PIECE.min(size.width - left));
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
    ) {
        let (device, label) = (&self.device, Some("texnodal decode"));
        let pipeline = self.pipelines.entry(source.subject().decoder()).or_insert_with_key(|wgsl| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &device.create_shader_module(wgpu::ShaderModuleDescriptor {
                    label,
                    source: wgpu::ShaderSource::Wgsl(wgsl.into()),
                }),
                entry_point: Some("decode"),
                compilation_options: Default::default(),
                cache: None,
            })
        });
        let (contents, usage) = (bytemuck::bytes_of(&region), wgpu::BufferUsages::UNIFORM);
        let uniform = device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label, contents, usage });
        let entries = [
            source.binding(0),
            wgpu::BindGroupEntry { binding: 1, resource: uniform.as_entire_binding() },
            wgpu::BindGroupEntry { binding: 2, resource: wgpu::BindingResource::TextureView(target) },
        ];
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        let size = source.description.size(region[2]);
        let (width, height) = (
            target.texture().width().min(size.width as u32),
            target.texture().height().min(size.height as u32),
        );
        let mut pass = commands.begin_compute_pass(&wgpu::ComputePassDescriptor { label, timestamp_writes });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(width.div_ceil(4 * WORKGROUP[0]), height.div_ceil(4 * WORKGROUP[1]), 1);
    }
}

/// What the compute shader of `source` writes.
fn decoded_format(source: &GpuTexture) -> Result<wgpu::TextureFormat> {
    texture_format(source.descriptor.texel.webgpu_name())
}
