//! Which candidates are fitted, and how hard. The limits were tuned by trial on photographs and game textures.

use super::candidate::Candidate;
use super::rank::{Group, MOST, Shortlist, least_cost, rank};
use super::run::Run;
use crate::codec::line::Effort;
use crate::options::Quality;
use crate::runtime::codec::uastc::modes::Mode;

/// The search limits of a quality.
struct Budget {
    /// The candidates that are kept of each [`Group`].
    shortlists: [usize; 2],
    /// How many times the least cost of the finest partitioned mode a block's cost must be, for partitions to be ranked.
    gate: f32,
    /// How many times the cost in hand a later candidate's estimate may be.
    slack: f32,
    fit: Effort,
    /// For the winner.
    refit: Option<Effort>,
}

impl Budget {
    fn of(quality: Quality) -> Self {
        match quality {
            Quality::Fast => {
                Self { shortlists: [2, 1], gate: 4.0, slack: 1.0, fit: Effort::LEAST, refit: None }
            }
            Quality::Balanced => Self {
                shortlists: [4, 3],
                gate: 0.5,
                slack: 1.5,
                fit: Effort { starts: 1, passes: 1, ..Effort::LEAST },
                refit: Some(Effort { starts: 5, passes: 1, nudges: 0, exact: false }),
            },
            Quality::Best => Self {
                shortlists: [MOST, MOST],
                gate: 0.0,
                slack: 4.0,
                fit: Effort { starts: 5, passes: 2, ..Effort::LEAST },
                refit: Some(Effort { starts: 16, passes: 2, nudges: 2, exact: true }),
            },
        }
    }
}

pub(super) fn search(run: &mut Run, quality: Quality) {
    let budget = Budget::of(quality);
    // The modes of one subset come first, so that a block that they suit need not rank any partition.
    for (group, length) in [Group::Whole, Group::Partitioned].into_iter().zip(budget.shortlists) {
        let mut shortlists = Vec::new();
        for (is_opaque, blocks) in [false, true].into_iter().zip(&run.open) {
            let is_worthwhile = |&block: &usize| {
                let is_grey = || run.texels[block].iter().all(|&[r, g, b, _]| r == g && g == b);
                let finest = Mode::numbered(if is_grey() {
                    16
                } else if is_opaque {
                    4
                } else {
                    9
                });
                group == Group::Whole || run.cost(block) > budget.gate * least_cost(finest)
            };
            let blocks: Vec<usize> = blocks.iter().copied().filter(is_worthwhile).collect();
            shortlists.extend(blocks.iter().copied().zip(rank(run, &blocks, is_opaque, group, length)));
        }
        fit_shortlists(run, &shortlists, &budget);
    }
    if let Some(effort) = budget.refit {
        for block in 0..run.best.len() {
            if let Some(best) = run.best[block].filter(|best| best.cost > 0.0) {
                run.propose(block, best.candidate);
            }
        }
        run.fit_proposals(effort);
    }
}

/// Fits each block's favourite, and then those of the others whose estimates are not far above the cost in hand.
fn fit_shortlists(run: &mut Run, shortlists: &[(usize, Shortlist)], budget: &Budget) {
    for places in [0..1, 1..MOST] {
        for (block, shortlist) in shortlists {
            let limit = budget.slack * run.cost(*block);
            let is_hopeful = |candidate: &&Candidate| candidate.estimate() < limit;
            shortlist[places.clone()]
                .iter()
                .take_while(is_hopeful)
                .for_each(|&candidate| run.propose(*block, candidate));
        }
        run.fit_proposals(budget.fit);
    }
}
