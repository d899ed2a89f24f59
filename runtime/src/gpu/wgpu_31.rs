//! What the `gpu` feature gives on wgpu 30, on wgpu 31. The examples show the former: only the imports differ.

#[allow(clippy::duplicate_mod, reason = "each version of wgpu compiles the same text")]
#[path = "device/mod.rs"]
mod device;

pub use device::*;

use ::wgpu_31 as wgpu;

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
    texture_binding_view_dimension: None,
};

/// Sees that a texture can be bound with this `dimension` on OpenGL. Other back ends ignore it, and allow any.
fn make_bindable(
    descriptor: &mut wgpu::TextureDescriptor,
    dimension: wgpu::TextureViewDimension,
    _is_gl: bool,
) {
    descriptor.texture_binding_view_dimension = Some(dimension);
}

/// Whether a texture of an OpenGL device is a cube map, or an array of them.
fn is_cube_on_gl(texture: &wgpu::Texture) -> bool {
    use wgpu::TextureViewDimension::{Cube, CubeArray};
    matches!(texture.texture_binding_view_dimension(), Some(Cube | CubeArray))
}
