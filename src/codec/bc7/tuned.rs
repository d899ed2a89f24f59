//! The tuned BC7 encoder.
//!
//! Every mode, rotation and partition gets an estimate of its error, unless the block is already too good
//! for that mode's rounding to leave a gain. The best-looking candidate is fitted. So are those after it
//! whose estimate is not far above the error in hand. The winner is then fitted again with more effort.
//!
//! Estimates suit noisy texels. In a block of few colours, as in drawn art and smooth gradients, the error
//! depends on how those colours happen to fall on a line, so such a block gets a budget of its own.
//!
//! A block can gain no more than its error. So one whose error is small beside that of the others in its run gets less of
//! the search, and on a photograph that is most of the blocks of few colours.

use super::candidate::Candidate;
use super::estimate::rounding;
use super::exact::Exact;
use super::rank::{FULL_TOURS, Shortlists};
use super::recover;
use super::run::Run;
use crate::codec::line::{Effort, Tour};
use crate::options::Quality;
use crate::runtime::codec::bptc::SHAPES;
use crate::runtime::simd::with_simd;
use std::sync::LazyLock;

/// The search limits of a quality.
#[derive(Clone, Copy)]
struct Budget {
    /// Whether all partitions are estimated, or only the commonest of two subsets.
    all_partitions: bool,
    /// Candidates kept with one subset, two and three.
    shortlists: [usize; 3],
    fit: Effort,
    /// A block has few colours if this many pairs of its texels are equal.
    equal_pairs: i32,
    /// For a noisy block, and for one of few colours.
    limits: [Limits; 2],
    /// Shares of the mean error of the run, after the first fit. Under the first a block is left as it is, and under the
    /// second it is searched as a noisy one, however few its colours.
    small_errors: [f32; 2],
    exact: Option<Exact>,
}

#[derive(Clone, Copy)]
struct Limits {
    /// How many times a mode's rounding error a block's best estimate must be, for that mode's partitions to be
    /// worth estimating.
    gate: f32,
    /// How many times the error in hand a later candidate's estimate may be.
    slack: f32,
    refit: Option<Effort>,
}

impl Budget {
    fn of(quality: Quality) -> Self {
        match quality {
            // For what the quick encoder does not take.
            Quality::Fast => Self {
                all_partitions: false,
                shortlists: [3, 1, 1],
                fit: Effort::LEAST,
                equal_pairs: 16,
                limits: [
                    Limits { gate: 8.0, slack: 0.0, refit: None },
                    Limits { gate: 1.0, slack: 1.5, refit: Some(Effort { starts: 3, ..Effort::LEAST }) },
                ],
                small_errors: [0.0; 2],
                exact: None,
            },
            Quality::Balanced => Self {
                all_partitions: true,
                shortlists: [5, 4, 3],
                fit: Effort::LEAST,
                equal_pairs: 7,
                limits: [
                    Limits { gate: 3.0, slack: 1.2, refit: Some(Effort { starts: 5, ..Effort::LEAST }) },
                    Limits {
                        gate: 1.0,
                        slack: 8.0,
                        refit: Some(Effort { starts: 6, exact: true, ..Effort::LEAST }),
                    },
                ],
                small_errors: [0.12, 0.5],
                exact: Some(Exact { partitions: 1, effort: Effort { starts: 4, ..Effort::LEAST } }),
            },
            Quality::Best => Self {
                all_partitions: true,
                shortlists: [10, 16, 8],
                fit: Effort { starts: 9, passes: 2, ..Effort::LEAST },
                equal_pairs: 7,
                limits: [
                    Limits {
                        gate: 0.0,
                        slack: 2.5,
                        refit: Some(Effort { starts: 16, passes: 3, nudges: 2, exact: true }),
                    },
                    Limits {
                        gate: 0.0,
                        slack: 20.0,
                        refit: Some(Effort { starts: 16, passes: 3, nudges: 2, exact: true }),
                    },
                ],
                small_errors: [0.0; 2],
                exact: Some(Exact {
                    partitions: 3,
                    effort: Effort { starts: 9, nudges: 1, ..Effort::LEAST },
                }),
            },
        }
    }
}

/// The format's first sixteen partitions are the straight edges, which most blocks want.
static COMMON_TOUR: LazyLock<Tour> = LazyLock::new(|| Tour::new(2, &SHAPES[0][..16]));

pub(super) fn search(run: &mut Run, quality: Quality) {
    let budget = Budget::of(quality);
    let equal_pairs = with_simd!(s => run.equal_pairs(s));
    let mut classes: Vec<usize> =
        equal_pairs.iter().map(|&pairs| usize::from(pairs >= budget.equal_pairs)).collect();
    let lists = shortlists(run, &budget, |block| budget.limits[classes[usize::from(block)]].gate);
    let mut open = run.open_blocks();
    for &(block, opaque) in &open {
        run.propose(block, opaque, favourite(&lists, block));
    }
    run.fit_proposals(budget.fit);
    let mean_error = run.errors.iter().sum::<f32>() / run.errors.len() as f32;
    let [settled, calm] = budget.small_errors.map(|share| share * mean_error);
    classes.iter_mut().zip(&run.errors).filter(|&(_, &error)| error < calm).for_each(|(class, _)| *class = 0);
    let limits = |block: u16| &budget.limits[classes[usize::from(block)]];
    open.retain(|&(block, _)| limits(block).slack > 0.0 && run.errors[usize::from(block)] >= settled);
    // Each round is judged against what the rounds before it found.
    for places in [0..2, 2..usize::MAX] {
        for &(block, opaque) in &open {
            let (limit, fitted) =
                (limits(block).slack * run.errors[usize::from(block)], favourite(&lists, block));
            for list in &lists {
                let hopeful = list
                    .of(block)
                    .iter()
                    .take(places.end)
                    .skip(places.start)
                    .take_while(|c| c.estimate() < limit);
                hopeful
                    .filter(|&&candidate| candidate != fitted)
                    .for_each(|&candidate| run.propose(block, opaque, candidate));
            }
        }
        run.fit_proposals(budget.fit);
    }
    for (class, effort) in
        budget.limits.iter().enumerate().filter_map(|(class, limits)| Some((class, limits.refit?)))
    {
        for &(block, opaque) in &open {
            if classes[usize::from(block)] == class && run.errors[usize::from(block)] > 0.0 {
                run.propose(block, opaque, run.winners[usize::from(block)]);
            }
        }
        run.fit_proposals(effort);
    }
    if let Some(exact) = budget.exact {
        exact.search(run, &open, &equal_pairs, &lists[1]);
        recover::search(run, &equal_pairs, exact.effort);
    }
}

/// A list for each number of subsets. In one list, near-equal partitions would crowd out the other modes.
fn shortlists(run: &Run, budget: &Budget, gate: impl Fn(u16) -> f32) -> [Shortlists; 3] {
    let mut lists = budget.shortlists.map(|length| Shortlists::new(run, length));
    let tours = if budget.all_partitions { &FULL_TOURS[..] } else { std::slice::from_ref(&*COMMON_TOUR) };
    for (opaque, blocks) in [false, true].into_iter().zip(&run.open) {
        lists[0].rank(run, blocks, opaque, None);
        let finest_modes: &[usize] = if opaque { &[3, 2] } else { &[7] };
        for (i, (tour, &mode)) in tours.iter().zip(finest_modes).enumerate() {
            let worthwhile =
                |&block: &u16| favourite(&lists, block).estimate() > gate(block) * rounding(mode);
            let blocks: Vec<u16> = blocks.iter().copied().filter(worthwhile).collect();
            lists[i + 1].rank(run, &blocks, opaque, Some(tour));
        }
    }
    lists
}

fn favourite(lists: &[Shortlists; 3], block: u16) -> Candidate {
    lists.iter().fold(Candidate::NONE, |best, list| best.min(list.of(block)[0]))
}
