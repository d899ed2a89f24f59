//! ASTC's decoder, and the files that hold it.

use crate::common::astc::{HASH_OF_TEXELS, hash_of_texels, random_texture};
use crate::common::*;
use texnodal::*;

const MAGENTA: [u8; 4] = [255, 0, 255, 255];

fn file(container: Container) -> Vec<u8> {
    compress(&crop("foliage", 23, 11), &options(Format::Astc).block(BlockSize::B8x5))
        .to_bytes(container)
        .unwrap()
}

fn patched(file: &[u8], offset: usize, bytes: &[u8]) -> Vec<u8> {
    [&file[..offset], bytes, &file[offset + bytes.len()..]].concat()
}

fn refusal(file: &[u8]) -> (ErrorKind, String) {
    let error = Texture::from_bytes(file).unwrap_err();
    (error.kind(), error.to_string())
}

#[test]
fn seeded_blocks_decode_as_in_astcenc() {
    assert_eq!(hash_of_texels(|texture| texture.decode(0, 0).unwrap().as_bytes().into()), HASH_OF_TEXELS);
}

#[test]
fn an_astc_file_is_a_header_and_the_blocks() {
    let (file, texture) = (file(Container::Astc), Texture::from_bytes(&file(Container::Ktx2)).unwrap());
    assert_eq!(file[..16], [0x13, 0xab, 0xa1, 0x5c, 8, 5, 1, 23, 0, 0, 11, 0, 0, 1, 0, 0]);
    assert!(
        file[16..] == *texture.level_bytes(0, 0).unwrap() && Texture::from_bytes(&file).unwrap() == texture
    );
    for length in 0..file.len() {
        assert_eq!(refusal(&file[..length]).0, ErrorKind::Malformed, "{length} bytes");
    }
    for (offset, bytes, kind) in [
        (4, &[7, 7][..], ErrorKind::Malformed),
        (4, &[0, 0, 0], ErrorKind::Malformed),
        (13, &[0], ErrorKind::Malformed),
        (7, &[255; 6], ErrorKind::TooLarge),
        (7, &[0, 64, 0, 0, 64, 0], ErrorKind::Malformed),
    ] {
        assert_eq!(refusal(&patched(&file, offset, bytes)).0, kind, "{bytes:?} at {offset}");
    }
    assert!(refusal(&patched(&file, 7, &[0])).1.contains("no texels"));
}

#[test]
fn hdr_and_3d_are_refused_by_name() {
    let (astc, ktx2) = (file(Container::Astc), file(Container::Ktx2));
    // One partition with endpoint mode 11, and one colour in half floats.
    let (hdr_line, hdr_solid) = (u128::to_le_bytes(66 | 11 << 13), u128::to_le_bytes(u128::MAX << 2));
    for (file, name) in [
        (patched(&astc, 4, &[4, 4, 4]), "3D ASTC"),
        (patched(&astc, 13, &[2]), "3D ASTC"),
        (patched(&astc, 32, &hdr_line), "HDR ASTC"),
        (patched(&astc, 32, &hdr_solid), "HDR ASTC"),
        (patched(&ktx2, 12, &1_000_066_005_u32.to_le_bytes()), "HDR ASTC"),
        (patched(&ktx2, 12, &1_000_288_003_u32.to_le_bytes()), "3D ASTC"),
    ] {
        let (kind, text) = refusal(&file);
        assert!(kind == ErrorKind::Unsupported && text.contains(name), "{text}");
    }
    // A KTX2 file that says that it is LDR gets what hardware would give.
    let (texture, warnings) =
        Texture::from_bytes_with_warnings(&patched(&ktx2, ktx2.len() - 16, &hdr_line)).unwrap();
    assert_eq!(
        (texture.texel(22, 10, 0, 0).unwrap(), warnings),
        (MAGENTA, vec![Warning::ErrorBlocks { illegal: 0, hdr: 1 }])
    );
}

#[test]
fn illegal_blocks_are_magenta_and_counted() {
    let (texture, warnings) =
        Texture::from_bytes_with_warnings(&patched(&file(Container::Astc), 16, &[0; 32])).unwrap();
    assert_eq!(warnings, [Warning::ErrorBlocks { illegal: 2, hdr: 0 }]);
    assert!(texture.texel(15, 4, 0, 0).unwrap() == MAGENTA && texture.texel(16, 4, 0, 0).unwrap() != MAGENTA);
    let damaged = random_texture(BlockSize::B6x6, ColorSpace::Srgb);
    assert!(Texture::from_bytes(&damaged.to_bytes(Container::Astc).unwrap()).unwrap() == damaged);
}

#[test]
fn each_container_says_what_it_cannot_hold() {
    let (source, astc) = (crop("brick", 12, 12), options(Format::Astc));
    let array = Encoder::array([&source], &astc).unwrap().encode(&Progress::new()).unwrap();
    for (texture, container, words) in [
        (compress(&source, &astc), Container::Tnx, "write a .ktx2"),
        (compress(&source, &astc), Container::Dds, "write a .ktx2"),
        (compress(&source, &astc.clone().mipmaps(true)), Container::Astc, "no mips or layers"),
        (array, Container::Astc, "no mips or layers"),
        (compress(&source, &options(Format::Bc7)), Container::Astc, ".astc cannot hold bc7"),
    ] {
        let error = texture.to_bytes(container).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn dds_files_name_each_footprint_by_a_number() {
    let dds = compress(&crop("brick", 24, 24), &options(Format::Bc7)).to_bytes(Container::Dds).unwrap();
    for (number, size, space) in [
        (133, (4, 4), ColorSpace::Linear),
        (163, (8, 8), ColorSpace::Srgb),
        (166, (10, 5), ColorSpace::Linear),
        (187, (12, 12), ColorSpace::Srgb),
    ] {
        let texture = Texture::from_bytes(&patched(&dds, 128, &[number])).unwrap();
        assert_eq!(
            (texture.format(), texture.block_size(), texture.color_space()),
            (Format::Astc, size, space)
        );
    }
}
