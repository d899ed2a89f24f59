//! Textures for the device's own sampler.

use super::fallible::checked;
use super::names::texture_format;
use super::textures::{destinations, sampled};
use super::wgpu;
use crate::drawing::{DeviceFormats, DrawOptions};
use crate::error::{Result, ensure, error};
use crate::format::Format;
use crate::texture::{Description, Descriptor, Texture};

/// Uploads a texture of a [native](crate::Format::is_native) format, with all its levels and layers, as a
/// [`wgpu::Texture`] that hardware decodes.
///
/// Both sides must be whole numbers of blocks, which is wgpu's rule. For a BC format the device needs
/// [`wgpu::Features::TEXTURE_COMPRESSION_BC`]. [`GpuTexture`](super::GpuTexture) has neither need.
///
/// ASTC has no shader to fall back on, so a device without [`wgpu::Features::TEXTURE_COMPRESSION_ASTC`] gets the CPU's
/// decode as RGBA8. The result's `format()` says which. The rule on sides holds there too, so that what runs on a desktop
/// runs on a phone.
///
/// [`uastc` and `etc1s`](Format::is_basis) are first transcoded on the CPU, to ASTC or BC7 as the device has them. They
/// become RGBA8 if it has neither, or if their sides are not multiples of 4.
pub fn upload_native(device: &wgpu::Device, queue: &wgpu::Queue, texture: &Texture) -> Result<wgpu::Texture> {
    if texture.format().is_basis() {
        return upload_native(
            device,
            queue,
            &texture.for_device(formats_of(device), DrawOptions::new())?.texture,
        );
    }
    if !texture.format().has_shader() {
        let format = whole_blocks_format(texture.descriptor, &texture.description)?;
        if !device.features().contains(format.required_features()) {
            return upload_native(device, queue, &texture.decompress()?);
        }
    }
    let (footprint, (across, down)) = (texture.descriptor.footprint, texture.block_size());
    let native = sampled(
        device,
        &texture.description,
        native_format(device, texture.descriptor, &texture.description)?,
    )?;
    for (level, layer) in texture.levels_and_layers() {
        let (grid, blocks) =
            (texture.description.size(level).in_blocks(footprint), texture.level_bytes(level, layer)?);
        let bytes_per_row = Some((blocks.len() / grid.height) as u32);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
        let (width, height) = (across * grid.width as u32, down * grid.height as u32);
        let extent = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        checked(device, "take the texture's blocks", || {
            for destination in destinations(&native, texture.layers(), (level, layer), 0) {
                queue.write_texture(destination, blocks, layout, extent);
            }
            Ok(())
        })?;
    }
    Ok(native)
}

/// The families of compressed formats that a device was requested with.
pub(super) fn formats_of(device: &wgpu::Device) -> DeviceFormats {
    let has = |feature| device.features().contains(feature);
    DeviceFormats::new()
        .bc(has(wgpu::Features::TEXTURE_COMPRESSION_BC))
        .astc(has(wgpu::Features::TEXTURE_COMPRESSION_ASTC))
}

const WAY_OUT: &str = "sample it from a storage buffer through GpuTexture";

/// wgpu's name for a format, if the device can have such a texture.
pub(super) fn native_format(
    device: &wgpu::Device,
    descriptor: &Descriptor,
    description: &Description,
) -> Result<wgpu::TextureFormat> {
    let lacking = named_format(descriptor)?.required_features() - device.features();
    ensure!(lacking.is_empty(), Device, "the device lacks the feature {lacking}: request it, or {WAY_OUT}");
    whole_blocks_format(descriptor, description)
}

/// wgpu's name for a format, whatever the device.
pub(super) fn named_format(descriptor: &Descriptor) -> Result<wgpu::TextureFormat> {
    let (name, names) = (Format::of(descriptor), descriptor.native.as_ref());
    texture_format(
        names.ok_or_else(|| error!(InvalidArgument, "no GPU decodes {name} in hardware: {WAY_OUT}"))?.webgpu,
    )
}

/// wgpu's name for a format, if any device can have a texture of this size in it.
fn whole_blocks_format(descriptor: &Descriptor, description: &Description) -> Result<wgpu::TextureFormat> {
    let (name, format) = (Format::of(descriptor), named_format(descriptor)?);
    let (Description { width, height, .. }, (across, down)) = (*description, format.block_dimensions());
    let (wide, high) = (width.next_multiple_of(across), height.next_multiple_of(down));
    if (wide, high) == (width, height) {
        return Ok(format);
    }
    Err(if name.has_shader() {
        error!(
            Device,
            "a native {name} texture's sides must be multiples of {across}, not {width}x{height}: encode it with \
             `resize = mult4`, or {WAY_OUT}"
        )
    } else {
        error!(
            Device,
            "wgpu needs a native {name} texture's sides to be multiples of its {across}x{down} blocks, not \
             {width}x{height}: encode it with `resize = blocks`, which gives {wide}x{high}"
        )
    })
}
