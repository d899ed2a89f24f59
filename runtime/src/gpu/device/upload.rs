//! A texture that stays compressed in a storage buffer.

use super::fallible::{checked, filled_buffer};
use super::wgpu;
use crate::error::{Result, ensure};
use crate::format::Format;
use crate::gpu::sampler::SamplerOptions;
use crate::gpu::wgsl::{Subject, shader_of};
use crate::texture::{Description, Descriptor, Layout, Shader, Texture};
use crate::transcode::Route;
use crate::values::{AlphaMode, ColorSpace, Shape};
use std::sync::Arc;

/// A [`Texture`] on the caller's device, as one read-only storage buffer.
///
/// It needs no optional feature, and no more than WebGPU's default limits for a texture of up to 128 MiB.
///
/// ```no_run
/// # fn run(device: &wgpu::Device, my_shader: &str) -> texnodal_runtime::Result<()> {
/// let texture = texnodal_runtime::Texture::open("brick.tnx")?;
/// let on_gpu = texnodal_runtime::GpuTexture::upload(device, &texture)?;
/// let source = my_shader.to_owned() + &on_gpu.try_sampler_wgsl("albedo", 0, 0)?; // which calls albedo_sample(uv)
/// let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
///     label: None,
///     entries: &[on_gpu.layout_entry(0)],
/// });
/// let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
///     label: None,
///     layout: &layout,
///     entries: &[on_gpu.binding(0)],
/// });
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct GpuTexture {
    buffer: wgpu::Buffer,
    pub(super) descriptor: &'static Descriptor,
    shader: &'static Shader,
    pub(super) layout: Arc<dyn Layout>,
    pub(super) description: Description,
    header: Vec<u32>,
}

impl GpuTexture {
    /// Copies the texture to a new buffer. Fails if the device is lost or out of memory, or, naming the limit, if it
    /// cannot bind it. A format that [has no shader](Format::has_shader) is for [`upload_native`](crate::upload_native).
    pub fn upload(device: &wgpu::Device, texture: &Texture) -> Result<Self> {
        let (shader, limits, contents) =
            (shader_of(texture.descriptor)?, device.limits(), texture.buffer_bytes());
        ensure!(
            limits.max_storage_buffers_per_shader_stage > 0,
            Device,
            "max_storage_buffers_per_shader_stage is 0, as on WebGL2: decode on the CPU with Texture::decode, or \
             use a BC format with upload_native"
        );
        let size = contents.len() as u64;
        for (name, limit) in [
            ("max_storage_buffer_binding_size", limits.max_storage_buffer_binding_size),
            ("max_buffer_size", limits.max_buffer_size),
        ] {
            ensure!(
                size <= limit,
                Device,
                "the texture takes {size} bytes, beyond the device's {name} of {limit}: request a higher limit, \
                 encode it smaller with `max_size`, or decode it on the CPU"
            );
        }
        let buffer = checked(device, "hold the texture", || {
            filled_buffer(device, contents, wgpu::BufferUsages::STORAGE)
        })?;
        Ok(Self {
            buffer,
            descriptor: texture.descriptor,
            shader,
            layout: texture.layout.clone(),
            description: texture.description,
            header: texture.header().to_vec(),
        })
    }

    /// WGSL for a trilinear, repeating sampler: see [`Texture::sampler_wgsl`]. It fails if `name` is not an identifier.
    pub fn try_sampler_wgsl(&self, name: &str, group: u32, binding: u32) -> Result<String> {
        self.sampler_wgsl_with(name, group, binding, SamplerOptions::new())
    }

    /// As [`try_sampler_wgsl`](Self::try_sampler_wgsl), which is to be preferred.
    ///
    /// # Panics
    ///
    /// If `name` is not an identifier.
    pub fn sampler_wgsl(&self, name: &str, group: u32, binding: u32) -> String {
        self.try_sampler_wgsl(name, group, binding).unwrap_or_else(|error| panic!("{error}"))
    }

    /// WGSL for any sampler: see [`Texture::sampler_wgsl`].
    pub fn sampler_wgsl_with(
        &self,
        name: &str,
        group: u32,
        binding: u32,
        options: SamplerOptions,
    ) -> Result<String> {
        self.subject().sampler(name, group, binding, options)
    }

    pub(super) fn route(&self, target: Format) -> Result<Route> {
        Route::new(self.descriptor, &*self.layout, self.description, target)
    }

    pub(super) fn subject(&self) -> Subject<'_> {
        Subject {
            descriptor: self.descriptor,
            shader: self.shader,
            layout: &*self.layout,
            color_space: self.description.color_space,
            header: &self.header,
        }
    }

    /// The entry for a bind group layout, visible to fragment and compute shaders.
    pub fn layout_entry(&self, binding: u32) -> wgpu::BindGroupLayoutEntry {
        self.layout_entry_for(binding, wgpu::ShaderStages::FRAGMENT | wgpu::ShaderStages::COMPUTE)
    }

    /// The same for any stages. A vertex shader needs an adapter with `DownlevelFlags::VERTEX_STORAGE`.
    pub fn layout_entry_for(
        &self,
        binding: u32,
        visibility: wgpu::ShaderStages,
    ) -> wgpu::BindGroupLayoutEntry {
        let ty = wgpu::BufferBindingType::Storage { read_only: true };
        wgpu::BindGroupLayoutEntry {
            binding,
            visibility,
            ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None },
            count: None,
        }
    }

    /// The entry for a bind group.
    pub fn binding(&self, binding: u32) -> wgpu::BindGroupEntry<'_> {
        wgpu::BindGroupEntry { binding, resource: self.buffer.as_entire_binding() }
    }

    /// The storage buffer.
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    /// As [`Texture::format`].
    pub fn format(&self) -> Format {
        Format::of(self.descriptor)
    }

    /// As [`Texture::width`].
    pub fn width(&self) -> u32 {
        self.description.width
    }

    /// As [`Texture::height`].
    pub fn height(&self) -> u32 {
        self.description.height
    }

    /// As [`Texture::levels`].
    pub fn levels(&self) -> u32 {
        self.description.levels
    }

    /// As [`Texture::layers`].
    pub fn layers(&self) -> u32 {
        self.description.layers
    }

    /// As [`Texture::shape`].
    pub fn shape(&self) -> Shape {
        self.description.shape
    }

    /// As [`Texture::color_space`].
    pub fn color_space(&self) -> ColorSpace {
        self.description.color_space
    }

    /// As [`Texture::alpha_mode`].
    pub fn alpha_mode(&self) -> AlphaMode {
        self.description.alpha
    }
}
