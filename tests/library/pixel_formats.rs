//! Uncompressed pixels of every kind in DDS and KTX2, and KTX 1.

use crate::common::foreign::ktx1::Ktx1;
use crate::common::foreign::uncompressed::{dds, ktx2, legacy_dds};
use crate::common::*;
use bytemuck::cast_slice;
use texnodal::*;

fn light(file: &[u8]) -> [f32; 4] {
    let texture = Texture::from_bytes(file).unwrap();
    assert_eq!((texture.format(), texture.color_space()), (Format::Rgba16f, ColorSpace::Linear));
    texture.hdr_texel(1, 0, 0, 0).unwrap()
}

fn bytes(file: &[u8]) -> [u8; 4] {
    Texture::from_bytes(file).unwrap().texel(1, 0, 0, 0).unwrap()
}

/// A row of a black pixel and this one.
fn row<T: bytemuck::Pod>(pixel: &[T]) -> Vec<u8> {
    [&vec![0; size_of_val(pixel)], cast_slice(pixel)].concat()
}

#[test]
fn floats_and_16_bits_of_one_to_four_channels_become_half_floats() {
    let values = [0.25_f32, 0.5, 0.75, 0.125];
    let (halves, shorts) =
        (values.map(|v| half::f16::from_f32(v).to_bits()), values.map(|v| (v * 65536.0) as u16));
    let expected = [[0.25, 0.25, 0.25, 1.0], [0.25, 0.5, 0.0, 1.0], [0.25, 0.5, 0.75, 1.0], values];
    for (count, expected) in (1..).zip(expected) {
        let (floats, halves, shorts) = (row(&values[..count]), row(&halves[..count]), row(&shorts[..count]));
        let step = count as u32 - 1;
        let mut files = vec![
            ktx2(100 + 3 * step, &floats),
            ktx2(76 + 7 * step, &halves),
            ktx2(70 + 7 * step, &shorts),
            dds([41, 16, 6, 2][count - 1], &floats),
        ];
        if count != 3 {
            let (half_code, code) =
                ([54, 34, 0, 10][count - 1], |first: u32| [4, first + count.ilog2(), 0, 0, 0, 0, 0]);
            files.extend([dds(half_code, &halves), dds([56, 35, 0, 11][count - 1], &shorts)]);
            files.extend([legacy_dds(code(114), &floats), legacy_dds(code(111), &halves)]);
        }
        for (number, file) in files.iter().enumerate() {
            assert_eq!(light(file), expected, "file {number} of {count} channels");
        }
    }
}

#[test]
fn packed_floats_and_10_bits_become_half_floats() {
    let shared_exponent = row(&[17_u32 << 27 | 256 << 18 | 64 << 9 | 32]);
    let small_floats = row(&[16_u32 << 27 | 14 << 17 | 13 << 6]);
    for file in [
        dds(67, &shared_exponent),
        ktx2(123, &shared_exponent),
        dds(26, &small_floats),
        ktx2(122, &small_floats),
    ] {
        assert_eq!(light(&file), [0.25, 0.5, 2.0, 1.0]);
    }
    let (ten_bits, step) = (row(&[3_u32 << 30 | 1 << 10 | 1023]), half::f16::from_f32(1.0 / 1023.0).to_f32());
    assert_eq!(
        [dds(24, &ten_bits), ktx2(64, &ten_bits)].map(|file| light(&file)),
        [[1.0, step, 0.0, 1.0]; 2]
    );
    assert_eq!(light(&ktx2(58, &ten_bits)), [0.0, step, 1.0, 1.0]);
}

#[test]
fn a_float_beyond_a_half_is_clamped_with_a_warning() {
    let file = dds(41, &row(&[1e6_f32]));
    assert_eq!(light(&file), [65504.0, 65504.0, 65504.0, 1.0]);
    assert_eq!(Texture::from_bytes_with_warnings(&file).unwrap().1, [Warning::Clamped(3)]);
}

#[test]
fn vulkans_packed_formats_have_their_channels_in_the_order_of_their_names() {
    // In each pixel, red is full and so is any alpha.
    let reds =
        [(2, 0xf00f_u16), (3, 0x00ff), (4, 0xf800), (5, 0x001f), (6, 0xf801), (7, 0x003f), (8, 0xfc00)];
    let extensions = [(1_000_340_000, 0xff00), (1_000_340_001, 0xf00f), (1_000_470_000, 0x801f)];
    for (format, pixel) in reds.into_iter().chain(extensions) {
        assert_eq!(bytes(&ktx2(format, &row(&[pixel]))), [255, 0, 0, 255], "{format}");
    }
    assert_eq!(bytes(&ktx2(1_000_470_001, &[0, 77])), [0, 0, 0, 77]);
}

#[test]
fn luminance_and_palettes_are_read_whatever_their_masks_say() {
    const LUMINANCE: u32 = 0x2_0000;
    let high = 0xff00_0000;
    assert_eq!(bytes(&legacy_dds([LUMINANCE, 0, 8, high, high, high, 0], &[0, 70])), [70, 70, 70, 255]);
    assert_eq!(
        bytes(&legacy_dds([LUMINANCE | 1, 0, 16, 255, 255, 255, high], &[0, 0, 70, 9])),
        [70, 70, 70, 9]
    );
    assert_eq!(
        light(&legacy_dds([LUMINANCE, 0, 16, 0xffff, 0, 0, 0], &row(&[0x4000_u16]))),
        [0.25, 0.25, 0.25, 1.0]
    );
    for (alpha, pixels, bits, expected) in
        [(0, &[0, 5][..], 8, 255), (80, &[0, 5], 8, 80), (0, &[0, 0, 5, 33], 16, 33)]
    {
        let palette = (0..=255).flat_map(|index| [index, 1, 2, alpha]);
        let file =
            legacy_dds([0x20, 0, bits, 0, 0, 0, 0], &Vec::from_iter(palette.chain(pixels.iter().copied())));
        assert_eq!(bytes(&file), [5, 1, 2, expected]);
    }
}

#[test]
fn ktx_1_gives_the_same_texture_as_our_own_containers() {
    for (entry, internal_format) in [
        ("bc1", 0x8c4c),
        ("bc3", 0x8c4f),
        ("bc4", 0x8dbb),
        ("bc5", 0x8dbd),
        ("bc7", 0x8e8d),
        ("bc7:color-space=linear", 0x8e8c),
        ("bc6h", 0x8e8f),
        ("bc6h:signed", 0x8e8e),
        ("astc:8x6", 0x93d6),
    ] {
        let options = entry.parse::<EncodeOptions>().unwrap().mipmaps(true);
        let faces =
            [0, 1, 2, 3, 4, 5].map(|face| image(9, 9, |x, y| [40 * face, 20 * x as u8, 20 * y as u8, 255]));
        let ours = Encoder::cube(faces, &options).unwrap().encode(&Progress::new()).unwrap();
        let level = |level| (0..6).flat_map(|face| ours.level_bytes(level, face).unwrap().to_vec()).collect();
        let levels = (0..ours.levels()).map(level).collect();
        let ktx = Ktx1 {
            format: [0, 1, 0, internal_format],
            size: [9, 9],
            is_cube: true,
            levels,
            ..Ktx1::default()
        };
        for file in ktx.variants() {
            let read = Texture::from_bytes(&file).unwrap();
            assert_eq!(
                (read.format(), read.color_space(), read.shape()),
                (ours.format(), ours.color_space(), Shape::Cube)
            );
            assert!(
                levels_and_layers(&ours)
                    .all(|(l, f)| read.level_bytes(l, f).unwrap() == ours.level_bytes(l, f).unwrap())
            );
            assert!(
                (0..file.len()).step_by(7).all(|length| Texture::from_bytes(&file[..length]).is_err()),
                "{entry}"
            );
        }
    }
}

#[test]
fn ktx_1_pads_its_rows_and_may_be_upside_down() {
    let rgb =
        Ktx1::new([0x1401, 1, 0x1907, 0x8c41], [2, 2], &[1, 2, 3, 4, 5, 6, 0, 0, 7, 8, 9, 10, 11, 12, 0, 0]);
    for file in (Ktx1 { orientation: Some("S=r,T=u"), ..rgb }).variants() {
        let (texture, warnings) = Texture::from_bytes_with_warnings(&file).unwrap();
        assert_eq!(
            (texture.texel(1, 1, 0, 0).unwrap(), texture.color_space()),
            ([10, 11, 12, 255], ColorSpace::Srgb)
        );
        assert_eq!(warnings, [Warning::Orientation { leftward: false, upward: true }]);
    }
    for file in Ktx1::new([0x1406, 4, 0x1907, 0x8815], [2, 1], &row(&[0.25_f32, 0.5, 2.0])).variants() {
        assert_eq!(light(&file), [0.25, 0.5, 2.0, 1.0]);
    }
}

#[test]
fn what_stays_refused_is_named() {
    let compressed = |format| Ktx1::new([0, 1, 0, format], [4, 4], &[0; 16]).bytes();
    for (file, name) in
        [(compressed(0x9274), "ETC2"), (compressed(0x8d64), "ETC1"), (ktx2(147, &[0; 8]), "ETC2")]
    {
        let error = Texture::from_bytes(&file).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(name), "{error}");
    }
    let texture = compress(&crop("brick", 4, 4), &options(Format::Bc1));
    assert_eq!(texture.to_bytes(Container::Ktx1).unwrap_err().kind(), ErrorKind::Unsupported);
}
