//! A late stage of the tuned encoder, for blocks of so few colours that BC7 might store them exactly, as it can most
//! of a picture that was once BC1 or BC3.
//!
//! What is left of such a block's error is how its colours happen to round, which no estimate foresees. So it is fitted
//! in every mode with fine endpoints.

use super::candidate::{Candidate, Variant};
use super::rank::Shortlists;
use super::run::Run;
use crate::codec::line::Effort;

/// The fewest pairs of equal texels: in a block with alpha, and in an opaque one, where four colours give at least 24.
const EQUAL_PAIRS: [i32; 2] = [7, 24];

/// A block with more error than this is far from exact.
const MOST_ERROR: f32 = 300.0;

/// Mode 6, and mode 5 with each rotation.
const FINE: [Variant; 5] = [Variant(6), Variant(5), Variant(8), Variant(9), Variant(10)];

/// Search limits.
#[derive(Clone, Copy)]
pub(super) struct Exact {
    /// How many partitions of two subsets are tried.
    pub partitions: usize,
    pub effort: Effort,
}

impl Exact {
    /// Searches some `blocks`, each with whether it is opaque. `splits` has their best candidates of two subsets.
    pub(super) fn search(
        self,
        run: &mut Run,
        blocks: &[(u16, bool)],
        equal_pairs: &[i32],
        splits: &Shortlists,
    ) {
        for &(block, opaque) in blocks {
            let (pairs, error) = (equal_pairs[usize::from(block)], run.errors[usize::from(block)]);
            if pairs < EQUAL_PAIRS[usize::from(opaque)] || error == 0.0 || error > MOST_ERROR {
                continue;
            }
            // Mode 4 has the four colours and eight alphas of BC3.
            let (like_s3tc, split) =
                if opaque { (Variant::FOUR_COLORS, Variant(3)) } else { (Variant(4), Variant(7)) };
            for variant in FINE.into_iter().chain([like_s3tc]) {
                run.propose(block, opaque, Candidate::new(variant, 0));
            }
            for other in
                splits.of(block).iter().take(self.partitions).filter(|&&other| other != Candidate::NONE)
            {
                run.propose(block, opaque, Candidate::new(split, other.partition()));
            }
        }
        run.fit_proposals(self.effort);
    }
}
