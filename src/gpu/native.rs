//! Textures for the device's own sampler.

use super::names::texture_format;
use super::textures::sampled;
use crate::error::{Result, ensure, error};
use crate::format::Format;
use crate::texture::{Description, Texture};

/// Uploads a texture of a [native](crate::Format::is_native) format, with all its levels and layers, as a
/// [`wgpu::Texture`] that hardware decodes.
///
/// For a BC format the device needs [`wgpu::Features::TEXTURE_COMPRESSION_BC`], and both sides must be multiples
/// of 4. [`GpuTexture`](crate::GpuTexture) has neither need.
pub fn upload_native(device: &wgpu::Device, queue: &wgpu::Queue, texture: &Texture) -> Result<wgpu::Texture> {
    let (footprint, (across, down)) = (texture.descriptor.footprint, texture.block_size());
    let native = sampled(
        device,
        &texture.description,
        native_format(device, texture.format(), &texture.description)?,
    )?;
    for (level, layer) in texture.levels_and_layers() {
        let (grid, blocks) =
            (texture.description.size(level).in_blocks(footprint), texture.level_bytes(level, layer)?);
        queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                mip_level: level,
                origin: wgpu::Origin3d { x: 0, y: 0, z: layer },
                ..native.as_image_copy()
            },
            blocks,
            wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some((blocks.len() / grid.height) as u32),
                rows_per_image: None,
            },
            wgpu::Extent3d {
                width: across * grid.width as u32,
                height: down * grid.height as u32,
                depth_or_array_layers: 1,
            },
        );
    }
    Ok(native)
}

/// wgpu's name for a format, if the device can have such a texture.
pub(super) fn native_format(
    device: &wgpu::Device,
    name: Format,
    description: &Description,
) -> Result<wgpu::TextureFormat> {
    const WAY_OUT: &str = "sample it from a storage buffer through GpuTexture";
    let names = name.descriptor().native.as_ref();
    let names =
        names.ok_or_else(|| error!(InvalidArgument, "no GPU decodes {name} in hardware: {WAY_OUT}"))?;
    let format = texture_format(names.webgpu)?;
    let lacking = format.required_features() - device.features();
    ensure!(lacking.is_empty(), Device, "the device lacks the feature {lacking}: request it, or {WAY_OUT}");
    let (Description { width, height, .. }, (across, down)) = (*description, format.block_dimensions());
    ensure!(
        width.is_multiple_of(across) && height.is_multiple_of(down),
        Device,
        "a native {name} texture's sides must be multiples of {across}, not {width}x{height}: encode it with \
         `resize = mult4`, or {WAY_OUT}"
    );
    Ok(format)
}
