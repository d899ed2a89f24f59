//! The classes of whole colours, for drawn art: flat blocks, and the commonest tiles of each size.

use super::model::{Book, Shape};
use super::nearest::LARGEST_PALETTE;
use super::scene::Member;
use super::source::{Source, along_z_curve};
use crate::runtime::codec::avq::class::MIDDLE;
use crate::runtime::image::Texel;
use crate::runtime::simd::set_bits;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

/// An image is taken for drawn art if this share of its blocks have few colours.
const DRAWN_SHARE: f32 = 0.2;
const FEW_COLORS: usize = 4;

/// The most colours of a palette.
const MOST_COLORS: usize = 512;

/// The tile, the entry, and the lengths of index that are on offer.
const OFFERS: [(u8, u8, &[u32]); 5] =
    [(4, 0, &[3, 8]), (4, 4, &[5, 7]), (2, 2, &[4, 6, 8]), (1, 1, &[4, 6, 8]), (0, 0, &[2, 4, 6, 9])];

/// The different items, from the commonest down. Of equally common ones the first comes first.
fn by_frequency<T: Copy + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    let (mut places, mut counted) = (HashMap::new(), Vec::new());
    for item in items {
        let place = *places.entry(item).or_insert(counted.len());
        counted.extend((place == counted.len()).then_some((item, 0_u32)));
        counted[place].1 += 1;
    }
    counted.sort_by_key(|&(_, count)| Reverse(count));
    counted.into_iter().map(|(item, _)| item).collect()
}

pub(super) struct Art {
    /// For each of the [`OFFERS`], the texels of the entries that it could have, from the commonest entry down.
    entries: [Vec<Texel>; OFFERS.len()],
    /// Whether a palette can hold all the colours of level 0.
    pub is_complete: bool,
    /// The commonest colour that a code has to give.
    pub background: Texel,
}

impl Art {
    /// `None` for an image that is not drawn.
    pub(super) fn study(source: &Source, members: &[Member]) -> Option<Self> {
        let read = |member: &Member| {
            let texels = source.texels(member.spot);
            (along_z_curve(texels), source.cares(member.spot, &texels).color)
        };
        let blocks: Vec<_> = members.iter().map(read).filter(|&(_, needed)| needed != 0).collect();
        let drawn = blocks.iter().filter(|(texels, _)| has_few_colors(texels)).count();
        if (drawn as f32) < DRAWN_SHARE * blocks.len() as f32 || blocks.is_empty() {
            return None;
        }
        let needed =
            blocks.iter().flat_map(|&(texels, needed)| set_bits(needed.into()).map(move |t| texels[t]));
        // The colours of level 0 come before the blends of its mips.
        let drawn_with = colors_of_level_0(source);
        let mut colors = by_frequency(needed.chain(drawn_with.iter().flatten().copied()));
        if let Some(drawn_with) = &drawn_with {
            colors.sort_by_cached_key(|color| drawn_with.binary_search(color).is_err());
        }
        let entries = OFFERS.map(|(tile_shift, entry_shift, _)| {
            let tiles = blocks.iter().flat_map(|(texels, _)| texels.chunks(1 << tile_shift));
            match (tile_shift, entry_shift) {
                (0, _) => colors.clone(),
                (_, 0) => by_frequency(
                    tiles.filter(|tile| tile.iter().all(|texel| *texel == tile[0])).map(|tile| tile[0]),
                ),
                _ => by_frequency(tiles).concat(),
            }
        });
        Some(Self { entries, is_complete: drawn_with.is_some(), background: colors[0] })
    }

    /// A codebook for each offer, of at most `largest_book` texels in so many `channels`.
    pub(super) fn books(&self, largest_book: usize, channels: usize) -> Vec<Book> {
        let centred = |texel: &Texel| {
            std::array::from_fn(|c| if c < channels { f32::from(texel[c]) - MIDDLE } else { 0.0 })
        };
        let mut books = Vec::new();
        for ((tile_shift, entry_shift, lengths), entries) in OFFERS.into_iter().zip(&self.entries) {
            if entries.is_empty() {
                continue;
            }
            let most_bits = (entries.len() >> entry_shift)
                .next_power_of_two()
                .min(largest_book.min(LARGEST_PALETTE) >> entry_shift)
                .max(2)
                .ilog2();
            let mut lengths: Vec<u32> = lengths.iter().map(|&bits| bits.min(most_bits)).collect();
            lengths.dedup();
            books.extend(lengths.into_iter().map(|index_bits| {
                let texels =
                    entries.iter().cycle().take(1 << index_bits << entry_shift).map(centred).collect();
                Book { shape: Shape { tile_shift, entry_shift, residual: false }, texels }
            }));
        }
        books
    }
}

fn has_few_colors(texels: &[Texel; 16]) -> bool {
    (0..16).filter(|&t| !texels[..t].contains(&texels[t])).nth(FEW_COLORS).is_none()
}

/// The colours that codes have to give in level 0, in order, if a palette holds them all.
fn colors_of_level_0(source: &Source) -> Option<Vec<Texel>> {
    let mut colors = BTreeSet::new();
    for run in source.images[..source.layers as usize]
        .iter()
        .flat_map(|image| image.pixels().chunk_by(|a, b| a == b))
    {
        let is_given = run[0][3] == 0 && source.hidden_color.is_some();
        if !is_given && colors.insert(run[0]) && colors.len() > MOST_COLORS {
            return None;
        }
    }
    Some(colors.into_iter().collect())
}
