//! Each scene is drawn once through our WGSL, and once by the device's sampler from the decoded levels.

use crate::api::*;
use crate::common::*;
use crate::device::{self, PLAIN, SIDE};
use crate::shown::view_of;
use rayon::prelude::*;
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb};

/// `setup` defines what the two calls use.
struct Scene<'a> {
    setup: &'a str,
    ours: &'a str,
    theirs: &'a str,
}

fn both(texture: &Texture, filter: Filter, wrap: Wrap, scene: &Scene) -> [Image; 2] {
    let (device, queue) = &*PLAIN;
    let format = if texture.color_space() == ColorSpace::Srgb { Rgba8UnormSrgb } else { Rgba8Unorm };
    let on_gpu = GpuTexture::upload(device, texture).unwrap();
    let wgsl = on_gpu.sampler_wgsl_with("t", 0, 0, SamplerOptions::new().filter(filter).wrap(wrap)).unwrap();
    let pipeline =
        device::pipeline(device, &wgsl, &format!("{} return {};", scene.setup, scene.ours), format);
    let ours = device::draw(&PLAIN, &pipeline, &[on_gpu.binding(0)], SIDE, format);

    let mut commands = device.create_command_encoder(&Default::default());
    let view =
        view_of(&GpuDecoder::new(device).unwrap().decode(&mut commands, &on_gpu).unwrap(), texture.shape());
    queue.submit([commands.finish()]);
    let address = match wrap {
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        _ => wgpu::AddressMode::ClampToEdge,
    };
    let within = if filter == Filter::Nearest { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
    let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u: address,
        address_mode_v: address,
        mag_filter: within,
        min_filter: within,
        mipmap_filter: if matches!(filter, Filter::Nearest | Filter::Bilinear) {
            wgpu::MipmapFilterMode::Nearest
        } else {
            wgpu::MipmapFilterMode::Linear
        },
        anisotropy_clamp: if filter == Filter::Anisotropic { 16 } else { 1 },
        ..Default::default()
    });
    let kind = if texture.shape() == Shape::Array { "texture_2d_array" } else { "texture_2d" };
    let declarations =
        &format!("@group(0) @binding(0) var image: {kind}<f32>; @group(0) @binding(1) var how: sampler;");
    let pipeline =
        device::pipeline(device, declarations, &format!("{} return {};", scene.setup, scene.theirs), format);
    let entries = [
        device::view_entry(&view),
        wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&sampler) },
    ];
    [ours, device::draw(&PLAIN, &pipeline, &entries, SIDE, format)]
}

pub fn explicit_levels_agree_with_the_devices_sampler() {
    // Across several seams and negative coordinates, with a level for each band of rows and a layer for each half.
    let scene = Scene {
        setup: "let uv = (p * vec2f(0.0537, 0.0511) + p.yx * 0.0031) - vec2f(1.2713, 1.6109);
                let level = floor(p.y / 8.0) * 0.8 - 0.4; let layer = u32(p.x >= 32.0);",
        ours: "t_sample_level_layer(uv, layer, level)",
        theirs: "textureSampleLevel(image, how, uv, layer, level)",
    };
    let plain = |name: &str| !name.contains('-');
    // Most of the time is the driver's compiler.
    variants().into_par_iter().enumerate().for_each(|(number, (name, options, asset))| {
        let options = if number % 2 == 0 { options } else { options.color_space(ColorSpace::Linear) };
        let encoder = Encoder::array([crop(asset, 37, 22), crop("flowers", 37, 22)], &options.mipmaps(true));
        let texture = encoder.unwrap().encode(&Progress::new()).unwrap();
        for (&filter, &wrap) in
            Filter::ALL[..3].iter().flat_map(|filter| Wrap::ALL.iter().map(move |wrap| (filter, wrap)))
        {
            // Only the fetches are a format's own. Two formats take all the filtering, which is shared.
            let is_bilinear = filter == Filter::Bilinear && (plain(name) || wrap == Wrap::Repeat);
            if is_bilinear
                || (filter, wrap) == (Filter::Nearest, Wrap::Repeat)
                || matches!(name, "cd" | "rgba8")
            {
                let [ours, theirs] = both(&texture, filter, wrap, &scene);
                let difference = largest_difference(&ours, &theirs);
                assert!(
                    difference <= if filter == Filter::Nearest { 0 } else { 2 },
                    "{name} {filter} {wrap}: {difference}"
                );
            }
        }
    });
}

pub fn avq_filters_across_cells_and_seams_at_every_size() {
    let scene = Scene {
        setup: "let uv = p * 0.0313 - 0.51;",
        ours: "t_sample_level(uv, 0.0)",
        theirs: "textureSampleLevel(image, how, uv, 0.0)",
    };
    let mut random = Random(8);
    for (width, height) in [(1, 17), (9, 2), (13, 16), (17, 5), (8, 9), (10, 12)] {
        let texture = Texture::from_bytes(&avq::random_file(&mut random, width, height, false)).unwrap();
        let [ours, theirs] = both(&texture, Filter::Bilinear, Wrap::Repeat, &scene);
        assert!(largest_difference(&ours, &theirs) <= 2, "{width}x{height}");
    }
}

pub fn mean_difference(a: &Image, b: &Image) -> f64 {
    let pairs = a.pixels().iter().zip(b.pixels());
    pairs.flat_map(|(a, b)| (0..3).map(|c| f64::from(a[c].abs_diff(b[c])))).sum::<f64>()
        / f64::from(3 * SIDE * SIDE)
}

pub fn derivatives_and_anisotropy_agree_with_the_devices_sampler() {
    let texture = compress(&asset("brick"), &options(Format::Nvq).mipmaps(true).wrap(Wrap::Repeat));
    let floor =
        "let depth = 60.0 / (p.y + 12.0); let uv = vec2f((p.x - 32.0) * depth * 0.003, depth * 0.7) + 5.0;";
    let implicit = Scene { setup: floor, ours: "t_sample(uv)", theirs: "textureSample(image, how, uv)" };
    let explicit = Scene {
        setup: floor,
        ours: "t_sample_grad(uv, dpdx(uv) * 2.0, dpdy(uv) * 2.0)",
        theirs: "textureSampleGrad(image, how, uv, dpdx(uv) * 2.0, dpdy(uv) * 2.0)",
    };
    // The tolerances that docs/wgpu.md states. Devices are free to approximate both the level and the footprint.
    for (filter, scene, tolerance) in [
        (Filter::Trilinear, &implicit, 1.5),
        (Filter::Trilinear, &explicit, 1.5),
        (Filter::Anisotropic, &implicit, 4.0),
    ] {
        let [ours, theirs] = both(&texture, filter, Wrap::Repeat, scene);
        assert!(
            mean_difference(&ours, &theirs) <= tolerance,
            "{filter}: {}",
            mean_difference(&ours, &theirs)
        );
    }
    // Against the truth, 256 samples of level 0 for each pixel, anisotropy must do better than trilinear.
    let supersampled = "var sum = vec4f(); for (var i = 0u; i < 256u; i++) {
        let q = floor(p) + (vec2f(vec2u(i % 16u, i / 16u)) + 0.5) / 16.0; let depth = 60.0 / (q.y + 12.0);
        sum += t_sample_level(vec2f((q.x - 32.0) * depth * 0.003, depth * 0.7) + 5.0, 0.0); }";
    let on_gpu = GpuTexture::upload(&PLAIN.0, &texture).unwrap();
    let wgsl = on_gpu.sampler_wgsl_with("t", 0, 0, SamplerOptions::new().filter(Filter::Bilinear)).unwrap();
    let pipeline =
        device::pipeline(&PLAIN.0, &wgsl, &format!("{supersampled} return sum / 256.0;"), Rgba8UnormSrgb);
    let truth = device::draw(&PLAIN, &pipeline, &[on_gpu.binding(0)], SIDE, Rgba8UnormSrgb);
    let [trilinear, anisotropic] = [Filter::Trilinear, Filter::Anisotropic]
        .map(|filter| mean_difference(&truth, &both(&texture, filter, Wrap::Repeat, &implicit)[0]));
    assert!(anisotropic < 0.5 * trilinear, "{anisotropic} against {trilinear}");
}

pub fn one_pipeline_serves_textures_of_any_size_and_two_formats() {
    let make =
        |format, side| compress(&crop("brick", side, side), &options(format).color_space(ColorSpace::Linear));
    let upload = |texture: &Texture| GpuTexture::upload(&PLAIN.0, texture).unwrap();
    let misnamed = upload(&make(Format::Cd, 8)).try_sampler_wgsl("two words", 0, 0);
    assert_eq!(misnamed.unwrap_err().kind(), ErrorKind::InvalidArgument);
    let wgsl = upload(&make(Format::Nvq, 8)).try_sampler_wgsl("left", 0, 0).unwrap()
        + &upload(&make(Format::Cd, 8)).sampler_wgsl("right", 0, 1);
    let body = "return select(right_load(vec2u(p) % right_dimensions(0u), 0u), left_load(vec2u(p), 0u), p.x < 32.0);";
    let pipeline = device::pipeline(&PLAIN.0, &wgsl, body, Rgba8Unorm);
    for side in [19, 100] {
        let textures = [make(Format::Nvq, side), make(Format::Cd, side)];
        let ([left, right], [on_left, on_right]) =
            (textures.each_ref().map(|t| t.decode(0, 0).unwrap()), textures.each_ref().map(upload));
        // A load beyond the edge is clamped.
        let expected = image(SIDE, SIDE, |x, y| {
            if x < 32 {
                pixel(&left, x.min(side - 1), y.min(side - 1))
            } else {
                pixel(&right, x % side, y % side)
            }
        });
        assert!(
            device::draw(&PLAIN, &pipeline, &[on_left.binding(0), on_right.binding(1)], SIDE, Rgba8Unorm)
                == expected
        );
        let entries = [on_left.layout_entry(0), on_right.layout_entry(1)];
        let layout = &PLAIN
            .0
            .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
        let _accepted = PLAIN.0.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &[on_left.binding(0), on_right.binding(1)],
        });
    }
}
