//! Searches again for the blocks whose code breaks the promise on alpha.
//!
//! The usual search measures errors before they are clamped, so it cannot tell an alpha that overshoots, which is exact,
//! from one that falls short. This one decodes every entry at every gain, and counts a leak for more than its square. The
//! layout has no way to make alpha exact, so some is left.

use super::nodes::{Nodes, WEIGHTS};
use super::variant::Variant;
use crate::cluster::Vector;
use crate::codec::basis::Basis;
use crate::runtime::codec::nvq::layout::{BlockCode, GAINS, MOST_ENTRIES};
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::with_simd;
use crate::source::{AlphaPromise, Bounds};
use rayon::prelude::*;

/// What an alpha beyond its bounds costs: this much, and this many times the square of how far.
const LEAK: f32 = 3000.0;
const LEAK_WEIGHT: f32 = 24.0;

const ENTRIES: usize = MOST_ENTRIES as usize;

pub(super) struct Mender<'a, const P: usize> {
    basis: &'a Basis,
    gains: [f32; GAINS],
    /// For each coordinate, that of each entry.
    columns: Vec<[f32; ENTRIES]>,
    entries: usize,
}

/// A block: its texels, their bounds, and the nodes' colour at each.
struct Block {
    texels: [Texel; 16],
    bounds: [Bounds; 16],
    base: [[f32; 4]; 16],
}

impl<'a, const P: usize> Mender<'a, P> {
    pub(super) fn new(basis: &'a Basis, entries: &[Vector<P>], gains: [f32; GAINS]) -> Self {
        let column = |d: usize| {
            std::array::from_fn(|entry| {
                entries.get(entry).map_or(0.0, |entry| entry.as_flattened()[d].into())
            })
        };
        Self { basis, gains, columns: (0..2 * P).map(column).collect(), entries: entries.len() }
    }

    pub(super) fn keep_promise(
        &self,
        image: &Image,
        nodes: &Nodes,
        promise: AlphaPromise,
        codes: &mut [BlockCode],
    ) {
        codes.par_chunks_mut(image.size().columns()).enumerate().for_each(|(row, codes)| {
            for (column, code) in codes.iter_mut().enumerate() {
                let texels = image.block(column, row);
                let block =
                    Block { texels, bounds: promise.of_block(&texels), base: self.base(nodes, column, row) };
                if self.leaks(&block, *code) {
                    *code = with_simd!(_s => self.search(&block));
                }
            }
        });
    }

    fn base(&self, nodes: &Nodes, column: usize, row: usize) -> [[f32; 4]; 16] {
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| self.basis.color(nodes.get(column + i % 2, row + i / 2)));
        let mix = |from: [f32; 4], to: [f32; 4], weight: f32| {
            std::array::from_fn(|c| from[c] + (to[c] - from[c]) * weight)
        };
        std::array::from_fn(|t| mix(mix(a, c, WEIGHTS[t / 4]), mix(b, d, WEIGHTS[t / 4]), WEIGHTS[t % 4]))
    }

    /// For each coordinate of a tile: its texel, its channel and its column.
    #[inline(always)]
    fn coordinates(&self, tile: usize) -> impl Iterator<Item = (usize, usize, &[f32; ENTRIES])> {
        Variant::<P>::COORDINATES[tile].iter().zip(&self.columns).map(|(&(t, c), column)| (t, c, column))
    }

    fn leaks(&self, block: &Block, code: BlockCode) -> bool {
        let in_tile = |tile: usize| {
            self.coordinates(tile).filter(|&(_, c, _)| c == 3).any(|(t, _, column)| {
                let alpha = block.base[t][3]
                    + self.gains[usize::from(code.gain)] * column[usize::from(code.indices[tile])];
                block.bounds[t].alpha_miss((alpha + 0.5) as u8) > 0
            })
        };
        (0..Variant::<P>::TILES).any(in_tile)
    }

    #[inline(always)]
    fn search(&self, block: &Block) -> BlockCode {
        let mut codes: [(i64, BlockCode); GAINS] =
            std::array::from_fn(|gain| (0, BlockCode { gain: gain as u8, indices: [0; 4] }));
        for tile in 0..Variant::<P>::TILES {
            // Colour is taken unclamped, so that these sums serve every gain.
            let (mut dots, mut squares, mut rest) = ([0.0; ENTRIES], [0.0; ENTRIES], 0.0);
            for (t, c, column) in self.coordinates(tile).filter(|&(_, c, _)| c < 3) {
                let wanted = f32::from(block.texels[t][c]) - block.base[t][c];
                rest += wanted * wanted;
                for entry in 0..ENTRIES {
                    dots[entry] += wanted * column[entry];
                    squares[entry] += column[entry] * column[entry];
                }
            }
            for ((total, code), gain) in codes.iter_mut().zip(self.gains) {
                let mut costs = [0.0; ENTRIES];
                for entry in 0..ENTRIES {
                    costs[entry] = rest + 1.0 + gain * (gain * squares[entry] - 2.0 * dots[entry]);
                }
                for (t, _, column) in self.coordinates(tile).filter(|&(_, c, _)| c == 3) {
                    add_alpha_costs(block, t, gain, column, &mut costs);
                }
                // A positive float sorts as its bits do, and can spare its lowest for the entry's number.
                let key = (0..self.entries).fold(i32::MAX, |least, entry| {
                    least.min(costs[entry].to_bits() as i32 & !255 | entry as i32)
                });
                (*total, code.indices[tile]) = (*total + f32::from_bits(key as u32) as i64, key as u8);
            }
        }
        codes.into_iter().min_by_key(|&(total, _)| total).unwrap_or_default().1
    }
}

#[inline(always)]
fn add_alpha_costs(block: &Block, t: usize, gain: f32, column: &[f32; ENTRIES], costs: &mut [f32; ENTRIES]) {
    let [wanted, low, high] =
        [block.texels[t][3], block.bounds[t].low[3], block.bounds[t].high[3]].map(f32::from);
    for entry in 0..ENTRIES {
        let alpha = (block.base[t][3] + gain * column[entry]).clamp(0.0, 255.0);
        let (miss, beyond) = (alpha - wanted, alpha - alpha.max(low).min(high));
        costs[entry] +=
            miss * miss + if beyond.abs() >= 0.5 { LEAK + LEAK_WEIGHT * beyond * beyond } else { 0.0 };
    }
}
