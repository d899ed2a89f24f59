//! The formats of half floats on a device.

use crate::api::*;
use crate::cli::Sandbox;
use crate::common::hdr::{self, scene};
use crate::common::{largest_difference, levels_and_layers};
use crate::device::{self, PLAIN, SIDE};
use wgpu::TextureFormat::{Rgba8Unorm, Rgba16Float};

const DECLARATIONS: &str =
    "@group(0) @binding(0) var image: texture_2d<f32>; @group(0) @binding(1) var how: sampler;";

pub fn half_floats_decode_as_their_twins() {
    let mut decoder = GpuDecoder::new(&PLAIN.0).unwrap();
    let encoded = hdr::variants().into_iter().flat_map(|(_, options)| {
        [(1, 1), (2051, 7)].map(|(width, height)| {
            let layers = [scene(width, height), hdr::light(width, height, |x, _| [x as f32, 1e-6, 0.0, 1.0])];
            HdrEncoder::with_shape(layers, Shape::Array, &options.clone().mip_levels(3))
                .unwrap()
                .encode(&Progress::new())
                .unwrap()
        })
    });
    for texture in encoded.chain([false, true].map(|is_signed| hdr::random_blocks(is_signed, 512))) {
        let on_gpu = GpuTexture::upload(&PLAIN.0, &texture).unwrap();
        for (level, layer) in levels_and_layers(&texture) {
            let decoded = decoder.read_back_hdr(&PLAIN.1, &on_gpu, level, layer).unwrap();
            assert!(
                decoded == texture.decode_hdr(level, layer).unwrap(),
                "{texture:?}, level {level}, layer {layer}"
            );
        }
        assert!(decoder.read_back(&PLAIN.1, &on_gpu, 0, 0).unwrap() == texture.decode(0, 0).unwrap());
    }
}

/// Each is drawn as its logarithm, so that 8 bits show all of the range.
pub fn the_sampler_and_the_native_texture_give_the_same_light() {
    let gpu = device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, Default::default());
    let body = |call: &str| {
        format!("let uv = p * 0.0171 - 0.05; return vec4f(log2({call}.rgb) / 36.0 + 0.55, 1.0);")
    };
    let (linear, repeat) = (wgpu::FilterMode::Linear, wgpu::AddressMode::Repeat);
    let sampler = gpu.0.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u: repeat,
        address_mode_v: repeat,
        mag_filter: linear,
        min_filter: linear,
        ..Default::default()
    });
    let by_device =
        device::pipeline(&gpu.0, DECLARATIONS, &body("textureSampleLevel(image, how, uv, 1.0)"), Rgba8Unorm);
    for (name, options) in hdr::variants() {
        let texture = hdr::compress(&scene(48, 40), &options.mipmaps(true));
        let on_gpu = GpuTexture::upload(&gpu.0, &texture).unwrap();
        let wgsl =
            on_gpu.sampler_wgsl_with("t", 0, 0, SamplerOptions::new().filter(Filter::Bilinear)).unwrap();
        let pipeline = device::pipeline(&gpu.0, &wgsl, &body("t_sample_level(uv, 1.0)"), Rgba8Unorm);
        let ours = device::draw(&gpu, &pipeline, &[on_gpu.binding(0)], SIDE, Rgba8Unorm);
        assert!(ours.pixels().iter().any(|texel| texel[0] > 230), "{name}: the sun is over 6000");

        let (mut decoder, mut commands) =
            (GpuDecoder::new(&gpu.0).unwrap(), gpu.0.create_command_encoder(&Default::default()));
        let (decoded, best) = (
            decoder.decode(&mut commands, &on_gpu).unwrap(),
            decoder.decode_best(&mut commands, &on_gpu).unwrap(),
        );
        gpu.1.submit([commands.finish()]);
        let native = upload_native(&gpu.0, &gpu.1, &texture).unwrap();
        let best_format = if device::is_gl(&gpu) { Rgba16Float } else { native.format() };
        assert_eq!(
            (decoded.format(), best.format(), native.format().is_compressed()),
            (Rgba16Float, best_format, name != "rgba16f")
        );
        for theirs in [decoded, best, native] {
            let view = theirs.create_view(&Default::default());
            let entries = [
                device::view_entry(&view),
                wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&sampler) },
            ];
            let difference =
                largest_difference(&ours, &device::draw(&gpu, &by_device, &entries, SIDE, Rgba8Unorm));
            assert!(difference <= 1, "{name} as {:?}: {difference}", theirs.format());
        }
    }
}

pub fn the_command_decodes_and_times_half_floats() {
    let sandbox = Sandbox::new();
    scene(64, 32).save_exr(sandbox.path("sky.exr")).unwrap();
    sandbox.ok("encode sky.exr");
    let [gpu, cpu] = ["gpu", "cpu"].map(|device| {
        (sandbox.ok(&format!("decode sky.tnx --device {device} -o out.exr")), sandbox.read("out.exr"))
    });
    assert!(!gpu.0.contains("the CPU") && gpu.1 == cpu.1);
    let rows = sandbox.json("bench sky.exr --runs 1 --test compute,cpu");
    assert_eq!(rows.iter().filter(|row| row["format"] == "bc6h").count(), 2);
}
