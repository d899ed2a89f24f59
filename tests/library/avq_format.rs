//! `avq` files against `docs/formats.md`, and those that a reader must refuse.

use crate::common::avq::{random_file, shared_byte};
use crate::common::*;
use texnodal::*;

/// The page's decoder, in integers, and with a loop where the format has population counts.
fn by_the_page(file: &[u8], level: usize, x: usize, y: usize) -> [u8; 4] {
    let word = |at: usize| u32::from_le_bytes(file[4 * at..][..4].try_into().unwrap());
    let data = |at: usize| word(80 + at) as usize;
    let bits = |start: usize, position: usize, count: usize| {
        (0..count)
            .fold(0, |value, i| value | (data(start + (position + i) / 32) >> ((position + i) % 32) & 1) << i)
    };
    let [width, height, start] = [0, 1, 2].map(|i| word(20 + 4 * level + i) as usize);
    let (alpha, node_bits, shift) = (word(8) == 1, data(24), data(25));
    let (b, groups) =
        (y / 4 * width.div_ceil(4) + x / 4, (width.div_ceil(4) * height.div_ceil(4)).div_ceil(32));
    let number = |first: usize, planes: usize, b: usize| {
        (0..planes).map(|i| bits(first + i, b % 32, 1) << i).sum::<usize>()
    };
    let class = |b: usize| 36 + 2 * number(start + 4 * (b / 32) + 1, 3, b);
    let kind = |b: usize| if alpha { number(start + 4 * groups + 2 * (b / 32), 2, b) } else { 0 };
    let length = |b: usize| {
        bits(class(b) + 1, 0, 8) * (16 >> bits(class(b) + 1, 24, 8)) + 17 * usize::from(kind(b) == 3)
    };
    let position = data(start + 4 * (b / 32)) + (b / 32 * 32..b).map(length).sum::<usize>();
    let mask = [0x1ffff, 0xffff, 0, bits(0, position, 17)][kind(b)];
    let position = position + 17 * usize::from(kind(b) == 3);

    let t = x & 1 | (y & 1) << 1 | (x & 2) << 1 | (y & 2) << 2;
    let [index_bits, lacking, entry_shift, tile_shift] = [0, 8, 16, 24].map(|at| bits(class(b) + 1, at, 8));
    let stored = position + (t >> tile_shift) * index_bits;
    let index = if index_bits >= 24 { 0 } else { bits(0, stored, index_bits) << lacking };
    let mirrored = t ^ [0, 10, 5, 15][index & 3];
    let place = bits(class(b), 0, 16) + (index >> 3 << entry_shift) + mirrored % (1 << entry_shift);
    let entry = if index_bits >= 24 { bits(0, stored, 32) } else { data(place) };
    let gain = bits(class(b), 16, 16) as i64 * if index & 4 == 0 { 1 } else { -1 };

    let weight = |at: usize, side: usize| match (at << (3 - shift)) as i64 % 8 {
        1.. if at == side - 1 => 8,
        weight => weight,
    };
    let (u, v, nodes) = (weight(x, width), weight(y, height), start + groups * if alpha { 6 } else { 4 });
    let node_color = |dx: usize, dy: usize, c: usize| {
        let number = ((y >> shift) + dy) * (((width - 1) >> shift) + 2) + (x >> shift) + dx;
        let (node, float) =
            (bits(nodes, number * node_bits, node_bits), |at| f64::from(f32::from_bits(data(at) as u32)));
        (256.0
            * (float(16 + c) + (0..4).map(|k| (node & data(20 + k)) as f64 * float(4 * k + c)).sum::<f64>()))
            as i64
    };
    let mut texel: [u8; 4] = std::array::from_fn(|c| {
        let row = |dy| (8 - u) * node_color(0, dy, c) + u * node_color(1, dy, c);
        let base = if lacking == 3 { 128 << 14 } else { (8 - v) * row(0) + v * row(1) };
        ((base + gain * i64::from((entry >> (8 * c)) as i8) + 8192) >> 14).clamp(0, 255) as u8
    });
    if mask >> t & 1 == 0 {
        texel = (u32::from_le_bytes(texel) & data(26) as u32 | data(27) as u32).to_le_bytes();
    } else if mask >> 16 == 1 {
        texel[3] = 255;
    }
    if data(28) == 1 {
        let [x, y] = [texel[0], texel[1]].map(|value| 2 * i32::from(value) - 255);
        texel[2] = ((255 * 255 - x * x - y * y).max(0).isqrt() / 2 + 128) as u8;
    }
    texel
}

fn assert_decodes_by_the_page(file: &[u8]) {
    let texture = Texture::from_bytes(file).unwrap();
    for level in 0..texture.levels() {
        let decoded = texture.decode(level, 0).unwrap();
        let expected = image(decoded.width(), decoded.height(), |x, y| {
            by_the_page(file, level as usize, x as usize, y as usize)
        });
        assert!(decoded == expected, "level {level} of {texture:?}");
    }
}

fn encoded(asset: &str, bits: f64) -> Vec<u8> {
    compress(&crop(asset, 77, 62), &options(Format::Avq).bits(bits).mipmaps(true))
        .to_bytes(Container::Tnx)
        .unwrap()
}

#[test]
fn the_page_is_enough_to_decode() {
    let mut random = Random(5);
    for round in 0..40 {
        assert_decodes_by_the_page(&random_file(&mut random, 1 + 2 * round, 41 - round, round % 2 == 1));
    }
    for (asset, bits) in [("brick", 3.0), ("brick", 14.0), ("foliage", 6.0), ("flowers", 4.0)] {
        assert_decodes_by_the_page(&encoded(asset, bits));
    }
}

#[test]
fn what_would_lead_a_decoder_astray_is_refused() {
    let file = encoded("brick", 4.0);
    let records = 64 + level_offset(&Texture::from_bytes(&file).unwrap(), 0);
    let last_records = 64 + level_offset(&Texture::from_bytes(&file).unwrap(), 6);
    let word = |at: usize| u32::from_le_bytes(file[at..][..4].try_into().unwrap());
    let first_class = shared_byte(38);
    for (at, value, words) in [
        (records, word(records) + 1, "a group of blocks starts at bit"),
        (records + 16, u32::MAX, "a group of blocks starts at bit"),
        (records + 4, !word(records + 4), "a group of blocks starts at bit"),
        (last_records + 12, !word(last_records + 12), "the blocks' classes need"),
        (shared_byte(0), f32::NAN.to_bits(), "too long or too fine"),
        (shared_byte(0), 1e6_f32.to_bits(), "too long or too fine"),
        (shared_byte(16), 0.001_f32.to_bits(), "too long or too fine"),
        (shared_byte(20), 1 << 31, "beyond its node"),
        (shared_byte(23), 1, "beyond its node"),
        (shared_byte(24), 33, "contradict the header"),
        (shared_byte(25), 9, "contradict the header"),
        (shared_byte(27), u32::MAX, "hidden texels have alpha"),
        (shared_byte(28), 2, "neither 0 nor 1"),
        (shared_byte(29), word(shared_byte(29)) + 1, "contradict the classes"),
        (shared_byte(37), 1, "class 0 has a code"),
        (first_class, word(first_class) | 0xffff, "class 1 reach beyond the codebooks"),
        (first_class + 4, word(first_class + 4) | 5 << 24, "class 1 is not one"),
        (first_class + 4, 25, "class 1 is not one"),
    ] {
        let mut changed = file.clone();
        changed[at..][..4].copy_from_slice(&value.to_le_bytes());
        reseal(&mut changed);
        let error = Texture::from_bytes(&changed).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Malformed && error.to_string().contains(words),
            "{words}: {error}"
        );
    }
}
