use crate::common::*;
use texnodal::*;

#[test]
fn the_payload_is_the_image_row_by_row_in_every_container() {
    let source = crop("foliage", 13, 7);
    let texture = compress(&source, &options(Format::Rgba8).alpha(Alpha::Data));
    assert_eq!((texture.bits_per_texel(), texture.block_size()), (32.0, (1, 1)));
    assert!(
        texture.level_bytes(0, 0).unwrap() == source.as_bytes() && texture.decode(0, 0).unwrap() == source
    );
    for container in [Container::Dds, Container::Ktx2] {
        assert!(texture.to_bytes(container).unwrap().ends_with(source.as_bytes()), "{container}");
    }
}

#[test]
fn dds_gives_the_pitch_of_a_row() {
    let file = compress(&crop("brick", 13, 7), &options(Format::Rgba8)).to_bytes(Container::Dds).unwrap();
    let word = |at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap());
    let (pitch_flag, srgb_format) = (8, 29);
    assert_eq!((word(8) & pitch_flag, word(20), word(128)), (pitch_flag, 4 * 13, srgb_format));
}
