use crate::api::*;
use crate::common::*;
use crate::device::{self, PLAIN};
use crate::shown::shown;
use wgpu::TextureFormat::Rgba8Unorm;

fn assert_twins(decoder: &mut GpuDecoder, texture: &Texture, name: &str) {
    let on_gpu = GpuTexture::upload(&PLAIN.0, texture).unwrap();
    for (level, layer) in levels_and_layers(texture) {
        let decoded = decoder.read_back(&PLAIN.1, &on_gpu, level, layer).unwrap();
        assert!(decoded == texture.decode(level, layer).unwrap(), "{name}, level {level}, layer {layer}");
    }
}

pub fn every_variant_decodes_as_its_twin_at_odd_sizes() {
    let mut decoder = GpuDecoder::new(&PLAIN.0).unwrap();
    for (name, options, asset) in variants() {
        for (width, height) in [(1, 1), (131, 23), (6, 75)] {
            let encoder = Encoder::array(
                [crop(asset, width, height), crop("flowers", width, height)],
                &options.clone().mipmaps(true),
            );
            assert_twins(&mut decoder, &encoder.unwrap().encode(&Progress::new()).unwrap(), name);
        }
    }
    for entry in root().join("tests/frozen/v1").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if entry.extension().unwrap() == "tnx" {
            assert_twins(&mut decoder, &Texture::open(&entry).unwrap(), &entry.to_string_lossy());
        }
    }
}

pub fn random_payloads_decode_as_their_twins() {
    let (mut decoder, mut random) = (GpuDecoder::new(&PLAIN.0).unwrap(), Random(11));
    for round in 0..60 {
        let file = avq::random_file(&mut random, 1 + 3 * round, 70 - round, round % 2 == 1);
        assert_twins(&mut decoder, &Texture::from_bytes(&file).unwrap(), "avq");
    }
    for (name, options, asset) in variants().into_iter().filter(|(name, ..)| !name.starts_with("avq")) {
        let options = if name.starts_with("nvq") { options.codebook(256) } else { options };
        let texture = compress(&crop(asset, 93, 50), &options);
        let limit = if name.contains("wide") {
            1
        } else if name.starts_with("vq") {
            16
        } else {
            256
        };
        let mut file = scrambled(&texture, &mut random, limit).to_bytes(Container::Tnx).unwrap();
        // The codebook is random too, and for nvq all of the header but its fields' places.
        let shared = level_offset(&texture, 0) - 256;
        (0..shared)
            .filter(|at| !(40..48).contains(at))
            .for_each(|at| file[64 + 256 + at] = random.bits() as u8);
        if name.contains("wide") {
            file[64 + 256 + shared..]
                .chunks_mut(2)
                .for_each(|index| index.copy_from_slice(&((random.bits() % 257) as u16).to_le_bytes()));
        }
        reseal(&mut file);
        assert_twins(&mut decoder, &Texture::from_bytes(&file).unwrap(), name);
    }
    assert_twins(&mut decoder, &random_blocks(Format::Bc7, 512), "every BC7 mode and partition");
}

pub fn a_level_larger_than_one_piece_reads_back_whole() {
    let mut decoder = GpuDecoder::new(&PLAIN.0).unwrap();
    for (width, height) in [(MAX_SIZE, 5), (2050, 2051)] {
        assert_twins(
            &mut decoder,
            &compress(&crop("brick", width, height), &options(Format::Cd).quality(Quality::Fast)),
            "cd",
        );
    }
}

pub fn one_level_decodes_into_the_callers_texture() {
    let texture = compress(&asset("brick"), &options(Format::Vq).mipmaps(true));
    let (on_gpu, mut decoder) =
        (GpuTexture::upload(&PLAIN.0, &texture).unwrap(), GpuDecoder::new(&PLAIN.0).unwrap());
    let [target, unusable] = [wgpu::TextureUsages::STORAGE_BINDING, wgpu::TextureUsages::TEXTURE_BINDING]
        .map(|usage| device::target(&PLAIN.0, 64, Rgba8Unorm, usage));
    let mut commands = PLAIN.0.create_command_encoder(&Default::default());
    let mut decode = |level, target: &wgpu::Texture| {
        decoder.decode_level(&mut commands, &on_gpu, level, 0, &target.create_view(&Default::default()))
    };
    assert!(decode(1, &target).is_err() && decode(9, &target).is_err() && decode(2, &unusable).is_err());
    decode(2, &target).unwrap();
    assert!(device::read(&PLAIN, commands, &target) == texture.decode(2, 0).unwrap());
    let floats = device::target(&PLAIN.0, 4, wgpu::TextureFormat::R32Float, wgpu::TextureUsages::COPY_DST);
    assert_eq!(read_texture(&PLAIN.0, &PLAIN.1, &floats).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

pub fn random_bc_blocks_agree_with_the_devices_decoder() {
    let gpu = device::open(wgpu::Features::TEXTURE_COMPRESSION_BC, Default::default());
    let native = |texture: &Texture, level| {
        shown(&gpu, &upload_native(&gpu.0, &gpu.1, texture).unwrap(), Shape::Single, (level, 0))
    };
    // The tolerances that docs/formats.md states.
    for (format, tolerance) in
        [(Format::Bc1, 2), (Format::Bc3, 2), (Format::Bc4, 2), (Format::Bc5, 2), (Format::Bc7, 0)]
    {
        let texture = random_blocks(format, 512);
        let difference = largest_difference(&native(&texture, 0), &texture.decode(0, 0).unwrap());
        assert!(difference <= tolerance, "{format}: {difference}");
    }
    let mipped =
        compress(&crop("brick", 44, 20), &options(Format::Bc7).mipmaps(true).color_space(ColorSpace::Linear));
    assert!(native(&mipped, 2) == mipped.decode(2, 0).unwrap());
    let plain = compress(
        &crop("foliage", 23, 10),
        &options(Format::Rgba8).mipmaps(true).color_space(ColorSpace::Linear),
    );
    assert!(native(&plain, 1) == plain.decode(1, 0).unwrap(), "rgba8 has any size");
    let odd = upload_native(&gpu.0, &gpu.1, &compress(&crop("brick", 6, 8), &options(Format::Bc1)))
        .unwrap_err()
        .to_string();
    assert!(odd.contains("multiples of 4") && odd.contains("`resize = mult4`"), "{odd}");
}

pub fn a_level_of_the_callers_texture_is_checked() {
    let texture = compress(&crop("brick", 32, 32), &options(Format::Vq).mipmaps(true));
    let (on_gpu, mut decoder) =
        (GpuTexture::upload(&PLAIN.0, &texture).unwrap(), GpuDecoder::new(&PLAIN.0).unwrap());
    assert_eq!(
        (on_gpu.format(), on_gpu.width(), on_gpu.levels(), on_gpu.alpha_mode()),
        (Format::Vq, 32, 6, AlphaMode::Opaque)
    );
    let target = PLAIN.0.create_texture(&wgpu::TextureDescriptor {
        size: wgpu::Extent3d { width: 16, height: 16, depth_or_array_layers: 1 },
        mip_level_count: 3,
        format: Rgba8Unorm,
        usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_SRC,
        ..crate::TEXTURE
    });
    let mut commands = PLAIN.0.create_command_encoder(&Default::default());
    let mut decode = |level, to| {
        decoder
            .decode_level_into(&mut commands, &on_gpu, (level, 0), &target, to)
            .map_err(|error| error.to_string())
    };
    assert_eq!(decode(1, (1, 0)), Err("the target is smaller than level 1, which is 16x16".into()));
    assert_eq!(decode(5, (3, 0)), Err("the target has no level 3 of layer 0".into()));
    assert_eq!([decode(1, (0, 0)), decode(2, (1, 0))], [Ok(()), Ok(())]);
    let of_all_levels = target.create_view(&Default::default());
    assert!(decoder.decode_level(&mut commands, &on_gpu, 1, 0, &of_all_levels).is_err());
    assert!(device::read(&PLAIN, commands, &target) == texture.decode(1, 0).unwrap());
}

pub fn the_async_forms_read_the_same() {
    fn on_any_thread<T>(future: impl Future<Output = Result<T>> + Send) -> T {
        pollster::block_on(future).unwrap()
    }
    let (texture, (device, queue)) = (compress(&crop("brick", 30, 20), &options(Format::Vq)), &*PLAIN);
    let (on_gpu, mut decoder) =
        (GpuTexture::upload(device, &texture).unwrap(), GpuDecoder::new(device).unwrap());
    assert!(on_any_thread(decoder.read_back_async(queue, &on_gpu, 0, 0)) == texture.decode(0, 0).unwrap());
    assert!(
        on_any_thread(decoder.read_back_transcoded_async(queue, &on_gpu, Format::Bc4))
            == texture.transcode(Format::Bc4).unwrap()
    );
    let plain =
        upload_native(device, queue, &compress(&crop("brick", 9, 7), &options(Format::Rgba8))).unwrap();
    assert!(on_any_thread(read_texture_async(device, queue, &plain)) == crop("brick", 9, 7));
}

pub fn a_device_without_astc_gets_the_cpus_decode() {
    let ((device, queue), astc) = (&*PLAIN, options(Format::Astc).block(BlockSize::B6x5).mipmaps(true));
    let texture = compress(&crop("foliage", 24, 20), &astc);
    let native = upload_native(device, queue, &texture).unwrap();
    assert_eq!((native.format(), native.mip_level_count()), (wgpu::TextureFormat::Rgba8UnormSrgb, 5));
    assert!(read_texture(device, queue, &native).unwrap() == texture.decode(0, 0).unwrap());
    let error =
        upload_native(device, queue, &compress(&crop("brick", 25, 20), &astc)).unwrap_err().to_string();
    assert!(
        error.contains("6x5 blocks") && error.contains("`resize = blocks`, which gives 30x20"),
        "{error}"
    );
    assert!(GpuTexture::upload(device, &texture).unwrap_err().to_string().contains("upload_native"));
    for &block in BlockSize::ALL {
        let speck = compress(&crop("brick", 1, 1), &options(Format::Astc).block(block));
        let error = upload_native(device, queue, &speck).unwrap_err().to_string();
        assert!(error.contains(&format!("its {block} blocks")), "{error}");
    }
}
