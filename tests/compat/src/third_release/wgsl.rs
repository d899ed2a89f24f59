//! The names and bindings of the WGSL, beyond those that the first release has.

use texnodal::*;

fn texture() -> Texture {
    let ramp = Image::from_fn(24, 16, |x, y| [10 * x as u8, 15 * y as u8, 0, 255]).unwrap();
    encode(&ramp, &EncodeOptions::new(Format::Nvq)).unwrap()
}

#[test]
fn every_filter_keeps_its_functions() {
    for filter in [Filter::Trilinear, Filter::Stochastic, Filter::Quad] {
        let sampler = texture().sampler_wgsl("t", 0, 0, SamplerOptions::new().filter(filter)).unwrap();
        for line in [
            "fn t_sample(uv: vec2f) -> vec4f",
            "fn t_load(coords: vec2u, level: u32) -> vec4f",
            "fn t_sample_random(uv: vec2f, random: vec4f) -> vec4f",
            "fn t_sample_grad_random(uv: vec2f, ddx: vec2f, ddy: vec2f, random: vec4f) -> vec4f",
            "fn t_sample_level_layer_random(uv: vec2f, layer: u32, level: f32, random: vec4f) -> vec4f",
            "fn t_sample_grad_layer_random(uv: vec2f, layer: u32, ddx: vec2f, ddy: vec2f, random: vec4f) -> vec4f",
            "fn t_sample_cube(direction: vec3f) -> vec4f",
            "fn t_sample_cube_level(direction: vec3f, level: f32) -> vec4f",
            "fn t_sample_cube_grad(direction: vec3f, ddx: vec3f, ddy: vec3f) -> vec4f",
            "fn t_sample_cube_layer(direction: vec3f, cube: u32) -> vec4f",
            "fn t_sample_cube_level_layer(direction: vec3f, cube: u32, level: f32) -> vec4f",
            "fn t_sample_cube_grad_layer(direction: vec3f, cube: u32, ddx: vec3f, ddy: vec3f) -> vec4f",
        ] {
            assert!(sampler.contains(line), "{filter:?}: {line}");
        }
    }
}

#[test]
fn every_transcoder_keeps_its_bindings() {
    for target in [Format::Bc7, Format::Bc1, Format::Bc4, Format::Bc5, Format::Astc] {
        let transcoder = texture().transcoder_wgsl(target).unwrap();
        for line in [
            "@group(0) @binding(0) var<storage, read>",
            "@group(0) @binding(1) var<uniform>",
            "@group(0) @binding(2) var<storage, read_write>",
            "@compute @workgroup_size(16, 4)\nfn transcode(",
        ] {
            assert!(transcoder.contains(line), "{target}: {line}");
        }
    }
}
