//! Stochastic filtering, cubes, specialized samplers and other stages.

use crate::api::*;
use crate::common::*;
use crate::device::{self, PLAIN, SIDE};
use crate::sampling::mean_difference;
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb};

const FLOOR: &str =
    "let depth = 60.0 / (p.y + 12.0); let uv = vec2f((p.x - 32.0) * depth * 0.003, depth * 0.7) + 5.0;
    let ddx = dpdx(uv); let ddy = dpdy(uv);";

fn drawn(texture: &Texture, sampler: SamplerOptions, body: &str) -> Image {
    let format = if texture.color_space() == ColorSpace::Srgb { Rgba8UnormSrgb } else { Rgba8Unorm };
    let on_gpu = GpuTexture::upload(&PLAIN.0, texture).unwrap();
    let pipeline =
        device::pipeline(&PLAIN.0, &on_gpu.sampler_wgsl_with("t", 0, 0, sampler).unwrap(), body, format);
    device::draw(&PLAIN, &pipeline, &[on_gpu.binding(0)], SIDE, format)
}

fn filtering(filter: Filter) -> SamplerOptions {
    SamplerOptions::new().filter(filter)
}

pub fn the_mean_of_stochastic_samples_converges_to_the_exact_filter() {
    let texture = compress(&asset("brick"), &options(Format::Avq).mipmaps(true).wrap(Wrap::Repeat));
    // The caller's numbers are an even sequence. The hash gets other bits of the same place.
    let given = "t_sample_grad_random(uv, ddx, ddy, fract(f32(i) * vec4f(0.856675, 0.733892, 0.628707, 0.538597) + 0.5))";
    let hashed = "t_sample_grad(bitcast<vec2f>(bitcast<vec2u>(uv) + vec2u(i & 31u, i >> 5u)), ddx, ddy)";
    for (wrap, call) in [(Wrap::Repeat, given), (Wrap::Mirror, given), (Wrap::Repeat, hashed)] {
        let exact = drawn(
            &texture,
            filtering(Filter::Anisotropic).wrap(wrap),
            &format!("{FLOOR} return t_sample(uv);"),
        );
        let [few, many] = [4, 1024].map(|count| {
            let mean = format!("{FLOOR} var sum = vec4f(); for (var i = 0u; i < {count}u; i++) {{ sum += {call}; }} return sum / {count}.0;");
            mean_difference(&exact, &drawn(&texture, filtering(Filter::Stochastic).wrap(wrap), &mean))
        });
        assert!(many < 0.6 && few > 8.0 * many, "{call}: {few} falls to {many}");
    }
}

pub fn wild_derivatives_end_in_a_bounded_number_of_taps() {
    let texture = compress(&image(16, 16, |_, _| [40, 90, 200, 255]), &options(Format::Rgba8).mipmaps(true));
    // Infinite, not a number and huge in turn, from values that the compiler cannot know.
    let body = "let wild = bitcast<f32>(select(0x7f800000u + (u32(p.x) & 1u) * 0x400000u, 0x7f000000u, p.x > 32.0));
        let sample = t_sample_grad(p / 64.0, vec2f(wild, 0.0), vec2f(0.0, select(wild, 0.01, p.y > 32.0)));
        return select(sample, t_sample_grad(p / 64.0, vec2f(1e9, 0.0), vec2f()), bitcast<u32>(sample.x) != 1u);";
    assert!(
        drawn(&texture, filtering(Filter::Anisotropic), body) == image(SIDE, SIDE, |_, _| [40, 90, 200, 255])
    );
}

pub fn a_specialized_sampler_draws_the_same() {
    for (name, options, asset) in
        variants().into_iter().filter(|(name, ..)| name.contains("vq") && !name.starts_with("vq"))
    {
        let texture = compress(&crop(asset, 50, 37), &options.mipmaps(true));
        let [usual, specialized] = [false, true].map(|on| {
            drawn(
                &texture,
                filtering(Filter::Bilinear).specialized(on),
                "return t_sample_level(p * 0.021, p.y / 40.0);",
            )
        });
        assert!(largest_difference(&usual, &specialized) <= 1, "{name}");
    }
}

pub fn a_cube_agrees_with_the_devices_cube_sampler() {
    let mut random = Random(4);
    let faces: Vec<_> = (0..12).map(|_| image(8, 8, |_, _| random.rgb())).collect();
    let options = options(Format::Rgba8).mipmaps(true).color_space(ColorSpace::Linear);
    let texture =
        Encoder::with_shape(faces, Shape::Cube, &options).unwrap().encode(&Progress::new()).unwrap();
    let view =
        upload_native(&PLAIN.0, &PLAIN.1, &texture).unwrap().create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::CubeArray),
            ..Default::default()
        });
    let by_device = |within, between, body: &str| {
        let sampler = PLAIN.0.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: within,
            min_filter: within,
            mipmap_filter: between,
            ..Default::default()
        });
        let declarations = "@group(0) @binding(0) var image: texture_cube_array<f32>; @group(0) @binding(1) var how: sampler;";
        let entries = [
            device::view_entry(&view),
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&sampler) },
        ];
        device::draw(
            &PLAIN,
            &device::pipeline(&PLAIN.0, declarations, body, Rgba8Unorm),
            &entries,
            SIDE,
            Rgba8Unorm,
        )
    };
    // The whole sphere, with every edge and corner.
    let sphere = "let angles = p * vec2f(0.0991, 0.0487); let cube = u32(p.x) & 1u; let level = f32(u32(p.y) % 4u) * 0.9;
        let direction = vec3f(sin(angles.y) * cos(angles.x), cos(angles.y), sin(angles.y) * sin(angles.x)) * 3.0;";
    let (ours, theirs) = (
        format!("{sphere} return t_sample_cube_level_layer(direction, cube, level);"),
        format!("{sphere} return textureSampleLevel(image, how, direction, cube, level);"),
    );
    let nearest = by_device(wgpu::FilterMode::Nearest, wgpu::MipmapFilterMode::Nearest, &theirs);
    assert!(drawn(&texture, filtering(Filter::Nearest), &ours) == nearest);
    // wgpu 30 does not ask desktop OpenGL to filter across a cube's edges. There, only samples that do not reach one are compared.
    let inside = match crate::WGPU_VERSION > 30 || !device::is_desktop_gl(&PLAIN) {
        true => "",
        false => {
            "let reach = abs(direction) / max(abs(direction.x), max(abs(direction.y), abs(direction.z)));
            if dot(vec3u(reach > vec3f(1.0 - exp2(ceil(level)) / 8.0)), vec3u(1u)) > 1u { return vec4f(); }"
        }
    };
    let [ours, theirs] = [ours, theirs].map(|body| body.replace("return", &format!("{inside} return")));
    let linear = |body: &str| by_device(wgpu::FilterMode::Linear, wgpu::MipmapFilterMode::Linear, body);
    let difference =
        largest_difference(&drawn(&texture, filtering(Filter::Trilinear), &ours), &linear(&theirs));
    assert!(difference <= 2, "{difference}");
    // `level` is only for `inside`: the derivatives call for none above it.
    let fast = "let direction = vec3f(sin(p.x * 0.35), cos(p.y * 0.3), cos(p.x * 0.35)); let level = 2.0;";
    let sampled = |call: &str| format!("{fast} let color = {call}; {inside} return color;");
    let ours = drawn(&texture, filtering(Filter::Trilinear), &sampled("t_sample_cube(direction)"));
    let difference = mean_difference(&ours, &linear(&sampled("textureSample(image, how, direction, 0)")));
    assert!(difference < 3.0, "{difference}");
}

pub fn a_vertex_shader_reads_a_height_map() {
    let texture = compress(&image(4, 4, |_, _| [255, 0, 0, 255]), &options(Format::Bc4));
    let (device, on_gpu) = (&PLAIN.0, GpuTexture::upload(&PLAIN.0, &texture).unwrap());
    let wgsl = "@vertex fn place(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
            return vec4f(vec2f(vec2u(i & 1u, i >> 1u)) * 4.0 * t_sample_level(vec2f(0.5), 0.0).r - 1.0, 0.0, 1.0);
        }
        @fragment fn shade() -> @location(0) vec4f { return vec4f(1.0); }";
    let entries = &[on_gpu.layout_entry_for(0, wgpu::ShaderStages::VERTEX)];
    let group = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts: &[Some(&group)],
        ..Default::default()
    });
    let pipeline = device::pipeline_of(
        device,
        &(wgsl.to_owned() + &on_gpu.sampler_wgsl("t", 0, 0)),
        Some(&layout),
        Rgba8Unorm,
    );
    assert!(
        device::draw(&PLAIN, &pipeline, &[on_gpu.binding(0)], 4, Rgba8Unorm) == image(4, 4, |_, _| [255; 4])
    );
}
