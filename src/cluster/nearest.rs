//! Exact nearest-entry search, a vector a lane.
//!
//! Two vectors are at least as far apart as their lengths are. Vectors and entries are both sorted by
//! length, so the lanes of a batch are alike, and the scan goes outwards from their length only until no
//! entry beyond could be nearer. Of equally near entries the first in sorted order wins, wherever the
//! scan starts.

use super::vector::{Vector, lane_of, squared_distance};
use crate::runtime::simd::{I, Line, MAX_LANES, Simd, each, lanes, simd, with_simd};

/// Entries scanned between two checks of the bound.
const GROUP: usize = 8;

#[inline(always)]
fn square<const P: usize>(vector: &Vector<P>) -> i32 {
    squared_distance(vector, &[[0; 2]; P])
}

/// The length, rounded down.
#[inline(always)]
fn length<const P: usize>(vector: &Vector<P>) -> i32 {
    (square(vector) as f32).sqrt() as i32
}

#[derive(Clone, Copy)]
struct Entry<const P: usize> {
    twice_negated: [i32; P],
    square: i32,
    length: i32,
}

/// Entries, ready to be searched.
pub(crate) struct Codebook<const P: usize> {
    groups: Vec<[Entry<P>; GROUP]>,
    /// For each place in sorted order, the entry's own number.
    numbers: Vec<u16>,
}

impl<const P: usize> Codebook<P> {
    /// Takes from 1 to 65,536 entries.
    pub(crate) fn new(entries: &[Vector<P>]) -> Self {
        let mut numbers: Vec<u16> = (0..=u16::MAX).take(entries.len()).collect();
        numbers.sort_by_cached_key(|&number| square(&entries[usize::from(number)]));
        numbers.resize(entries.len().next_multiple_of(GROUP), numbers[entries.len() - 1]);
        let prepared = |&number: &u16| {
            let entry = &entries[usize::from(number)];
            let twice_negated = entry.map(|pair| lane_of(pair.map(|value| -2 * value)));
            Entry { twice_negated, square: square(entry), length: length(entry) }
        };
        Self {
            groups: numbers.as_chunks().0.iter().map(|group| group.each_ref().map(prepared)).collect(),
            numbers,
        }
    }
}

/// A vector's nearest entry.
#[derive(Clone, Copy, Default)]
pub(crate) struct Match {
    pub entry: u16,
    pub squared_distance: u32,
}

/// Vectors in order of length, laid out in batches of a vector a lane.
pub(crate) struct SortedVectors<const P: usize> {
    /// For each place in sorted order, the vector's own position.
    pub order: Vec<u32>,
    pub(super) batches: Vec<[Line; P]>,
}

impl<const P: usize> SortedVectors<P> {
    pub(crate) fn new(vectors: &[Vector<P>]) -> Self {
        with_simd!(_s => Self::sort(vectors))
    }

    /// A counting sort.
    #[inline(always)]
    fn sort(vectors: &[Vector<P>]) -> Self {
        let mut lengths = vec![0; vectors.len()];
        let mut next = vec![0_u32; length(&[[255; 2]; P]) as usize + 1];
        for (out, vector) in lengths.iter_mut().zip(vectors) {
            *out = length(vector) as u16;
            next[usize::from(*out)] += 1;
        }
        next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut order = vec![0; vectors.len()];
        for (position, length) in (0..).zip(lengths) {
            order[next[usize::from(length)] as usize] = position;
            next[usize::from(length)] += 1;
        }
        let mut batches = vec![[Line::default(); P]; order.len().div_ceil(MAX_LANES)];
        for (batch, positions) in batches.iter_mut().zip(order.chunks(MAX_LANES)) {
            for lane in 0..MAX_LANES {
                let vector = &vectors[positions[lane.min(positions.len() - 1)] as usize];
                for p in 0..P {
                    batch[p].0[lane] = lane_of(vector[p]);
                }
            }
        }
        Self { order, batches }
    }

    /// The match of each vector, in sorted order.
    pub(crate) fn matches(&self, codebook: &Codebook<P>) -> Vec<Match> {
        use rayon::prelude::*;
        const TASK: usize = 256;
        let mut matches = vec![Match::default(); self.batches.len() * MAX_LANES];
        let tasks = self.batches.par_chunks(TASK).zip(matches.par_chunks_mut(TASK * MAX_LANES));
        tasks.for_each(|(batches, out)| with_simd!(s => search(s, codebook, batches, out)));
        matches.truncate(self.order.len());
        matches
    }
}

#[simd]
fn search<S: Simd, const P: usize>(s: S, codebook: &Codebook<P>, batches: &[[Line; P]], out: &mut [Match]) {
    let groups = &codebook.groups;
    for (i, out) in out.chunks_exact_mut(lanes::<S>()).enumerate() {
        let first = i * lanes::<S>();
        let vector = each!(p in P => I::load(s, &batches[first / MAX_LANES][p].0[first % MAX_LANES..]));
        let mut square = I::splat(s, 0);
        for pair in vector {
            square += pair.dot_pairs(pair);
        }
        let length = square.float().sqrt().int();
        let start =
            groups.partition_point(|group| group[GROUP - 1].length < length.lane(0)).min(groups.len() - 1);
        // Scores leave out the vector's own square. A key is a score with a place in its group below it.
        let (mut best, mut place) = (I::splat(s, 1 << 27), I::splat(s, 0));
        for (number, group) in groups.iter().enumerate().skip(start) {
            let gap = (-length + (group[0].length - 1)).max(0);
            if !(gap * gap).lt(best + square + 1).any() {
                break;
            }
            let key = nearest_in(group, &vector);
            place = ((key & 7) + (number * GROUP) as i32).when((key >> 3).lt(best), place);
            best = best.min(key >> 3);
        }
        for (number, group) in groups[..start].iter().enumerate().rev() {
            let gap = (length - (group[GROUP - 1].length + 1)).max(0);
            if !(gap * gap).lt(best + square + 1).any() {
                break;
            }
            let key = nearest_in(group, &vector);
            place = place.when((key >> 3).gt(best), (key & 7) + (number * GROUP) as i32);
            best = best.min(key >> 3);
        }
        let distance = best + square;
        for (lane, out) in out.iter_mut().enumerate() {
            *out = Match {
                entry: codebook.numbers[place.lane(lane) as usize],
                squared_distance: distance.lane(lane) as u32,
            };
        }
    }
}

#[inline(always)]
fn nearest_in<S: Simd, const P: usize>(group: &[Entry<P>; GROUP], vector: &[I<S>; P]) -> I<S> {
    let mut key = vector[0].all(i32::MAX);
    for (place, entry) in group.iter().enumerate() {
        let mut score = key.all(entry.square);
        for p in 0..P {
            score += vector[p].dot_pairs(entry.twice_negated[p]);
        }
        key = key.min((score << 3) | place as i32);
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn pruned_search_finds_the_nearest_entry(
            vectors in prop::collection::vec(prop::array::uniform3(prop::array::uniform2(-255_i16..=255)), 1..80),
            entries in prop::collection::vec(prop::array::uniform3(prop::array::uniform2(-255_i16..=255)), 1..90),
        ) {
            let sorted = SortedVectors::new(&vectors);
            for (found, &position) in sorted.matches(&Codebook::new(&entries)).iter().zip(&sorted.order) {
                let to = |entry| squared_distance(&vectors[position as usize], entry) as u32;
                prop_assert_eq!(Some(found.squared_distance), entries.iter().map(to).min());
                prop_assert_eq!(found.squared_distance, to(&entries[usize::from(found.entry)]));
            }
        }
    }
}
