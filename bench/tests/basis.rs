//! Our UASTC and ETC1S against Basis Universal's transcoder, texel for texel, on the files of both encoders.

#[path = "../src/bin/basis/basisu.rs"]
mod basisu;

use basisu::Settings;
use basisu_c_sys::common::*;
use texnodal::{
    BlockInfo, BlockSize, Container, EncodeOptions, Encoder, ErrorKind, Format, Image, Progress, Texture,
};

fn asset(name: &str) -> Image {
    Image::open(format!("{}/../assets/{name}.png", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn cropped(image: &Image, left: u32, width: u32, height: u32) -> Image {
    Image::from_fn(width, height, |x, y| image.pixels()[((y + 90) * image.width() + left + x) as usize])
        .unwrap()
}

/// Colour, a cut-out, a normal map, grey, grey with soft alpha, one colour, and sizes that are not whole blocks.
fn pictures() -> Vec<Image> {
    let flowers = asset("flowers");
    let mapped = |map: fn([u8; 4]) -> [u8; 4]| {
        Image::new(256, 256, flowers.pixels().iter().flat_map(|&texel| map(texel)).collect()).unwrap()
    };
    let mut pictures = vec![asset("foliage"), asset("brick_normal"), mapped(|[r, g, b, _]| [r, g, g, b])];
    pictures.extend([
        mapped(|[_, g, ..]| [g, g, g, 255]),
        mapped(|[r, g, ..]| [g, g, g, r]),
        mapped(|_| [200, 30, 90, 255]),
    ]);
    pictures.extend([(1, 1), (5, 3), (37, 22)].map(|(width, height)| cropped(&flowers, 80, width, height)));
    pictures.push(flowers);
    pictures
}

fn surfaces(texture: &Texture) -> Vec<Vec<u8>> {
    let places =
        (0..texture.levels()).flat_map(|level| (0..texture.layers()).map(move |layer| (level, layer)));
    places.map(|(level, layer)| texture.level_bytes(level, layer).unwrap().to_vec()).collect()
}

/// Asserts that both read a file alike, and that both also read what we write of it.
fn read_alike(file: &[u8], what: &str) {
    let texture = Texture::from_bytes(file).unwrap();
    let (texels, again) =
        (surfaces(&texture.decompress().unwrap()), texture.to_bytes(Container::Ktx2).unwrap());
    assert!(basisu::transcode(file, TF_RGBA32).unwrap() == texels, "{what}");
    assert!(basisu::transcode(&again, TF_RGBA32).unwrap() == texels, "{what}, written again");
    if texture.format() == Format::Uastc {
        // Some trits have two codes in ASTC, so the blocks are compared as they decode.
        let ours = texture.transcode(Format::Astc).unwrap();
        let info = BlockInfo::new(Format::Astc, ours.width(), ours.height())
            .block(BlockSize::B4x4)
            .levels(ours.levels());
        let info = info.layers(ours.shape(), ours.layers()).color_space(ours.color_space());
        let theirs =
            Texture::from_blocks(info, &basisu::transcode(file, TF_ASTC_LDR_4X4_RGBA).unwrap().concat());
        let [ours, theirs] = [ours, theirs.unwrap()].map(|astc| surfaces(&astc.decompress().unwrap()));
        assert!(ours == theirs, "{what}, as ASTC");
    }
    for target in [TF_ETC1_RGB, TF_ETC2_RGBA, TF_BC1_RGB, TF_BC7_RGBA] {
        assert!(basisu::transcode(file, target).is_some(), "{what}, as {target}");
    }
}

#[test]
fn it_reads_our_files() {
    let entries = ["uastc:fast", "uastc:best", "uastc:rdo=30", "etc1s:fast:rdo=100", "etc1s", "etc1s:rdo=0"];
    let extras = ["color_space=linear", "alpha=premultiply", "normal_map:swizzle=rrrg", "mipmaps"];
    for (number, picture) in pictures().iter().enumerate() {
        for entry in entries.iter().flat_map(|entry| extras.map(|extra| format!("{entry}:{extra}"))) {
            let texture = texnodal::encode(picture, &entry.parse().unwrap()).unwrap();
            let container = if entry.contains("rdo=30") { Container::Ktx2Zstd } else { Container::Ktx2 };
            read_alike(&texture.to_bytes(container).unwrap(), &format!("picture {number} as {entry}"));
        }
    }
}

fn six_layers() -> Vec<Image> {
    (0..6).map(|layer| cropped(&asset("foliage"), 60 + 4 * (layer / 2), 44, 44)).collect()
}

#[test]
fn it_reads_our_arrays_and_cubes() {
    for format in [Format::Uastc, Format::Etc1s] {
        let (layers, options) = (six_layers(), EncodeOptions::new(format).mipmaps(true));
        for encoder in [
            Encoder::array(&layers, &options),
            Encoder::cube(std::array::from_fn(|face| &layers[face]), &options),
        ] {
            let texture = encoder.unwrap().encode(&Progress::new()).unwrap();
            read_alike(&texture.to_bytes(Container::Ktx2).unwrap(), format.name());
        }
    }
}

#[test]
fn we_read_its_files() {
    let kinds = [
        (BTF_UASTC_LDR_4X4, 3, 0.0),
        (BTF_UASTC_LDR_4X4, 1, 2.0),
        (BTF_ETC1S, 1, 0.0),
        (BTF_ETC1S, 255, 0.0),
    ];
    for (format, level, lambda) in kinds {
        let settings = |flags| Settings { format, level, lambda, flags };
        for (number, picture) in pictures().iter().enumerate() {
            let flags = [0, BU_COMP_FLAGS_SRGB | BU_COMP_FLAGS_GEN_MIPS_CLAMP][number % 2];
            read_alike(
                &basisu::encode(&[picture], settings(flags)),
                &format!("picture {number} in {format} at {level}"),
            );
        }
        let layers = six_layers();
        for shape in [
            BU_COMP_FLAGS_TEXTURE_TYPE_2D_ARRAY,
            BU_COMP_FLAGS_TEXTURE_TYPE_CUBEMAP_ARRAY,
            BU_COMP_FLAGS_TEXTURE_TYPE_VIDEO_FRAMES,
        ] {
            let file = basisu::encode(
                &layers.iter().collect::<Vec<_>>(),
                settings(shape | BU_COMP_FLAGS_GEN_MIPS_CLAMP),
            );
            read_alike(&file, &format!("shape {shape} in {format} at {level}"));
        }
    }
}

#[test]
fn random_blocks_of_uastc_decode_alike() {
    let mut state = 1_u128;
    let blocks = std::iter::repeat_with(|| {
        state = state.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1);
        (state ^ state >> 64 ^ state >> 101).to_le_bytes()
    });
    let is_legal = |block: &[u8; 16]| {
        let texture = Texture::from_blocks(BlockInfo::new(Format::Uastc, 4, 4), block).unwrap();
        texture.decode(0, 0).unwrap().pixels() != [[255, 0, 255, 255]; 16]
    };
    let blocks: Vec<u8> = blocks.filter(is_legal).take(256 * 256).flatten().collect();
    let texture = Texture::from_blocks(BlockInfo::new(Format::Uastc, 1024, 1024), &blocks).unwrap();
    let file = texture.to_bytes(Container::Ktx2).unwrap();
    assert!(basisu::transcode(&file, TF_RGBA32).unwrap() == surfaces(&texture.decompress().unwrap()));
}

#[test]
fn its_newer_formats_are_refused_by_name() {
    let picture = cropped(&asset("flowers"), 0, 24, 24);
    for (format, name) in [
        (BTF_UASTC_HDR_4X4, "UASTC HDR 4x4"),
        (BTF_UASTC_HDR_6X6, "UASTC HDR 6x6"),
        (BTF_XUASTC_LDR_6X6, "XUASTC LDR"),
        (BTF_XUBC7, "XUBC7"),
    ] {
        let error = Texture::from_bytes(&basisu::encode(
            &[&picture],
            Settings { format, level: 0, lambda: 0.0, flags: 0 },
        ))
        .unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(name), "{error}");
    }
}
