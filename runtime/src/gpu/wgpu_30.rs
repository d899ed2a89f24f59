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

/// Sees that a texture can be bound with this `dimension` on OpenGL, where wgpu 30 guesses it from the size alone. One
/// layer is taken for a 2D texture, and square layers in sixes for cubes, so such an array gets a spare layer.
fn make_bindable(
    descriptor: &mut wgpu::TextureDescriptor,
    dimension: wgpu::TextureViewDimension,
    is_gl: bool,
) {
    let is_mistaken = descriptor.size.depth_or_array_layers == 1 || looks_like_cubes(descriptor.size);
    if is_gl && dimension == wgpu::TextureViewDimension::D2Array && is_mistaken {
        descriptor.size.depth_or_array_layers += 1;
    }
}

/// Whether a texture of an OpenGL device is a cube map, or an array of them.
fn is_cube_on_gl(texture: &wgpu::Texture) -> bool {
    looks_like_cubes(texture.size())
}

fn looks_like_cubes(size: wgpu::Extent3d) -> bool {
    size.width == size.height && size.depth_or_array_layers.is_multiple_of(6)
}
