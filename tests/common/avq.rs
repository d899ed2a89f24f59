//! Valid `avq` files of random bits, built from `docs/formats.md` and with none of the library's code.

use super::{Random, reseal};

const TABLE_WORDS: u32 = 5000;

/// Where word `word` of the shared words is in a file.
pub fn shared_byte(word: usize) -> usize {
    64 + 256 + 4 * word
}

/// The axes, the origin and the masks, and the bits of a node.
fn random_axes(random: &mut Random, alpha: bool) -> (Vec<u32>, u32) {
    let (mut words, mut masks, mut shift) = (Vec::new(), Vec::new(), 0);
    for k in 0..4 {
        let width = if k == 3 && !alpha { 0 } else { (random.bits() % 13).min(32 - shift) };
        let (limit, place) = ((1_u32 << width) - 1, if width == 0 { 0 } else { shift });
        let longest = 200 * 256 / limit.max(1);
        let mut step = || (random.bits() % (2 * longest + 1)) as f32 - longest as f32;
        words.extend([(); 4].map(|()| (step() / 256.0 / (1_u64 << place) as f32).to_bits()));
        masks.push(limit << place);
        shift += width;
    }
    words.extend([(); 4].map(|()| ((random.bits() % (200 * 256)) as f32 / 256.0).to_bits()));
    ([words, masks].concat(), shift)
}

/// A class's two words, and the length of its code.
fn random_class(random: &mut Random, number: u32) -> ([u32; 2], u32) {
    let mut below = |end: u32| random.bits() % end;
    if number == 5 {
        let bits = 24 + 8 * below(2);
        return ([16384 << 16, bits | 3 << 8], 16 * bits);
    }
    let (tile_shift, index_bits) = (below(5), if number == 0 { 0 } else { below(9) });
    let gain = below(1 << 16) >> below(5);
    let shape = index_bits | below(4) << 8 | (tile_shift * below(2)) << 16 | tile_shift << 24;
    ([below(900) | gain << 16, shape], index_bits * (16 >> tile_shift))
}

/// A file of one surface.
pub fn random_file(random: &mut Random, width: u32, height: u32, alpha: bool) -> Vec<u8> {
    let ((mut shared, node_bits), grid_shift) = (random_axes(random, alpha), 2 + random.bits() % 2);
    shared.extend([node_bits, grid_shift, random.bits() >> 8, random.bits() >> 8]);
    let classes: Vec<_> = (0..8).map(|number| random_class(random, number)).collect();
    let mut terms: Vec<u32> = Vec::new();
    for (k, &(_, length)) in classes.iter().enumerate() {
        let of_subsets = (0..k).filter(|j| j & k == *j).fold(0_u32, |sum, j| sum.wrapping_add(terms[j]));
        terms.push(length.wrapping_sub(of_subsets));
    }
    // The first term is always 0, and its word says whether Z is rebuilt.
    terms[0] = u32::from(width.is_multiple_of(3) || height.is_multiple_of(3));
    shared.extend(terms.into_iter().chain(classes.iter().flat_map(|class| class.0)));

    let (blocks, mut position) = (width.div_ceil(4) * height.div_ceil(4), 32 * TABLE_WORDS);
    let (mut surface, mut kinds) = (Vec::new(), Vec::new());
    for first in (0..blocks).step_by(32) {
        let [a, b, c, low, high] = [(); 5].map(|()| random.bits());
        surface.extend([position, a, b, c]);
        kinds.extend([low, high].into_iter().filter(|_| alpha));
        for i in 0..(blocks - first).min(32) {
            position += classes[(a >> i & 1 | (b >> i & 1) << 1 | (c >> i & 1) << 2) as usize].1;
            position += 17 * u32::from(alpha && (low & high) >> i & 1 == 1);
        }
    }
    let nodes = (((width - 1) >> grid_shift) + 2) * (((height - 1) >> grid_shift) + 2);
    surface.extend(kinds.into_iter().chain((0..nodes * node_bits / 32 + 2).map(|_| random.bits())));
    let shared_words = position / 32 + 2;
    shared.resize_with(shared_words as usize, || random.bits());
    let parameters = [alpha.into(), node_bits | grid_shift << 8, TABLE_WORDS, shared_words];
    file_of((width, height), parameters, shared, surface)
}

/// A linear texture of one surface.
pub fn file_of(
    (width, height): (u32, u32),
    parameters: [u32; 4],
    mut shared: Vec<u32>,
    mut surface: Vec<u32>,
) -> Vec<u8> {
    for words in [&mut shared, &mut surface] {
        words.resize(words.len().next_multiple_of(4), 0);
    }
    let directory = [width, height, shared.len() as u32, surface.len() as u32].repeat(15);
    let payload = [vec![1, 1, 0, 0], directory, shared, surface].concat();
    let tags = parameters[0] << 8 | 1 << 24;
    let start = [0x584e_5489, 0x0a1a_0a0d, 1 | 11 << 16, tags, width, height, 1, 0];
    let words = [&start[..], &parameters, &[4 * payload.len() as u32, 0, 0, 0], &payload].concat();
    let mut file: Vec<u8> = words.into_iter().flat_map(u32::to_le_bytes).collect();
    reseal(&mut file);
    file
}
