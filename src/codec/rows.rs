//! Updates the rows of a grid of nodes in parallel, to the same result on any number of threads.

use crate::runtime::error::Result;
use rayon::prelude::*;

/// Replaces each row `y` with `update(y, rows)`, which may depend on rows fewer than `period` away.
///
/// Rows that are equal modulo `period` do not see each other, so each such class runs in parallel.
pub(super) fn sweep<Row: Send + Sync>(
    rows: &mut [Row],
    period: usize,
    update: impl Fn(usize, &[Row]) -> Result<Row> + Sync,
) -> Result<()> {
    for class in 0..period {
        let numbers = (class..rows.len()).into_par_iter().step_by(period);
        let updated: Vec<Row> = numbers.map(|y| update(y, rows)).collect::<Result<_>>()?;
        for (row, new) in rows.iter_mut().skip(class).step_by(period).zip(updated) {
            *row = new;
        }
    }
    Ok(())
}
