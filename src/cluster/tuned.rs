//! The tuned quantizer: Lloyd's algorithm from a codebook grown by splitting.
//!
//! On a small sample, the cells with the most error split until there are enough. Lloyd's steps on all
//! the vectors follow. They cannot move an entry past its neighbours, so the codebook then "breathes"
//! (Fritzke, 2020): it grows where the error is largest, settles, and sheds the entries missed least.

use super::cells::{Cell, Training};
use super::vector::{Request, Vector, sample, squared_distance};
use crate::runtime::error::Result;
use rayon::prelude::*;
use std::cmp::Reverse;

/// Search limits.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// Vectors an entry in the sample that grows the codebook.
    pub growth_sample: usize,
    pub breaths: usize,
    /// Lloyd's steps at the end.
    pub steps: usize,
}

const STEPS_PER_BREATH: usize = 4;

pub(crate) fn tuned<const P: usize>(request: &Request<P>, effort: Effort) -> Result<Vec<Vector<P>>> {
    let (all, wanted) = (request.vectors, request.entries);
    // Merged duplicates are already few, and a sample could miss a heavy one.
    let count = if all.iter().all(|v| v.1 == 1) { effort.growth_sample * wanted.max(64) } else { all.len() };
    let few = Training::new(&sample(all.len(), count).map(|i| all[i]).collect::<Vec<_>>());
    let mut entries = vec![(request.snap)([[0.0; 2]; P])];
    few.step(&mut entries, request);
    // Each round adds two fifths, so this many are more than enough.
    for _ in 0..4 * wanted.ilog2() + 4 {
        let size = (entries.len() * 7).div_ceil(5).min(wanted);
        let cells = few.step(&mut entries, request).0;
        let full = entries.len() == wanted;
        grow(&few, &mut entries, &cells, size, request);
        (request.report)(0.0)?;
        if full {
            break;
        }
    }

    let training = Training::new(all);
    let share = 1.0 / (effort.breaths * STEPS_PER_BREATH + effort.steps) as f64;
    let step =
        |entries: &mut Vec<Vector<P>>| (request.report)(share).map(|()| training.step(entries, request).0);
    for breath in 0..effort.breaths {
        // The first breath adds a third, and each is shallower than the last.
        let extra = (wanted * (effort.breaths - breath)).div_ceil(3 * effort.breaths);
        step(&mut entries)?;
        let cells = step(&mut entries)?;
        grow(&training, &mut entries, &cells, wanted + extra, request);
        step(&mut entries)?;
        let cells = step(&mut entries)?;
        shed(&mut entries, &cells, wanted, request);
    }
    for left in (0..effort.steps).rev() {
        let cells = step(&mut entries)?;
        if left > 0 {
            grow(&training, &mut entries, &cells, wanted, request);
        }
    }
    Ok(entries)
}

/// Drops the entries of empty cells, then splits the cells with the most error until there are `size`.
fn grow<const P: usize>(
    training: &Training<P>,
    entries: &mut Vec<Vector<P>>,
    cells: &[Cell<P>],
    size: usize,
    request: &Request<P>,
) {
    let mut live: Vec<_> = entries.drain(..).zip(cells).filter(|(_, cell)| cell.weight > 0).collect();
    entries.extend(live.iter().map(|(entry, _)| entry));
    live.sort_by_key(|(_, cell)| Reverse(cell.error));
    let parents = live.iter().filter(|(_, cell)| cell.error > 0).take(size.saturating_sub(live.len()));
    entries.extend(parents.map(|(entry, cell)| training.offshoot(entry, cell, 0.15, request)));
}

/// Merges entries into their nearest neighbours, cheapest first, until `size` are left.
fn shed<const P: usize>(entries: &mut Vec<Vector<P>>, cells: &[Cell<P>], size: usize, request: &Request<P>) {
    // Ward's cost: what merging two cells adds to the error.
    let cheapest_merge = |a: usize| {
        let cost = |b: usize| {
            let (wa, wb) = (cells[a].weight as f32, cells[b].weight as f32);
            (squared_distance(&entries[a], &entries[b]) as f32 * wa * wb / (wa + wb).max(1.0)).to_bits()
        };
        (0..entries.len()).filter(|&b| b != a).map(|b| (cost(b), a, b)).min()
    };
    let mut merges: Vec<_> = (0..entries.len()).into_par_iter().filter_map(cheapest_merge).collect();
    merges.sort_unstable();
    let mut weights: Vec<Option<f32>> = cells.iter().map(|cell| Some(cell.weight as f32)).collect();
    let (mut excess, mut touched) = (entries.len().saturating_sub(size), vec![false; entries.len()]);
    // An entry that has already merged has another cost by now, so it merges again only as a last resort.
    for again in [false, true] {
        for &(_, a, b) in &merges {
            if let (Some(wa), Some(wb), true) =
                (weights[a], weights[b], excess > 0 && (again || !touched[a] && !touched[b]))
            {
                let share = wa / (wa + wb).max(1.0);
                let mean = |p: usize, i: usize| {
                    share * f32::from(entries[a][p][i]) + (1.0 - share) * f32::from(entries[b][p][i])
                };
                entries[b] = (request.snap)(std::array::from_fn(|p| [mean(p, 0), mean(p, 1)]));
                (weights[a], weights[b], touched[b], excess) = (None, Some(wa + wb), true, excess - 1);
            }
        }
    }
    *entries =
        entries.iter().zip(weights).filter_map(|(entry, weight)| weight.map(|_| *entry)).take(size).collect();
}
