//! Reads buffers and textures back. It is written once, as futures, and the blocking forms make those wait in place.

use super::bands::{Band, Rows};
use super::fallible::{self, at_once};
use super::textures::is_gl;
use super::wgpu;
use crate::error::{Result, ensure, error};
use crate::image::Image;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Poll, Waker};

/// How to wait for the device.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wait {
    Block,
    Yield,
}

/// Runs a future that waits with [`Wait::Block`], and so completes on its first poll.
pub(super) fn blocking<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    at_once(work).ok_or_else(|| {
        error!(Device, "this platform cannot wait for the GPU: use the form that ends in _async")
    })?
}

/// The state that a task shares with the device's callback: the callback's result, and the waker that it must call.
#[derive(Default)]
struct Mailbox {
    result: Option<Result<(), wgpu::BufferAsyncError>>,
    waker: Option<Waker>,
}

/// Passes the content of a mappable buffer to `read`, once the work submitted so far is done.
pub(super) async fn read_buffer<T>(
    device: &wgpu::Device,
    buffer: &wgpu::Buffer,
    wait: Wait,
    read: impl FnOnce(&[u8]) -> T,
) -> Result<T> {
    let failed = |cause: &dyn std::fmt::Display| error!(Device, "cannot read back from the GPU: {cause}");
    let mailbox = Arc::new(Mutex::new(Mailbox::default()));
    let sender = mailbox.clone();
    buffer.map_async(wgpu::MapMode::Read, .., move |result| {
        let mut mailbox = sender.lock().unwrap_or_else(PoisonError::into_inner);
        mailbox.result = Some(result);
        mailbox.waker.take().into_iter().for_each(Waker::wake);
    });
    let mapped = std::future::poll_fn(|context| {
        let how =
            if wait == Wait::Block { wgpu::PollType::wait_indefinitely() } else { wgpu::PollType::Poll };
        device.poll(how).map_err(|cause| failed(&cause))?;
        loop {
            let mut mailbox = mailbox.lock().unwrap_or_else(PoisonError::into_inner);
            match mailbox.result.take() {
                Some(result) => return Poll::Ready(result.map_err(|cause| failed(&cause).caused_by(cause))),
                // A browser calls back by itself.
                None if cfg!(target_arch = "wasm32") => mailbox.waker = Some(context.waker().clone()),
                // Elsewhere the device has to be polled again.
                None if wait == Wait::Yield => context.waker().wake_by_ref(),
                // Another thread's poll has taken the callback, and is about to run it.
                None => {
                    drop(mailbox);
                    std::thread::yield_now();
                    continue;
                }
            }
            return Poll::Pending;
        }
    });
    mapped.await?;
    let result = read(&buffer.get_mapped_range(..).map_err(|cause| failed(&cause).caused_by(cause))?);
    buffer.unmap();
    Ok(result)
}

pub(super) fn mappable_buffer(device: &wgpu::Device, size: u64) -> Result<wgpu::Buffer> {
    fallible::buffer(device, size, wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ)
}

/// Waits for all work submitted so far, and returns the stored bytes of level 0 of a texture's first layer.
///
/// The texture must be 2D, `Rgba8Unorm` or `Rgba8UnormSrgb`, not multisampled, and have the usage `COPY_SRC`.
/// On OpenGL it cannot be a cube map.
pub fn read_texture(device: &wgpu::Device, queue: &wgpu::Queue, texture: &wgpu::Texture) -> Result<Image> {
    blocking(read_image(device, queue, texture, Wait::Block))
}

/// [`read_texture`] for a browser, or any task that must not block. Outside a browser it polls the device itself.
pub async fn read_texture_async(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<Image> {
    read_image(device, queue, texture, Wait::Yield).await
}

async fn read_image(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
    wait: Wait,
) -> Result<Image> {
    let readable = texture.format().remove_srgb_suffix() == wgpu::TextureFormat::Rgba8Unorm
        && texture.usage().contains(wgpu::TextureUsages::COPY_SRC)
        && (texture.dimension(), texture.sample_count()) == (wgpu::TextureDimension::D2, 1);
    ensure!(
        readable,
        InvalidArgument,
        "only a plain 2D RGBA8 texture with the usage COPY_SRC can be read back"
    );
    ensure!(
        !(is_gl(device) && super::is_cube_on_gl(texture)),
        Device,
        "wgpu cannot read a cube map back on OpenGL: draw the face into a 2D texture, and read that"
    );
    Image::new(texture.width(), texture.height(), read_texels(device, queue, texture, wait).await?)
}

/// The rows of an uncompressed texture, with no padding.
pub(super) async fn read_texels(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
    wait: Wait,
) -> Result<Vec<u8>> {
    let whole = Band { level: 0, layer: 0, top: 0, width: texture.width(), height: texture.height() };
    let rows = Rows::of(whole, texture.format());
    let (size, limit) = (rows.length(), device.limits().max_buffer_size);
    ensure!(
        size <= limit,
        Device,
        "reading back takes {size} bytes, beyond the device's max_buffer_size of {limit}"
    );
    let buffer = mappable_buffer(device, size)?;
    fallible::submit(device, queue, |commands| {
        commands.copy_texture_to_buffer(texture.as_image_copy(), rows.in_buffer(&buffer), rows.extent);
        Ok(())
    })?;
    let unpadded = |bytes: &[u8]| rows.without_padding(bytes).collect::<Vec<_>>().concat();
    read_buffer(device, &buffer, wait, unpadded).await
}
