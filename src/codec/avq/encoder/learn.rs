//! Improves the codebooks from what the blocks that use them still miss.

use super::batch::{Colors, square};
use super::model::{Book, Tables};
use super::trial::Verdict;
use crate::runtime::codec::avq::class::{Class, NEGATE, SYMMETRY_BITS, entry_texel, mirror};
use crate::runtime::simd::{MAX_LANES, Simd, each, lanes, simd, store_records};

/// An entry of residuals is given up for an offshoot of another if that has this many times its error.
const SPLIT_RATIO: f32 = 6.0;

/// How far an offshoot of residuals lies from its parent, as a share of the way to the parent's worst tile.
const OFFSHOOT_REACH: f32 = 0.4;

/// An entry of a palette stays where it is if this share of its tiles are exactly it.
const EXACT_SHARE: f32 = 0.25;

/// What is known of an entry's tiles.
#[derive(Clone, Copy, Default)]
struct Usage {
    /// The sums of their weights and of their errors.
    mass: f32,
    error: f32,
    worst_error: f32,
    /// The weights of those that it matches exactly.
    exact_mass: f32,
}

/// Each of these has an element for each shared word.
pub(super) struct Lessons {
    /// At the first word of each entry.
    usages: Vec<Usage>,
    /// The weighted sum of what its tiles miss there, as seen from the entry.
    forces: Vec<[f32; 4]>,
    /// What its worst tile misses there.
    worst_misses: Vec<[f32; 4]>,
}

/// How codebooks follow their lessons.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// An entry of residuals moves this many times as far as to the mean of its tiles.
    pub stride: f32,
    /// Whether idle entries move to where the error is.
    pub splits: bool,
}

impl Lessons {
    pub(super) fn new(words: usize) -> Self {
        Self {
            usages: vec![Usage::default(); words],
            forces: vec![[0.0; 4]; words],
            worst_misses: vec![[0.0; 4]; words],
        }
    }

    /// Learns from the first `blocks` of a batch, whose texels have these `misses`.
    #[simd]
    pub(super) fn add<S: Simd>(
        &mut self,
        _s: S,
        classes: &[Class],
        verdict: &Verdict<S>,
        misses: &Colors<S>,
        blocks: usize,
    ) {
        let (errors, mut by_lane) =
            (each!(t in 16 => square(&misses[t]) * verdict.weight), [[[0.0; 4]; MAX_LANES]; 16]);
        for (miss, records) in misses.iter().zip(&mut by_lane) {
            store_records(each!(c in 4 => miss[c].bits()), bytemuck::cast_slice_mut::<[f32; 4], _>(records));
        }
        for lane in 0..blocks.min(lanes::<S>()) {
            let (class, weight) = (&classes[verdict.class.lane(lane) as usize], verdict.weight.lane(lane));
            let (tile_texels, within) = (1 << class.tile_shift, (1 << class.entry_shift) - 1);
            for tile in (0..class.tiles()).filter(|_| class.has_book()) {
                let (index, mut error) = (verdict.indices[tile].lane(lane) as u32, 0.0);
                let head =
                    usize::from(class.start) + (((index >> SYMMETRY_BITS) as usize) << class.entry_shift);
                let (sign, mirror) = ([1.0, -1.0][usize::from(index & NEGATE != 0)], mirror(index));
                let texels = (tile * tile_texels..(tile + 1) * tile_texels)
                    .map(|t| (t % 16, head + ((t ^ mirror) & within)));
                for (t, word) in texels.clone() {
                    let force = self.forces[word];
                    self.forces[word] = each!(c in 4 => force[c] + by_lane[t][lane][c] * (sign * weight));
                    error += errors[t].lane(lane);
                }
                let usage = &mut self.usages[head];
                (usage.mass, usage.error) = (usage.mass + weight, usage.error + error);
                usage.exact_mass += if error == 0.0 { weight } else { 0.0 };
                if error > usage.worst_error {
                    usage.worst_error = error;
                    for (t, word) in texels {
                        self.worst_misses[word] = each!(c in 4 => by_lane[t][lane][c] * sign);
                    }
                }
            }
        }
    }

    pub(super) fn merge(&mut self, other: &Self, classes: &[Class]) {
        let forces = self.forces.as_flattened_mut().iter_mut().zip(other.forces.as_flattened());
        forces.for_each(|(ours, theirs)| *ours += theirs);
        for class in classes.iter().filter(|class| class.has_book()) {
            for head in class.words().step_by(1 << class.entry_shift) {
                let (ours, theirs) = (&mut self.usages[head], other.usages[head]);
                (ours.mass, ours.error) = (ours.mass + theirs.mass, ours.error + theirs.error);
                ours.exact_mass += theirs.exact_mass;
                if theirs.worst_error > ours.worst_error {
                    let entry = head..head + (1 << class.entry_shift);
                    ours.worst_error = theirs.worst_error;
                    self.worst_misses[entry.clone()].copy_from_slice(&other.worst_misses[entry]);
                }
            }
        }
    }

    /// Moves the entries of `books`, which were learnt from as `tables`.
    pub(super) fn apply(&self, books: &mut [Book], tables: &Tables, step: Step) {
        for (book, class) in books.iter_mut().zip(&tables.classes[1..]) {
            let stride = if book.shape.residual { step.stride } else { 1.0 };
            // An entry that fills its tile is pulled by each of the tile's texels.
            let stride = stride / f32::from(1_u8 << (class.tile_shift - class.entry_shift));
            for (t, (texel, word)) in book.texels.iter_mut().zip(class.words()).enumerate() {
                let Usage { mass, exact_mass, .. } = self.usages[word - t % (1 << class.entry_shift)];
                // A colour of the art itself stays, although the blends of its mips would pull it away.
                let moves = mass > 0.0 && (book.shape.residual || exact_mass < EXACT_SHARE * mass);
                let (stored, give) =
                    (entry_texel(tables.words[word]), if moves { stride / mass } else { 0.0 });
                *texel = each!(c in 4 => f32::from(stored[c]) * class.factor() + self.forces[word][c] * give);
            }
            if step.splits {
                split_entries(book, &self.usages[class.words()], &self.worst_misses[class.words()]);
            }
        }
    }
}

/// Replaces the entries that do least by offshoots of those with the most error, towards their worst tiles.
fn split_entries(book: &mut Book, usages: &[Usage], worst_misses: &[[f32; 4]]) {
    let (entry_texels, residual) = (1 << book.shape.entry_shift, book.shape.residual);
    let mut parents: Vec<usize> = (0..book.texels.len()).step_by(entry_texels).collect();
    parents.sort_by(|&a, &b| usages[b].error.total_cmp(&usages[a].error));
    // An exact colour has no error, and is not idle.
    let worth = |head: usize| if residual { usages[head].error } else { usages[head].mass };
    let mut idlers = parents.clone();
    idlers.sort_by(|&a, &b| worth(a).total_cmp(&worth(b)));
    let reach = if residual { OFFSHOOT_REACH } else { 1.0 };
    for (idler, parent) in idlers.into_iter().zip(parents) {
        let is_outweighed = residual && SPLIT_RATIO * usages[idler].error < usages[parent].error;
        if usages[parent].error == 0.0 || usages[idler].mass > 0.0 && !is_outweighed {
            break;
        }
        for t in 0..entry_texels {
            book.texels[idler + t] =
                each!(c in 4 => book.texels[parent + t][c] + worst_misses[parent + t][c] * reach);
        }
    }
}
