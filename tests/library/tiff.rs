//! TIFF files, each made by its test.

use crate::common::foreign::tiff::{HEIGHT, Layout, WIDTH, layouts};
use crate::common::*;
use texnodal::{HdrImage, Image, ImageFile, SourceFile, Warning};

const PHOTOMETRIC: u16 = 262;
const EXTRA_SAMPLES: u16 = 338;

fn texel(x: u32, y: u32) -> [u8; 4] {
    Random((y * 100 + x).into()).rgba()
}

fn assert_reads(file: &[u8], expected: impl Fn(u32, u32) -> [u8; 4], warnings: &[Warning], layout: Layout) {
    let read = ImageFile::from_bytes(file).unwrap_or_else(|error| panic!("{layout:?}: {error}"));
    assert!(read.image == image(WIDTH, HEIGHT, expected) && read.warnings == warnings, "{layout:?}");
}

#[test]
fn every_layout_keeps_its_fourth_channel() {
    for layout in layouts(&[8, 12, 16, 32]) {
        let sample = |x, y, c: u32| layout.scaled(texel(x, y)[c.min(3) as usize]);
        let rgb = |x, y| [texel(x, y)[0], texel(x, y)[1], texel(x, y)[2], 255];
        assert_reads(&layout.file(3, sample, &[(PHOTOMETRIC, &[2])]), rgb, &[], layout);
        assert_reads(
            &layout.file(4, sample, &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[2])]),
            texel,
            &[],
            layout,
        );
        let unmarked = layout.file(4, sample, &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[0])]);
        assert_reads(&unmarked, texel, &[Warning::ExtraChannel], layout);
        let second_is_alpha = layout.file(
            5,
            |x, y, c| if c == 3 { 1 } else { sample(x, y, c) },
            &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[0, 2])],
        );
        assert_reads(&second_is_alpha, texel, &[], layout);
    }
}

#[test]
fn associated_alpha_becomes_straight() {
    for layout in layouts(&[8, 16]) {
        let straight = |x, y| [(5 * x) as u8, (10 * y) as u8, 255, 51];
        let sample = |x, y, c: u32| layout.scaled(straight(x, y)[c as usize] / if c < 3 { 5 } else { 1 });
        assert_reads(
            &layout.file(4, sample, &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[1])]),
            straight,
            &[],
            layout,
        );
    }
}

#[test]
fn grey_with_alpha_and_palettes_are_read_at_every_depth() {
    for layout in layouts(&[1, 2, 4, 8, 16]) {
        let (count, step) = (1_u32 << layout.bits, (255 / ((1 << layout.bits.min(8)) - 1)) as u8);
        let value = |x, y, c: u32| texel(x, y)[c as usize] / step * step;
        for zero_is_black in [0, 1] {
            let file = layout.file(
                2,
                |x, y, c| layout.scaled(value(x, y, c)),
                &[(PHOTOMETRIC, &[zero_is_black]), (EXTRA_SAMPLES, &[2])],
            );
            let grey = |x, y| if zero_is_black == 1 { value(x, y, 0) } else { !value(x, y, 0) };
            assert_reads(&file, |x, y| [grey(x, y), grey(x, y), grey(x, y), value(x, y, 1)], &[], layout);
        }
        let (index, color) = (|x: u32, y: u32| (x * 977 + y * 31) % count, |index| texel(index, 0));
        for scale in [1, 256, 257] {
            let map: Vec<u32> = (0..3 * count)
                .map(|at| scale * u32::from(color(at % count)[(at / count) as usize]))
                .collect();
            let expected = |x, y| [color(index(x, y))[0], color(index(x, y))[1], color(index(x, y))[2], 255];
            assert_reads(
                &layout.file(1, |x, y, _| index(x, y), &[(PHOTOMETRIC, &[3]), (320, &map)]),
                expected,
                &[],
                layout,
            );
        }
    }
}

#[test]
fn ycbcr_is_converted_with_and_without_subsampling() {
    // BT.601 at full range: red, and the same chroma on a darker luma.
    let (luma, chroma) = (|x: u32| if x.is_multiple_of(2) { 76 } else { 40 }, [85, 255]);
    let expected = image(WIDTH, HEIGHT, |x, _| [if x.is_multiple_of(2) { 254 } else { 218 }, 0, 0, 255]);
    for layout in layouts(&[8]) {
        let file = layout.file(
            3,
            |x, _, c| if c == 0 { luma(x) } else { chroma[c as usize - 1] },
            &[(PHOTOMETRIC, &[6]), (530, &[1, 1])],
        );
        assert!(Image::from_file_bytes(&file).unwrap() == expected, "{layout:?}");
    }
    let cells = |rows: usize| [76, 40, 76, 40, 85, 255].repeat(11 * rows);
    let file = Layout { bits: 8, ..Layout::default() }.file_of_chunks(
        3,
        vec![cells(8), cells(2)],
        &[(PHOTOMETRIC, &[6])],
    );
    assert!(Image::from_file_bytes(&file).unwrap() == expected);
}

#[test]
fn inks_and_orientation_are_applied() {
    let layout = Layout { bits: 8, ..Layout::default() };
    let file =
        layout.file(4, |x, y, c| [10 * x, 10 * y, 255, 204][c as usize], &[(PHOTOMETRIC, &[5]), (274, &[3])]);
    assert_reads(
        &file,
        |x, y| [51 - 2 * (WIDTH - 1 - x) as u8, 51 - 2 * (HEIGHT - 1 - y) as u8, 0, 255],
        &[],
        layout,
    );
}

#[test]
fn floats_open_as_light_in_every_layout() {
    let value = |x: u32, y: u32, c: u32| (x * 100 + c) as f32 / (1 << y) as f32 * 4.0 - 1.0;
    for layout in layouts(&[16, 32]) {
        let bits = |x, y, c| match layout.bits {
            16 => half::f16::from_f32(value(x, y, c)).to_bits().into(),
            _ => value(x, y, c).to_bits(),
        };
        let grey = layout.file(1, bits, &[(262, &[1]), (339, &[3])]);
        let expected =
            hdr::light(WIDTH, HEIGHT, |x, y| [value(x, y, 0), value(x, y, 0), value(x, y, 0), 1.0]);
        assert!(HdrImage::from_file_bytes(&grey).unwrap() == expected, "{layout:?}");
        assert!(Image::from_file_bytes(&grey).unwrap_err().to_string().contains("high dynamic range"));
        let rgba =
            SourceFile::from_bytes(&layout.file(4, bits, &[(262, &[2]), (338, &[1]), (339, &[3])])).unwrap();
        let expected = hdr::light(WIDTH, HEIGHT, |x, y| [0, 1, 2, 3].map(|c| value(x, y, c)));
        assert!(
            matches!(rgba, SourceFile::Hdr(file) if file.is_premultiplied && file.image == expected),
            "{layout:?}"
        );
    }
}
