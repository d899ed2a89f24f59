//! How a block is cut into the vectors that the codebook holds.

use crate::runtime::values::Tile;

/// The format's variant whose tiles are vectors of `P` pairs.
pub(super) struct Variant<const P: usize>;

impl<const P: usize> Variant<P> {
    pub(super) const CHANNELS: usize = if P.is_multiple_of(3) { 3 } else { 4 };
    const TILE: Tile = if P > 8 { Tile::T4x2 } else { Tile::T2x2 };
    pub(super) const TILES: usize = 16 / Self::TILE.texels();

    /// For each tile, the texel and channel of each of its coordinates.
    pub(super) const COORDINATES: [[(usize, usize); 32]; 4] = {
        let (mut table, mut i) = ([[(0, 0); 32]; 4], 0);
        while i < 16 * Self::CHANNELS {
            let (t, c) = (i / Self::CHANNELS, i % Self::CHANNELS);
            let (tile, within) = Self::TILE.locate(t);
            table[tile][within * Self::CHANNELS + c] = (t, c);
            i += 1;
        }
        table
    };
}
