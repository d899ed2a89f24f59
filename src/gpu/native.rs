//! BC textures for the device's own sampler.

use super::transfer::sampled;
use crate::error::{Result, ensure, error};
use crate::{Format, Texture};
use wgpu::TextureFormat;

/// Uploads a BC texture, with all its levels and layers, as a [`wgpu::Texture`] that hardware decodes.
///
/// The device needs [`wgpu::Features::TEXTURE_COMPRESSION_BC`], and both sides must be multiples of 4.
/// [`GpuTexture`](crate::GpuTexture) has neither need.
pub fn upload_native(device: &wgpu::Device, queue: &wgpu::Queue, texture: &Texture) -> Result<wgpu::Texture> {
    const WAY_OUT: &str = "sample it from a storage buffer through GpuTexture";
    let format = match texture.format() {
        Format::Bc1 => TextureFormat::Bc1RgbaUnorm,
        Format::Bc3 => TextureFormat::Bc3RgbaUnorm,
        Format::Bc4 => TextureFormat::Bc4RUnorm,
        Format::Bc5 => TextureFormat::Bc5RgUnorm,
        Format::Bc7 => TextureFormat::Bc7RgbaUnorm,
        other => return Err(error!(InvalidArgument, "no GPU decodes {other} in hardware: {WAY_OUT}")),
    };
    let has_bc = device.features().contains(wgpu::Features::TEXTURE_COMPRESSION_BC);
    ensure!(has_bc, Device, "the device lacks the feature TEXTURE_COMPRESSION_BC: request it, or {WAY_OUT}");
    let (width, height) = (texture.width(), texture.height());
    ensure!(
        width.is_multiple_of(4) && height.is_multiple_of(4),
        Device,
        "a native BC texture's sides must be multiples of 4, not {width}x{height}: encode it with `resize = mult4`, or {WAY_OUT}"
    );
    let native = device.create_texture(&sampled(device, &texture.description, format)?);
    for (level, layer) in texture.levels_and_layers() {
        let (size, blocks) = (texture.description.size(level), texture.level_bytes(level, layer)?);
        queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                mip_level: level,
                origin: wgpu::Origin3d { x: 0, y: 0, z: layer },
                ..native.as_image_copy()
            },
            blocks,
            wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some((blocks.len() / size.rows()) as u32),
                rows_per_image: None,
            },
            wgpu::Extent3d {
                width: 4 * size.columns() as u32,
                height: 4 * size.rows() as u32,
                depth_or_array_layers: 1,
            },
        );
    }
    Ok(native)
}
