//! TGA files, each made by its test.

use crate::common::foreign::tga::{tga, with_extension};
use texnodal::{ImageFile, Warning};

fn assert_reads(file: &[u8], pixels: [[u8; 4]; 2], warnings: &[Warning]) {
    let read = ImageFile::from_bytes(file).unwrap();
    assert_eq!((read.image.pixels(), &read.warnings[..]), (&pixels[..], warnings));
}

#[test]
fn alpha_is_what_the_header_and_the_extension_area_say() {
    let (zeros, varied) = ([3, 2, 1, 0, 6, 5, 4, 0], [30, 20, 10, 51, 6, 5, 4, 255]);
    let (opaque, with_alpha) = ([[1, 2, 3, 255], [4, 5, 6, 255]], [[10, 20, 30, 51], [4, 5, 6, 255]]);
    assert_reads(&tga(2, 32, 0, None, &zeros), opaque, &[]);
    assert_reads(&tga(2, 32, 8, None, &zeros), [[1, 2, 3, 0], [4, 5, 6, 0]], &[Warning::NothingVisible]);
    assert_reads(&tga(2, 32, 0, None, &varied), [[10, 20, 30, 255], opaque[1]], &[Warning::UnusedChannel]);
    for unused in [0, 1] {
        assert_reads(&with_extension(&tga(2, 32, 8, None, &zeros), unused), opaque, &[]);
    }
    assert_reads(&with_extension(&tga(2, 32, 0, None, &varied), 3), with_alpha, &[]);
    assert_reads(&with_extension(&tga(2, 32, 8, None, &varied), 4), [[50, 100, 150, 51], opaque[1]], &[]);
}

#[test]
fn sixteen_bits_have_a_bit_of_alpha_in_pixels_and_in_maps() {
    let (stored, [red, blue]) = ([0x00, 0xfc, 0x1f, 0x00], [[255, 0, 0, 255], [0, 0, 255, 0]]);
    assert_reads(&tga(2, 16, 1, None, &stored), [red, blue], &[]);
    assert_reads(&tga(2, 15, 0, None, &stored), [red, [0, 0, 255, 255]], &[]);
    assert_reads(&tga(1, 8, 1, Some((16, &stored)), &[6, 5]), [blue, red], &[]);
    assert_reads(&tga(9, 16, 1, Some((16, &stored)), &[0x81, 5, 0]), [red, red], &[]);
    assert_reads(&tga(10, 16, 1, None, &[0, 0x00, 0xfc, 0x80, 0x1f, 0x00]), [red, blue], &[]);
}

#[test]
fn grey_and_maps_keep_their_alpha() {
    assert_reads(&tga(3, 16, 8, None, &[7, 100, 9, 0]), [[7, 7, 7, 100], [9, 9, 9, 0]], &[]);
    assert_reads(
        &tga(1, 8, 0, Some((32, &[3, 2, 1, 9, 6, 5, 4, 0])), &[5, 6]),
        [[1, 2, 3, 9], [4, 5, 6, 0]],
        &[],
    );
    let error = ImageFile::from_bytes(&tga(1, 8, 0, Some((24, &[3, 2, 1])), &[5, 4])).unwrap_err();
    assert_eq!(error.to_string(), "the TGA file's index 4 is beyond its colour map");
}
