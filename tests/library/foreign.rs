//! DDS and KTX2 as other tools write and want them, each made by its test.

use crate::common::*;
use std::io::Write;
use texnodal::*;

fn patched(file: &[u8], edits: &[(usize, u32)]) -> Vec<u8> {
    let mut file = file.to_vec();
    edits.iter().for_each(|&(at, value)| file[at..][..4].copy_from_slice(&value.to_le_bytes()));
    file
}

fn code(text: &[u8; 4]) -> u32 {
    u32::from_le_bytes(*text)
}

fn packaged(texture: &Texture, packaging: Packaging) -> Vec<u8> {
    let mut file = Vec::new();
    texture.write_to(&mut file, packaging).unwrap();
    file
}

fn legacy(texture: &Texture) -> Vec<u8> {
    packaged(texture, Packaging::Dds(DdsHeader::Legacy))
}

fn read(file: &[u8]) -> (Texture, Vec<Warning>) {
    Texture::from_bytes_with_warnings(file).unwrap()
}

fn pixels(file: &[u8]) -> Vec<[u8; 4]> {
    read(file).0.decode(0, 0).unwrap().pixels().into()
}

fn cube(format: Format) -> Texture {
    let faces =
        [0, 1, 2, 3, 4, 5].map(|face| image(8, 8, |x, y| [40 * face, 30 * x as u8, 30 * y as u8, 255]));
    Encoder::cube(faces, &options(format).mipmaps(true)).unwrap().encode(&Progress::new()).unwrap()
}

/// A KTX2 file of one level, with other `keys` and other bytes for the level.
fn ktx2_with(texture: &Texture, keys: &[(&str, &str)], scheme: u32, level: &[u8]) -> Vec<u8> {
    let mut file = texture.to_bytes(Container::Ktx2).unwrap();
    let keys_start = file.len();
    for (key, value) in keys {
        let pair = format!("{key}\0{value}\0");
        file.extend([&(pair.len() as u32).to_le_bytes(), pair.as_bytes()].concat());
        file.resize(file.len().next_multiple_of(4), 0);
    }
    let [keys_start, keys_end, length] = [keys_start, file.len(), level.len()].map(|at| at as u32);
    patched(
        &[&file, level].concat(),
        &[(44, scheme), (56, keys_start), (60, keys_end - keys_start), (80, keys_end), (88, length)],
    )
}

#[test]
fn the_legacy_header_has_the_codes_that_old_readers_know() {
    for (format, code) in [
        (Format::Bc1, b"DXT1"),
        (Format::Bc3, b"DXT5"),
        (Format::Bc4, b"ATI1"),
        (Format::Bc5, b"ATI2"),
        (Format::Rgba8, &[0; 4]),
    ] {
        let (texture, dx10) = (cube(format), cube(format).to_bytes(Container::Dds).unwrap());
        let file = legacy(&texture);
        assert_eq!((&file[84..88], &file[128..]), (&code[..], &dx10[148..]));
        assert!(read(&file).0.decode(1, 5).unwrap() == texture.decode(1, 5).unwrap());
    }
    let array = Encoder::array([crop("brick", 4, 4), crop("flowers", 4, 4)], &options(Format::Bc1)).unwrap();
    for (texture, words) in
        [(cube(Format::Bc7), "bc7 has no code"), (array.encode(&Progress::new()).unwrap(), "an array")]
    {
        let error = texture.write_to(&mut Vec::new(), Packaging::Dds(DdsHeader::Legacy)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn careless_dds_headers_are_read() {
    let texture = cube(Format::Bc1);
    let (dx10, old) = (texture.to_bytes(Container::Dds).unwrap(), legacy(&texture));
    let with_surplus_levels: Vec<u8> =
        dx10[148..].chunks(56).flat_map(|face| [face, &[0; 16]].concat()).collect();
    for file in [
        patched(&dx10, &[(76, 0)]),
        patched(&dx10, &[(76, 24), (4, 24)]),
        patched(&dx10, &[(80, 0)]),
        patched(&dx10, &[(28, 9)]),
        patched(&[&dx10[..148], &with_surplus_levels].concat(), &[(28, 6)]),
        patched(&dx10, &[(140, 6)]),
    ] {
        assert!(read(&file) == (texture.clone(), vec![]));
    }
    assert!(read(&patched(&old, &[(80, 0)])) == read(&old));
}

#[test]
fn a_dds_that_ends_early_gives_its_whole_levels_and_says_so() {
    let texture = cube(Format::Bc1);
    let file = texture.to_bytes(Container::Dds).unwrap();
    let every_face_short: Vec<u8> = file[148..].chunks(56).flat_map(|face| &face[..40]).copied().collect();
    for (file, present) in [
        (&file[..file.len() - 1], 3),
        (&file[..file.len() - 20], 1),
        (&[&file[..148], &every_face_short].concat(), 2),
    ] {
        let (shorter, warnings) = read(file);
        assert_eq!(
            (shorter.levels(), warnings),
            (present, vec![Warning::MissingLevels { present, promised: 4 }])
        );
        assert!(levels_and_layers(&shorter).all(|(level, layer)| shorter.level_bytes(level, layer).unwrap()
            == texture.level_bytes(level, layer).unwrap()));
    }
    assert!(Texture::from_bytes(&file[..file.len() - 25]).unwrap_err().to_string().contains("truncated"));
}

#[test]
fn uncompressed_pixels_are_read_in_any_order() {
    let blank = compress(&image(1, 2, |_, _| [0; 4]), &options(Format::Rgba8));
    let (old, dx10) = (&legacy(&blank)[..128], &blank.to_bytes(Container::Dds).unwrap()[..148]);
    let by_masks = |flags, bits, [r, g, b, a]: [u32; 4]| {
        patched(old, &[(80, flags), (88, bits), (92, r), (96, g), (100, b), (104, a)])
    };
    let (bgr, bgra) = ([0xff_0000, 0xff00, 0xff, 0], [0xff_0000, 0xff00, 0xff, 0xff00_0000]);
    for (header, pixel, expected) in [
        (by_masks(0x41, 32, bgra), &[1, 2, 3, 4][..], [3, 2, 1, 4]),
        (by_masks(0x40, 32, bgra), &[1, 2, 3, 4], [3, 2, 1, 255]),
        (by_masks(0x40, 24, bgr), &[1, 2, 3], [3, 2, 1, 255]),
        (by_masks(0x40, 24, bgr), &[1, 2, 3, 99], [3, 2, 1, 255]),
        (by_masks(0x40, 16, [0xf800, 0x7e0, 0x1f, 0]), &[0x10, 0xf8], [255, 0, 132, 255]),
        (by_masks(0x2_0001, 16, [0xff, 0, 0, 0xff00]), &[7, 9], [7, 7, 7, 9]),
        (by_masks(0x2, 8, [0, 0, 0, 0xff]), &[9], [0, 0, 0, 9]),
        (patched(dx10, &[(128, 91)]), &[1, 2, 3, 4], [3, 2, 1, 4]),
        (patched(dx10, &[(128, 49)]), &[1, 2], [1, 2, 0, 255]),
    ] {
        assert_eq!(pixels(&[&header, pixel, pixel].concat()), [expected; 2]);
    }
    for (format, pixel, expected) in
        [(9, &[7][..], [7, 7, 7, 255]), (29, &[1, 2, 3], [1, 2, 3, 255]), (50, &[1, 2, 3, 4], [3, 2, 1, 4])]
    {
        assert_eq!(
            pixels(&patched(&ktx2_with(&blank, &[], 0, &pixel.repeat(2)), &[(12, format)])),
            [expected; 2]
        );
    }
    let error =
        Texture::from_bytes(&[by_masks(0x2_0000, 32, [u32::MAX, 0, 0, 0]), vec![0; 8]].concat()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn bc2_and_signed_blocks_decode_as_in_bcdec() {
    type Decode = fn(&[u8], &mut [u8], usize);
    let signed_bc4: Decode = |block, out, pitch| bcdec_rs::bc4(block, out, pitch, true);
    let signed_bc5: Decode = |block, out, pitch| bcdec_rs::bc5(block, out, pitch, true);
    for (like, four_cc, vulkan, channels, decode) in [
        (Format::Bc3, b"DXT3", 135, 4, bcdec_rs::bc2 as Decode),
        (Format::Bc4, b"BC4S", 140, 1, signed_bc4),
        (Format::Bc5, b"BC5S", 142, 2, signed_bc5),
    ] {
        let random = random_blocks(like, 128);
        let (texture, warnings) = read(&patched(&legacy(&random), &[(84, code(four_cc))]));
        assert_eq!(warnings, if channels == 4 { vec![] } else { vec![Warning::Signed] });
        let (ours, blocks) = (texture.decode(0, 0).unwrap(), random.level_bytes(0, 0).unwrap());
        assert!(
            ours.pixels() == pixels(&patched(&random.to_bytes(Container::Ktx2).unwrap(), &[(12, vulkan)]))
        );
        for (number, block) in (0..).zip(blocks.chunks(blocks.len() / 1024)) {
            let mut theirs = vec![0; 16 * channels];
            decode(block, &mut theirs, 4 * channels);
            for (at, &value) in theirs.iter().enumerate() {
                let expected = if channels == 4 {
                    value.into()
                } else {
                    (f64::from(value as i8).max(-127.0) / 127.0 + 1.0) * 127.5
                };
                let t = (at / channels) as u32;
                let found = pixel(&ours, number % 32 * 4 + t % 4, number / 32 * 4 + t / 4)[at % channels];
                assert!((f64::from(found) - expected).abs() <= 1.6, "{four_cc:?} {block:?}");
            }
        }
    }
    let premultiplied = patched(&legacy(&random_blocks(Format::Bc3, 4)), &[(84, code(b"DXT2"))]);
    assert_eq!(read(&premultiplied).0.alpha_mode(), AlphaMode::Premultiplied);
}

/// The stored bytes of a KTX2 file's level 0.
fn level_0(file: &[u8]) -> Vec<u8> {
    ktx2::Reader::new(file).unwrap().levels().next().unwrap().data.into()
}

#[test]
fn ktx2_levels_may_be_zlib_or_several_frames_and_checksums_count() {
    let texture = compress(&crop("brick", 16, 16), &options(Format::Bc1));
    let plain = texture.level_bytes(0, 0).unwrap();
    let mut zlib = Vec::new();
    flate2::write::ZlibEncoder::new(&mut zlib, Default::default()).write_all(plain).unwrap();
    let frame =
        |part: &[u8]| ruzstd::encoding::compress_to_vec(part, ruzstd::encoding::CompressionLevel::Fastest);
    let skippable = vec![0x5a, 0x2a, 0x4d, 0x18, 3, 0, 0, 0, 1, 2, 3];
    let frames =
        [skippable.clone(), frame(&plain[..50]), skippable.clone(), frame(&plain[50..]), skippable].concat();
    let ours = level_0(&texture.to_bytes(Container::Ktx2Zstd).unwrap());
    for (scheme, mut level) in [(3, zlib), (2, ours)] {
        assert!(read(&ktx2_with(&texture, &[], scheme, &level)).0 == texture);
        *level.last_mut().unwrap() ^= 1;
        let error = Texture::from_bytes(&ktx2_with(&texture, &[], scheme, &level)).unwrap_err();
        assert!(error.to_string().starts_with("level 0 has damaged"), "{error}");
    }
    assert!(read(&ktx2_with(&texture, &[], 2, &frames)).0 == texture);
}

#[test]
fn a_higher_zstandard_level_is_smaller() {
    let texture = compress(&asset("brick"), &options(Format::Bc1));
    let size = |level| packaged(&texture, Packaging::Ktx2(Some(ZstdLevel::new(level).unwrap()))).len();
    assert!(
        size(19) < size(1) * 97 / 100 && size(19) == texture.to_bytes(Container::Ktx2Zstd).unwrap().len()
    );
    assert!(ZstdLevel::new(0).is_err() && ZstdLevel::new(23).is_err());
}

#[test]
fn ktx2_tags_that_are_not_applied_are_named() {
    let texture = compress(&crop("brick", 4, 4), &options(Format::Bc1));
    let with =
        |keys: &[(&str, &str)]| read(&ktx2_with(&texture, keys, 0, texture.level_bytes(0, 0).unwrap())).1;
    assert_eq!(with(&[("KTXorientation", "rd"), ("KTXswizzle", "rgb1")]), []);
    let warnings = with(&[("KTXorientation", "ru"), ("KTXswizzle", "bgr1")]);
    assert_eq!(
        warnings,
        [Warning::Orientation { leftward: false, upward: true }, Warning::Swizzle("bgr1".parse().unwrap())]
    );
    let mut file = texture.to_bytes(Container::Ktx2).unwrap();
    let primaries = usize::from(file[48]) + 13;
    file[primaries] = 10;
    assert!(read(&file).1[0].to_string().contains("primaries are DISPLAYP3"), "{}", read(&file).1[0]);
}

#[test]
fn our_key_is_written_only_where_the_descriptor_cannot_say_it() {
    for (format, name, alpha, has_key) in [
        (Format::Bc7, "foliage", Alpha::Straight, false),
        (Format::Bc7, "foliage", Alpha::Premultiply, false),
        (Format::Bc7, "foliage", Alpha::Data, true),
        (Format::Bc7, "brick", Alpha::Straight, true),
        (Format::Bc1, "brick", Alpha::Straight, false),
        (Format::Bc5, "brick", Alpha::Straight, false),
    ] {
        let file =
            compress(&crop(name, 60, 60), &options(format).alpha(alpha)).to_bytes(Container::Ktx2).unwrap();
        let mut keys = ktx2::Reader::new(&file)
            .unwrap()
            .key_value_data()
            .map(|(key, _)| key.to_owned())
            .collect::<Vec<_>>();
        assert_eq!(keys.pop().unwrap() == "texnodalAlphaMode", has_key, "{format} {name} {alpha}");
    }
}
