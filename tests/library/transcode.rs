//! The CPU twins of the real-time encoders, and textures from the caller's own parts.

use crate::common::*;
use texnodal::*;

fn exact(source: &Image) -> Texture {
    compress(source, &options(Format::Rgba8).alpha(Alpha::Data))
}

fn transcoded(source: &Image, target: Format) -> Image {
    exact(source).transcode(target).unwrap().decode(0, 0).unwrap()
}

fn fast(target: Format) -> EncodeOptions {
    let options = options(target).quality(Quality::Fast);
    if target == Format::Astc { options.block(BlockSize::B4x4) } else { options }
}

#[test]
fn transcoding_is_near_the_fast_encoders() {
    let mut sources = ["brick", "brick_normal"].map(asset).to_vec();
    sources.push(image(256, 64, |x, y| {
        awkward_block(false, (y / 4 * 64 + x / 4).into())[(y % 4 * 4 + x % 4) as usize]
    }));
    for (source, (target, margin)) in sources.iter().flat_map(|source| {
        [(Format::Bc7, 1.0), (Format::Astc, 5.0), (Format::Bc1, 0.0), (Format::Bc4, 2.0), (Format::Bc5, 2.0)]
            .map(|case| (source, case))
    }) {
        let [ours, theirs] = [exact(source).transcode(target).unwrap(), compress(source, &fast(target))]
            .map(|texture| Scoring::of(&texture).texture_psnr(&[source], &texture).unwrap());
        assert!(ours > theirs - margin, "{source:?} in {target}: {ours} against {theirs}");
    }
}

#[test]
fn solid_blocks_and_the_ends_of_alpha_are_exact() {
    let solid = image(1024, 8, |x, y| {
        [(x / 4) as u8, 255 - (x / 4) as u8, (x / 4 * 7) as u8, if y < 4 { 255 } else { (x / 4) as u8 }]
    });
    assert!(transcoded(&solid, Format::Bc7) == solid && transcoded(&solid, Format::Astc) == solid);
    let opaque = image(1024, 4, |x, y| pixel(&solid, x, y));
    assert!(largest_difference(&transcoded(&opaque, Format::Bc1), &opaque) <= 2);
    let sources = [asset("foliage"), sprites(50, 2), asset("brick")];
    for (source, target) in sources.iter().flat_map(|source| [(source, Format::Bc7), (source, Format::Astc)])
    {
        let decoded = transcoded(source, target);
        assert!(psnr(source, &decoded).unwrap() > 24.0, "{source:?} in {target}");
        assert!(
            source
                .pixels()
                .iter()
                .zip(decoded.pixels())
                .all(|(a, b)| !matches!(a[3], 0 | 255) || a[3] == b[3])
        );
    }
}

#[test]
fn transcoding_keeps_the_description_and_drops_no_alpha() {
    let encoder = Encoder::cube(
        [(); 6].map(|_| crop("foliage", 10, 10)),
        &options(Format::Cd).mipmaps(true).alpha(Alpha::Premultiply),
    );
    let cube = encoder.unwrap().encode(&Progress::new()).unwrap();
    let native = cube.transcode(Format::Bc7).unwrap();
    assert_eq!(
        (native.shape(), native.levels(), native.alpha_mode()),
        (Shape::Cube, 4, AlphaMode::Premultiplied)
    );
    assert!(native.transcode(Format::Bc7).unwrap() == native);
    assert_eq!(cube.transcode(Format::Bc1).unwrap_err().kind(), ErrorKind::AlphaLoss);
    assert_eq!(
        cube.transcode(Format::Nvq).unwrap_err().to_string(),
        "nothing transcodes to nvq: choose from bc1, bc4, bc5, bc7, astc"
    );
    assert_eq!(exact(&asset("brick")).transcode(Format::Bc5).unwrap().color_space(), ColorSpace::Linear);
}

#[test]
fn blocks_of_any_height_transcode_as_their_texels_do() {
    for block in [BlockSize::B6x5, BlockSize::B8x8, BlockSize::B12x10] {
        let texture = compress(&crop("brick", 37, 53), &options(Format::Astc).block(block).mipmaps(true));
        assert!(
            texture.transcode(Format::Bc7).unwrap()
                == texture.decompress().unwrap().transcode(Format::Bc7).unwrap()
        );
        assert!(texture.transcode(Format::Astc).unwrap() == texture, "its own blocks are kept");
    }
}

#[test]
fn raw_blocks_make_the_same_texture() {
    let layers = [crop("brick", 22, 9), crop("flowers", 22, 9)];
    for format in Format::ALL.iter().copied().filter(|format| format.is_native()) {
        let texture = Encoder::array(&layers, &options(format).mip_levels(3))
            .unwrap()
            .encode(&Progress::new())
            .unwrap();
        let blocks: Vec<u8> = levels_and_layers(&texture)
            .flat_map(|(level, layer)| texture.level_bytes(level, layer).unwrap().to_vec())
            .collect();
        let info =
            BlockInfo::new(format, 22, 9).levels(3).layers(Shape::Array, 2).alpha_mode(AlphaMode::Opaque);
        assert!(Texture::from_blocks(info, &blocks).unwrap() == texture, "{format}");
        assert!(
            Texture::from_blocks(info, &blocks[1..]).unwrap_err().to_string().starts_with("the blocks take")
        );
    }
    for (info, words) in [
        (BlockInfo::new(Format::Nvq, 4, 4), "not made of plain blocks"),
        (BlockInfo::new(Format::Bc7, 4, 4).levels(4), "1 to 3 levels"),
        (BlockInfo::new(Format::Bc7, 0, 4), "no texels"),
        (BlockInfo::new(Format::Bc7, MAX_SIZE, MAX_SIZE).layers(Shape::Array, 2048), "the blocks take"),
        (BlockInfo::new(Format::Bc5, 4, 4).color_space(ColorSpace::Srgb), "always linear"),
    ] {
        let error = Texture::from_blocks(info, &[0; 16]).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
