//! Encoding a file while it is read.

use crate::common::*;
use ::image::{DynamicImage, RgbaImage};
use std::path::{Path, PathBuf};
use tempfile::TempDir;
use texnodal::*;

type Convert = fn(DynamicImage) -> DynamicImage;

/// Several bands, and sides that are no multiple of any block.
fn large() -> Image {
    crop("brick", 1031, 523)
}

fn saved(folder: &TempDir, image: &Image, convert: Convert) -> PathBuf {
    let (path, bytes) = (folder.path().join("large.png"), image.as_bytes().to_vec());
    convert(RgbaImage::from_raw(image.width(), image.height(), bytes).unwrap().into()).save(&path).unwrap();
    path
}

fn streamed(path: &Path, options: &EncodeOptions) -> Option<Streamed> {
    encode_while_reading(path, options, &Progress::new()).unwrap()
}

#[test]
fn it_gives_the_texture_and_the_psnr_of_the_ordinary_way() {
    let (folder, fast) = (TempDir::new().unwrap(), |format| options(format).quality(Quality::Fast));
    let cases: [(Convert, _); 6] = [
        (|image| image.to_rgb8().into(), fast(Format::Bc7)),
        (|image| image.to_rgb8().into(), fast(Format::Astc).block(BlockSize::B10x5)),
        (|image| image, fast(Format::Bc1).color_space(ColorSpace::Linear)),
        (|image| image, fast(Format::Bc5).alpha(Alpha::Ignore)),
        (|image| image.to_luma8().into(), fast(Format::Bc4)),
        (|image| image.to_luma_alpha8().into(), options(Format::Rgba8)),
    ];
    for (convert, options) in cases {
        let (path, progress) = (saved(&folder, &large(), convert), Progress::new());
        let streamed = encode_while_reading(&path, &options, &progress).unwrap().unwrap();
        let encoder = Encoder::new(Image::open(&path).unwrap(), &options).unwrap();
        let texture = encoder.encode(&Progress::new()).unwrap();
        assert!(streamed.texture == texture, "{options:?}");
        assert_eq!((streamed.psnr, progress.fraction()), (encoder.psnr(&texture).unwrap(), 1.0));
    }
}

#[test]
fn no_band_ends_within_a_run_of_bc7() {
    let (folder, bc7) = (TempDir::new().unwrap(), options(Format::Bc7));
    let (art, brick) = (asset("flowers"), asset("brick"));
    for (width, is_streamed) in [(1024, true), (1031, false)] {
        let source = image(width, 523, |x, y| {
            pixel(if (x + y) / 300 % 2 == 0 { &art } else { &brick }, x % 256, y % 256)
        });
        let streamed = streamed(&saved(&folder, &source, |image| image), &bc7);
        assert!(
            streamed.map(|streamed| streamed.texture) == is_streamed.then(|| compress(&source, &bc7)),
            "{width}"
        );
    }
}

#[test]
fn it_declines_what_needs_the_whole_image_or_a_word_to_the_user() {
    let (folder, bc1) = (TempDir::new().unwrap(), options(Format::Bc1).quality(Quality::Fast));
    let path = saved(&folder, &large(), |image| image);
    for options in [
        bc1.clone().mipmaps(true),
        bc1.clone().flip_y(true),
        bc1.clone().max_size(512),
        bc1.clone().codebook(4),
        options(Format::Bc4),
        options(Format::Vq),
        options(Format::Astc).target_psnr(30.0),
    ] {
        assert!(streamed(&path, &options).is_none(), "{options:?}");
    }
    let whole = std::fs::read(&path).unwrap();
    // The first is cut short, and the second has lost the checksum of its last pixels.
    let end = whole.len() - 12;
    for damaged in [whole[..end / 2].to_vec(), [&whole[..end - 4], &[0; 4], &whole[end..]].concat()] {
        std::fs::write(&path, damaged).unwrap();
        assert!(streamed(&path, &bc1).is_none() && Image::open(&path).is_err());
    }
    let mut late_hole = large();
    *late_hole.pixels_mut().last_mut().unwrap() = [0; 4];
    assert!(streamed(&saved(&folder, &late_hole, |image| image), &bc1).is_none());
    assert!(streamed(&saved(&folder, &large(), |image| image.to_rgb16().into()), &bc1).is_none());
}

#[test]
fn it_can_be_cancelled() {
    let (folder, progress) = (TempDir::new().unwrap(), Progress::new());
    progress.cancel();
    let result =
        encode_while_reading(saved(&folder, &large(), |image| image), &options(Format::Bc1), &progress);
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
}
