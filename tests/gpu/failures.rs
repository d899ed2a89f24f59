//! What a device cannot do is an error. wgpu's own handler panics, so anything that escapes fails the test.

use crate::api::*;
use crate::common::*;
use crate::device::{self, PLAIN};
use crate::shown::assert_shows;
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb};

pub fn limits_and_missing_features_are_errors_that_name_the_way_out() {
    let texture = compress(&asset("brick"), &options(Format::Bc1));
    let says = |error: Error, words: [&str; 2]| {
        assert!(
            error.kind() == ErrorKind::Device && words.iter().all(|w| error.to_string().contains(w)),
            "{error}"
        )
    };
    let webgl = device::open(Default::default(), wgpu::Limits::downlevel_webgl2_defaults()).0;
    says(
        GpuTexture::upload(&webgl, &texture).unwrap_err(),
        ["max_storage_buffers_per_shader_stage", "Texture::decode"],
    );
    says(GpuDecoder::new(&webgl).unwrap_err(), ["max_storage_textures_per_shader_stage", "CPU"]);
    let small = device::open(
        Default::default(),
        wgpu::Limits { max_storage_buffer_binding_size: 1024, ..Default::default() },
    )
    .0;
    says(
        GpuTexture::upload(&small, &texture).unwrap_err(),
        ["max_storage_buffer_binding_size", "`max_size`"],
    );
    says(upload_native(&PLAIN.0, &PLAIN.1, &texture).unwrap_err(), ["TEXTURE_COMPRESSION_BC", "GpuTexture"]);
    let wide =
        GpuTexture::upload(&PLAIN.0, &compress(&crop("brick", 9000, 1), &options(Format::Bc1))).unwrap();
    let mut commands = PLAIN.0.create_command_encoder(&Default::default());
    says(
        GpuDecoder::new(&PLAIN.0).unwrap().decode(&mut commands, &wide).unwrap_err(),
        ["max_texture_dimension_2d", "GpuTexture"],
    );
}

pub fn a_lost_device_is_an_error() {
    let ((device, queue), texture) = (
        device::open(Default::default(), Default::default()),
        compress(&crop("brick", 8, 8), &options(Format::Cd)),
    );
    let (on_gpu, mut decoder) =
        (GpuTexture::upload(&device, &texture).unwrap(), GpuDecoder::new(&device).unwrap());
    device.destroy();
    assert_eq!(GpuTexture::upload(&device, &texture).unwrap_err().kind(), ErrorKind::Device);
    assert_eq!(decoder.read_back(&queue, &on_gpu, 0, 0).unwrap_err().kind(), ErrorKind::Device);
    assert_eq!(
        decoder.read_back_transcoded(&queue, &on_gpu, Format::Bc1).unwrap_err().kind(),
        ErrorKind::Device
    );
}

fn assert_refused<T>(result: Result<T>, words: &str) {
    let error = result.map(drop).unwrap_err();
    assert!(error.kind() == ErrorKind::Device && error.to_string().contains(words), "{error}");
}

fn bricks() -> Texture {
    compress(&crop("brick", 128, 128), &options(Format::Cd))
}

pub fn a_refused_pipeline_is_an_error_each_time() {
    // Our workgroups are 16 wide.
    let limits = wgpu::Limits { max_compute_workgroup_size_x: 8, ..Default::default() };
    let (device, queue) = &device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, limits);
    let (on_gpu, mut decoder) =
        (GpuTexture::upload(device, &bricks()).unwrap(), GpuDecoder::new(device).unwrap());
    let target = device::target(device, 128, Rgba8Unorm, wgpu::TextureUsages::STORAGE_BINDING);
    let mut commands = device.create_command_encoder(&Default::default());
    // A pipeline that was kept would fail later and in other words, when its output is bound.
    let words = "cannot make the compute pipeline";
    for _ in 0..2 {
        assert_refused(decoder.decode(&mut commands, &on_gpu), words);
        assert_refused(decoder.decode_best(&mut commands, &on_gpu), words);
        assert_refused(decoder.decode_level_into(&mut commands, &on_gpu, (0, 0), &target, (0, 0)), words);
        assert_refused(decoder.transcode(&mut commands, &on_gpu, Format::Bc7), words);
        assert_refused(decoder.read_back(queue, &on_gpu, 0, 0), words);
        assert_refused(decoder.read_back_transcoded(queue, &on_gpu, Format::Bc7), words);
    }
    // The caller's commands are still valid.
    queue.submit([commands.finish()]);
}

pub fn the_best_form_gets_by_without_a_refused_transcoder() {
    // A transcoder binds two storage buffers, and a decoder one. wgpu 31 raises this limit to that of any stage, so the
    // others start from WebGL2's, which are none.
    let limits = wgpu::Limits {
        max_storage_buffers_per_shader_stage: 1,
        max_storage_textures_per_shader_stage: 1,
        max_storage_buffer_binding_size: 1 << 20,
        max_compute_invocations_per_workgroup: 64,
        max_compute_workgroup_size_x: 16,
        max_compute_workgroup_size_y: 4,
        max_compute_workgroup_size_z: 1,
        max_compute_workgroups_per_dimension: 64,
        ..wgpu::Limits::downlevel_webgl2_defaults()
    };
    let gpu = device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, limits);
    let (on_gpu, mut decoder) =
        (GpuTexture::upload(&gpu.0, &bricks()).unwrap(), GpuDecoder::new(&gpu.0).unwrap());
    assert_refused(decoder.begin_transcode(&on_gpu, Format::Bc7), "cannot make the compute pipeline");
    let best = decoder.begin_best(&on_gpu).unwrap().submit(&gpu.1).unwrap();
    assert_eq!(best.format(), Rgba8UnormSrgb);
    assert_shows(&gpu, &best, &bricks(), 0);
}

pub fn a_refused_texture_or_buffer_is_an_error() {
    let limits = wgpu::Limits { max_texture_dimension_2d: 64, max_buffer_size: 12_000, ..Default::default() };
    let (device, queue) = &device::open(Default::default(), limits);
    let mut decoder = GpuDecoder::new(device).unwrap();
    let large = GpuTexture::upload(device, &bricks()).unwrap();
    assert_refused(decoder.read_back(queue, &large, 0, 0), "cannot make a texture to decode into");
    assert_refused(decoder.read_back_transcoded(queue, &large, Format::Bc7), "cannot make a working buffer");
    let small = GpuTexture::upload(device, &compress(&crop("brick", 64, 64), &options(Format::Cd))).unwrap();
    assert_refused(decoder.begin_decode(&small), "cannot make a working buffer");
    let destroyed = device::target(device, 4, Rgba8Unorm, wgpu::TextureUsages::COPY_DST);
    destroyed.destroy();
    assert_refused(read_texture(device, queue, &destroyed), "destroyed");
}

pub fn a_cube_reads_back_rightly_or_not_at_all() {
    let faces = vec![crop("brick", 8, 8); 6];
    let encoder = Encoder::with_shape(faces, Shape::Cube, &options(Format::Rgba8)).unwrap();
    let cube = upload_native(&PLAIN.0, &PLAIN.1, &encoder.encode(&Progress::new()).unwrap()).unwrap();
    let first_face = read_texture(&PLAIN.0, &PLAIN.1, &cube);
    if device::is_gl(&PLAIN) {
        assert_refused(first_face, "cannot read a cube map back");
    } else {
        assert!(first_face.unwrap() == crop("brick", 8, 8));
    }
}
