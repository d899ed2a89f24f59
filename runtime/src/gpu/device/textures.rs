//! Makes ordinary textures.

use super::fallible::checked;
use super::wgpu;
use crate::error::{Result, ensure};
use crate::image::Size;
use crate::texture::Description;
use crate::values::{ColorSpace, Shape};

/// A 2D texture that a compute shader decodes into, and that is then copied from.
#[derive(Debug)]
pub(super) struct Scratch {
    pub texture: wgpu::Texture,
    view: wgpu::TextureView,
}

impl Scratch {
    pub(super) fn new(device: &wgpu::Device, size: Size, format: wgpu::TextureFormat) -> Result<Self> {
        let usage = wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_SRC;
        checked(device, "make a texture to decode into", || {
            let texture = device.create_texture(&descriptor(size, format, usage));
            Ok(Self { view: texture.create_view(&Default::default()), texture })
        })
    }

    pub(super) fn binding(&self) -> wgpu::BindingResource<'_> {
        wgpu::BindingResource::TextureView(&self.view)
    }
}

/// A view of a new texture of half floats, which one compute shader can write and the next can load.
pub(super) fn loadable(device: &wgpu::Device, size: Size) -> Result<wgpu::TextureView> {
    let usage = wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::TEXTURE_BINDING;
    checked(device, "make a texture for a mip level", || {
        Ok(device
            .create_texture(&descriptor(size, wgpu::TextureFormat::Rgba16Float, usage))
            .create_view(&Default::default()))
    })
}

/// Whether wgpu runs the device on OpenGL, OpenGL ES or WebGL. Some of its copies silently do nothing there.
pub(super) fn is_gl(device: &wgpu::Device) -> bool {
    device.adapter_info().backend == wgpu::Backend::Gl
}

fn descriptor(
    size: Size,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    let size =
        wgpu::Extent3d { width: size.width as u32, height: size.height as u32, depth_or_array_layers: 1 };
    wgpu::TextureDescriptor { size, format, usage, ..super::TEXTURE }
}

/// A texture to sample, with the levels, layers, shape and colour space of `description`.
pub(super) fn sampled(
    device: &wgpu::Device,
    description: &Description,
    linear: wgpu::TextureFormat,
) -> Result<wgpu::Texture> {
    let limits = device.limits();
    for (what, needed, name, limit) in [
        (
            "texels on a side",
            description.width.max(description.height),
            "max_texture_dimension_2d",
            limits.max_texture_dimension_2d,
        ),
        ("layers", description.layers, "max_texture_array_layers", limits.max_texture_array_layers),
    ] {
        ensure!(
            needed <= limit,
            Device,
            "{needed} {what} are beyond the device's {name} of {limit}: request a higher limit, or sample the \
             storage buffer through GpuTexture"
        );
    }
    let format = if description.color_space == ColorSpace::Srgb { linear.add_srgb_suffix() } else { linear };
    let usage =
        wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST | wgpu::TextureUsages::COPY_SRC;
    let mut descriptor = descriptor(description.size(0), format, usage);
    (descriptor.size.depth_or_array_layers, descriptor.mip_level_count) =
        (description.layers, description.levels);
    super::make_bindable(&mut descriptor, view_dimension(description), is_gl(device));
    checked(device, "make the texture", || Ok(device.create_texture(&descriptor)))
}

/// How a shader is expected to bind the texture. OpenGL fixes that when the texture is made.
fn view_dimension(description: &Description) -> wgpu::TextureViewDimension {
    match description.shape {
        Shape::Single => wgpu::TextureViewDimension::D2,
        Shape::Array => wgpu::TextureViewDimension::D2Array,
        Shape::Cube if description.layers == 6 => wgpu::TextureViewDimension::Cube,
        Shape::Cube => wgpu::TextureViewDimension::CubeArray,
    }
}

/// Where the rows of one level and layer go, from `top` on, in a texture that [`sampled`] made for so many `layers`.
/// If it was given a spare layer, the last is copied there too, so that an index beyond the last still gives the last.
pub(super) fn destinations(
    texture: &wgpu::Texture,
    layers: u32,
    (level, layer): (u32, u32),
    top: u32,
) -> impl Iterator<Item = wgpu::TexelCopyTextureInfo<'_>> {
    let end = if layer + 1 == layers { texture.depth_or_array_layers() } else { layer + 1 };
    (layer..end).map(move |z| wgpu::TexelCopyTextureInfo {
        mip_level: level,
        origin: wgpu::Origin3d { x: 0, y: top, z },
        ..texture.as_image_copy()
    })
}
