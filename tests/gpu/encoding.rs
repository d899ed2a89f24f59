//! Encoding ordinary textures on the device.

use crate::api::*;
use crate::common::*;
use crate::device::{self, Gpu};
use std::sync::LazyLock;
use wgpu::TextureFormat::{self, Bgra8UnormSrgb, Depth32Float, R8Uint, Rgba8Unorm, Rgba16Float};
use wgpu::TextureUsages as Usages;

static WITH_BC: LazyLock<Gpu> =
    LazyLock::new(|| device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, Default::default()));

fn blank(
    gpu: &Gpu,
    format: TextureFormat,
    [width, height, depth_or_array_layers]: [u32; 3],
    usage: Usages,
) -> wgpu::Texture {
    let size = wgpu::Extent3d { width, height, depth_or_array_layers };
    gpu.0.create_texture(&wgpu::TextureDescriptor { size, format, usage, ..crate::TEXTURE })
}

fn filled(gpu: &Gpu, format: TextureFormat, [width, height]: [u32; 2], bytes: &[u8]) -> wgpu::Texture {
    let texture = blank(gpu, format, [width, height, 1], Usages::TEXTURE_BINDING | Usages::COPY_DST);
    let layout = wgpu::TexelCopyBufferLayout {
        bytes_per_row: Some(bytes.len() as u32 / height),
        ..Default::default()
    };
    gpu.1.write_texture(texture.as_image_copy(), bytes, layout, texture.size());
    texture
}

fn encoded(gpu: &Gpu, source: &wgpu::Texture, encoding: GpuEncoding) -> Result<wgpu::Texture> {
    let mut commands = gpu.0.create_command_encoder(&Default::default());
    let result = GpuEncoder::new(&gpu.0)?.encode(&mut commands, source, encoding);
    gpu.1.submit([commands.finish()]);
    result
}

/// Draws the top left of one level as the device decodes it, through an expression of its `color`.
fn shown(
    gpu: &Gpu,
    texture: &wgpu::Texture,
    level: u32,
    side: u32,
    format: TextureFormat,
    expression: &str,
) -> Image {
    let body = format!("let color = textureLoad(t, vec2u(p), {level}); return {expression};");
    let pipeline = device::pipeline(&gpu.0, "@group(0) @binding(0) var t: texture_2d<f32>;", &body, format);
    device::draw(
        gpu,
        &pipeline,
        &[device::view_entry(&texture.create_view(&Default::default()))],
        side,
        format,
    )
}

pub fn a_render_target_gets_the_blocks_of_the_transcoder() {
    let (gpu, foliage) = (&*WITH_BC, crop("foliage", 128, 128));
    let bgra: Vec<u8> = foliage.pixels().iter().flat_map(|&[r, g, b, a]| [b, g, r, a]).collect();
    let as_bgra = filled(gpu, Bgra8UnormSrgb, [128; 2], &bgra);
    let as_linear = filled(gpu, Rgba8Unorm, [128; 2], foliage.as_bytes());
    for (source, format) in [(&as_bgra, Format::Bc7), (&as_linear, Format::Bc4), (&as_linear, Format::Bc5)] {
        let alpha = if format == Format::Bc7 { Alpha::Data } else { Alpha::Ignore };
        let twin = compress(&foliage, &options(Format::Rgba8).alpha(alpha)).transcode(format).unwrap();
        let [ours, expected] =
            [encoded(gpu, source, GpuEncoding::new(format).unwrap()), upload_native(&gpu.0, &gpu.1, &twin)]
                .map(Result::unwrap);
        assert_eq!(ours.format(), expected.format());
        let [ours, expected] =
            [ours, expected].map(|texture| shown(gpu, &texture, 0, 128, Rgba8Unorm, "color"));
        assert!(ours == expected, "{format}");
    }
}

pub fn bc1_is_nearly_as_good_as_the_transcoders() {
    let gpu = &*WITH_BC;
    let flat_blocks =
        image(128, 128, |x, y| [(x / 4 * 8 + 3) as u8, (y / 4 * 8 + 1) as u8, (x / 4 + y / 4) as u8, 255]);
    let red_and_green =
        image(128, 128, |x, y| if (x + y) % 2 == 0 { [255, 0, 0, 255] } else { [0, 255, 0, 255] });
    let black_and_white = image(128, 128, |x, _| if x < 66 { [0, 0, 0, 255] } else { [255; 4] });
    for (name, picture, allowance) in [
        ("bricks", crop("brick", 128, 128), 0.8),
        ("flat blocks", flat_blocks, 3.0),
        ("red and green", red_and_green, 0.0),
        ("black and white", black_and_white, 0.0),
    ] {
        let source = filled(gpu, Rgba8Unorm, [128; 2], picture.as_bytes());
        let result = encoded(gpu, &source, GpuEncoding::new(Format::Bc1).unwrap()).unwrap();
        let drawn = shown(gpu, &result, 0, 128, Rgba8Unorm, "color");
        let twin = compress(&picture, &options(Format::Rgba8)).transcode(Format::Bc1).unwrap();
        let [ours, of_twin] =
            [&drawn, &twin.decode(0, 0).unwrap()].map(|image| psnr(&picture, image).unwrap());
        assert!(ours >= of_twin - allowance, "{name}: {ours} against {of_twin}");
        assert!(drawn.pixels().iter().all(|pixel| pixel[3] == 255), "{name} is not opaque");
    }
}

pub fn mips_are_means_in_linear_light() {
    let (gpu, brick) = (&*WITH_BC, crop("brick", 88, 88));
    let source = filled(gpu, TextureFormat::Rgba8UnormSrgb, [88; 2], brick.as_bytes());
    let result = encoded(gpu, &source, GpuEncoding::new(Format::Bc7).unwrap().mipmaps(true));
    if device::is_gl(gpu) {
        return assert!(result.unwrap_err().to_string().contains("on OpenGL"));
    }
    let (result, on_cpu) = (result.unwrap(), compress(&brick, &options(Format::Rgba8).mipmaps(true)));
    assert_eq!(result.mip_level_count(), 7);
    // From level 4 on, the level above has odd sides.
    let twin = on_cpu.transcode(Format::Bc7).unwrap();
    for level in 1..7 {
        let (exact, drawn) = (
            on_cpu.decode(level, 0).unwrap(),
            shown(gpu, &result, level, 88 >> level, source.format(), "color"),
        );
        let [ours, of_twin] =
            [drawn, twin.decode(level, 0).unwrap()].map(|image| psnr(&exact, &image).unwrap());
        assert!(ours > of_twin.min(47.0) - 1.5, "level {level}: {ours} against {of_twin}");
    }
}

pub fn half_floats_become_bc6h() {
    let gpu = &*WITH_BC;
    let light = |x: u32, y: u32| match (x / 16, y / 16) {
        (0, 0) => [f32::NAN, -1.0, f32::INFINITY, 1.0],
        (1, 0) => [0.3, 7.0, 0.0, 1.0],
        // The steeper the ramp, the coarser the mode that it needs.
        (_, row) => [1.0, 0.6, 0.2, 1.0]
            .map(|tint| tint * (((x + y) % 8) as f32 * 0.002 * 9_f32.powi(row as i32)).exp2()),
    };
    let scene = HdrImage::from_fn(64, 64, light).unwrap();
    let bytes: Vec<u8> = scene.halves().as_flattened().iter().flat_map(|half| half.to_le_bytes()).collect();
    let result =
        encoded(gpu, &filled(gpu, Rgba16Float, [64; 2], &bytes), GpuEncoding::new(Format::Bc6h).unwrap())
            .unwrap();
    assert_eq!(result.format(), TextureFormat::Bc6hRgbUfloat);
    // A step of the picture is an eighth of a stop, from 1/65536 up.
    let stops = shown(gpu, &result, 0, 64, Rgba8Unorm, "vec4f(log2(color.rgb + 1e-9) / 32.0 + 0.5, 1.0)");
    let expected = image(64, 64, |x, y| {
        let [r, g, b, _] =
            light(x, y).map(|value| ((value.max(1e-9).log2() / 32.0 + 0.5) * 255.0).round() as u8);
        [r, g, b, 255]
    });
    assert!(largest_difference(&stops, &expected) <= 3 && psnr(&expected, &stops).unwrap() > 50.0);
}

pub fn arrays_and_depth_are_encoded_and_other_textures_are_refused() {
    let gpu = &*WITH_BC;
    let bc4 = GpuEncoding::new(Format::Bc4).unwrap();
    let array = encoded(gpu, &blank(gpu, Rgba8Unorm, [128, 4, 3], Usages::TEXTURE_BINDING), bc4).unwrap();
    assert_eq!(array.depth_or_array_layers(), 3);
    if !device::is_gl(gpu) {
        encoded(
            gpu,
            &blank(gpu, Depth32Float, [8, 8, 1], Usages::TEXTURE_BINDING | Usages::RENDER_ATTACHMENT),
            bc4,
        )
        .unwrap();
    }
    for (source, cause) in [
        (blank(gpu, R8Uint, [128, 4, 1], Usages::TEXTURE_BINDING), "loads as floats"),
        (blank(gpu, Rgba8Unorm, [128, 4, 1], Usages::COPY_DST), "TEXTURE_BINDING"),
        (blank(gpu, Rgba8Unorm, [128, 6, 1], Usages::TEXTURE_BINDING), "multiples of 4"),
    ] {
        assert!(encoded(gpu, &source, bc4).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

pub fn a_device_with_astc_draws_what_it_has_encoded() {
    let gpu = &device::open_on(
        &device::adapter_with_astc().unwrap(),
        wgpu::Features::TEXTURE_COMPRESSION_ASTC,
        Default::default(),
    );
    let foliage = crop("foliage", 64, 64);
    let result = encoded(
        gpu,
        &filled(gpu, Rgba8Unorm, [64; 2], foliage.as_bytes()),
        GpuEncoding::new(Format::Astc).unwrap(),
    );
    let twin = compress(&foliage, &options(Format::Rgba8).alpha(Alpha::Data).color_space(ColorSpace::Linear))
        .transcode(Format::Astc);
    assert!(
        largest_difference(
            &shown(gpu, &result.unwrap(), 0, 64, Rgba8Unorm, "color"),
            &twin.unwrap().decode(0, 0).unwrap()
        ) <= 1
    );
}
