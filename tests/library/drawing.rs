//! The form that a texture takes for a device.

use crate::common::*;
use texnodal::*;

fn devices() -> [DeviceFormats; 3] {
    [DeviceFormats::new().bc(true), DeviceFormats::new().astc(true), DeviceFormats::new()]
}

fn made(entry: &str, asset: &str, width: u32, height: u32) -> Texture {
    compress(&crop(asset, width, height), &entry.parse().unwrap())
}

#[test]
fn each_device_gets_the_best_format_that_it_has() {
    use Format::{Astc, Bc1, Bc4, Bc5, Bc6h, Bc7, Rgba8, Rgba16f};
    let able = DrawOptions::new().rebuilds_z(true);
    for (entry, asset, options, expected) in [
        ("cd", "brick", able, [Bc7, Astc, Rgba8]),
        ("etc1s", "foliage", able, [Bc7, Astc, Rgba8]),
        ("astc", "brick", able, [Bc7, Astc, Rgba8]),
        ("bc1", "brick", able, [Bc1, Astc, Rgba8]),
        ("rgba8", "brick", able, [Rgba8; 3]),
        ("bc6h", "brick", able, [Bc6h, Rgba16f, Rgba16f]),
        ("uastc:normal_map", "brick_normal", able, [Bc5, Astc, Rgba8]),
        ("uastc:normal_map", "brick_normal", DrawOptions::new(), [Bc7, Astc, Rgba8]),
        ("cd:color_space=linear", "brick", able.reads_only_red(true), [Bc4, Astc, Rgba8]),
        // BC4 would lose the meaning of sRGB.
        ("cd", "brick", able.reads_only_red(true), [Bc7, Astc, Rgba8]),
    ] {
        let texture = made(entry, asset, 24, 24);
        let drawables = devices().map(|device| texture.for_device(device, options).unwrap());
        assert_eq!(drawables.each_ref().map(|each| each.texture.format()), expected, "{entry}");
        assert!(
            drawables
                .iter()
                .all(|each| each.uv_scale == [1.0; 2] && each.lacks_z == (each.texture.format() == Bc5))
        );
    }
}

#[test]
fn a_normal_map_has_its_z_unless_the_shader_can_rebuild_it() {
    let (source, texture) = (crop("brick_normal", 64, 64), made("bc5:normal_map", "brick_normal", 64, 64));
    for device in devices() {
        assert!(texture.for_device(device, DrawOptions::new().rebuilds_z(true)).unwrap().lacks_z);
        let whole = texture.for_device(device, DrawOptions::new()).unwrap();
        assert!(!whole.lacks_z && psnr(&source, &whole.texture.decode(0, 0).unwrap()).unwrap() > 30.0);
    }
}

#[test]
fn padding_keeps_a_texture_compressed_and_its_texels_in_their_places() {
    let ([with_bc, with_astc, _], padding) = (devices(), DrawOptions::new().padding(true));
    // Level 1 is 16 wide, and gains a column of blocks.
    for (entry, device, format, size) in [
        ("bc1:mipmaps", with_bc, Format::Bc1, (36, 12)),
        ("cd:mipmaps", with_bc, Format::Bc7, (36, 12)),
        ("astc:10x8:mipmaps", with_astc, Format::Astc, (40, 16)),
    ] {
        let texture = made(entry, "brick", 33, 9);
        assert_eq!(texture.for_device(device, DrawOptions::new()).unwrap().texture.format(), Format::Rgba8);
        let Drawable { texture: padded, uv_scale, .. } = texture.for_device(device, padding).unwrap();
        assert_eq!((padded.format(), (padded.width(), padded.height())), (format, size));
        assert_eq!(uv_scale, [33.0 / size.0 as f32, 9.0 / size.1 as f32]);
        for level in 0..texture.levels() {
            let [inner, outer] =
                [&texture.transcode(format).unwrap(), &*padded].map(|each| each.decode(level, 0).unwrap());
            assert!(
                image(inner.width(), inner.height(), |x, y| pixel(&outer, x, y)) == inner,
                "{entry}, level {level}"
            );
            assert!(!outer.has_alpha(), "the padding of level {level} is blank");
        }
    }
    let cube = Encoder::cube([(); 6].map(|()| crop("brick", 6, 6)), &options(Format::Bc1))
        .unwrap()
        .encode(&Progress::new());
    assert_eq!(cube.unwrap().for_device(with_bc, padding).unwrap().texture.format(), Format::Rgba8);
}
