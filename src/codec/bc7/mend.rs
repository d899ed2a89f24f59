//! Mends the blocks whose best fit breaks the promise on alpha.
//!
//! The line fitter keeps zeros and opaque blocks by itself. It knows nothing of a cutoff, and its p-bits may leave the
//! solid texels of a cut-out at 254. Such a block's endpoints are moved out until they reach what its texels need, and
//! its indices are chosen again. It is also fitted in the modes that give alpha a line of its own, which can always be
//! mended.

use super::candidate::{Candidate, Variant};
use super::run::Run;
use crate::codec::line::Effort;
use crate::runtime::codec::bc7::layout::{Fields, MODES, NIBBLE_ONES, decode};
use crate::runtime::codec::bptc::{Parity, partition};
use crate::runtime::image::Texel;
use crate::source::{AlphaPromise, Bounds};

/// Modes 5 and 4 without rotation, and mode 4 with the finer indices for colour.
const ALPHA_APART: [Variant; 3] = [Variant(5), Variant(4), Variant(14)];

const EFFORT: Effort = Effort { starts: 3, passes: 2, ..Effort::LEAST };

pub(super) fn keep_promise(run: &mut Run, promise: AlphaPromise) {
    let is_broken = |&block: &u16| {
        let (bounds, decoded) =
            (promise.of_block(run.texels(block)), texels_of(&run.best[usize::from(block)]));
        bounds.iter().zip(decoded).any(|(bounds, texel)| bounds.alpha_miss(texel[3]) > 0)
    };
    let broken: Vec<u16> = run.open[0].iter().copied().filter(is_broken).collect();
    let mend = |run: &Run, block: u16| mended(run.best[usize::from(block)], run.texels(block), promise);
    let mut best: Vec<_> = broken.iter().map(|&block| mend(run, block)).collect();
    for variant in ALPHA_APART {
        for &block in &broken {
            run.errors[usize::from(block)] = f32::MAX;
            run.propose(block, false, Candidate::new(variant, 0));
        }
        run.fit_proposals(EFFORT);
        for (best, &block) in best.iter_mut().zip(&broken) {
            *best = std::cmp::min_by_key(*best, mend(run, block), |&(cost, _)| cost);
        }
    }
    broken.iter().zip(best).for_each(|(&block, (_, fields))| run.best[usize::from(block)] = fields);
}

fn texels_of(fields: &Fields) -> [Texel; 16] {
    decode(&fields.pack()).map(u32::to_le_bytes)
}

/// A texel that breaks the promise costs more than any block that keeps it.
const BREACH: u32 = 1 << 23;

/// The fields with the endpoints and indices that keep the promise, and their cost.
fn mended(fitted: Fields, texels: &[Texel; 16], promise: AlphaPromise) -> (u32, Fields) {
    let (mode, bounds, mut fields) = (&MODES[usize::from(fitted.mode)], promise.of_block(texels), fitted);
    stretch(&mut fields, &bounds);
    let mut best = indexed(fields, texels, &bounds);
    // Setting a p-bit raises the endpoint's colour by half a step. Half a step down may be nearer.
    for end in (0..2 * mode.subsets).filter(|_| mode.parity != Parity::Free) {
        for channel in (0..3).filter(|_| fields.ends[end / 2][end % 2] != fitted.ends[end / 2][end % 2]) {
            let mut lower = best.1;
            let value = &mut bytemuck::cast_mut::<u32, Texel>(&mut lower.ends[end / 2][end % 2])[channel];
            *value = value.checked_sub(1 << (9 - mode.precision())).unwrap_or(*value);
            best = std::cmp::min_by_key(best, indexed(lower, texels, &bounds), |&(cost, _)| cost);
        }
    }
    best
}

/// The fields with each texel's best index for alpha, and their cost.
fn indexed(mut fields: Fields, texels: &[Texel; 16], bounds: &[Bounds; 16]) -> (u32, Fields) {
    let mode = &MODES[usize::from(fields.mode)];
    let set = usize::from(mode.index_bits[1] > 0 && fields.rotation == 0);
    let mut best = [(u32::MAX, 0); 16];
    for index in 0..1 << mode.index_bits[set ^ usize::from(fields.selection)] {
        fields.indices[set] = index * NIBBLE_ONES;
        for (t, decoded) in texels_of(&fields).into_iter().enumerate() {
            let error: u32 = (0..4).map(|c| u32::from(decoded[c].abs_diff(texels[t][c])).pow(2)).sum();
            best[t] = best[t].min((error + BREACH * u32::from(bounds[t].alpha_miss(decoded[3]) > 0), index));
        }
    }
    fields.indices[set] = best.iter().rev().fold(0, |indices, &(_, index)| indices << 4 | index);
    (best.iter().map(|&(cost, _)| cost).sum(), fields)
}

/// Moves each subset's endpoints apart in alpha until every texel has one that it may take.
fn stretch(fields: &mut Fields, bounds: &[Bounds; 16]) {
    let (mode, alpha) = (&MODES[usize::from(fields.mode)], (usize::from(fields.rotation) + 3) % 4);
    let shape = partition(mode.subsets, fields.partition.into()).0;
    // Packing drops the low bits, so an endpoint goes a whole step further than it must.
    let step = (256_u32 >> if alpha == 3 { mode.alpha_bits } else { mode.precision() }) as u8;
    // An endpoint's p-bit is read from its red.
    let p_bit = if mode.parity == Parity::Free { 0 } else { 1 << (8 - mode.precision()) };
    for (subset, ends) in (0..).zip(&mut fields.ends[..mode.subsets]) {
        let members = || (0..16).filter(|t| shape >> (2 * t) & 3 == subset).map(|t| bounds[t]);
        let (lows, highs) =
            (|| members().map(|bounds| bounds.low[3]), || members().map(|bounds| bounds.high[3]));
        // The lower endpoint serves the lowest bounds, and the upper one the highest.
        let needs = [(lows().min(), highs().min()), (lows().max(), highs().max())];
        let lower = usize::from(ends[1].to_le_bytes()[alpha] < ends[0].to_le_bytes()[alpha]);
        for (end, (least, most)) in [lower, 1 - lower].into_iter().zip(needs) {
            let end = bytemuck::cast_mut::<u32, Texel>(&mut ends[end]);
            if let Some(least) = least.filter(|&least| end[alpha] < least) {
                end[alpha] = least.saturating_add(step);
                end[0] |= p_bit;
            } else if let Some(most) = most.filter(|&most| end[alpha] > most) {
                end[alpha] = most.saturating_sub(step);
                end[0] &= !p_bit;
            }
        }
    }
}
