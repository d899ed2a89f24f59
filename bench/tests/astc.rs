//! Our ASTC decoder against astcenc's, bit for bit.

#[path = "../src/astcenc.rs"]
mod astcenc;
#[path = "../../tests/common/astc.rs"]
mod seeded;

use astcenc::Astcenc;
use ctt_astcenc::{Flags, Preset};
use texnodal::{BlockInfo, BlockSize, ColorSpace, EncodeOptions, Format, Image, Texture};

/// Asserts that both decode it alike, and returns astcenc's texels.
fn decoded_alike(texture: &Texture) -> Vec<u8> {
    let (across, down) = texture.block_size();
    let mut astcenc = Astcenc::new(
        BlockSize::new(across, down).unwrap(),
        texture.color_space(),
        Preset::Fast,
        Flags::empty(),
    );
    let theirs = astcenc.decode(texture.level_bytes(0, 0).unwrap(), texture.width(), texture.height());
    assert!(theirs == texture.decode(0, 0).unwrap(), "{texture:?}");
    theirs.as_bytes().into()
}

#[test]
fn seeded_blocks_decode_alike() {
    assert_eq!(seeded::hash_of_texels(decoded_alike), seeded::HASH_OF_TEXELS);
}

#[test]
fn both_encoders_blocks_decode_alike() {
    for name in ["brick", "flowers", "foliage"] {
        let image = Image::open(format!("{}/../assets/{name}.png", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for (&block, &space) in BlockSize::ALL.iter().zip(ColorSpace::ALL.iter().cycle()) {
            let blocks = Astcenc::new(block, space, Preset::Thorough, Flags::empty()).encode(&image);
            let info =
                BlockInfo::new(Format::Astc, image.width(), image.height()).block(block).color_space(space);
            decoded_alike(&Texture::from_blocks(info, &blocks).unwrap());
            let ours =
                texnodal::encode(&image, &EncodeOptions::new(Format::Astc).block(block).color_space(space))
                    .unwrap();
            decoded_alike(&ours);
            decoded_alike(&ours.decompress().unwrap().transcode(Format::Astc).unwrap());
        }
    }
}
