//! NeuQuant (Dekker, "Kohonen neural networks for optimal colour quantization", 1994).
//!
//! The entries form a string, which starts along the grey diagonal. Each sample pulls the nearest entry
//! towards it, and that entry's neighbours on the string by less. Rate and radius shrink from cycle to
//! cycle. An entry that seldom wins gets a head start, so that none stays unused.

use super::vector::{Request, Vector, Weighted};
use crate::runtime::error::Result;
use crate::runtime::simd::{F, I, MAX_LANES, Simd, lanes, simd, with_simd};

const CYCLES: usize = 100;

/// How fast an entry's record of wins fades.
const FORGETTING: f32 = 1.0 / 1024.0;

/// The head start of an entry that never wins, in units of distance.
const HEAD_START: f32 = 4.0;

/// Bits of a key that hold the entry's number.
const NUMBER_MASK: i32 = (1 << 13) - 1;

struct Network {
    entries: usize,
    /// For each dimension, the coordinate of each entry, padded to whole vectors.
    coordinates: Vec<Vec<f32>>,
    /// The share of recent samples that each entry was nearest to, times the number of entries.
    wins: Vec<f32>,
}

pub(crate) fn neuquant<const P: usize>(request: &Request<P>) -> Result<Vec<Vector<P>>> {
    let (entries, padded) = (request.entries, request.entries.next_multiple_of(MAX_LANES));
    let diagonal: Vec<f32> =
        (0..padded).map(|i| if i < entries { 256.0 * i as f32 / entries as f32 } else { 1e6 }).collect();
    let mut network = Network { entries, coordinates: vec![diagonal; 2 * P], wins: vec![1.0; padded] };

    // Samples are drawn in proportion to weight, in the golden ratio's order, which spreads them evenly.
    let running = |total: &mut u64, vector: &Weighted<P>| {
        *total += u64::from(vector.1);
        Some(*total)
    };
    let ends: Vec<u64> = request.vectors.iter().scan(0, running).collect();
    let per_cycle = (request.vectors.len() / 3).max(32 * entries).div_ceil(CYCLES);
    let (mut turn, mut rate, mut radius) = (0_u32, 1.0, entries as f32 / 8.0);
    for _ in 0..CYCLES {
        for _ in 0..per_cycle {
            turn = turn.wrapping_add(0x9e37_79b9);
            let at = (u64::from(turn) * ends[ends.len() - 1]) >> 32;
            let sample =
                request.vectors[ends.partition_point(|&end| end <= at)].0.map(|pair| pair.map(f32::from));
            with_simd!(s => network.learn(s, sample.as_flattened(), rate, radius));
        }
        rate *= 1.0 - 1.0 / 30.0;
        // The radius reaches a single entry two thirds of the way through, whatever the size.
        radius *= 1.0 - entries.ilog2() as f32 / 150.0;
        (request.report)(1.0 / CYCLES as f64)?;
    }
    let entry = |i: usize| std::array::from_fn(|p| [2 * p, 2 * p + 1].map(|d| network.coordinates[d][i]));
    Ok((0..entries).map(|i| (request.snap)(entry(i))).collect())
}

impl Network {
    #[simd]
    fn learn<S: Simd>(&mut self, s: S, sample: &[f32], rate: f32, radius: f32) {
        let [mut nearest, mut winner] = [I::splat(s, i32::MAX); 2];
        for first in (0..self.wins.len()).step_by(lanes::<S>()) {
            let mut square = F::splat(s, 0.0);
            for (coordinates, &value) in self.coordinates.iter().zip(sample) {
                let difference = F::load(s, &coordinates[first..]) - value;
                square += difference * difference;
            }
            let (distance, number) = (square.sqrt(), I::lane_numbers(s) + first as i32);
            let wins = F::load(s, &self.wins[first..]);
            nearest = nearest.min((distance.bits() & !NUMBER_MASK) | number);
            winner = winner.min(((distance + wins * HEAD_START).bits() & !NUMBER_MASK) | number);
            (wins * (1.0 - FORGETTING)).max(1e-6).store(&mut self.wins[first..]);
        }
        let (mut nearest_key, mut winner_key) = (i32::MAX, i32::MAX);
        for lane in 0..lanes::<S>() {
            (nearest_key, winner_key) =
                (nearest_key.min(nearest.lane(lane)), winner_key.min(winner.lane(lane)));
        }
        self.wins[(nearest_key & NUMBER_MASK) as usize] += FORGETTING * self.entries as f32;

        let (winner, radius) = ((winner_key & NUMBER_MASK) as usize, radius.max(1.0));
        let start = winner.saturating_sub(radius as usize) / lanes::<S>() * lanes::<S>();
        for first in (start..self.entries.min(winner + radius as usize + 1)).step_by(lanes::<S>()) {
            let number = I::lane_numbers(s) + first as i32;
            let along = (number - winner as i32).float() / radius;
            let pull = ((-along * along + 1.0).max(0.0) * rate).when(number.lt(self.entries as i32), 0.0);
            for (coordinates, &value) in self.coordinates.iter_mut().zip(sample) {
                let old = F::load(s, &coordinates[first..]);
                (old - (old - value) * pull).store(&mut coordinates[first..]);
            }
        }
    }
}
