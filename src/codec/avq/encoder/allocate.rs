//! Shares the bits out among the surfaces, and so gives each block its final class.
//!
//! For a size, one lambda serves every block, which gives the least total error. For a quality that would let a flat
//! layer make up for a poor one, and would starve the mips of art whose level 0 is exact at any lambda. So each surface
//! then has a lambda of its own.

use super::lagrange::{Limit, settle};
use super::ledger::{Ledger, Totals};
use crate::codec::interface::Job;
use crate::metrics::{PsnrTarget, Scoring};
use std::ops::Range;

/// A class for each block of the texture.
pub(super) struct Allocation {
    pub classes: Vec<u8>,
    pub code_bits: u64,
}

impl Allocation {
    /// The least error in at most `code_bits`.
    pub(super) fn for_size(ledger: &Ledger, code_bits: u64) -> Self {
        let settlement = settle(ledger, ledger.all(), Limit::Bits(code_bits));
        Self { classes: settlement.classes, code_bits: settlement.totals.bits }
    }

    /// The fewest bits with which every surface keeps within its quota.
    ///
    /// A mip takes the lambda of its layer's level 0, as long as that leaves it between the target and the lower target
    /// for mips.
    pub(super) fn for_quality(ledger: &Ledger, quotas: &Quotas) -> Self {
        let (mut classes, mut totals) = (Vec::with_capacity(ledger.blocks()), Totals::default());
        let mut lambdas = Vec::with_capacity(quotas.layers);
        for (surface, Quota { blocks, at_target, most }) in quotas.surfaces.iter().enumerate() {
            let is_mip = surface >= quotas.layers;
            let squares = if is_mip {
                ledger
                    .totals(blocks.clone(), lambdas[surface % quotas.layers])
                    .squares
                    .clamp(*at_target, *most)
            } else {
                *at_target
            };
            let settlement = settle(ledger, blocks.clone(), Limit::Squares(squares));
            lambdas.extend((!is_mip).then_some(settlement.lambda));
            classes.extend(settlement.classes);
            totals = totals.plus(settlement.totals);
        }
        Self { classes, code_bits: totals.bits }
    }
}

/// The squared error that a target allows each surface.
pub(super) struct Quotas {
    /// In the order of the file.
    surfaces: Vec<Quota>,
    layers: usize,
}

struct Quota {
    /// The surface's blocks, as they are numbered in a ledger.
    blocks: Range<usize>,
    /// The sum of squared errors at which it just reaches the target.
    at_target: u64,
    /// The same at the target for mips.
    most: u64,
}

impl Quotas {
    pub(super) fn new(job: &Job, target: PsnrTarget) -> Self {
        let (scoring, mut first) = (Scoring::of_stored(job.descriptor, job.description.alpha), 0);
        let surfaces = job.images.iter().map(|image| {
            let blocks = first..first + image.size().blocks();
            first = blocks.end;
            let [at_target, most] = target.allowances(image, scoring);
            Quota { blocks, at_target, most }
        });
        Self { surfaces: surfaces.collect(), layers: job.description.layers as usize }
    }

    /// The squared error of level 0, if each layer were just at the target.
    pub(super) fn of_level_0(&self) -> u64 {
        self.surfaces[..self.layers].iter().map(|quota| quota.at_target).sum()
    }
}
