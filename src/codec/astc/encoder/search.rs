//! The steps that every encoder takes.

use super::candidate::{Candidate, Shape};
use super::fit::{Effort, fit};
use super::guard::BREACH;
use super::rank::{Listing, rank};
use super::run::Run;
use super::shapes;
use super::tour::Reach;

/// A shape's score is only a part of the error that it will have, and so must be under this share of what it has to beat.
pub(super) const OFF_LINE_SHARE: f32 = 0.7;

/// How far the candidates of a shape are followed.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// How many modes are listed.
    pub modes: usize,
    /// How many times the error in hand a candidate's estimate may be.
    pub slack: f32,
    pub effort: Effort,
}

/// Fits each block's best-looking candidate, and then those that still look hopeful beside it.
pub(super) fn try_shapes(run: &mut Run, shapes: &[(u16, Shape)], Trial { modes, slack, effort }: Trial) {
    let candidates = rank(run, shapes, Listing { most: modes, full_grids_only: false });
    let mut least = vec![f32::MAX; run.errors.len()];
    for candidate in &candidates {
        least[usize::from(candidate.block)] = least[usize::from(candidate.block)].min(candidate.estimate);
    }
    for favourites in [true, false] {
        let is_due = |candidate: &&Candidate| {
            let is_favourite = candidate.estimate == least[usize::from(candidate.block)];
            is_favourite == favourites && candidate.estimate < slack * run.error(candidate.block)
        };
        let due: Vec<_> = candidates.iter().filter(is_due).copied().collect();
        fit(run, &due, effort);
    }
}

pub(super) fn try_one_line(run: &mut Run, blocks: &[u16], trial: Trial) {
    try_shapes(run, &blocks.iter().map(|&block| (block, Shape::WHOLE)).collect::<Vec<_>>(), trial);
}

/// Tries so many `channels` apart.
pub(super) fn try_two_planes(run: &mut Run, blocks: &[u16], channels: usize, trial: Trial) {
    let leads = shapes::with_two_planes(run, blocks, channels);
    let hopeful =
        leads.iter().filter(|lead| lead.score < OFF_LINE_SHARE * trial.slack * run.error(lead.block));
    let shapes: Vec<_> = hopeful.map(|lead| (lead.block, lead.shape)).collect();
    try_shapes(run, &shapes, trial);
}

/// Gives the blocks that break the promise on alpha a weight for every texel, with which they can keep it.
pub(super) fn mend(run: &mut Run, blocks: &[u16], effort: Effort) {
    let is_broken = |&block: &u16| run.error(block) >= BREACH && !run.bounds.is_empty();
    let broken: Vec<u16> = blocks.iter().copied().filter(is_broken).collect();
    if broken.is_empty() {
        return;
    }
    let whole = [Shape::WHOLE, Shape { apart: Some(3), ..Shape::WHOLE }];
    let mut shapes: Vec<_> = broken.iter().flat_map(|&block| whole.map(|shape| (block, shape))).collect();
    for parts in [2, 3] {
        let leads = shapes::with_partitions(run, &broken, run.plan.tour(parts, Reach::Many), 4);
        shapes.extend(leads.iter().map(|lead| (lead.block, lead.shape)));
    }
    let candidates = rank(run, &shapes, Listing { most: 4, full_grids_only: true });
    fit(run, &candidates, effort);
}

/// Fits each block's best candidate again.
pub(super) fn refit(run: &mut Run, blocks: &[u16], effort: Effort) {
    let winners: Vec<_> = blocks.iter().filter_map(|&block| run.winner(block)).collect();
    fit(run, &winners, effort);
}
