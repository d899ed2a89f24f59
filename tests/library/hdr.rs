//! What is done to an image of high dynamic range before a format sees it, its textures' files, and mPSNR.

use crate::common::hdr::{self, light, scene};
use crate::common::{Random, asset, image, options, pixel};
use texnodal::*;

fn exact() -> EncodeOptions {
    options(Format::Rgba16f)
}

#[test]
fn what_a_format_cannot_store_is_replaced_and_counted() {
    let values = [f32::NAN, 1e6, f32::INFINITY, -2.0, -1e9, -0.0, 65504.0, f32::NAN];
    let source =
        light(
            32,
            4,
            |x, y| if y == 0 && x % 4 == 0 { [values[x as usize / 4], 1.0, 1.0, 1.0] } else { [1.0; 4] },
        );
    for (name, options) in hdr::variants() {
        let encoder = HdrEncoder::new(&source, &options).unwrap();
        let reds: Vec<f32> =
            encoder.reference(0, 0).unwrap().pixels().take(32).step_by(4).map(|texel| texel[0]).collect();
        if name == "bc6h" {
            assert_eq!(
                encoder.warnings(),
                [Warning::NotANumber(2), Warning::Negative(2), Warning::Clamped(2)]
            );
            assert_eq!(reds, [0.0, 65504.0, 65504.0, 0.0, 0.0, 0.0, 65504.0, 0.0]);
        } else {
            assert_eq!(encoder.warnings(), [Warning::NotANumber(2), Warning::Clamped(3)]);
            assert_eq!(reds, [0.0, 65504.0, 65504.0, -2.0, -65504.0, 0.0, 65504.0, 0.0]);
        }
    }
    let sound = scene(8, 8);
    let encoder = HdrEncoder::new(&sound, &options(Format::Bc6h)).unwrap();
    assert!(encoder.warnings().is_empty() && std::ptr::eq(encoder.reference(0, 0).unwrap(), &sound));
}

#[test]
fn what_would_be_lost_or_does_not_apply_is_an_error() {
    let source = light(4, 4, |x, _| [9.0, 9.0, 9.0, x as f32 / 3.0]);
    for (options, kind, words) in [
        (options(Format::Bc6h), ErrorKind::AlphaLoss, "rgba16f, or `alpha = ignore`"),
        (options(Format::Bc7), ErrorKind::Unsupported, "`format = bc6h`"),
        (EncodeOptions::auto(), ErrorKind::Unsupported, "auto would clip"),
        (exact().signed(true), ErrorKind::InvalidArgument, "`signed` does not apply to rgba16f"),
        (exact().normal_map(true), ErrorKind::InvalidArgument, "`normal_map`"),
        (exact().color_space(ColorSpace::Srgb), ErrorKind::InvalidArgument, "`color_space = srgb`"),
    ] {
        let error = encode_hdr(&source, &options).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
    let opaque = hdr::compress(&source, &options(Format::Bc6h).alpha(Alpha::Ignore));
    assert_eq!(
        (opaque.alpha_mode(), opaque.hdr_texel(0, 0, 0, 0).unwrap()),
        (AlphaMode::Opaque, [9.0, 9.0, 9.0, 1.0])
    );
    assert!(opaque.transcode(Format::Bc7).unwrap_err().to_string().contains("high dynamic range"));
    assert!(opaque.decompress().unwrap().decode_hdr(0, 0).unwrap() == opaque.decode_hdr(0, 0).unwrap());
    assert!(HdrImage::new(2, 2, &[0.0; 15]).is_err() && HdrImage::new(0, 2, &[]).is_err());
}

#[test]
fn no_filter_rings_a_sun() {
    let source =
        light(
            64,
            64,
            |x, y| if x / 2 == 15 && y / 2 == 16 { [6e4, 6e4, 6e4, 1.0] } else { [0.25, 0.5, 1.0, 1.0] },
        );
    let mips = MipFilter::ALL.iter().map(|&filter| exact().mipmaps(true).mip_filter(filter));
    for options in
        mips.chain([Resize::Exact(41, 23), Resize::Exact(150, 64)].map(|size| exact().resize(size)))
    {
        let texture = hdr::compress(&source, &options);
        for level in (0..texture.levels()).map(|level| texture.decode_hdr(level, 0).unwrap()) {
            assert!(
                level.pixels().all(|[r, g, b, a]| r >= 0.25 && g >= 0.5 && b >= 1.0 && a == 1.0),
                "{options:?}"
            );
            assert!(level.pixels().any(|texel| texel[0] > 30.0), "{options:?}");
        }
    }
}

#[test]
fn box_mips_keep_the_mean_at_odd_sizes() {
    let source = scene(45, 31);
    let mean = |image: &HdrImage| {
        image.pixels().map(|texel| f64::from(texel[1])).sum::<f64>() / image.halves().len() as f64
    };
    let texture = hdr::compress(&source, &exact().mipmaps(true));
    assert_eq!(texture.levels(), 6);
    assert!(
        (1..6)
            .all(|level| (mean(&texture.decode_hdr(level, 0).unwrap()) / mean(&source) - 1.0).abs() < 0.003)
    );
}

#[test]
fn alpha_weights_a_mip_only_if_it_is_straight() {
    let source = light(2, 1, |x, _| if x == 0 { [8.0, 0.0, 0.0, 0.5] } else { [0.0, 2.0, 0.0, 0.0] });
    for (options, mode, expected) in [
        (exact(), AlphaMode::Straight, [8.0, 0.0, 0.0, 0.25]),
        (exact().alpha(Alpha::Premultiply), AlphaMode::Premultiplied, [2.0, 0.0, 0.0, 0.25]),
        (exact().premultiplied(true), AlphaMode::Premultiplied, [4.0, 1.0, 0.0, 0.25]),
        (exact().alpha(Alpha::Data), AlphaMode::Data, [4.0, 1.0, 0.0, 0.25]),
        (exact().swizzle("gr01".parse().unwrap()), AlphaMode::Opaque, [1.0, 4.0, 0.0, 1.0]),
    ] {
        let texture = hdr::compress(&source, &options.mipmaps(true));
        let mip = texture.hdr_texel(0, 0, 1, 0).unwrap();
        assert!(
            texture.alpha_mode() == mode && (0..4).all(|c| (mip[c] - expected[c]).abs() < 0.01),
            "{mode}: {mip:?}"
        );
    }
    let rows = light(1, 2, |_, y| [y as f32, 0.0, 0.0, 1.0]);
    assert_eq!(hdr::round_trip(&rows, &exact().flip_y(true)).pixel(0, 0), rows.pixel(0, 1));
}

#[test]
fn a_cubes_texel_is_the_panoramas_in_its_direction() {
    use std::f32::consts::PI;
    let panorama = light(256, 128, |x, y| {
        let (longitude, latitude) =
            (((x as f32 + 0.5) / 128.0 - 1.0) * PI, (0.5 - (y as f32 + 0.5) / 128.0) * PI);
        [longitude.sin() * latitude.cos(), latitude.sin(), longitude.cos() * latitude.cos(), 1.0]
    });
    let cube = HdrEncoder::from_equirect(&panorama, &exact()).unwrap().encode(&Progress::new()).unwrap();
    assert_eq!((cube.shape(), cube.width()), (Shape::Cube, 64));
    for face in 0..6 {
        for (at, texel) in cube.decode_hdr(0, face).unwrap().pixels().enumerate() {
            // Vulkan's table of faces, from a direction to a column and a row.
            let [x, y, z, _] = texel;
            let [major, s, t] =
                [[x, -z, -y], [-x, z, -y], [y, x, z], [-y, x, -z], [z, x, -y], [-z, -x, -y]][face as usize];
            let [column, row] = [s, t].map(|along| (along / major + 1.0) * 32.0 - 0.5);
            assert!(
                major > 0.5 && (column - (at % 64) as f32).abs().max((row - (at / 64) as f32).abs()) < 0.15,
                "{face} {at}"
            );
        }
    }
    let halves = image(32, 16, |_, y| if y < 8 { [1, 130, 254, 255] } else { [77, 0, 3, 255] });
    let flipped = Encoder::from_equirect(&halves, &options(Format::Rgba8).flip_y(true)).unwrap();
    assert_eq!(
        [2, 3].map(|face| pixel(flipped.reference(0, face).unwrap(), 2, 5)),
        [[77, 0, 3, 255], [1, 130, 254, 255]]
    );
}

#[test]
fn every_variant_and_shape_survives_every_container() {
    let faces: Vec<_> = (0..6)
        .map(|face| light(10, 10, |x, y| [(face * 900) as f32, x as f32, y as f32 / 99.0, 1.0]))
        .collect();
    for (name, options) in hdr::variants() {
        for (shape, count) in [(Shape::Single, 1), (Shape::Array, 3), (Shape::Cube, 6)] {
            let encoder =
                HdrEncoder::with_shape(&faces[..count], shape, &options.clone().mipmaps(true)).unwrap();
            let texture = encoder.encode(&Progress::new()).unwrap();
            for container in [Container::Tnx, Container::Dds, Container::Ktx2, Container::Ktx2Zstd] {
                let again = Texture::from_bytes(&texture.to_bytes(container).unwrap()).unwrap();
                let [first, second] =
                    [&texture, &again].map(|texture| texture.to_bytes(Container::Dds).unwrap());
                assert!(again == texture && first == second, "{name} {shape} {container}");
            }
        }
    }
    // DXGI's and Vulkan's numbers.
    for ((_, options), numbers) in hdr::variants().into_iter().zip([[95, 143], [96, 144], [10, 97]]) {
        let texture = hdr::compress(&faces[1], &options);
        assert_eq!(
            [(Container::Dds, 128), (Container::Ktx2, 12)]
                .map(|(container, at)| texture.to_bytes(container).unwrap()[at]),
            numbers
        );
    }
    let (texture, mut legacy) = (hdr::compress(&faces[1], &exact()), Vec::new());
    texture.write_to(&mut legacy, Packaging::Dds(DdsHeader::Legacy)).unwrap();
    let again = Texture::from_bytes(&legacy).unwrap();
    assert!(
        legacy[84] == 113
            && again.color_space() == ColorSpace::Linear
            && again.decode_hdr(0, 0).unwrap() == faces[1]
    );
}

#[test]
fn an_image_of_8_bits_becomes_its_light() {
    let ramp = image(256, 1, |x, _| [x as u8, 255 - x as u8, 188, x as u8]);
    let as_data = exact().alpha(Alpha::Data);
    let texture = encode(&ramp, &as_data).unwrap();
    assert!(texture.color_space() == ColorSpace::Linear && texture.decode(0, 0).unwrap() == ramp);
    assert!((texture.hdr_texel(0, 0, 0, 0).unwrap()[2] - 0.5029).abs() < 5e-4);
    let encoder = Encoder::new(&ramp, &as_data.color_space(ColorSpace::Linear)).unwrap();
    let linear = encoder.encode(&Progress::new()).unwrap();
    assert!(
        (linear.hdr_texel(0, 0, 0, 0).unwrap()[2] - 188.0 / 255.0).abs() < 5e-4
            && encoder.psnr(&linear).unwrap() == 60.0
    );
    let brick = encode(&asset("brick"), &options(Format::Bc1)).unwrap();
    assert!(brick.decode_hdr(0, 0).unwrap().exposed(0.0) == brick.decode(0, 0).unwrap());
}

#[test]
fn mpsnr_is_as_defined() {
    let mut random = Random(4);
    let mut noise = |limit: u32| {
        HdrImage::from_halves(40, 40, (0..6400).map(|_| (random.bits() % limit) as u16).collect()).unwrap()
    };
    let (source, fast) = (scene(40, 40), options(Format::Bc6h).quality(Quality::Fast));
    for (a, b) in [
        (noise(1 << 16), noise(1 << 16)),
        (noise(0x7c00), noise(0x3000)),
        (source.clone(), hdr::round_trip(&source, &fast)),
    ] {
        let shown = |value: f32, stops: i32| {
            (255.0
                * (f64::from(if value.is_nan() { 0.0 } else { value.clamp(0.0, 65504.0) })
                    * 2_f64.powi(stops))
                .powf(1.0 / 2.2))
            .min(255.0)
        };
        let pairs = a.pixels().zip(b.pixels()).flat_map(|(a, b)| (0..3).map(move |c| (a[c], b[c])));
        let squares: f64 = pairs
            .flat_map(|(a, b)| (-10..=10).map(move |stops| (shown(a, stops) - shown(b, stops)).powi(2)))
            .sum();
        assert!(
            (mpsnr(&a, &b).unwrap() - 10.0 * (255.0 * 255.0 * 1600.0 * 63.0 / squares).log10()).abs() < 1e-3
        );
    }
    let texture = hdr::compress(&source, &fast);
    assert!(
        (texture.mpsnr(&[&source]).unwrap() - mpsnr(&source, &texture.decode_hdr(0, 0).unwrap()).unwrap())
            .abs()
            < 1e-9
    );
    assert!(mpsnr(&source, &source).unwrap() == 60.0 && mpsnr(&source, &scene(4, 4)).is_err());
}

#[test]
fn tnx_holds_no_nan() {
    let texture = hdr::compress(&light(1, 1, |_, _| [1.0; 4]), &exact());
    let with_nan = |container, at: fn(usize) -> usize| {
        let mut file = texture.to_bytes(container).unwrap();
        let at = at(file.len());
        file[at..][..2].copy_from_slice(&0x7e00_u16.to_le_bytes());
        file
    };
    let mut tnx = with_nan(Container::Tnx, |_| 64 + 256);
    crate::common::reseal(&mut tnx);
    let from_dds = Texture::from_bytes(&with_nan(Container::Dds, |length| length - 8)).unwrap();
    for error in [Texture::from_bytes(&tnx).unwrap_err(), from_dds.to_bytes(Container::Tnx).unwrap_err()] {
        assert!(error.to_string().contains("the texture has NaN"), "{error}");
    }
}
