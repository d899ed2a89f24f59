//! Calls to wgpu that give an error where wgpu would panic.

use super::wgpu;
use crate::error::{Result, error};
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use wgpu::ErrorFilter;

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

pub(super) fn buffer(device: &wgpu::Device, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("texnodal"),
        size,
        usage,
        mapped_at_creation: false,
    })
}

/// A buffer with these `contents`, which are whole words.
pub(super) fn filled_buffer(
    device: &wgpu::Device,
    contents: &[u8],
    usage: wgpu::BufferUsages,
) -> Result<wgpu::Buffer> {
    let size = contents.len() as u64;
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("texnodal"),
        size,
        usage,
        mapped_at_creation: true,
    });
    let failed = |cause| {
        error!(Device, "the GPU gave no buffer of {size} bytes: it is lost, or out of memory")
            .caused_by(cause)
    };
    buffer.get_mapped_range_mut(..).map_err(failed)?.copy_from_slice(contents);
    buffer.unmap();
    Ok(buffer)
}
