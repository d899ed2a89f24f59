//! What a recipe keeps of its sources: authored mips, finer bits, bright light, layers and faces.

use crate::common::foreign::psd::Psd;
use crate::common::foreign::{radiance, tga, tiff};
use crate::common::hdr::light;
use crate::common::*;
use exr::prelude::{AnyChannel, AnyChannels, Encoding, FlatSamples, WritableImage};
use texnodal::*;

fn recipe(entry: &str) -> Recipe {
    Recipe::new(entry.parse().unwrap())
}

fn run<'a>(recipe: Recipe, source: impl Into<Source<'a>>) -> Result<Encoded> {
    recipe.run([source], &Progress::new())
}

fn of_file(entry: &str, file: &[u8]) -> Encoded {
    run(recipe(entry), Source::bytes(file)).unwrap()
}

fn concerns(encoded: &Encoded) -> Vec<Concern> {
    encoded.warnings.iter().map(|warning| warning.concern).collect()
}

/// An OpenEXR file with a channel of each name, which `value` fills from its number, a column and a row.
fn exr_file(size: (usize, usize), names: &[&str], value: impl Fn(usize, usize, usize) -> f32) -> Vec<u8> {
    let values =
        |c| FlatSamples::F32((0..size.0 * size.1).map(|at| value(c, at % size.0, at / size.0)).collect());
    let channels = names.iter().enumerate().map(|(c, &name)| AnyChannel::new(name, values(c)));
    let image = exr::image::Image::from_encoded_channels(
        size,
        Encoding::FAST_LOSSLESS,
        AnyChannels::sort(channels.collect()),
    );
    let mut file = std::io::Cursor::new(Vec::new());
    image.write().to_buffered(&mut file).unwrap();
    file.into_inner()
}

fn png_of_16_bits(width: u32, pixel: impl Fn(u32) -> [u16; 4]) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    let buffer = image::ImageBuffer::from_fn(width, 4, |x, _| image::Rgba(pixel(x)));
    buffer.write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

#[test]
fn authored_mips_are_encoded_as_they_are_unless_an_option_asks_for_new_ones() {
    let levels =
        (0..4).map(|level| image(16 >> level, 16 >> level, move |_, _| [40 * level as u8, 9, 9, 255]));
    let encoder = Encoder::with_levels([levels], Shape::Single, &options(Format::Rgba8)).unwrap();
    let authored = encoder.encode(&Progress::new()).unwrap();
    let reds = |entry| {
        let texture = run(recipe(entry), &authored).unwrap().texture;
        (0..texture.levels())
            .map(|level| (texture.texel(0, 0, level, 0).unwrap()[0] + 20) / 40)
            .collect::<Vec<_>>()
    };
    for entry in ["bc7", "avq", "rgba16f", "bc1:flip-y", "bc7:max-size=16"] {
        assert_eq!(reds(entry), [0, 1, 2, 3], "{entry}");
    }
    assert_eq!(reds("bc7:mip-levels=2"), [0, 1]);
    assert_eq!([reds("bc7:mipmaps"), reds("bc7:max-size=8")], [vec![0; 5], vec![0; 4]]);
    let in_halves = run(recipe("rgba16f"), &authored).unwrap().texture;
    assert_eq!(run(recipe("bc6h"), in_halves).unwrap().texture.texel(0, 0, 3, 0).unwrap()[0].div_ceil(40), 3);
}

#[test]
fn a_new_colour_space_is_only_a_tag() {
    let srgb = compress(&crop("brick", 24, 24), &options(Format::Astc));
    let linear = of_file("astc:color-space=linear", &srgb.to_bytes(Container::Astc).unwrap());
    assert_eq!((linear.report.route, linear.texture.color_space()), (Route::Copied, ColorSpace::Linear));
    assert_eq!(linear.texture.level_bytes(0, 0).unwrap(), srgb.level_bytes(0, 0).unwrap());
}

#[test]
fn the_beauty_pass_of_an_exr_file_is_read_or_its_layers_are_listed() {
    let read = |names: &[&str], layer: Option<&str>| {
        let recipe = layer.into_iter().fold(recipe("rgba16f"), Recipe::exr_layer);
        let encoded = run(recipe, Source::bytes(&exr_file((2, 2), names, |c, _, _| c as f32)));
        encoded
            .map(|encoded| encoded.texture.hdr_texel(0, 0, 0, 0).unwrap())
            .map_err(|error| error.to_string())
    };
    let passes = ["V.AO.R", "V.AO.G", "V.AO.B", "V.Combined.R", "V.Combined.G", "V.Combined.B", "Z"];
    assert_eq!(read(&passes, None), Ok([3.0, 4.0, 5.0, 1.0]));
    assert_eq!(read(&passes, Some("ao")), Ok([0.0, 1.0, 2.0, 1.0]));
    assert_eq!(read(&["Combined.R", "Combined.G", "R", "G", "B"], None), Ok([2.0, 3.0, 4.0, 1.0]));
    assert_eq!(read(&["Z", "Y", "X"], None), Ok([2.0, 1.0, 0.0, 1.0]));
    assert_eq!(read(&["Z", "Y"], None), Ok([1.0, 1.0, 1.0, 1.0]));
    for (names, layer) in [
        (&["AO.R", "AO.G", "Glossy.R", "Glossy.G"], None),
        (&["AO.R", "AO.G", "Glossy.R", "R"], Some("Mist")),
    ] {
        let error = read(names, layer).unwrap_err();
        assert!(["\"AO\"", "\"Glossy\"", "exr_layer"].iter().all(|word| error.contains(word)), "{error}");
    }
}

#[test]
fn sixteen_bits_reach_half_floats_through_resampling_and_data_that_loses_them_is_warned_of() {
    let value = |x: u32| 20_000 + 37 * x as u16;
    let png = png_of_16_bits(16, |x| [value(x), value(x), value(x), u16::MAX]);
    let layout = tiff::layouts(&[16]).next().unwrap();
    let tiff = layout.file(1, |x, _, _| value(x).into(), &[(262, &[1])]);
    let psd = Psd {
        bits: 16,
        planes: vec![[value(0), value(1)].map(u16::to_be_bytes).concat()],
        ..Psd::new(1, &[])
    };
    for file in [&png, &tiff, &psd.bytes()] {
        let kept = of_file("rgba16f:color-space=linear", file);
        assert!(
            (kept.texture.hdr_texel(1, 0, 0, 0).unwrap()[0] - f32::from(value(1)) / 65535.0).abs() < 0.00013
        );
        assert_eq!(concerns(&kept), []);
        assert!(
            concerns(&of_file("rgba8:color-space=linear", file)).contains(&Concern::Rounded(Format::Rgba8))
        );
        assert_eq!(concerns(&of_file("rgba8", file)), []);
    }
    let mip = of_file("rgba16f:color-space=linear:mipmaps:invert-green", &png)
        .texture
        .hdr_texel(3, 0, 1, 0)
        .unwrap();
    let mean = (f32::from(value(6)) + f32::from(value(7))) / 2.0 / 65535.0;
    assert!((mip[0] - mean).abs().max((mip[1] - (1.0 - mean)).abs()) < 0.0005, "{mip:?}");
    let srgb = of_file("rgba16f", &png).texture.hdr_texel(0, 0, 0, 0).unwrap()[0];
    assert!((srgb - ((20_000.0 / 65535.0 + 0.055) / 1.055_f32).powf(2.4)).abs() < 0.00005, "{srgb}");
}

#[test]
fn floats_from_0_to_1_go_into_a_format_of_8_bits() {
    let ramp = |most: f32| exr_file((16, 4), &["Y"], |_, x, _| most * x as f32 / 15.0);
    assert_eq!(
        of_file("rgba8:color-space=linear", &ramp(1.0)).texture.texel(3, 0, 0, 0).unwrap(),
        [51, 51, 51, 255]
    );
    assert_eq!(of_file("rgba8", &ramp(1.0)).texture.texel(3, 0, 0, 0).unwrap(), [124, 124, 124, 255]);
    assert!(of_file("bc4", &ramp(1.0)).texture.texel(3, 0, 0, 0).unwrap()[0].abs_diff(51) < 3);
    assert!(run(recipe("bc4"), Source::bytes(&ramp(1.1))).unwrap_err().to_string().contains("would clip"));
}

#[test]
fn mips_keep_the_light_of_a_sun_beyond_65504() {
    let sky = exr_file((32, 16), &["R", "G", "B"], |c, x, y| if (c, x, y) == (0, 5, 3) { 4e6 } else { 1.0 });
    for (entry, channel) in [("rgba16f:mipmaps", 0), ("rgba16f:mipmaps:flip-y:swizzle=bgr1", 2)] {
        let last = of_file(entry, &sky).texture.hdr_texel(0, 0, 5, 0).unwrap();
        assert!(
            (last[channel] / (1.0 + 4e6 / 512.0) - 1.0).abs() < 0.003 && last[1] == 1.0,
            "{entry}: {last:?}"
        );
    }
}

#[test]
fn a_cube_keeps_the_light_of_one_texel_anywhere_in_a_panorama() {
    use std::f64::consts::PI;
    let (width, height) = (256, 128);
    for (x, y) in
        [(3, 0), (77, 1), (200, 5), (9, 8), (40, 9), (101, 14), (33, 30), (130, 64), (64, 127), (7, 120)]
    {
        let panorama = light(width, height, |u, v| {
            if (u, v) == (x, y) { [1000.0, 0.0, 0.0, 1.0] } else { [0.0, 0.0, 0.0, 1.0] }
        });
        let band = |row: u32| (PI * f64::from(row) / f64::from(height)).cos();
        let expected = 1000.0 * (band(y) - band(y + 1)) * 2.0 * PI / f64::from(width);
        let encoder = HdrEncoder::from_equirect(&panorama, &options(Format::Rgba16f)).unwrap();
        let corner = |u: usize, v: usize| {
            let [u, v] = [u, v].map(|place| place as f64 / 32.0 - 1.0);
            (u * v).atan2((u * u + v * v + 1.0).sqrt())
        };
        let solid_angle = |u, v| corner(u + 1, v + 1) - corner(u, v + 1) - corner(u + 1, v) + corner(u, v);
        let texels = (0..6).flat_map(|face| encoder.reference(0, face).unwrap().pixels().enumerate());
        let total: f64 = texels.map(|(at, texel)| f64::from(texel[0]) * solid_angle(at % 64, at / 64)).sum();
        assert!((total / expected - 1.0).abs() < 0.01, "{x}, {y}: {total} for {expected}");
    }
}

#[test]
fn no_texel_of_bc6h_is_further_off_than_its_blocks_values_are_apart() {
    let mut random = Random(8);
    let mut chance = move || (random.bits() % 1024) as f32 / 1023.0;
    let wave = |x: u32, y: u32, c: u32| ((x * (c + 2)) as f32 * 0.11 + (y * (3 - c)) as f32 * 0.07).sin();
    let waves = light(64, 64, |x, y| [wave(x, y, 0), wave(x, y, 1), wave(x, y, 2), 1.0]);
    let near_zero =
        light(64, 64, |x, y| [wave(x, y, 0).max(0.0), chance().powi(6), wave(x, y, 2).powi(8), 1.0]);
    for (source, is_signed) in [(&waves, true), (&near_zero, false), (&near_zero, true)] {
        for &quality in Quality::ALL {
            let texture =
                encode_hdr(source, &options(Format::Bc6h).signed(is_signed).quality(quality)).unwrap();
            let decoded = texture.decode_hdr(0, 0).unwrap();
            for block in 0..256 {
                let values = |image: &HdrImage| -> Vec<f32> {
                    let texel = |t: u32| image.pixel(block % 16 * 4 + t % 4, block / 16 * 4 + t / 4).unwrap();
                    (0..16).flat_map(|t| texel(t).into_iter().take(3)).collect()
                };
                let (own, theirs) = (values(source), values(&decoded));
                let spread =
                    own.iter().fold(f32::MIN, |a, &b| a.max(b)) - own.iter().fold(f32::MAX, |a, &b| a.min(b));
                let error = own.iter().zip(theirs).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
                assert!(
                    error <= spread,
                    "block {block} at {quality}, signed {is_signed}: {error} of {spread}"
                );
            }
        }
    }
}

#[test]
fn the_score_of_signed_data_sees_negative_values() {
    let flat = |value: f32| light(4, 4, |_, _| [value, value, value, 1.0]);
    let expected = mpsnr(&flat(1.0), &flat(2.0)).unwrap();
    assert_eq!(signed_mpsnr(&flat(-1.0), &flat(-2.0)).unwrap(), expected);
    assert!(signed_mpsnr(&flat(0.01), &flat(-0.01)).unwrap() < mpsnr(&flat(0.01), &flat(0.0)).unwrap());
    let texture = encode_hdr(&flat(-2.0), &options(Format::Bc6h).signed(true)).unwrap();
    assert!((texture.mpsnr(&[&flat(-1.0)]).unwrap() - expected).abs() < 0.01);
}

#[test]
fn faces_are_found_by_signs_and_short_names_and_in_crosses_and_strips() {
    for names in [
        ["+X", "-X", "+Y", "-Y", "+Z", "-Z"],
        ["x+", "x-", "y+", "y-", "z+", "z-"],
        ["rt", "lf", "up", "dn", "ft", "bk"],
    ] {
        let expected = names.map(|name| std::path::PathBuf::from(format!("sky-{name}.png")));
        let mut files = expected.clone();
        files.sort();
        assert!(sort_cube_faces(&mut files) && files == expected, "{files:?}");
    }
    for rows in [
        &[".2..", "1405", ".3.."][..],
        &[".2.", "140", ".3.", ".5."],
        &["012345"],
        &["0", "1", "2", "3", "4", "5"],
    ] {
        let cell = |x: u32, y: u32| rows[y as usize / 4].as_bytes()[x as usize / 4];
        let folded = image(4 * rows[0].len() as u32, 4 * rows.len() as u32, |x, y| {
            [cell(x, y), (x % 4) as u8, 0, 255]
        });
        let cube = run(recipe("rgba8").arrangement(Arrangement::Cube), &folded).unwrap().texture;
        for face in 0..6 {
            let is_turned = face == 5 && rows.len() == 4;
            assert_eq!(
                cube.texel(0, 0, 0, face).unwrap(),
                [b'0' + face as u8, 3 * u8::from(is_turned), 0, 255],
                "{rows:?}"
            );
        }
        let cubes = recipe("rgba8")
            .arrangement(Arrangement::CubeArray)
            .run([&folded; 2], &Progress::new())
            .unwrap()
            .texture;
        assert_eq!((cubes.shape(), cubes.layers()), (Shape::Cube, 12));
    }
    let error = run(recipe("rgba8").arrangement(Arrangement::Cube), crop("brick", 16, 8)).unwrap_err();
    assert!(error.to_string().contains("from_equirect"), "{error}");
}

#[test]
fn a_channel_that_is_not_called_alpha_is_alpha_only_on_request() {
    let named = [&b"8BIM\x03\xee\0\0"[..], &[0, 0, 0, 4, 3], b"Ink"].concat();
    let flat = Psd::new(3, &[[1, 1], [2, 2], [3, 3], [9, 200]]);
    let files = [
        tga::tga(2, 32, 0, None, &[3, 2, 1, 9, 3, 2, 1, 200]),
        Psd { resources: named, ..flat.clone() }.bytes(),
        Psd { layers: Some(2), ..flat }.bytes(),
    ];
    for file in files {
        let dropped = of_file("rgba8", &file);
        assert_eq!(dropped.texture.texel(0, 0, 0, 0).unwrap(), [1, 2, 3, 255]);
        assert!(dropped.warnings[0].to_string().contains("`undeclared_alpha`"));
        let kept = run(recipe("rgba8").undeclared_alpha(true), Source::bytes(&file)).unwrap();
        assert_eq!((kept.texture.texel(0, 0, 0, 0).unwrap(), kept.warnings.len()), ([1, 2, 3, 9], 0));
    }
}

#[test]
fn psd_of_32_bits_signed_tiff_and_radiances_primaries_are_read_rightly() {
    let planes = [0.25_f32, 0.5, 2.0].map(|value| [value.to_be_bytes(); 2].concat()).into();
    let psd = Psd { bits: 32, planes, ..Psd::new(3, &[]) }.bytes();
    assert_eq!(of_file("rgba16f", &psd).texture.hdr_texel(1, 0, 0, 0).unwrap(), [0.25, 0.5, 2.0, 1.0]);

    let layout = tiff::layouts(&[16]).next().unwrap();
    let signed = layout.file(1, |x, _, _| [0, 32767, 0xffff][x as usize % 3], &[(262, &[1]), (339, &[2])]);
    let file = ImageFile::from_bytes(&signed).unwrap();
    assert_eq!([0, 1, 2].map(|x| pixel(&file.image, x, 0)[0]), [0, 255, 0]);
    assert!(matches!(file.warnings[..], [Warning::SignedIntegers(1..)]), "{:?}", file.warnings);

    for (primaries, is_other) in [
        ("0.64 0.33 0.3 0.6 0.15 0.06 0.3127 0.329", false),
        ("0.713 0.293 0.165 0.83 0.128 0.044 0.32 0.34", true),
    ] {
        let plain = radiance::radiance("-Y 1 +X 1", &[128, 64, 0, 129]);
        let file = [format!("#?RADIANCE\nPRIMARIES= {primaries}\n").as_bytes(), &plain].concat();
        let encoded = of_file("rgba16f", &file);
        assert_eq!(
            encoded.texture.hdr_texel(0, 0, 0, 0).unwrap(),
            [128.5 / 128.0, 64.5 / 128.0, 0.5 / 128.0, 1.0]
        );
        assert_eq!(concerns(&encoded) == [Concern::Source(Warning::ColorProfile)], is_other);
    }
}

#[test]
fn too_many_layers_are_refused_before_any_is_read() {
    let array = recipe("rgba8").arrangement(Arrangement::Array);
    let error = array.run(vec!["missing.png"; 2049], &Progress::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    // This file has a header for 16384x16384 pixels, and no more.
    let folder = tempfile::tempdir().unwrap();
    let (path, mut header) = (folder.path().join("large.tga"), tga::tga(2, 32, 8, None, &[0; 8]));
    header[12..16].copy_from_slice(&[0, 64, 0, 64]);
    std::fs::write(&path, header).unwrap();
    let error = array.run([&path; 5], &Progress::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains("4 GiB"), "{error}");
}
