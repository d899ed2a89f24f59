//! Image files, each made by its test.

use crate::common::{crop, largest_difference, pixel};
use image::{DynamicImage, ExtendedColorType, ImageEncoder, ImageFormat};
use texnodal::{ErrorKind, Image, Warning};

fn written(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn brick() -> image::RgbImage {
    DynamicImage::from(image::RgbaImage::from_raw(40, 24, crop("brick", 40, 24).into_bytes()).unwrap())
        .to_rgb8()
}

fn open(name: &str, bytes: &[u8]) -> texnodal::Result<(Image, Vec<Warning>)> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    Image::open_with_warnings(folder.path().join(name))
}

fn png_chunk(name: &[u8], data: &[u8]) -> Vec<u8> {
    let body = [name, data].concat();
    [&(data.len() as u32).to_be_bytes()[..], &body, &crc32fast::hash(&body).to_be_bytes()].concat()
}

/// A PNG file with one more chunk after its header.
fn png_with(chunk: &[u8]) -> Vec<u8> {
    let png = written(brick(), ImageFormat::Png);
    [&png[..33], chunk, &png[33..]].concat()
}

/// EXIF data with orientation 6.
const TURNED_RIGHT: &[u8] = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";

const FORMATS: [ImageFormat; 7] = [
    ImageFormat::Png,
    ImageFormat::Tga,
    ImageFormat::WebP,
    ImageFormat::Tiff,
    ImageFormat::Bmp,
    ImageFormat::Jpeg,
    ImageFormat::Gif,
];

#[test]
fn content_decides_the_type() {
    for format in FORMATS {
        let (image, warnings) = open("wrong name é.PNG", &written(brick(), format)).unwrap();
        let lossy = matches!(format, ImageFormat::Jpeg | ImageFormat::Gif);
        assert!(
            largest_difference(&image, &crop("brick", 40, 24)) <= if lossy { 40 } else { 0 }
                && warnings.is_empty(),
            "{format:?}"
        );
    }
}

#[test]
fn truncated_files_are_errors_that_name_the_file() {
    for format in FORMATS {
        let bytes = written(brick(), format);
        for length in [0, 1, 9, 20, bytes.len() / 2, bytes.len() * 9 / 10] {
            let error = open("cut.png", &bytes[..length]).unwrap_err().to_string();
            assert!(error.contains("cut.png: ") && !error.contains('\n'), "{format:?}: {error}");
        }
    }
    assert!(
        open("a.png", b"Dear diary, this is not a picture.")
            .unwrap_err()
            .to_string()
            .contains("not an image")
    );
}

#[test]
fn sixteen_bits_are_rounded_and_grey_is_replicated() {
    let values = [0, 128, 129, 0x80ff, 0xff7e, 0xff7f_u16];
    let png = written(
        image::ImageBuffer::from_fn(6, 1, |x, _| image::LumaA([values[x as usize], 0x01f0])),
        ImageFormat::Png,
    );
    assert_eq!(
        Image::from_file_bytes(&png).unwrap().pixels(),
        [0, 0, 1, 128, 254, 255].map(|grey| [grey, grey, grey, 2])
    );
}

#[test]
fn a_tga_of_either_origin_is_upright() {
    for (descriptor, rows) in [(0x20, [1, 2]), (0x00, [2, 1])] {
        let file = [&[0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 8, descriptor][..], &rows].concat();
        assert_eq!(Image::from_file_bytes(&file).unwrap().pixels(), [[1, 1, 1, 255], [2, 2, 2, 255]]);
    }
}

#[test]
fn exif_orientation_is_applied() {
    let exif = TURNED_RIGHT;
    let jpeg = written(brick(), ImageFormat::Jpeg);
    let tagged = [&jpeg[..2], b"\xff\xe1\0\x22Exif\0\0", exif, &jpeg[2..]].concat();
    for (plain, tagged) in [(jpeg, tagged), (png_with(&[]), png_with(&png_chunk(b"eXIf", exif)))] {
        let [plain, turned] = [plain, tagged].map(|file| Image::from_file_bytes(&file).unwrap());
        assert_eq!(turned, crate::common::image(24, 40, |x, y| pixel(&plain, y, 23 - x)));
    }
}

#[test]
fn other_colour_spaces_warn_and_are_not_converted() {
    let with_profile = |profile: moxcms::ColorProfile| {
        let mut bytes = Vec::new();
        let mut encoder = image::codecs::png::PngEncoder::new(&mut bytes);
        encoder.set_icc_profile(profile.encode().unwrap()).unwrap();
        encoder.write_image(&brick(), 40, 24, ExtendedColorType::Rgb8).unwrap();
        bytes
    };
    for (file, expected) in [
        (with_profile(moxcms::ColorProfile::new_srgb()), vec![]),
        (with_profile(moxcms::ColorProfile::new_display_p3()), vec![Warning::ColorProfile]),
        (png_with(&png_chunk(b"gAMA", &45_455_u32.to_be_bytes())), vec![]),
        (png_with(&png_chunk(b"gAMA", &100_000_u32.to_be_bytes())), vec![Warning::Gamma(1.0)]),
    ] {
        assert_eq!(open("a.png", &file).unwrap(), (crop("brick", 40, 24), expected));
    }
}

#[test]
fn code_points_that_are_not_srgbs_warn_wherever_their_chunk_is() {
    let padding = png_chunk(b"tEXt", &[b"k\0", &[b'v'; 20_000][..]].concat());
    for (code_points, expected) in [
        ([9, 16, 0, 1], vec![Warning::PqTransfer]),
        ([9, 18, 0, 1], vec![Warning::HlgTransfer]),
        ([12, 13, 0, 1], vec![Warning::ColorProfile]),
        ([1, 13, 0, 1], vec![]),
    ] {
        let chunks = [
            png_chunk(b"gAMA", &100_000_u32.to_be_bytes()),
            padding.clone(),
            png_chunk(b"cICP", &code_points),
        ];
        assert_eq!(open("a.png", &png_with(&chunks.concat())).unwrap().1, expected);
    }
}

#[test]
fn a_webp_is_turned_whether_or_not_its_exif_has_the_jpeg_prefix() {
    for prefix in [&b""[..], b"Exif\0\0"] {
        let mut webp = Vec::new();
        let mut encoder = image::codecs::webp::WebPEncoder::new_lossless(&mut webp);
        encoder.set_exif_metadata([prefix, TURNED_RIGHT].concat()).unwrap();
        encoder.write_image(&brick(), 40, 24, ExtendedColorType::Rgb8).unwrap();
        let (plain, turned) = (crop("brick", 40, 24), Image::from_file_bytes(&webp).unwrap());
        assert_eq!(turned, crate::common::image(24, 40, |x, y| pixel(&plain, y, 23 - x)));
    }
}

#[test]
fn alpha_that_is_0_everywhere_stays_and_warns() {
    for format in [ImageFormat::Png, ImageFormat::Tga, ImageFormat::Bmp, ImageFormat::Tiff, ImageFormat::WebP]
    {
        let (image, warnings) =
            open("a", &written(image::RgbaImage::from_pixel(3, 2, [9, 8, 7, 0].into()), format)).unwrap();
        assert!(image.is_clear() && warnings == [Warning::NothingVisible], "{format:?}");
    }
}

#[test]
fn a_file_says_whether_rounding_to_8_bits_lost_anything() {
    for format in [ImageFormat::Png, ImageFormat::Tiff] {
        let was_rounded = |value: u16| {
            texnodal::ImageFile::from_bytes(&written(
                image::ImageBuffer::from_pixel(2, 2, image::Luma([value])),
                format,
            ))
            .unwrap()
            .was_rounded
        };
        assert_eq!([0x1212, 0x1213].map(was_rounded), [false, true]);
    }
}

#[test]
fn an_animation_gives_its_first_frame_and_says_so() {
    let mut gif = Vec::new();
    let frames = [[255, 0, 0, 255], [0, 0, 255, 255]]
        .map(|color| image::Frame::new(image::RgbaImage::from_pixel(2, 1, color.into())));
    image::codecs::gif::GifEncoder::new(&mut gif).encode_frames(frames).unwrap();
    let (image, warnings) = open("a.gif", &gif).unwrap();
    assert_eq!((image.pixels(), warnings), (&[[255, 0, 0, 255]; 2][..], vec![Warning::Animation]));
}

#[test]
fn rgba_whose_alpha_is_all_255_is_opaque() {
    let image =
        Image::from_file_bytes(&written(DynamicImage::from(brick()).to_rgba8(), ImageFormat::Png)).unwrap();
    assert_eq!(
        crate::common::compress(&image, &Default::default()).alpha_mode(),
        texnodal::AlphaMode::Opaque
    );
}

#[test]
fn the_largest_image_loads_and_one_more_texel_does_not() {
    let png = written(image::GrayImage::new(16384, 16384), ImageFormat::Png);
    let image = Image::from_file_bytes(&png).unwrap();
    assert_eq!((image.width(), pixel(&image, 16383, 16383)), (16384, [0, 0, 0, 255]));
    let wider = png_chunk(b"IHDR", &[&16385_u32.to_be_bytes(), &png[20..29]].concat());
    assert_eq!(
        Image::from_file_bytes(&[&png[..8], &wider, &png[33..]].concat()).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}

#[test]
fn the_type_and_size_come_from_the_header() {
    use texnodal::ImageType::*;
    let folder = tempfile::tempdir().unwrap();
    for (format, expected) in FORMATS.into_iter().zip([Png, Tga, WebP, Tiff, Bmp, Jpeg, Gif]) {
        let (bytes, path) = (written(brick(), format), folder.path().join("image"));
        std::fs::write(&path, &bytes).unwrap();
        assert_eq!(texnodal::ImageType::sniff(&bytes[..32]).unwrap(), expected);
        assert_eq!(Image::size_of_file(&path).unwrap(), (40, 24));
    }
}

#[test]
fn an_error_keeps_its_source() {
    use std::error::Error;
    let missing = Image::open("no-such-file.png").unwrap_err();
    assert_eq!(
        missing.source().unwrap().downcast_ref::<std::io::Error>().unwrap().kind(),
        std::io::ErrorKind::NotFound
    );
    let mut png = crop("brick", 9, 9).to_png().unwrap();
    png[20] ^= 1;
    assert!(Image::from_file_bytes(&png).unwrap_err().source().is_some());
    assert!(Image::new(0, 0, Vec::new()).unwrap_err().source().is_none());
}
