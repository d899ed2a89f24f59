//! Makes ordinary textures.

use super::fallible::checked;
use super::wgpu;
use crate::error::{Result, ensure};
use crate::options::ColorSpace;
use crate::source::Size;
use crate::texture::Description;

/// A 2D texture of one level and layer.
pub(super) fn plain_texture(
    device: &wgpu::Device,
    size: Size,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::Texture {
    device.create_texture(&descriptor(size, format, usage))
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

/// A texture to sample, with the levels, layers and colour space of `description`.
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
    checked(device, "make the texture", || Ok(device.create_texture(&descriptor)))
}
