//! The real-time encoders on a device, against their CPU twins.

use crate::api::*;
use crate::cli::Sandbox;
use crate::common::*;
use crate::device::{self, PLAIN};
use crate::shown::shown;
use wgpu::TextureFormat::{Bc4RUnorm, Bc7RgbaUnormSrgb, Rgba8Unorm, Rgba8UnormSrgb};

const TARGETS: [Format; 5] = [Format::Bc7, Format::Astc, Format::Bc1, Format::Bc4, Format::Bc5];

fn assert_twins(decoder: &mut GpuDecoder, texture: &Texture, target: Format) {
    let on_gpu = GpuTexture::upload(&PLAIN.0, texture).unwrap();
    let transcoded = decoder.read_back_transcoded(&PLAIN.1, &on_gpu, target).unwrap();
    assert!(transcoded == texture.transcode(target).unwrap(), "{texture:?} to {target}");
}

pub fn every_kind_of_block_transcodes_as_its_twin() {
    let mut decoder = GpuDecoder::new(&PLAIN.0).unwrap();
    for target in TARGETS {
        let source = image(512, 256, |x, y| {
            awkward_block(target.alpha_support() == AlphaSupport::Full, (y / 4 * 128 + x / 4).into())
                [(y % 4 * 4 + x % 4) as usize]
        });
        assert_twins(
            &mut decoder,
            &compress(&source, &options(Format::Rgba8).alpha(Alpha::Data).mipmaps(true)),
            target,
        );
    }
}

pub fn our_formats_transcode_as_their_twins_at_odd_sizes() {
    let mut decoder = GpuDecoder::new(&PLAIN.0).unwrap();
    let pairs = [
        (Format::Avq, "foliage", Format::Bc7),
        (Format::Nvq, "brick", Format::Bc1),
        (Format::Cd, "brick", Format::Bc5),
        (Format::Cd8, "foliage", Format::Astc),
        (Format::Vq, "brick", Format::Bc4),
        (Format::Bc3, "foliage", Format::Bc3),
    ];
    for (format, asset, target) in pairs {
        let layers = [crop(asset, 71, 22), crop("flowers", 71, 22)];
        let texture =
            Encoder::array(layers, &options(format).mipmaps(true)).unwrap().encode(&Progress::new()).unwrap();
        assert_twins(&mut decoder, &texture, target);
    }
    // Two bands.
    let tall = compress(&crop("brick", 8192, 2056), &options(Format::Cd).quality(Quality::Fast));
    assert_twins(&mut decoder, &tall, Format::Bc5);
}

pub fn the_best_form_is_native_blocks_or_else_plain_texels() {
    let gpu = device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, Default::default());
    let (mut with_bc, mut without) = (GpuDecoder::new(&gpu.0).unwrap(), GpuDecoder::new(&PLAIN.0).unwrap());
    let best = |gpu: &device::Gpu, decoder: &mut GpuDecoder, texture: &Texture| {
        let mut commands = gpu.0.create_command_encoder(&Default::default());
        let drawable =
            decoder.decode_best(&mut commands, &GpuTexture::upload(&gpu.0, texture).unwrap()).unwrap();
        gpu.1.submit([commands.finish()]);
        drawable
    };
    // A width that every back end can transcode.
    let texture = compress(&crop("brick", 128, 20), &options(Format::Cd));
    assert_eq!(best(&gpu, &mut with_bc, &texture).format(), Bc7RgbaUnormSrgb);
    let odd = compress(&crop("brick", 6, 8), &options(Format::Cd));
    assert_eq!(best(&PLAIN, &mut without, &texture).format(), Rgba8UnormSrgb);
    assert_eq!(best(&gpu, &mut with_bc, &odd).format(), Rgba8UnormSrgb);
    assert_eq!(
        best(&gpu, &mut with_bc, &compress(&crop("brick", 128, 8), &options(Format::Bc4))).format(),
        Bc4RUnorm
    );
    let exact = compress(&crop("brick", 128, 8), &options(Format::Rgba8).color_space(ColorSpace::Linear));
    assert_eq!(best(&gpu, &mut with_bc, &exact).format(), Rgba8Unorm);
    let mut commands = gpu.0.create_command_encoder(&Default::default());
    let error = with_bc
        .transcode(&mut commands, &GpuTexture::upload(&gpu.0, &odd).unwrap(), Format::Bc7)
        .unwrap_err();
    assert!(error.to_string().contains("multiples of 4, not 6x8"), "{error}");
}

pub fn the_command_writes_the_same_file_on_either_device() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png -f cd --mipmaps");
    assert!(!sandbox.ok("transcode brick.tnx -f bc5 --device gpu -o gpu.dds").contains("the CPU"));
    sandbox.ok("transcode brick.tnx -f bc5 --device cpu -o cpu.dds");
    assert!(sandbox.read("gpu.dds") == sandbox.read("cpu.dds"));
}

/// On OpenGL the GPU cannot make the small mips, so there the CPU must step in.
pub fn one_call_draws_any_format_at_any_size() {
    let gpu = device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, Default::default());
    let (mut uploader, padding) = (Uploader::new(&gpu.0, &gpu.1), DrawOptions::new().padding(true));
    for (entry, width) in [("cd", 24), ("cd", 21), ("bc7", 21), ("astc", 24), ("uastc", 21), ("etc1s", 24)] {
        let texture = compress(&crop("brick", width, 12), &format!("{entry}:mipmaps").parse().unwrap());
        let drawable = uploader.upload(&texture, padding).unwrap();
        assert_eq!(
            (drawable.texture.format(), drawable.uv_scale),
            (Bc7RgbaUnormSrgb, [width as f32 / 24.0, 1.0])
        );
        let expected = texture.for_device(DeviceFormats::new().bc(true), padding).unwrap().texture;
        let drawn = shown(&gpu, &drawable.texture, Shape::Single, (1, 0));
        assert!(largest_difference(&drawn, &expected.decode(1, 0).unwrap()) <= 1, "{entry} at {width}");
        let plain = Uploader::new(&PLAIN.0, &PLAIN.1).upload(&texture, padding).unwrap();
        assert_eq!((plain.texture.format(), plain.uv_scale), (Rgba8UnormSrgb, [1.0; 2]));
    }
}
