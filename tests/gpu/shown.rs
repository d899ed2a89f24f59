//! What a shader sees of an ordinary texture through the device's own sampler. A copy back would miss a texture that
//! cannot be bound, and OpenGL cannot copy blocks or cubes back at all.

use crate::api::*;
use crate::common::*;
use crate::device::{self, Gpu};
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb};
use wgpu::TextureViewDimension::{Cube, CubeArray, D2, D2Array};

fn dimension(texture: &wgpu::Texture, shape: Shape) -> wgpu::TextureViewDimension {
    match shape {
        Shape::Array => D2Array,
        Shape::Cube if texture.depth_or_array_layers() == 6 => Cube,
        Shape::Cube => CubeArray,
        _ => D2,
    }
}

/// A view of the whole texture, as an app would bind one of this shape.
pub fn view_of(texture: &wgpu::Texture, shape: Shape) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(dimension(texture, shape)),
        ..Default::default()
    })
}

/// The stored values of one level and layer.
pub fn shown(gpu: &Gpu, texture: &wgpu::Texture, shape: Shape, (level, layer): (u32, u32)) -> Image {
    let (kind, place) = match dimension(texture, shape) {
        D2 => ("texture_2d", "uv".to_owned()),
        D2Array => ("texture_2d_array", format!("uv, {layer}")),
        Cube => ("texture_cube", "direction".to_owned()),
        _ => ("texture_cube_array", format!("direction, {}", layer / 6)),
    };
    let faces = [
        "1.0, -c.y, -c.x",
        "-1.0, -c.y, c.x",
        "c.x, 1.0, c.y",
        "c.x, -1.0, -c.y",
        "c.x, -c.y, 1.0",
        "-c.x, -c.y, -1.0",
    ];
    let [width, height] = [texture.width(), texture.height()].map(|side| (side >> level).max(1));
    let body = format!(
        "let uv = p / vec2f({width}.0, {height}.0); let c = 2.0 * uv - 1.0; let direction = vec3f({});
        return textureSampleLevel(image, how, {place}, {level}.0);",
        faces[layer as usize % 6]
    );
    let declarations =
        format!("@group(0) @binding(0) var image: {kind}<f32>; @group(0) @binding(1) var how: sampler;");
    let is_linear = texture.format().remove_srgb_suffix() == texture.format();
    let format = if is_linear { Rgba8Unorm } else { Rgba8UnormSrgb };
    let (view, nearest) = (view_of(texture, shape), gpu.0.create_sampler(&Default::default()));
    let entries = [
        device::view_entry(&view),
        wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&nearest) },
    ];
    let pipeline = device::pipeline(&gpu.0, &declarations, &body, format);
    let square = device::draw(gpu, &pipeline, &entries, width.max(height), format);
    image(width, height, |x, y| pixel(&square, x, y))
}

/// Holds every level and layer to the CPU's decode of `expected`, within so many steps of 1/255.
pub fn assert_shows(gpu: &Gpu, texture: &wgpu::Texture, expected: &Texture, tolerance: u8) {
    assert_eq!(texture.mip_level_count(), expected.levels());
    for (level, layer) in levels_and_layers(expected) {
        let drawn = shown(gpu, texture, expected.shape(), (level, layer));
        let difference = largest_difference(&drawn, &expected.decode(level, layer).unwrap());
        let format = texture.format();
        assert!(
            difference <= tolerance,
            "{expected:?} as {format:?}, level {level}, layer {layer}: {difference}"
        );
    }
}
