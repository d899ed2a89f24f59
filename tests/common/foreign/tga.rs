//! Makes TGA files.

/// A file of 2x1 pixels from the top left. `map` is its entries' bits and bytes.
pub fn tga(kind: u8, bits: u8, attribute_bits: u8, map: Option<(u8, &[u8])>, pixels: &[u8]) -> Vec<u8> {
    let (map_bits, entries) = map.unwrap_or_default();
    let count = entries.len() as u8 / map_bits.div_ceil(8).max(1);
    let header = [
        3,
        map.is_some().into(),
        kind,
        5,
        0,
        count,
        0,
        map_bits,
        0,
        0,
        0,
        0,
        2,
        0,
        1,
        0,
        bits,
        0x20 | attribute_bits,
    ];
    [&header[..], b"id.", entries, pixels].concat()
}

pub fn with_extension(file: &[u8], attributes_type: u8) -> Vec<u8> {
    let area = [&495_u16.to_le_bytes()[..], &[0; 492], &[attributes_type]].concat();
    [file, &area, &(file.len() as u32).to_le_bytes(), &[0; 4], b"TRUEVISION-XFILE.\0"].concat()
}
