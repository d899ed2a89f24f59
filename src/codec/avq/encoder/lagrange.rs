//! The search for lambda.
//!
//! A higher lambda gives fewer bits and more error, so bisection finds the lambda at which some blocks meet a limit on
//! either. The search reads only the ledger, and never a texel.
//!
//! Every search probes the same values of lambda in the same order, and stops at the first change that does not fit. So
//! with one ledger, a looser limit never gives a worse result.

use super::ledger::{Ledger, Totals};
use std::ops::Range;

/// The range of lambda. At the lowest, no saving of bits is worth the least error. At the highest, one bit costs more
/// than the largest error that a block can have.
const LOWEST_LAMBDA: f32 = 1.0 / 1_048_576.0;
const HIGHEST_LAMBDA: f32 = 16_777_216.0;

/// The range spans 44 doublings. Halving it this often leaves 3% for steering the training, and 0.2% for the result.
const ROUGH_HALVINGS: usize = 10;
const FINE_HALVINGS: usize = 14;

/// A limit on a sum over some blocks.
#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    /// On the bits of their codes.
    Bits(u64),
    /// On their squared errors.
    Squares(u64),
}

impl Limit {
    fn allows(self, totals: Totals) -> bool {
        match self {
            Self::Bits(most) => totals.bits <= most,
            Self::Squares(most) => totals.squares <= most,
        }
    }
}

/// The classes that a search has given some blocks.
pub(super) struct Settlement {
    pub classes: Vec<u8>,
    pub totals: Totals,
    pub lambda: f32,
}

/// The lambda at which all the blocks of the `ledger` meet `limit`, to a few percent.
pub(super) fn rough_lambda(ledger: &Ledger, limit: Limit) -> f32 {
    bracket(ledger, ledger.all(), limit, ROUGH_HALVINGS).0
}

/// The same, to a fraction of a percent.
pub(super) fn fine_lambda(ledger: &Ledger, limit: Limit) -> f32 {
    bracket(ledger, ledger.all(), limit, FINE_HALVINGS).0
}

/// Chooses the classes of some `blocks`, so that their totals come as near to `limit` as they can without passing it.
pub(super) fn settle(ledger: &Ledger, blocks: Range<usize>, limit: Limit) -> Settlement {
    let (lambda, beyond) = bracket(ledger, blocks.clone(), limit, FINE_HALVINGS);
    let [mut classes, bolder] = [lambda, beyond].map(|lambda| ledger.choices(blocks.clone(), lambda));
    let mut totals = ledger.totals(blocks.clone(), lambda);
    // Equal blocks all change at one lambda. So those that differ between the two change one by one, while they may.
    for (block, (class, bold)) in blocks.zip(classes.iter_mut().zip(bolder)) {
        if *class != bold {
            let changed = totals.plus(ledger.totals_of(block, bold)).minus(ledger.totals_of(block, *class));
            if !limit.allows(changed) {
                break;
            }
            (totals, *class) = (changed, bold);
        }
    }
    Settlement { classes, totals, lambda }
}

/// Bisects the logarithm of lambda `halvings` times. Returns a lambda that keeps within `limit`, if any does, and one
/// just beyond it.
fn bracket(ledger: &Ledger, blocks: Range<usize>, limit: Limit, halvings: usize) -> (f32, f32) {
    let (mut within, mut beyond) = match limit {
        Limit::Bits(_) => (HIGHEST_LAMBDA, LOWEST_LAMBDA),
        Limit::Squares(_) => (LOWEST_LAMBDA, HIGHEST_LAMBDA),
    };
    for _ in 0..halvings {
        let middle = (within * beyond).sqrt();
        *(if limit.allows(ledger.totals(blocks.clone(), middle)) { &mut within } else { &mut beyond }) =
            middle;
    }
    (within, beyond)
}
