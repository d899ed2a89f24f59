//! Other people's HDR files, and the quality half of BC6H's targets.

use crate::common::hdr::{self, light};
use crate::common::{largest_difference, options};
use crate::{corpus, files_in};
use texnodal::{Alpha, Format, HdrImage, Image, Quality, Texture, mpsnr};

pub fn bc6h_keeps_up_with_ispc() {
    let cropped = |whole: HdrImage| {
        light(whole.width() / 4 * 4, whole.height() / 4 * 4, |x, y| whole.pixel(x, y).unwrap())
    };
    let images: Vec<_> = files_in("hdr").iter().map(|path| cropped(HdrImage::open(path).unwrap())).collect();
    // The means of its presets veryfast, basic and veryslow.
    for (quality, peer) in [(Quality::Fast, 43.55), (Quality::Balanced, 46.28), (Quality::Best, 46.38)] {
        let options = options(Format::Bc6h).quality(quality).alpha(Alpha::Ignore);
        let sum: f64 =
            images.iter().map(|image| mpsnr(image, &hdr::round_trip(image, &options)).unwrap()).sum();
        assert!(sum / images.len() as f64 >= peer, "{quality}: {sum} over {}", images.len());
    }
}

pub fn hdr_textures_from_other_tools_open() {
    let path = corpus().join("containers/other_bc6h.dds");
    let (decoded, picture) = (
        Texture::open(&path).unwrap().decode_hdr(0, 0).unwrap(),
        Image::open(path.with_extension("png")).unwrap(),
    );
    // That picture has the values as they are, with no curve.
    let bytes = decoded.pixels().flatten().map(|value| (value * 255.0).round() as u8).collect();
    assert!(
        largest_difference(&Image::new(decoded.width(), decoded.height(), bytes).unwrap(), &picture) <= 1
    );
    let plain = Texture::open(corpus().join("containers/ktx_r16g16b16a16_sfloat_2d_mip.ktx2")).unwrap();
    assert!(plain.format() == Format::Rgba16f && plain.levels() > 1);
}
