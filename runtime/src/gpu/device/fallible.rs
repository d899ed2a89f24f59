//! Calls to wgpu that give an error where wgpu would panic.

use super::wgpu;
use crate::error::{Result, error};
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use wgpu::ErrorFilter;

/// What wgpu's messages and a graphics debugger call our objects.
pub(super) const LABEL: wgpu::Label = Some("texnodal");

/// The result of a future that has no need to wait.
pub(super) fn at_once<T>(future: impl Future<Output = T>) -> Option<T> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Runs `work`, which is to do `what`, and catches what the device reports of it. A browser reports only later, so there
/// a failure shows in the first use of the result.
pub(super) fn checked<T>(device: &wgpu::Device, what: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let scopes = [ErrorFilter::OutOfMemory, ErrorFilter::Internal, ErrorFilter::Validation]
        .map(|filter| device.push_error_scope(filter));
    let result = work();
    let failures: Vec<_> =
        scopes.into_iter().rev().filter_map(|scope| at_once(scope.pop()).flatten()).collect();
    match failures.into_iter().next_back() {
        Some(cause) => Err(error!(Device, "the GPU cannot {what}: {cause}")),
        None => result,
    }
}

/// An empty buffer of so many bytes.
pub(super) fn buffer(device: &wgpu::Device, size: u64, usage: wgpu::BufferUsages) -> Result<wgpu::Buffer> {
    let descriptor = wgpu::BufferDescriptor { label: LABEL, size, usage, mapped_at_creation: false };
    checked(device, "make a working buffer", || Ok(device.create_buffer(&descriptor)))
}

/// Submits the commands that `record` adds to a new encoder.
pub(super) fn submit<T>(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<T>,
) -> Result<T> {
    checked(device, "take the commands", || {
        let mut commands = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: LABEL });
        let result = record(&mut commands)?;
        queue.submit([commands.finish()]);
        Ok(result)
    })
}

/// A buffer with these `contents`, which are whole words.
pub(super) fn filled_buffer(
    device: &wgpu::Device,
    contents: &[u8],
    usage: wgpu::BufferUsages,
) -> Result<wgpu::Buffer> {
    let size = contents.len() as u64;
    let buffer =
        device.create_buffer(&wgpu::BufferDescriptor { label: LABEL, size, usage, mapped_at_creation: true });
    let failed = |cause| {
        error!(Device, "the GPU gave no buffer of {size} bytes: it is lost, or out of memory")
            .caused_by(cause)
    };
    buffer.get_mapped_range_mut(..).map_err(failed)?.copy_from_slice(contents);
    buffer.unmap();
    Ok(buffer)
}
