//! The codebook and the gains, and how a pass's statistics improve them.

use super::variant::Variant;
use crate::cluster::{self, Effort, Request, Vector, lane_of};
use crate::runtime::codec::nvq::layout::{GAIN_ONE, GAINS};
use crate::runtime::error::Result;

/// Residuals and entries are multiplied by this for the search, which leaves the low byte of a dot product
/// free for the entry's number.
pub(super) const SCALE: i16 = 16;

/// The root mean square of an entry's coordinates to aim at: fine steps, with room for peaks in a byte.
const ENTRY_AMPLITUDE: f32 = 24.0;

/// Each gain starts at this share of the one before.
const GAIN_RATIO: f32 = 0.76;

/// Gains alternate in sign. An entry's negative is then a second codebook for free.
pub(super) const fn is_negative(gain: usize) -> bool {
    gain % 2 == 1
}

/// An entry, ready for the search.
#[derive(Clone, Copy)]
pub(super) struct Candidate<const P: usize> {
    pub pairs: [i32; P],
    /// For each gain `g`: `|g| * |entry|² / 2`, above a byte with the entry's number.
    pub biases: [i32; GAINS],
}

/// The tiles that chose one entry at one gain.
#[derive(Clone, Copy)]
pub(super) struct Usage<const P: usize> {
    /// The sum of their residuals, in quarters.
    pub sum: [[i32; 2]; P],
    pub count: i32,
    /// The sum of their squared errors.
    pub error: i64,
}

/// A [`Usage`] for each gain of each entry.
pub(super) struct Statistics<const P: usize>(pub Vec<[Usage<P>; GAINS]>);

impl<const P: usize> Statistics<P> {
    pub(super) fn new(entries: usize) -> Self {
        Self(vec![[Usage { sum: [[0; 2]; P], count: 0, error: 0 }; GAINS]; entries])
    }

    pub(super) fn error(&self) -> i64 {
        self.0.as_flattened().iter().map(|usage| usage.error).sum()
    }

    pub(super) fn merge(&mut self, other: &Self) {
        for (a, b) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            a.sum.as_flattened_mut().iter_mut().zip(b.sum.as_flattened()).for_each(|(a, b)| *a += b);
            (a.count, a.error) = (a.count + b.count, a.error + b.error);
        }
    }
}

pub(super) struct Codebook<const P: usize> {
    /// Each coordinate fits a signed byte.
    pub entries: Vec<Vector<P>>,
    /// Multiples of `1 / GAIN_ONE`, largest first.
    pub gains: [f32; GAINS],
}

fn dot<const P: usize>(a: &[[f32; 2]; P], b: &[[f32; 2]; P]) -> f32 {
    a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| a * b).sum()
}

fn to_float<const P: usize>(vector: &Vector<P>) -> [[f32; 2]; P] {
    vector.map(|pair| pair.map(f32::from))
}

fn to_entry<const P: usize>(vector: [[f32; 2]; P]) -> Vector<P> {
    vector.map(|pair| pair.map(|value| (value.clamp(-127.0, 127.0) + 128.5) as i16 - 128))
}

fn to_gain(gain: usize, magnitude: f32) -> f32 {
    (magnitude.clamp(0.004, 4.0) * GAIN_ONE).round() / GAIN_ONE * if is_negative(gain) { -1.0 } else { 1.0 }
}

impl<const P: usize> Codebook<P> {
    /// Grows a codebook from the residuals of some blocks, each a list of tiles.
    pub(super) fn seed(
        blocks: &[Vec<[[f32; 2]; P]>],
        entries: usize,
        effort: Effort,
        report: &dyn Fn(f64) -> Result<()>,
    ) -> Result<Self> {
        let amplitude = |tiles: &Vec<[[f32; 2]; P]>| {
            (tiles.iter().map(|t| dot(t, t)).sum::<f32>() / (2 * P * tiles.len()) as f32).sqrt()
        };
        let amplitudes: Vec<f32> = blocks.iter().map(amplitude).collect();
        // The amplitude of the blocks that hold most of the energy.
        let typical = amplitudes.iter().map(|a| a * a * a).sum::<f32>()
            / amplitudes.iter().map(|a| a * a).sum::<f32>().max(1e-3);
        let mut levels = [1.7 * typical.max(0.3); GAINS];
        (1..GAINS).for_each(|gain| levels[gain] = levels[gain - 1] * GAIN_RATIO);
        let gains: [f32; GAINS] = std::array::from_fn(|gain| to_gain(gain, levels[gain] / ENTRY_AMPLITUDE));
        let mut vectors = Vec::new();
        for (tiles, amplitude) in blocks.iter().zip(amplitudes) {
            let gain =
                gains[levels.windows(2).take_while(|pair| amplitude * amplitude < pair[0] * pair[1]).count()];
            let weight = 1 + (1024.0 * (gain / gains[0]) * (gain / gains[0])) as u32;
            vectors.extend(
                tiles.iter().map(|tile| (to_entry(tile.map(|pair| pair.map(|value| value / gain))), weight)),
            );
        }
        let mut grown =
            cluster::tuned(&Request { vectors: &vectors, entries, snap: &to_entry, report }, effort)?;
        // Entries that the sample had no use for are put to work by the first update.
        grown.resize(entries, [[0; 2]; P]);
        Ok(Self { entries: grown, gains })
    }

    pub(super) fn candidates(&self) -> Vec<Candidate<P>> {
        let candidate = |(number, entry): (i32, &Vector<P>)| {
            let square = dot(&to_float(entry), &to_float(entry));
            Candidate {
                pairs: entry.map(|pair| lane_of(pair.map(|value| value * SCALE))),
                biases: self.gains.map(|gain| ((gain.abs() * square / 2.0 + 0.5) as i32) << 8 | number),
            }
        };
        (0..).zip(&self.entries).map(candidate).collect()
    }

    /// Moves each gain and entry `stride` times as far as to its least-squares value, and lets up to
    /// `relocations` of the least useful entries split those with the most error.
    pub(super) fn update(&mut self, statistics: &Statistics<P>, stride: f32, relocations: usize) {
        let sum_of = |usage: &Usage<P>| usage.sum.map(|pair| pair.map(|sum| sum as f32 / 4.0));
        let mut entries: Vec<_> = self.entries.iter().map(to_float).collect();
        for (number, gain) in self.gains.iter_mut().enumerate() {
            let (mut along, mut energy) = (0.0, 0.0);
            for (entry, usages) in entries.iter().zip(&statistics.0) {
                along += dot(entry, &sum_of(&usages[number]));
                energy += dot(entry, entry) * usages[number].count as f32;
            }
            if energy > 0.0 {
                *gain = to_gain(number, (*gain + stride * (along / energy - *gain)).abs());
            }
        }
        let mut weights = vec![0.0; entries.len()];
        for ((entry, usages), weight) in entries.iter_mut().zip(&statistics.0).zip(&mut weights) {
            let mut total = [[0.0; 2]; P];
            for (usage, gain) in usages.iter().zip(self.gains) {
                *weight += gain * gain * usage.count as f32;
                total
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(sum_of(usage).as_flattened())
                    .for_each(|(t, sum)| *t += gain * sum);
            }
            for (value, total) in
                entry.as_flattened_mut().iter_mut().zip(total.as_flattened()).filter(|_| *weight > 0.0)
            {
                *value += stride * (total / *weight - *value);
            }
        }
        self.hold_mean(&mut entries, &weights, statistics);
        relocate(&mut entries, &weights, statistics, &self.gains, relocations);
        self.entries = entries.into_iter().map(to_entry).collect();
    }

    /// Takes out of a move what would shift the image's mean colour. The nodes correct that in the same pass,
    /// and the two together would swing.
    fn hold_mean(&self, moved: &mut [[[f32; 2]; P]], weights: &[f32], statistics: &Statistics<P>) {
        let channels = Variant::<P>::CHANNELS;
        let leverage = |usages: &[Usage<P>; GAINS]| {
            usages.iter().zip(self.gains).map(|(u, g)| g * u.count as f32).sum::<f32>()
        };
        let leverages: Vec<f32> = statistics.0.iter().map(leverage).collect();
        let (mut shift, mut stiffness) = ([0.0; 4], 1e-6);
        for (i, entry) in moved.iter().enumerate() {
            for (d, (new, old)) in entry.as_flattened().iter().zip(self.entries[i].as_flattened()).enumerate()
            {
                shift[d % channels] += leverages[i] * (new - f32::from(*old));
            }
            stiffness += leverages[i] * leverages[i] / weights[i].max(1e-9) * (2 * P / channels) as f32;
        }
        for (i, entry) in moved.iter_mut().enumerate() {
            for (d, value) in entry.as_flattened_mut().iter_mut().enumerate() {
                *value -= shift[d % channels] * leverages[i] / weights[i].max(1e-9) / stiffness;
            }
        }
    }
}

/// Replaces unused entries, and up to `most` that are worth less than a split would be, by splitting those
/// with the most error.
fn relocate<const P: usize>(
    entries: &mut [[[f32; 2]; P]],
    weights: &[f32],
    statistics: &Statistics<P>,
    gains: &[f32; GAINS],
    most: usize,
) {
    let squares: Vec<f32> = entries.iter().map(|entry| dot(entry, entry)).collect();
    // What losing an entry would cost, if its tiles all went to the nearest other.
    let worth = |a: usize| {
        let others = (0..entries.len()).filter(|&b| b != a && most > 0);
        weights[a]
            * others
                .map(|b| squares[a] + squares[b] - 2.0 * dot(&entries[a], &entries[b]))
                .fold(1e9, f32::min)
    };
    let mut spare: Vec<(f32, usize)> = (0..entries.len()).map(|a| (worth(a), a)).collect();
    spare.sort_by(|a, b| a.0.total_cmp(&b.0));
    let errors = statistics.0.iter().map(|usages| usages.iter().map(|usage| usage.error).sum::<i64>() as f32);
    let mut needy: Vec<(f32, usize)> = errors.zip(0..).collect();
    needy.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (moved, ((worth, child), (error, parent))) in spare.into_iter().zip(needy).enumerate() {
        if error <= worth || error == 0.0 || worth > 0.0 && moved >= most {
            break;
        }
        // The new entry leans towards what the tiles of the worst-served gain want.
        let usages = &statistics.0[parent];
        let gain = (0..GAINS).max_by_key(|&gain| usages[gain].error).unwrap_or(0);
        let wanted = usages[gain]
            .sum
            .map(|pair| pair.map(|sum| sum as f32 / (4.0 * gains[gain] * usages[gain].count as f32)));
        let mut lean: [[f32; 2]; P] =
            std::array::from_fn(|p| [0, 1].map(|i| wanted[p][i] - entries[parent][p][i]));
        lean[child % P][child / P % 2] += 0.5;
        let scale = 0.4 * (error / weights[parent] / dot(&lean, &lean).max(1e-6)).sqrt();
        entries[child] = std::array::from_fn(|p| [0, 1].map(|i| entries[parent][p][i] + scale * lean[p][i]));
    }
}
