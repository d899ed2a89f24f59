//! UASTC and ETC1S: their files, their sizes and their transcoding. `bench/tests` holds both against Basis Universal itself.

use crate::common::*;
use texnodal::*;

const FORMATS: [Format; 2] = [Format::Uastc, Format::Etc1s];

fn entry(text: &str) -> EncodeOptions {
    text.parse().unwrap()
}

fn file_of(texture: &Texture) -> Vec<u8> {
    texture.to_bytes(Container::Ktx2).unwrap()
}

fn word(file: &[u8], place: usize) -> usize {
    u32::from_le_bytes(*file[place..].first_chunk().unwrap()) as usize
}

/// Places in the header of a KTX2 file.
const SCHEME: usize = 44;
const DESCRIPTOR_OFFSET: usize = 48;
const GLOBAL_OFFSET: usize = 64;
const FIRST_LEVEL_OFFSET: usize = 80;

#[test]
fn a_file_gives_back_the_same_texture() {
    let layers = [8, 9, 10, 11, 12, 13].map(|side| crop("foliage", side, side));
    for format in FORMATS {
        for (shape, count) in [(Shape::Single, 1), (Shape::Array, 3), (Shape::Cube, 6)] {
            for flags in [
                "alpha=ignore",
                "alpha=premultiply",
                "alpha=data:color_space=linear",
                "normal_map:swizzle=rrrg",
            ] {
                let options = entry(&format!("{format}:mipmaps:resize=10x10:{flags}"));
                let encoder = Encoder::with_shape(layers[..count].to_vec(), shape, &options).unwrap();
                let texture = encoder.encode(&Progress::new()).unwrap();
                assert_eq!(
                    Texture::from_bytes(&file_of(&texture)).unwrap(),
                    texture,
                    "{format} {shape} {flags}"
                );
            }
        }
    }
}

#[test]
fn a_file_names_its_format_as_gltf_requires() {
    // The supercompression, the colour model, and the channel of each sample.
    for (text, name, expected) in [
        ("uastc", "brick", (0, 166, vec![0])),
        ("uastc", "foliage", (0, 166, vec![3])),
        ("etc1s", "brick", (1, 163, vec![0])),
        ("etc1s", "foliage", (1, 163, vec![0, 15])),
    ] {
        let file = file_of(&compress(&crop(name, 64, 64), &entry(text)));
        let descriptor = &file[word(&file, DESCRIPTOR_OFFSET)..];
        let channels = descriptor[28..word(descriptor, 0)].chunks(16).map(|sample| sample[3] & 15).collect();
        assert_eq!((word(&file, SCHEME), descriptor[12], channels), expected, "{text} of {name}");
        assert_eq!(word(&file, 12), 0, "Vulkan has no name for it");
    }
}

#[test]
fn only_ktx2_holds_them() {
    for format in FORMATS {
        let texture = compress(&crop("brick", 8, 8), &options(format));
        for container in [Container::Tnx, Container::Dds, Container::Astc] {
            assert!(
                texture.to_bytes(container).unwrap_err().to_string().contains("write a .ktx2"),
                "{container}"
            );
        }
        match texture.to_bytes(Container::Ktx2Zstd) {
            Ok(file) => assert!(format == Format::Uastc && Texture::from_bytes(&file).unwrap() == texture),
            Err(error) => {
                assert!(format == Format::Etc1s && error.to_string().contains("`rdo` sets"), "{error}")
            }
        }
    }
}

#[test]
fn size_and_quality_fall_as_rdo_rises() {
    let source = asset("brick");
    for (format, container) in [(Format::Uastc, Container::Ktx2Zstd), (Format::Etc1s, Container::Ktx2)] {
        let points = [0.0, 10.0, 30.0, 100.0].map(|rdo| {
            let texture = compress(&source, &options(format).metric(Metric::Rgb).rdo(rdo));
            (
                texture.to_bytes(container).unwrap().len(),
                psnr(&source, &texture.decode(0, 0).unwrap()).unwrap(),
            )
        });
        assert!(points.is_sorted_by(|a, b| a.0 > b.0 && a.1 > b.1), "{format}: {points:?}");
        assert!(10 * points[3].0 < 6 * points[0].0 && points[3].1 > 28.0, "{format}: {points:?}");
    }
    assert_eq!(
        compress(&source, &entry("etc1s")),
        compress(&source, &entry("etc1s:rdo=30:metric=perceptual"))
    );
}

#[test]
fn uastc_uses_every_mode() {
    /// The low bits of the first byte that name each mode, and how many those are.
    const CODES: [(u8, u32); 19] = [
        (0x1, 4),
        (0x35, 6),
        (0x1d, 5),
        (0x3, 5),
        (0x13, 5),
        (0xb, 5),
        (0x1b, 5),
        (0x7, 5),
        (0x17, 5),
        (0xf, 5),
        (0x2, 3),
        (0x0, 2),
        (0x6, 3),
        (0x1f, 5),
        (0xd, 5),
        (0x5, 7),
        (0x15, 6),
        (0x25, 6),
        (0x9, 4),
    ];
    let (flowers, foliage) = (asset("flowers"), asset("foliage"));
    let source = image(256, 640, |x, y| {
        let [r, g, b, _] = pixel(&flowers, x, y % 256);
        match y {
            0..256 => [r, g, b, 255],
            256..384 => pixel(&foliage, x, y - 192),
            384..512 => [r, g, b, pixel(&flowers, y % 256, x)[1] / [1, 8][x as usize / 128]],
            _ => [g, g, g, if x < 128 { r } else { pixel(&flowers, y % 256, x)[1] }],
        }
    });
    let texture = compress(&source, &entry("uastc:best:alpha=data"));
    let firsts: Vec<u8> = texture.level_bytes(0, 0).unwrap().iter().step_by(16).copied().collect();
    for (mode, (code, bits)) in CODES.into_iter().enumerate() {
        assert!(firsts.iter().any(|first| first % (1 << bits) == code), "mode {mode}");
    }
}

#[test]
fn uastc_becomes_astc_with_no_loss_and_bc7_with_little() {
    for source in [crop("flowers", 90, 70), crop("foliage", 120, 120), sprites(64, 2)] {
        let texture = compress(&source, &entry("uastc:color_space=linear"));
        let own = texture.decode(0, 0).unwrap();
        let [astc, bc7] =
            [Format::Astc, Format::Bc7].map(|to| texture.transcode(to).unwrap().decode(0, 0).unwrap());
        assert!(astc == own && psnr(&own, &bc7).unwrap() > 46.0, "{}", psnr(&own, &bc7).unwrap());
        let alphas = |image: &Image| -> Vec<u8> { image.pixels().iter().map(|texel| texel[3]).collect() };
        let is_cut_out = alphas(&source).iter().all(|alpha| matches!(alpha, 0 | 255));
        assert!(!is_cut_out || alphas(&bc7) == alphas(&source));
    }
}

#[test]
fn a_smooth_texture_gets_finer_etc1s_than_a_noisy_one() {
    let (brick, mut random) = (crop("brick", 96, 96), Random(3));
    let [beside_flat, beside_noise] = [false, true].map(|is_noisy| {
        let other = |random: &mut Random| if is_noisy { random.rgb() } else { [0, 0, 0, 255] };
        let source = image(96, 192, |x, y| if y < 96 { pixel(&brick, x, y) } else { other(&mut random) });
        let decoded = round_trip(&source, &entry("etc1s:metric=rgb:rdo=60"));
        psnr(&brick, &image(96, 96, |x, y| pixel(&decoded, x, y))).unwrap()
    });
    assert!(beside_flat > beside_noise + 0.3, "{beside_flat} against {beside_noise}");
}

#[test]
fn etc1s_becomes_each_format_of_hardware() {
    let texture = compress(&crop("flowers", 90, 70), &entry("etc1s:mipmaps"));
    for (target, least) in [(Format::Bc1, 34.0), (Format::Bc7, 41.0), (Format::Astc, 39.0)] {
        let [own, drawn] =
            [&texture, &texture.transcode(target).unwrap()].map(|texture| texture.decode(1, 0).unwrap());
        assert!(psnr(&own, &drawn).unwrap() > least, "{target}: {}", psnr(&own, &drawn).unwrap());
    }
}

#[test]
fn noise_does_not_overflow_the_codebooks_of_etc1s() {
    let mut random = Random(4);
    let source = image(576, 512, |_, _| random.rgba().map(|value| if value < 128 { 0 } else { 255 }));
    let texture = compress(&source, &entry("etc1s:fast:rdo=0"));
    assert_eq!(Texture::from_bytes(&file_of(&texture)).unwrap(), texture);
}

#[test]
fn a_damaged_file_of_etc1s_says_where() {
    let file = file_of(&compress(&crop("flowers", 64, 64), &entry("etc1s")));
    let (global, level) = (word(&file, GLOBAL_OFFSET), word(&file, FIRST_LEVEL_OFFSET));
    let (endpoints, selectors) = (word(&file, global + 4), word(&file, global + 8));
    // The codebooks follow a header and one image's description, of 20 bytes each.
    let sections = global + 40;
    for (place, value, words) in [
        (global + 4, 0xff, "its header"),
        (global + 24, 0x7f, "level 0, layer 0"),
        (sections, 0xff, "the endpoints"),
        (sections + endpoints, 0xff, "the selectors"),
        (sections + endpoints + selectors, 0xff, "the Huffman tables"),
    ] {
        let mut damaged = file.clone();
        damaged[place..place + 4].fill(value);
        let error = Texture::from_bytes(&damaged).unwrap_err();
        assert!(error.to_string().contains(words), "{words}: {error}");
    }
    for length in [global + 10, level, file.len() - 1] {
        assert_eq!(Texture::from_bytes(&file[..length]).unwrap_err().kind(), ErrorKind::Malformed);
    }
}

#[test]
fn newer_formats_of_basis_universal_are_refused_by_name() {
    let mut file = file_of(&compress(&crop("brick", 8, 8), &entry("uastc")));
    for (model, name) in [(167, "UASTC HDR 4x4"), (168, "UASTC HDR 6x6"), (169, "XUASTC LDR"), (170, "XUBC7")]
    {
        let place = word(&file, DESCRIPTOR_OFFSET) + 12;
        file[place] = model;
        let error = Texture::from_bytes(&file).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(name), "{error}");
    }
}
