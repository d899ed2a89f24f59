//! A footprint's distinct partition patterns, in an order in which each differs little from the one before.

use crate::runtime::codec::astc::footprint::Footprint;
use crate::runtime::codec::astc::partitions::{MAX_PARTS, MAX_TEXELS, Pattern, SEEDS};
use crate::runtime::simd::{set_bits, with_simd};
use std::collections::HashSet;

/// The texels of each partition, a bit each.
type Masks = [[u64; MAX_TEXELS.div_ceil(64)]; MAX_PARTS];

/// How many patterns a tour takes in, from those with the shortest borders, which photographs mostly want.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Few,
    Many,
    All,
}

impl Reach {
    fn patterns(self) -> usize {
        [96, 288, SEEDS.into()][self as usize]
    }
}

/// The next pattern is the nearest of so many of those left. All would give a slightly shorter tour, and take longer to
/// search than a small texture to encode.
const LOOK_AHEAD: usize = 160;

pub(super) struct Tour {
    pub parts: usize,
    pub seeds: Vec<u16>,
    /// For each seed and each partition but the first: how many of the `moves` are its own.
    pub counts: Vec<u8>,
    /// A texel that joins, with 1, or leaves, with -1. At the start all are in the first partition.
    pub moves: Vec<(u32, f32)>,
}

fn masks_of(pattern: &Pattern, texels: usize) -> Masks {
    let mut masks = Masks::default();
    (0..texels).for_each(|t| masks[pattern.part(t)][t / 64] |= 1 << (t % 64));
    masks
}

/// The first seed of each pattern that uses all its partitions.
pub(super) fn distinct_seeds(footprint: &Footprint, parts: usize) -> Vec<u16> {
    let mut seen = HashSet::new();
    let is_new = |(_, pattern): &(u16, &Pattern)| {
        let mut masks = masks_of(pattern, footprint.size.texels());
        masks[..parts].sort_unstable();
        masks[0] != [0; 3] && seen.insert(masks)
    };
    (0..).zip(footprint.patterns(parts)).filter(is_new).map(|(seed, _)| seed).collect()
}

/// How many neighbouring texels are in different partitions.
fn border(footprint: &Footprint, pattern: &Pattern) -> usize {
    let (width, texels) = (footprint.size.width, footprint.size.texels());
    let across = (0..texels).filter(|t| t % width > 0 && pattern.part(t - 1) != pattern.part(*t));
    across.count() + (width..texels).filter(|t| pattern.part(t - width) != pattern.part(*t)).count()
}

/// Every order of so many partitions.
fn orders(parts: usize) -> Vec<[usize; MAX_PARTS]> {
    let all = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    all.filter(|order| {
        (0..MAX_PARTS).all(|part| order.contains(&part) && (part < parts || order[part] == part))
    })
    .collect()
}

impl Tour {
    pub(super) fn new(footprint: &Footprint, parts: usize, reach: Reach) -> Self {
        let (patterns, mut seeds) = (footprint.patterns(parts), distinct_seeds(footprint, parts));
        seeds.sort_by_cached_key(|&seed| border(footprint, &patterns[usize::from(seed)]));
        seeds.truncate(reach.patterns());
        let mut left: Vec<_> = seeds
            .iter()
            .map(|&seed| (seed, masks_of(&patterns[usize::from(seed)], footprint.size.texels())))
            .collect();
        let (orders, mut here) = (orders(parts), Masks::default());
        let mut tour = Self { parts, seeds: Vec::new(), counts: Vec::new(), moves: Vec::new() };
        while !left.is_empty() {
            // Counting bits has an instruction only in the wider instruction sets.
            let (number, order) =
                with_simd!(_s => nearest(&here[..parts], &left[..left.len().min(LOOK_AHEAD)], &orders));
            let (seed, masks) = left.remove(number);
            tour.seeds.push(seed);
            for part in 1..parts {
                tour.add_moves(&here[part], &masks[order[part]]);
                here[part] = masks[order[part]];
            }
        }
        tour
    }

    fn add_moves(&mut self, from: &[u64], to: &[u64]) {
        let before = self.moves.len();
        for (word, (from, to)) in from.iter().zip(to).enumerate() {
            let moved = |bit: usize| ((64 * word + bit) as u32, if to >> bit & 1 == 1 { 1.0 } else { -1.0 });
            self.moves.extend(set_bits(from ^ to).map(moved));
        }
        self.counts.push((self.moves.len() - before) as u8);
    }
}

/// Which of the patterns that are `left` takes the fewest moves, and in which order of its partitions.
#[inline(always)]
fn nearest(
    here: &[[u64; 3]],
    left: &[(u16, Masks)],
    orders: &[[usize; MAX_PARTS]],
) -> (usize, [usize; MAX_PARTS]) {
    let (mut best, mut fewest) = ((0, orders[0]), u32::MAX);
    for (number, (_, masks)) in left.iter().enumerate() {
        let mut moves = [[0; MAX_PARTS]; MAX_PARTS];
        for part in 1..here.len() {
            for other in 0..here.len() {
                for word in 0..3 {
                    moves[part][other] += (here[part][word] ^ masks[other][word]).count_ones();
                }
            }
        }
        for order in orders {
            let total = moves[1][order[1] % 4] + moves[2][order[2] % 4] + moves[3][order[3] % 4];
            if total < fewest {
                (best, fewest) = ((number, *order), total);
            }
        }
    }
    best
}
