//! Each way from a compressed texture to an ordinary one, judged by what the device then draws.

use crate::api::*;
use crate::common::*;
use crate::device::{self, Gpu, PLAIN};
use crate::shown::{assert_shows, shown};
use wgpu::TextureFormat::{Bc7RgbaUnormSrgb, Rgba8Unorm, Rgba8UnormSrgb};

fn with_bc() -> (Gpu, GpuDecoder) {
    let gpu = device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, Default::default());
    let decoder = GpuDecoder::new(&gpu.0).unwrap();
    (gpu, decoder)
}

fn submitted(
    gpu: &Gpu,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<wgpu::Texture>,
) -> Result<wgpu::Texture> {
    let mut commands = gpu.0.create_command_encoder(&Default::default());
    let texture = record(&mut commands);
    gpu.1.submit([commands.finish()]);
    texture
}

pub fn every_level_draws_rightly_at_any_width() {
    let (gpu, mut decoder) = with_bc();
    // With each size, the targets that OpenGL can be given: those whose every row of blocks is a multiple of 256 bytes.
    let cases: [(u32, u32, u32, &[Format]); 4] = [
        (200, 200, 1, &[]),
        (256, 20, 9, &[]),
        (128, 20, 2, &[Format::Bc7]),
        (256, 8, 2, &[Format::Bc7, Format::Bc1]),
    ];
    for (width, height, levels, targets_on_gl) in cases {
        let texture = compress(&crop("brick", width, height), &options(Format::Cd).mip_levels(levels));
        let on_gpu = GpuTexture::upload(&gpu.0, &texture).unwrap();
        let is_possible = |target| !device::is_gl(&gpu) || targets_on_gl.contains(&target);
        // Vendors round BC1 differently, by the tolerance that docs/formats.md states.
        for (target, tolerance) in [(Format::Bc7, 0), (Format::Bc1, 2)] {
            let native = submitted(&gpu, |commands| decoder.transcode(commands, &on_gpu, target));
            if is_possible(target) {
                assert_shows(&gpu, &native.unwrap(), &texture.transcode(target).unwrap(), tolerance);
            } else {
                let error = native.unwrap_err();
                assert!(
                    error.kind() == ErrorKind::Device && error.to_string().contains("use decode_best"),
                    "{error}"
                );
            }
        }
        let best = submitted(&gpu, |commands| decoder.decode_best(commands, &on_gpu)).unwrap();
        let (format, expected) = match is_possible(Format::Bc7) {
            true => (Bc7RgbaUnormSrgb, texture.transcode(Format::Bc7).unwrap()),
            false => (Rgba8UnormSrgb, texture.clone()),
        };
        assert_eq!(best.format(), format);
        assert_shows(&gpu, &best, &expected, 0);

        // The way out that the error names works at every width.
        let blocks = texture.transcode(Format::Bc7).unwrap();
        assert_shows(&gpu, &upload_native(&gpu.0, &gpu.1, &blocks).unwrap(), &blocks, 0);
    }
}

pub fn each_shape_binds_as_what_it_is() {
    let (gpu, mut decoder) = with_bc();
    let mut random = Random(3);
    // From its size alone, OpenGL would take the first for a 2D texture and the third for a cube.
    for (shape, layers) in
        [(Shape::Array, 1), (Shape::Array, 2), (Shape::Array, 6), (Shape::Cube, 6), (Shape::Cube, 12)]
    {
        let images: Vec<_> = (0..layers).map(|_| image(128, 128, |_, _| random.rgb())).collect();
        let options = options(Format::Bc7).quality(Quality::Fast).mip_levels(2);
        let texture = Encoder::with_shape(images, shape, &options).unwrap().encode(&Progress::new()).unwrap();
        let on_gpu = GpuTexture::upload(&gpu.0, &texture).unwrap();
        for made in [
            submitted(&gpu, |commands| decoder.decode(commands, &on_gpu)),
            submitted(&gpu, |commands| decoder.transcode(commands, &on_gpu, Format::Bc7)),
            upload_native(&gpu.0, &gpu.1, &texture),
        ] {
            let made = made.unwrap();
            assert_shows(&gpu, &made, &texture, 0);
            if shape == Shape::Array {
                let beyond = shown(&gpu, &made, shape, (1, layers));
                assert!(
                    beyond == texture.decode(1, layers - 1).unwrap(),
                    "a layer beyond the last is the last"
                );
            }
        }
    }
}

pub fn a_conversion_spreads_over_submissions() {
    let (gpu, mut decoder) = with_bc();
    let layers = [crop("brick", 128, 72), crop("flowers", 128, 72)];
    let texture =
        Encoder::array(layers, &options(Format::Cd).mip_levels(2)).unwrap().encode(&Progress::new()).unwrap();
    let on_gpu = GpuTexture::upload(&gpu.0, &texture).unwrap();
    // The least step is 16 rows, of which each layer has five in level 0 and three in level 1. The budget of 32 rows of
    // level 0 is overrun only to finish such a step.
    for (texels, submissions) in [(0, 16), (128 * 32, 6), (u64::MAX, 1)] {
        for (conversion, expected) in [
            (decoder.begin_decode(&on_gpu), texture.clone()),
            (decoder.begin_best(&on_gpu), texture.transcode(Format::Bc7).unwrap()),
        ] {
            let mut conversion = conversion.unwrap();
            for _ in 0..submissions {
                assert!(!conversion.is_done());
                let mut commands = gpu.0.create_command_encoder(&Default::default());
                conversion.record(&mut commands, texels).unwrap();
                gpu.1.submit([commands.finish()]);
            }
            assert!(conversion.is_done(), "{texels} texels at a time");
            assert_shows(&gpu, conversion.texture(), &expected, 0);
        }
    }
}

pub fn a_level_of_several_bands_is_whole() {
    let (gpu, mut decoder) = with_bc();
    let options = options(Format::Bc7).quality(Quality::Fast).color_space(ColorSpace::Linear);
    let texture = compress(&crop("brick", 2112, 2112), &options);
    let on_gpu = GpuTexture::upload(&gpu.0, &texture).unwrap();
    for conversion in [decoder.begin_decode(&on_gpu), decoder.begin_transcode(&on_gpu, Format::Bc7)] {
        assert_shows(&gpu, &conversion.unwrap().submit(&gpu.1).unwrap(), &texture, 0);
    }

    let (on_gpu, mut decoder) =
        (GpuTexture::upload(&PLAIN.0, &texture).unwrap(), GpuDecoder::new(&PLAIN.0).unwrap());
    let target = device::target(&PLAIN.0, 2112, Rgba8Unorm, wgpu::TextureUsages::STORAGE_BINDING);
    let mut commands = PLAIN.0.create_command_encoder(&Default::default());
    decoder.decode_level_into(&mut commands, &on_gpu, (0, 0), &target, (0, 0)).unwrap();
    assert!(device::read(&PLAIN, commands, &target) == texture.decode(0, 0).unwrap());
}

pub fn a_level_decodes_into_any_level_and_layer_of_the_callers_texture() {
    let texture = compress(&crop("brick", 20, 12), &options(Format::Cd).color_space(ColorSpace::Linear));
    let (on_gpu, mut decoder) =
        (GpuTexture::upload(&PLAIN.0, &texture).unwrap(), GpuDecoder::new(&PLAIN.0).unwrap());
    let target = PLAIN.0.create_texture(&wgpu::TextureDescriptor {
        size: wgpu::Extent3d { width: 40, height: 24, depth_or_array_layers: 3 },
        mip_level_count: 2,
        usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::TEXTURE_BINDING,
        ..crate::TEXTURE
    });
    let mut commands = PLAIN.0.create_command_encoder(&Default::default());
    let recorded = decoder.decode_level_into(&mut commands, &on_gpu, (0, 0), &target, (1, 2));
    if crate::WGPU_VERSION > 30 && device::is_gl(&PLAIN) {
        // There an array can be bound only whole.
        return assert!(recorded.unwrap_err().to_string().contains("texture_binding_view_dimension"));
    }
    recorded.unwrap();
    PLAIN.1.submit([commands.finish()]);
    assert!(shown(&PLAIN, &target, Shape::Array, (1, 2)) == texture.decode(0, 0).unwrap());
    assert!(shown(&PLAIN, &target, Shape::Array, (1, 0)) == image(20, 12, |_, _| [0; 4]));
}
