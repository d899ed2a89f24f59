//! Lloyd's step: the cell of each entry, and what is in it.

use super::nearest::{Codebook, Match, SortedVectors};
use super::vector::{Request, Vector, Weighted};
use crate::runtime::simd::with_simd;

/// The vectors that are nearest to one entry.
#[derive(Clone, Copy)]
pub(super) struct Cell<const P: usize> {
    sum: [[i64; 2]; P],
    pub weight: i64,
    /// The weighted sum of squared distances to the entry.
    pub error: u64,
    /// The largest squared distance, and the place of the vector that has it.
    pub farthest: (u32, usize),
}

/// Vectors to train on.
pub(super) struct Training<const P: usize> {
    sorted: SortedVectors<P>,
    /// In sorted order.
    pub vectors: Vec<Weighted<P>>,
}

impl<const P: usize> Training<P> {
    pub(super) fn new(vectors: &[Weighted<P>]) -> Self {
        let sorted = SortedVectors::new(&vectors.iter().map(|weighted| weighted.0).collect::<Vec<_>>());
        Self { vectors: sorted.order.iter().map(|&position| vectors[position as usize]).collect(), sorted }
    }

    /// Assigns each vector to its nearest entry, then moves each entry to its cell's mean.
    pub(super) fn step(&self, entries: &mut [Vector<P>], request: &Request<P>) -> (Vec<Cell<P>>, Vec<Match>) {
        let matches = self.sorted.matches(&Codebook::new(entries));
        let cells = with_simd!(_s => self.cells(&matches, entries.len()));
        for (entry, cell) in entries.iter_mut().zip(&cells).filter(|(_, cell)| cell.weight > 0) {
            *entry = (request.snap)(cell.sum.map(|pair| pair.map(|sum| sum as f32 / cell.weight as f32)));
        }
        (cells, matches)
    }

    #[inline(always)]
    fn cells(&self, matches: &[Match], count: usize) -> Vec<Cell<P>> {
        let mut cells = vec![Cell { sum: [[0; 2]; P], weight: 0, error: 0, farthest: (0, 0) }; count];
        for (place, (found, (vector, weight))) in matches.iter().zip(&self.vectors).enumerate() {
            let cell = &mut cells[usize::from(found.entry)];
            for (sum, &value) in cell.sum.as_flattened_mut().iter_mut().zip(vector.as_flattened()) {
                *sum += i64::from(value) * i64::from(*weight as i32);
            }
            cell.weight += i64::from(*weight);
            cell.error += u64::from(found.squared_distance) * u64::from(*weight);
            if found.squared_distance > cell.farthest.0 {
                cell.farthest = (found.squared_distance, place);
            }
        }
        cells
    }

    /// A new entry that splits `cell`: this share of the way from `entry` to the cell's farthest vector.
    pub(super) fn offshoot(
        &self,
        entry: &Vector<P>,
        cell: &Cell<P>,
        share: f32,
        request: &Request<P>,
    ) -> Vector<P> {
        let far = self.vectors[cell.farthest.1].0;
        let towards =
            |p: usize, i: usize| f32::from(entry[p][i]) + share * f32::from(far[p][i] - entry[p][i]);
        let between = (request.snap)(std::array::from_fn(|p| [towards(p, 0), towards(p, 1)]));
        if between == *entry { (request.snap)(far.map(|pair| pair.map(f32::from))) } else { between }
    }
}
