//! OpenEXR and Radiance files, each made by its test.

use crate::common::Random;
use crate::common::foreign::radiance::{RUNS, radiance};
use crate::common::hdr::{light, scene};
use exr::prelude::{
    AnyChannel, AnyChannels, Blocks, Compression, Encoding, FlatSamples, IntegerBounds, LineOrder, Vec2,
    WritableImage, f16,
};
use texnodal::{ErrorKind, HdrFile, HdrImage, Image, SourceFile, Warning, mpsnr};

type Exr = exr::image::Image<exr::image::Layer<AnyChannels<FlatSamples>>>;

/// An image with a channel of each name, which are the `source`'s in turn.
fn exr(source: &HdrImage, names: &[&str], is_half: bool, encoding: Encoding) -> Exr {
    let channel = |(c, &name): (usize, &&str)| {
        let values = source.pixels().map(|texel| texel[c]);
        AnyChannel::new(
            name,
            if is_half {
                FlatSamples::F16(values.map(f16::from_f32).collect())
            } else {
                FlatSamples::F32(values.collect())
            },
        )
    };
    let size = (source.width() as usize, source.height() as usize);
    Exr::from_encoded_channels(
        size,
        encoding,
        AnyChannels::sort(names.iter().enumerate().map(channel).collect()),
    )
}

fn bytes_of(image: &Exr) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    image.write().to_buffered(&mut file).unwrap();
    file.into_inner()
}

fn read(bytes: &[u8]) -> HdrFile {
    let SourceFile::Hdr(file) = SourceFile::from_bytes(bytes).unwrap() else {
        panic!("it is read as 8 bits")
    };
    file
}

#[test]
fn exr_opens_in_every_compression_and_layout() {
    use Compression::*;
    let source = scene(37, 41);
    for compression in [Uncompressed, RLE, ZIP1, ZIP16, PIZ, PXR24, B44, B44A, DWAA(None), DWAB(None)] {
        for (blocks, is_half) in
            [(Blocks::ScanLines, true), (Blocks::ScanLines, false), (Blocks::Tiles(Vec2(16, 24)), true)]
        {
            let encoding = Encoding {
                compression,
                blocks,
                line_order: if is_half { LineOrder::Increasing } else { LineOrder::Decreasing },
            };
            let file = read(&bytes_of(&exr(&source, &["R", "G", "B"], is_half, encoding)));
            let is_lossy = matches!(compression, B44 | B44A | DWAA(_) | DWAB(_));
            assert!(
                file.image == source || is_lossy && mpsnr(&source, &file.image).unwrap() > 30.0,
                "{encoding:?}"
            );
            assert!(file.warnings.is_empty() && !file.is_premultiplied && !file.image.has_alpha());
        }
    }
}

#[test]
fn exr_channels_go_by_their_names() {
    let source = light(3, 2, |_, _| [2.0, 0.5, 4.0, 0.25]);
    for (names, expected) in [
        (&["R", "G", "B", "A"][..], [2.0, 0.5, 4.0, 0.25]),
        (&["B", "Z", "R"], [4.0, 0.0, 2.0, 1.0]),
        (&["Y"], [2.0, 2.0, 2.0, 1.0]),
        (&["Y", "A"], [2.0, 2.0, 2.0, 0.5]),
        (&["depth"], [2.0, 2.0, 2.0, 1.0]),
        (&["view.lit.R", "view.lit.G", "view.lit.B", "Z"], [2.0, 0.5, 4.0, 1.0]),
    ] {
        let file = read(&bytes_of(&exr(&source, names, true, Encoding::UNCOMPRESSED)));
        assert_eq!(
            (file.image.pixel(2, 1).unwrap(), file.is_premultiplied),
            (expected, names.contains(&"A")),
            "{names:?}"
        );
    }
    let error =
        HdrImage::from_file_bytes(&bytes_of(&exr(&source, &["Y", "RY", "BY"], true, Encoding::UNCOMPRESSED)))
            .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn exr_is_as_large_as_its_display_window() {
    let data = light(4, 3, |x, y| [1.0 + x as f32, 1.0 + y as f32, 9.0, 1.0]);
    for (corner, is_cropped) in [((-1, 12), false), ((-4, 9), true), ((3, 14), true), ((500, 500), true)] {
        let mut image = exr(&data, &["R", "G", "B"], true, Encoding::SMALL_LOSSLESS);
        image.attributes.display_window = IntegerBounds::new((-2, 10), (7, 6));
        image.layer_data.attributes.layer_position = corner.into();
        let expected = light(7, 6, |x, y| {
            data.pixel((x as i32 - 2 - corner.0) as u32, (y as i32 + 10 - corner.1) as u32)
                .unwrap_or([0.0, 0.0, 0.0, 1.0])
        });
        let file = read(&bytes_of(&image));
        assert!(
            file.image == expected && file.warnings.contains(&Warning::BeyondDisplayWindow) == is_cropped,
            "{corner:?}"
        );
    }
}

#[test]
fn our_exr_holds_every_bit() {
    let mut random = Random(6);
    for image in [
        scene(20, 35),
        HdrImage::from_halves(9, 7, (0..252).map(|_| random.bits() as u16).collect()).unwrap(),
    ] {
        assert!(read(&image.to_exr().unwrap()).image == image);
    }
}

#[test]
fn radiance_opens_with_both_kinds_of_runs() {
    // A mantissa stands for the middle of its step.
    let color = |mantissas: [f32; 3], step: f32| {
        let [r, g, b] = mantissas.map(|mantissa| (mantissa + 0.5) * step);
        [r, g, b, 1.0]
    };
    let expected = light(8, 2, |x, y| match (x, y) {
        (7, 0) => [0.0, 0.0, 0.0, 1.0],
        (_, 0) => color([128.0, [64.0, 32.0].get(x as usize).copied().unwrap_or(0.0), 16.0], 1.0 / 64.0),
        (7, _) => color([0.0, 0.0, 128.0], 1.0 / 65536.0),
        _ => color([128.0, 0.0, 0.0], 16.0),
    });
    assert!(read(&radiance("-Y 2 +X 8", RUNS)).image == expected);
}

#[test]
fn radiance_opens_upright_in_every_orientation() {
    let along = |sign: char, axis: char, length: u8| {
        (0..length).map(move |i| if (sign == '+') == (axis == 'X') { i } else { length - 1 - i })
    };
    for (x_sign, y_sign) in [('+', '-'), ('+', '+'), ('-', '-'), ('-', '+')] {
        let by_rows = along(y_sign, 'Y', 2).flat_map(|y| along(x_sign, 'X', 3).map(move |x| [x, y, 8, 136]));
        let by_columns =
            along(x_sign, 'X', 3).flat_map(|x| along(y_sign, 'Y', 2).map(move |y| [x, y, 8, 136]));
        for file in [
            radiance(&format!("{y_sign}Y 2 {x_sign}X 3"), &by_rows.flatten().collect::<Vec<_>>()),
            radiance(&format!("{x_sign}X 3 {y_sign}Y 2"), &by_columns.flatten().collect::<Vec<_>>()),
        ] {
            assert!(
                read(&file).image == light(3, 2, |x, y| [x as f32 + 0.5, y as f32 + 0.5, 8.5, 1.0]),
                "{}",
                file.escape_ascii()
            );
        }
    }
}

#[test]
fn a_cut_or_damaged_file_is_an_error_and_never_a_panic() {
    let mut random = Random(12);
    for file in [radiance("-Y 2 +X 8", RUNS), scene(5, 20).to_exr().unwrap()] {
        let error = Image::from_file_bytes(&file).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.to_string().contains("high dynamic range"),
            "{error}"
        );
        assert!((0..file.len()).all(|length| HdrImage::from_file_bytes(&file[..length]).is_err()));
        for _ in 0..300 {
            let mut damaged = file.clone();
            damaged[random.bits() as usize % file.len()] ^= 1 << (random.bits() % 8);
            let error = HdrImage::from_file_bytes(&damaged).err().map(|error| error.to_string());
            assert!(error.is_none_or(|error| !error.contains("the decoder failed")));
        }
    }
    assert_eq!(
        HdrImage::from_file_bytes(&radiance("-Y 2 +X 99999", &[])).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
    let xyz = b"#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n\x80\x80\x80\x80";
    assert_eq!(HdrImage::from_file_bytes(xyz).unwrap_err().kind(), ErrorKind::Unsupported);
}
