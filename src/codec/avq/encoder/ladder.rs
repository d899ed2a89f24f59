//! The classes of residuals that a texture may choose from, and their first codebooks.

use super::model::{Book, Shape};
use super::nearest::LARGEST_RESIDUAL_BOOK;
use super::scene::{Member, Scene};
use crate::runtime::simd::with_simd;

/// The power of 2 that a tile has of texels, and the bits of an index.
pub(super) type Rung = (u8, u32);

// Each ladder is in order of the length of a code. A search takes as long as a codebook has entries.
pub(super) const LADDER: &[Rung] =
    &[(4, 9), (3, 7), (3, 9), (2, 6), (2, 7), (2, 9), (1, 6), (1, 8), (1, 10), (0, 7), (0, 9)];
#[rustfmt::skip]
pub(super) const LONG_LADDER: &[Rung] = &[
    (4, 7), (4, 9), (3, 7), (3, 9), (3, 10), (2, 6), (2, 7), (2, 8), (2, 9), (2, 10), (2, 11),
    (1, 6), (1, 7), (1, 8), (1, 9), (1, 10), (1, 11), (0, 6), (0, 7), (0, 8), (0, 10),
];

/// The blocks that a codebook's first entries are taken from.
const SEED_BLOCKS: usize = 256;

/// Roughly, a code needs this many more bits to leave the same error in a block of twice the energy.
const BITS_PER_DOUBLING: f32 = 9.0;

/// A logarithm to base 2 that is straight between the powers, and so the same on every platform.
fn rough_log2(value: f32) -> f32 {
    value.to_bits() as f32 / (1 << 23) as f32 - 127.0
}

/// The length of code that brings a block of this `energy` down to `floor`.
fn likely_bits(energy: f32, floor: f32) -> f32 {
    (BITS_PER_DOUBLING * rough_log2(energy / floor)).max(0.0)
}

/// The energy that blocks will be brought down to, if `members` share `code_bits`.
pub(super) fn likely_floor(members: &[Member], code_bits: u64) -> f32 {
    let (mut low, mut high) = (0.25_f32, 65536.0);
    for _ in 0..10 {
        let floor = (low * high).sqrt();
        let is_too_low =
            members.iter().map(|member| likely_bits(member.energy, floor)).sum::<f32>() as u64 > code_bits;
        *(if is_too_low { &mut low } else { &mut high }) = floor;
    }
    high
}

/// A codebook for each rung, of at most `largest_book` texels, from the tiles of those of `members` that are likeliest
/// to want it.
pub(super) fn residual_books(
    scene: &Scene,
    members: &[Member],
    floor: f32,
    ladder: &[Rung],
    largest_book: usize,
) -> Vec<Book> {
    let mut by_energy = members.to_vec();
    by_energy.sort_by(|a, b| a.energy.total_cmp(&b.energy));
    let (mut books, mut last_bits) = (Vec::new(), 0);
    for &(tile_shift, index_bits) in ladder {
        let shape = Shape { tile_shift, entry_shift: tile_shift, residual: true };
        let affordable = (largest_book.min(LARGEST_RESIDUAL_BOOK) >> tile_shift).max(1).ilog2();
        let entry_bits = affordable.min(index_bits - shape.symmetry_bits());
        let bits = (entry_bits + shape.symmetry_bits()) * (16 >> tile_shift);
        if bits <= last_bits {
            continue;
        }
        last_bits = bits;
        let middle = by_energy.partition_point(|member| likely_bits(member.energy, floor) < bits as f32);
        let count = by_energy.len().min(SEED_BLOCKS);
        let first = middle.saturating_sub(count / 2).min(by_energy.len() - count);
        let residuals = with_simd!(s => scene.residuals(s, &by_energy[first..][..count]));
        books.push(Book { shape, texels: pick_tiles(&residuals, 1 << tile_shift, 1 << entry_bits) });
    }
    books
}

/// So many `entries` from the tiles scattered over `texels`, a little nearer to zero, as the mean of many will be.
fn pick_tiles(texels: &[[f32; 4]], tile: usize, entries: usize) -> Vec<[f32; 4]> {
    const SHRINKAGE: f32 = 0.9;
    let tiles = (texels.len() / tile) as u64;
    // Steps of the golden ratio spread any number of entries evenly.
    let place =
        |entry: usize| ((u64::from((entry as u32 + 1).wrapping_mul(0x9e37_79b9)) * tiles) >> 32) as usize;
    (0..entries * tile)
        .map(|t| texels[place(t / tile) * tile + t % tile].map(|value| value * SHRINKAGE))
        .collect()
}

/// Gives each of `members` the class of those of a surveyed `sample` that have its rank by energy.
pub(super) fn guess_classes(members: &mut [Member], sample: &[Member]) {
    let mut energies: Vec<u32> = sample.iter().map(|member| member.energy.to_bits()).collect();
    energies.sort_unstable();
    let last = sample.iter().map(|member| member.class).max().unwrap_or(0);
    let first_energy = |class: u8| energies[sample.iter().filter(|member| member.class < class).count()];
    let starts: Vec<u32> = (1..=last).map(first_energy).collect();
    for member in members {
        member.class = starts.iter().filter(|&&start| start <= member.energy.to_bits()).count() as u8;
    }
}
