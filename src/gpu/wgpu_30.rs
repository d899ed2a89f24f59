//! The API on wgpu 30, which the crate's root re-exports.

#[path = "device/mod.rs"]
mod device;

pub use device::*;

use ::wgpu;

/// A 2D texture of one texel. Its fields differ between versions.
const TEXTURE: wgpu::TextureDescriptor = wgpu::TextureDescriptor {
    label: Some("texnodal"),
    size: wgpu::Extent3d { width: 1, height: 1, depth_or_array_layers: 1 },
    mip_level_count: 1,
    sample_count: 1,
    dimension: wgpu::TextureDimension::D2,
    format: wgpu::TextureFormat::Rgba8Unorm,
    usage: wgpu::TextureUsages::empty(),
    view_formats: &[],
};
