//! The generalized Lloyd algorithm.
//!
//! All entries start out identical, so all cells but one are empty. Each round assigns vectors to their
//! nearest entries, moves the entries to their cells' means, and replaces empty cells by splitting others,
//! each at most once a round.

use super::cells::Training;
use super::vector::{Request, Vector};
use crate::options::Split;
use crate::runtime::error::Result;
use std::cmp::Reverse;

const MOST_ROUNDS: usize = 100;

/// Rounds in a row in which under 1% of the entries may move before the search stops.
const QUIET_ROUNDS: usize = 3;

pub(crate) fn gla<const P: usize>(request: &Request<P>, split: Split) -> Result<Vec<Vector<P>>> {
    let training = Training::new(request.vectors);
    let mut entries = vec![(request.snap)([[0.0; 2]; P]); request.entries];
    let (mut owners, mut last_reassigned, mut quiet) = (vec![u16::MAX; request.vectors.len()], usize::MAX, 0);
    for _ in 0..MOST_ROUNDS {
        let before = entries.clone();
        let (cells, matches) = training.step(&mut entries, request);
        let moved = entries.iter().zip(&before).filter(|(now, before)| now != before).count();
        let changes =
            owners.iter_mut().zip(matches).map(|(owner, to)| std::mem::replace(owner, to.entry) != to.entry);
        let reassigned = changes.filter(|&changed| changed).count();

        let size = |cell: usize| match split {
            Split::Population => cells[cell].weight,
            Split::Extent => cells[cell].farthest.0.into(),
        };
        let mut parents: Vec<usize> = (0..cells.len()).filter(|&cell| cells[cell].farthest.0 > 0).collect();
        parents.sort_by_key(|&cell| Reverse(size(cell)));
        // A cell that is split is taken to halve, so cells under half the largest wait for a later round.
        let largest = parents.first().map_or(0, |&cell| size(cell));
        parents.retain(|&cell| 2 * size(cell) >= largest);
        let mut splits = 0;
        for (empty, parent) in (0..cells.len()).filter(|&cell| cells[cell].weight == 0).zip(parents) {
            // Population knows only that the cell is full, so its new entry starts beside the old.
            let share = if split == Split::Extent { 0.5 } else { 0.05 };
            entries[empty] = training.offshoot(&entries[parent], &cells[parent], share, request);
            splits += 1;
        }
        (request.report)(1.0 / MOST_ROUNDS as f64)?;
        quiet = if 100 * moved < entries.len() && splits == 0 { quiet + 1 } else { 0 };
        if quiet == QUIET_ROUNDS
            || std::mem::replace(&mut last_reassigned, reassigned) == reassigned && splits == 0
        {
            break;
        }
    }
    Ok(entries)
}
