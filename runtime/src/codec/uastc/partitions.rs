//! The partitions of UASTC. Each is one that both ASTC and BC7 have, so the specification lists it by its numbers there.

use crate::codec::astc::partitions::Pattern;
use crate::codec::blocks::FOOTPRINT;
use std::sync::LazyLock;

/// A list of partitions that some modes choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The whole block is one subset.
    Single,
    Two,
    Three,
    /// Two subsets, of which one is two of BC7's three.
    Merged,
}

#[derive(Clone, Copy, Debug)]
pub struct Partition {
    /// Each texel's subset in row order, in two bits.
    pub shape: u32,
    /// A bit for the first texel of each subset. Its index is stored without its top bit, which is zero.
    pub(super) anchors: u16,
    pub(super) astc_seed: u16,
    pub(super) bc7_number: u8,
}

const SEEDS_OF_TWO: [u16; 30] = [
    28, 20, 16, 29, 91, 9, 107, 72, 149, 204, 50, 114, 496, 17, 78, 39, 252, 828, 43, 156, 116, 210, 476,
    273, 684, 359, 246, 195, 694, 524,
];
const BC7_OF_TWO: [u8; 30] = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 29, 32, 33,
    52,
];

const SEEDS_OF_THREE: [u16; 11] = [260, 74, 32, 156, 183, 15, 745, 0, 335, 902, 254];
const BC7_OF_THREE: [u8; 11] = [4, 8, 9, 10, 11, 12, 13, 20, 35, 36, 57];

const SEEDS_OF_MERGED: [u16; 19] =
    [36, 48, 61, 137, 161, 183, 226, 281, 302, 307, 479, 495, 593, 594, 605, 799, 812, 988, 993];
const BC7_OF_MERGED: [u8; 19] = [10, 11, 0, 2, 8, 13, 1, 33, 40, 20, 21, 58, 3, 32, 59, 34, 20, 14, 31];

impl Family {
    pub const fn subsets(self) -> usize {
        match self {
            Self::Single => 1,
            Self::Two | Self::Merged => 2,
            Self::Three => 3,
        }
    }

    /// The bits of a partition's number in a block.
    pub(super) const fn number_bits(self) -> u32 {
        match self {
            Self::Single => 0,
            Self::Two | Self::Merged => 5,
            Self::Three => 4,
        }
    }

    pub fn partitions(self) -> &'static [Partition] {
        static LISTS: LazyLock<[Vec<Partition>; 4]> = LazyLock::new(|| {
            [
                Family::Single.list(&[0], &[0]),
                Family::Two.list(&SEEDS_OF_TWO, &BC7_OF_TWO),
                Family::Three.list(&SEEDS_OF_THREE, &BC7_OF_THREE),
                Family::Merged.list(&SEEDS_OF_MERGED, &BC7_OF_MERGED),
            ]
        });
        &LISTS[self as usize]
    }

    fn list(self, seeds: &[u16], bc7_numbers: &[u8]) -> Vec<Partition> {
        let partition = |(&astc_seed, &bc7_number)| {
            let pattern = Pattern::new(FOOTPRINT, self.subsets(), astc_seed);
            let firsts =
                (0..self.subsets()).filter_map(|subset| (0..16).find(|&t| pattern.part(t) == subset));
            Partition { shape: pattern.0[0], anchors: firsts.map(|t| 1 << t).sum(), astc_seed, bc7_number }
        };
        seeds.iter().zip(bc7_numbers).map(partition).collect()
    }
}

impl Partition {
    #[inline(always)]
    pub fn subset_of(&self, texel: usize) -> usize {
        (self.shape >> (2 * texel) & 3) as usize
    }
}
