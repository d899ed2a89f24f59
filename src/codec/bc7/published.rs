//! The two baselines of the SegTC paper, and what they share with SegTC itself.

use super::candidate::{Candidate, Variant};
use super::rank::{FULL_TOURS, Shortlists};
use super::run::Run;
use crate::codec::line::Effort;
use crate::runtime::codec::bc7::layout::MODES;

/// The one endpoint stage of all three methods.
pub(super) const EFFORT: Effort = Effort { starts: 4, passes: 3, ..Effort::LEAST };

/// Fits every mode, partition and rotation.
pub(super) fn exhaustive(run: &mut Run) {
    let open = run.open_blocks();
    for variant in Variant::all() {
        for &(block, opaque) in open.iter().filter(|&&(_, opaque)| variant.suits(opaque)) {
            for partition in 0..1 << MODES[variant.mode()].partition_bits {
                run.propose(block, opaque, Candidate::new(variant, partition));
            }
        }
        run.fit_proposals(EFFORT);
    }
}

/// As FasTC does: ranks every partition by a cheap estimate, and fits the best of two subsets and of three.
pub(super) fn estimate(run: &mut Run) {
    propose_single_subsets(run);
    for (subsets, tour) in (2..).zip(FULL_TOURS.iter()) {
        let mut lists = Shortlists::new(run, 1);
        for (opaque, blocks) in [false, true].into_iter().zip(&run.open) {
            lists.rank(run, blocks, opaque, Some(tour));
        }
        for (block, opaque) in run.open_blocks() {
            propose_partition(run, block, opaque, subsets, lists.of(block)[0].partition());
        }
    }
    run.fit_proposals(EFFORT);
}

/// Proposes a partition in each mode that has it and suits the block.
pub(super) fn propose_partition(run: &mut Run, block: u16, opaque: bool, subsets: usize, partition: usize) {
    for (variant, mode) in Variant::all().zip(MODES) {
        if mode.subsets == subsets && partition < 1 << mode.partition_bits && variant.suits(opaque) {
            run.propose(block, opaque, Candidate::new(variant, partition));
        }
    }
}

/// Proposes the three likeliest of mode 6 and the rotations of modes 4 and 5.
pub(super) fn propose_single_subsets(run: &mut Run) {
    let mut lists = Shortlists::new(run, 3);
    for (opaque, blocks) in [false, true].into_iter().zip(&run.open) {
        lists.rank(run, blocks, opaque, None);
    }
    for (block, opaque) in run.open_blocks() {
        lists.of(block).iter().for_each(|&candidate| run.propose(block, opaque, candidate));
    }
}
