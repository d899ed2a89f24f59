//! Files of each `.tnx` version and of the Basis formats, which every later release must open to the same pixels.
//!
//! `TEXNODAL_UPDATE=1` adds the file of a new variant. It never changes one that is there.

use crate::common::*;
use texnodal::*;

fn pixels_hash(texture: &Texture) -> String {
    let mut hash = crc32fast::Hasher::new();
    for (level, layer) in levels_and_layers(texture) {
        match texture.format().is_hdr() {
            true => hash.update(bytemuck::cast_slice(texture.decode_hdr(level, layer).unwrap().halves())),
            false => hash.update(texture.decode(level, layer).unwrap().as_bytes()),
        }
    }
    let tags = format!(
        "{} {} {} {}",
        texture.format(),
        texture.shape(),
        texture.color_space(),
        texture.alpha_mode()
    );
    format!(
        "{tags} {}x{}x{} {} levels\t{:08x}",
        texture.width(),
        texture.height(),
        texture.layers(),
        texture.levels(),
        hash.finalize()
    )
}

fn fresh_textures() -> Vec<(&'static str, Texture)> {
    let plain = |(name, options, asset): (_, EncodeOptions, _)| {
        (name, compress(&crop(asset, 45, 31), &options.mipmaps(true)))
    };
    let finish = |encoder: Result<Encoder>| encoder.unwrap().encode(&Progress::new()).unwrap();
    let faces = [8, 9, 10, 11, 12, 13].map(|side| crop("foliage", side, side));
    let small = |format, alpha| options(format).alpha(alpha).resize(Resize::Exact(8, 8)).mipmaps(true);
    let mut holes = compress(&crop("brick", 8, 8), &options(Format::Bc1)).to_bytes(Container::Dds).unwrap();
    holes[148..156].copy_from_slice(&[0, 0, 9, 9, 0xe4, 0xe4, 0xe4, 0xe4]);
    let special = [
        (
            "array-linear-data",
            finish(Encoder::array(
                &faces[..3],
                &small(Format::Nvq, Alpha::Data).color_space(ColorSpace::Linear),
            )),
        ),
        (
            "cube-premultiplied",
            finish(Encoder::cube(faces.each_ref(), &small(Format::Bc7, Alpha::Premultiply))),
        ),
        ("avq-coarse", compress(&crop("brick", 99, 70), &options(Format::Avq).bits(2.5).mipmaps(true))),
        ("avq-palettes", compress(&crop("flowers", 64, 64), &options(Format::Avq).bits(8.0))),
        ("avq-random", Texture::from_bytes(&avq::random_file(&mut Random(1), 45, 31, true)).unwrap()),
        ("bc1-without-alpha", Texture::from_bytes(&holes).unwrap()),
    ];
    let of_light = hdr::variants()
        .map(|(name, options)| (name, hdr::compress(&hdr::scene(45, 31), &options.mipmaps(true))));
    variants().into_iter().map(plain).chain(special).chain(of_light).collect()
}

/// Asserts that each file in a `folder` has its listed pixels, and that each of the `fresh`
/// textures has a file.
fn assert_frozen(folder: &str, container: Container, fresh: Vec<(&str, Texture)>) {
    let folder = root().join("tests/frozen").join(folder);
    let mut list = std::fs::read_to_string(folder.join("pixels.tsv")).unwrap();
    for (name, texture) in fresh {
        let name = format!("{name}.{container}");
        if !list.lines().any(|line| line.starts_with(&format!("{name}\t"))) {
            assert!(updating(), "{name} is not frozen");
            texture.save(folder.join(&name)).unwrap();
            list += &format!("{name}\t{}\n", pixels_hash(&texture));
            std::fs::write(folder.join("pixels.tsv"), &list).unwrap();
        }
    }
    for (name, expected) in list.lines().map(|line| line.split_once('\t').unwrap()) {
        let texture = Texture::open(folder.join(name)).unwrap();
        assert_eq!(pixels_hash(&texture), expected, "{name}");
        // A `.tnx` file is also written again as it is. One of KTX2 names the version that wrote it.
        let is_same = texture.to_bytes(container).unwrap() == std::fs::read(folder.join(name)).unwrap();
        assert!(is_same || container == Container::Ktx2, "{name}");
    }
}

#[test]
fn version_1_files_open_to_the_same_pixels() {
    assert_frozen("v1", Container::Tnx, fresh_textures());
}

#[test]
fn basis_files_open_to_the_same_pixels() {
    let fresh =
        |(name, format, asset)| (name, compress(&crop(asset, 45, 31), &options(format).mipmaps(true)));
    let variants = [
        ("uastc", Format::Uastc, "flowers"),
        ("uastc-alpha", Format::Uastc, "foliage"),
        ("etc1s", Format::Etc1s, "flowers"),
        ("etc1s-alpha", Format::Etc1s, "foliage"),
    ];
    assert_frozen("basis", Container::Ktx2, variants.map(fresh).into());
}
