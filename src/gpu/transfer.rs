//! Makes ordinary textures, and reads them back.

use crate::error::{Result, ensure, error};
use crate::options::ColorSpace;
use crate::source::{Image, Size};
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
    wgpu::TextureDescriptor {
        label: Some("texnodal"),
        size: wgpu::Extent3d {
            width: size.width as u32,
            height: size.height as u32,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    }
}

/// Describes a texture to sample, with the levels, layers and colour space of `description`.
pub(super) fn sampled(
    device: &wgpu::Device,
    description: &Description,
    linear: wgpu::TextureFormat,
) -> Result<wgpu::TextureDescriptor<'static>> {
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
    Ok(descriptor)
}

/// Waits for the queue, and passes the content of a mappable buffer to `read`.
fn read_buffer<T>(device: &wgpu::Device, buffer: &wgpu::Buffer, read: impl FnOnce(&[u8]) -> T) -> Result<T> {
    let failed = |cause: &dyn std::fmt::Display| error!(Device, "cannot read back from the GPU: {cause}");
    let (sender, receiver) = std::sync::mpsc::channel();
    buffer.map_async(wgpu::MapMode::Read, .., move |mapped| drop(sender.send(mapped)));
    device.poll(wgpu::PollType::wait_indefinitely()).map_err(|cause| failed(&cause))?;
    receiver.recv().map_err(|cause| failed(&cause))?.map_err(|cause| failed(&cause))?;
    let result = read(&buffer.get_mapped_range(..).map_err(|cause| failed(&cause))?);
    buffer.unmap();
    Ok(result)
}

fn mappable_buffer(device: &wgpu::Device, size: u64) -> wgpu::Buffer {
    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("texnodal readback"),
        size,
        usage,
        mapped_at_creation: false,
    })
}

/// Waits for all work submitted so far, and returns the stored bytes of level 0 of a texture's first layer.
///
/// The texture must be 2D, `Rgba8Unorm` or `Rgba8UnormSrgb`, not multisampled, and have the usage `COPY_SRC`.
pub fn read_texture(device: &wgpu::Device, queue: &wgpu::Queue, texture: &wgpu::Texture) -> Result<Image> {
    let readable = texture.format().remove_srgb_suffix() == wgpu::TextureFormat::Rgba8Unorm
        && texture.usage().contains(wgpu::TextureUsages::COPY_SRC)
        && (texture.dimension(), texture.sample_count()) == (wgpu::TextureDimension::D2, 1);
    ensure!(
        readable,
        InvalidArgument,
        "only a plain 2D RGBA8 texture with the usage COPY_SRC can be read back"
    );
    let (width, height) = (texture.width(), texture.height());
    let pitch = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let (size, limit) = (u64::from(pitch) * u64::from(height), device.limits().max_buffer_size);
    ensure!(
        size <= limit,
        Device,
        "reading back takes {size} bytes, beyond the device's max_buffer_size of {limit}"
    );
    let buffer = mappable_buffer(device, size);
    let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(pitch), rows_per_image: None };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
        wgpu::Extent3d { depth_or_array_layers: 1, ..texture.size() },
    );
    queue.submit([encoder.finish()]);
    let unpadded = |bytes: &[u8]| {
        bytes.chunks(pitch as usize).map(|row| &row[..4 * width as usize]).collect::<Vec<_>>().concat()
    };
    Image::new(width, height, read_buffer(device, &buffer, unpadded)?)
}
