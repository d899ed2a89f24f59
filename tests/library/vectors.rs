//! The test vectors of `docs/formats.md`, as they stand on that page.

use crate::common::{avq, root};
use std::collections::HashMap;
use texnodal::*;

/// The numbers of each named row.
fn vector(format: Format) -> HashMap<String, Vec<u64>> {
    let page = std::fs::read_to_string(root().join("docs/formats.md")).unwrap();
    let section = page.split_once(&format!("### A test vector for {format}")).unwrap().1;
    let (mut rows, mut name) = (HashMap::<_, Vec<_>>::new(), "");
    for word in section.split("```").nth(1).unwrap().split_whitespace().skip(1) {
        match u64::from_str_radix(word, 16) {
            Ok(number) => rows.entry(name.into()).or_default().push(number),
            Err(_) => name = word,
        }
    }
    rows
}

fn words(numbers: &[u64]) -> Vec<u32> {
    numbers.iter().map(|&number| number as u32).collect()
}

fn texels(texture: &Texture) -> Vec<u64> {
    if texture.format().is_hdr() {
        let joined = |texel: &[u16; 4]| texel.iter().fold(0, |all, &half| all << 16 | u64::from(half));
        return texture.decode_hdr(0, 0).unwrap().halves().iter().map(joined).collect();
    }
    texture.decode(0, 0).unwrap().pixels().iter().map(|&texel| u32::from_be_bytes(texel).into()).collect()
}

#[test]
fn that_of_avq_decodes_as_it_says() {
    let rows = vector(Format::Avq);
    let parameters = words(&rows["parameters"]).try_into().unwrap();
    let file = avq::file_of((4, 4), parameters, words(&rows["shared"]), words(&rows["surface"]));
    assert_eq!(texels(&Texture::from_bytes(&file).unwrap()), rows["texels"]);
}

#[test]
fn those_of_hardware_formats_decode_as_they_say() {
    for (format, side) in [(Format::Bc6h, 4), (Format::Rgba16f, 1), (Format::Astc, 4)] {
        let (rows, info) =
            (vector(format), BlockInfo::new(format, side, side).color_space(ColorSpace::Linear));
        let info = if format == Format::Astc { info.block(BlockSize::B4x4) } else { info };
        let texture = Texture::from_blocks(info, bytemuck::cast_slice(&words(&rows["block"]))).unwrap();
        assert_eq!(texels(&texture), rows["texels"], "{format}");
    }
}
