//! The bits that BasisLZ will spend on each choice, as learnt from the choices so far.

use super::model::{Model, UNCHOSEN, count_uses};
use super::source::{Slice, Source};
use crate::container::basis_lz::prediction_of;
use crate::runtime::container::basis_lz::syntax::Prediction;
use crate::runtime::simd::MAX_LANES;

/// About the bits that an entry takes in its codebook, with its length in a Huffman code. Its users share them.
const ENDPOINT_BITS: f32 = 10.0;
const SELECTOR_BITS: f32 = 24.0;

/// Every symbol counts as if it had come so many more times, so that none is ruled out.
const PRIOR: f32 = 0.5;

pub(super) struct Prices {
    /// For each [`Prediction`].
    predictions: [f32; 4],
    /// For each difference between two indices of endpoints, from minus the size of the codebook.
    differences: Vec<f32>,
    /// Each user's share of an endpoint's entry.
    pub endpoints: Vec<f32>,
    /// The index of each entry of selectors, with each user's share of that entry.
    pub selectors: Vec<f32>,
    /// For a block that has other selectors than the one before, and for one that repeats those. Both depend on whether the
    /// block before was a repeat, since runs are cheap.
    repeats: [[f32; 2]; 2],
}

/// The endpoints of the blocks that one may take its own from.
#[derive(Clone, Copy)]
pub(super) struct Neighbours {
    /// To the left, above, and above to the left, as far as those exist.
    pub around: [Option<u16>; 3],
    /// That of the block before it in its slice, which a difference is from.
    pub last: u16,
}

impl Neighbours {
    #[inline(always)]
    pub(super) fn of(
        slice: &Slice,
        block: usize,
        (x, y): (usize, usize),
        endpoint_of: impl Fn(usize) -> u16,
    ) -> Self {
        let back = |exists: bool, distance: usize| exists.then(|| endpoint_of(block - distance));
        Self {
            around: [back(x > 0, 1), back(y > 0, slice.columns), back(x > 0 && y > 0, slice.columns + 1)],
            last: back(x + y > 0, 1).unwrap_or(0),
        }
    }
}

fn bits_of(counts: &[u32]) -> impl Iterator<Item = f32> {
    let total =
        counts.iter().map(|&count| u64::from(count)).sum::<u64>() as f32 + PRIOR * counts.len() as f32;
    counts.iter().map(move |&count| libm::log2f(total / (count as f32 + PRIOR)))
}

fn bits_of_each<const N: usize>(counts: [u32; N]) -> [f32; N] {
    let mut bits = bits_of(&counts);
    std::array::from_fn(|_| bits.next().unwrap_or_default())
}

impl Prices {
    pub(super) fn learn(source: &Source, model: &Model) -> Self {
        let (blocks, count) = (&model.blocks, model.endpoints.len());
        let (mut predictions, mut differences) = ([0; 4], vec![0; count]);
        let (mut repeats, mut indices, mut was_repeat) = ([[0; 2]; 2], vec![0; model.selectors.len()], false);
        for slice in &source.slices {
            for block in slice.blocks.clone() {
                let own = blocks[block];
                let neighbours =
                    Neighbours::of(slice, block, slice.place_of(block), |other| blocks[other].endpoint);
                let prediction = prediction_of(own.endpoint, neighbours.around);
                predictions[prediction as usize] += 1;
                if prediction == Prediction::Difference {
                    differences
                        [(count + usize::from(own.endpoint) - usize::from(neighbours.last)) % count] += 1;
                }
                if own.selectors != UNCHOSEN {
                    let is_repeat = block > 0 && own.selectors == blocks[block - 1].selectors;
                    repeats[usize::from(was_repeat)][usize::from(is_repeat)] += 1;
                    indices[usize::from(own.selectors)] += u32::from(!is_repeat);
                    was_repeat = is_repeat;
                }
            }
        }
        let shares = |bits: f32, uses: Vec<u32>| uses.into_iter().map(move |uses| bits / uses.max(1) as f32);
        let of_endpoints = count_uses(count, blocks.iter().map(|block| block.endpoint));
        let of_selectors = count_uses(model.selectors.len(), blocks.iter().map(|block| block.selectors));
        let chosen: u32 = of_selectors.iter().sum();
        let share_chosen = chosen as f32 / blocks.len() as f32;
        Self {
            predictions: bits_of_each(predictions),
            // A scan reads on to the end of a vector.
            differences: [bits_of(&differences).collect::<Vec<_>>().repeat(2), vec![0.0; MAX_LANES]].concat(),
            endpoints: shares(ENDPOINT_BITS, of_endpoints).collect(),
            selectors: bits_of(&indices)
                .zip(shares(SELECTOR_BITS * share_chosen, of_selectors))
                .map(|(a, b)| a + b)
                .collect(),
            repeats: repeats.map(bits_of_each),
        }
    }

    /// The bits of a block's `endpoint`.
    #[inline(always)]
    pub(super) fn of_endpoint(&self, endpoint: u16, neighbours: Neighbours) -> f32 {
        match prediction_of(endpoint, neighbours.around) {
            Prediction::Difference => {
                self.of_difference() + self.after(neighbours.last)[usize::from(endpoint)]
            }
            prediction => self.predictions[prediction as usize],
        }
    }

    /// The bits of saying that an endpoint is not a neighbour's.
    #[inline(always)]
    pub(super) fn of_difference(&self) -> f32 {
        self.predictions[Prediction::Difference as usize]
    }

    /// For each endpoint, the bits of its difference from the `last`.
    #[inline(always)]
    pub(super) fn after(&self, last: u16) -> &[f32] {
        &self.differences[self.endpoints.len() - usize::from(last)..]
    }

    /// The bits of saying that a block does or does not repeat the selectors of the one before.
    #[inline(always)]
    pub(super) fn of_repeat(&self, was_repeat: bool, is_repeat: bool) -> f32 {
        self.repeats[usize::from(was_repeat)][usize::from(is_repeat)]
    }
}
