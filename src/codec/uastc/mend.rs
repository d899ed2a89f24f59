//! Mends the blocks whose best fit breaks the promise on alpha.
//!
//! The line fitter keeps zeros, and an opaque block has a mode without alpha. The fitter knows nothing of a cutoff, nor of
//! the solid texels of a cut-out. Such a block's endpoints are moved out until they reach what its texels need, and its
//! indices are chosen again. It is also fitted in the modes that give alpha a plane of its own, where that costs no colour.

use super::candidate::Candidate;
use super::run::{Fitted, Run};
use crate::codec::line::Effort;
use crate::runtime::codec::uastc::block::Fields;
use crate::runtime::image::Texel;
use crate::source::{AlphaPromise, Bounds};

const ALPHA_APART: [Candidate; 2] = [Candidate::new(11, 3), Candidate::new(13, 3)];

const EFFORT: Effort = Effort { starts: 3, passes: 2, ..Effort::LEAST };

/// A texel that breaks the promise costs more than any block that keeps it.
const BREACH: u32 = 1 << 23;

pub(super) fn keep_promise(run: &mut Run, promise: AlphaPromise) {
    let is_broken = |&block: &usize| {
        let (bounds, decoded) =
            (promise.of_block(&run.texels[block]), run.best[block].map(|best| best.fields.texels()));
        bounds.iter().zip(decoded.iter().flatten()).any(|(bounds, texel)| bounds.alpha_miss(texel[3]) > 0)
    };
    let broken: Vec<usize> = run.open[0].iter().copied().filter(is_broken).collect();
    let take_mended = |run: &mut Run, block: usize| {
        let (fitted, texels) = (run.best[block].take()?, &run.texels[block]);
        let (cost, fields) = mended(fitted.fields, texels, &promise.of_block(texels));
        Some(Fitted { cost: cost as f32, fields, ..fitted })
    };
    let mut best: Vec<_> = broken.iter().map(|&block| take_mended(run, block)).collect();
    for candidate in ALPHA_APART {
        broken.iter().for_each(|&block| run.propose(block, candidate));
        run.fit_proposals(EFFORT);
        for (best, &block) in best.iter_mut().zip(&broken) {
            *best =
                best.iter().copied().chain(take_mended(run, block)).min_by(|a, b| a.cost.total_cmp(&b.cost));
        }
    }
    broken.iter().zip(best).for_each(|(&block, best)| run.best[block] = best);
}

/// The fields with the endpoints and indices that keep the promise, and their error.
fn mended(mut fields: Fields, texels: &[Texel; 16], bounds: &[Bounds; 16]) -> (u32, Fields) {
    stretch(&mut fields, bounds);
    let (plane, mut best) = (fields.plane_of(3), [(u32::MAX, 0); 16]);
    for index in 0..=fields.mode.last_index() {
        fields.indices[plane] = [index; 16];
        for (t, decoded) in fields.texels().into_iter().enumerate() {
            let error: u32 = (0..4).map(|c| u32::from(decoded[c].abs_diff(texels[t][c])).pow(2)).sum();
            best[t] = best[t].min((error + BREACH * u32::from(bounds[t].alpha_miss(decoded[3]) > 0), index));
        }
    }
    fields.indices[plane] = best.map(|(_, index)| index);
    (best.iter().map(|&(error, _)| error).sum(), fields)
}

/// Moves each subset's endpoints apart in alpha until every texel has one that it may take.
fn stretch(fields: &mut Fields, bounds: &[Bounds; 16]) {
    let (mode, partition) = (fields.mode, fields.partition());
    for (subset, ends) in fields.ends[..mode.family.subsets()].iter_mut().enumerate() {
        let members = (0..16).filter(|&t| partition.subset_of(t) == subset);
        let ranges = members.map(|t| (bounds[t].low[3], bounds[t].high[3]));
        // The lower endpoint serves the lowest bounds, and the upper one the highest.
        let lowest = ranges.clone().fold((255, 255), |all, own| (all.0.min(own.0), all.1.min(own.1)));
        let highest = ranges.fold((0, 0), |all, own| (all.0.max(own.0), all.1.max(own.1)));
        let lower = usize::from(ends[1][3] < ends[0][3]);
        for (end, (least, most)) in [(lower, lowest), (1 - lower, highest)] {
            let allowed =
                mode.range.colors().values.iter().copied().filter(|value| (least..=most).contains(value));
            let alpha = &mut ends[end][3];
            *alpha = allowed.min_by_key(|value| value.abs_diff(*alpha)).unwrap_or(*alpha);
        }
    }
}
