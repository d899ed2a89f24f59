//! Runs tasks in parallel within a budget of memory.
//!
//! Tasks run in waves whose estimated memory fits the budget. A thread that waited for memory instead could
//! be holding up, through rayon's work stealing, the very task that it waits for.

use super::workload::Workload;
use crate::progress::Progress;
use rayon::prelude::*;

/// Results are reported in order after each wave, so a wave is kept short.
const LONGEST_WAVE: usize = 128;

/// What the program itself takes of the budget, with its code and its threads' stacks.
const PROGRAM_BYTES: u64 = 16 << 20;

/// Runs many encodes in parallel, as many at a time as fit a budget of memory. The default is 2048 MiB.
///
/// ```
/// use texnodal::{Batch, Progress, Recipe};
/// let (recipe, files) = (Recipe::new("bc1:fast".parse()?), ["assets/brick.png", "assets/flowers.png"]);
/// Batch::within_mebibytes(512).run(
///     &files,
///     &Progress::new(),
///     |file| recipe.workload(&[file]),
///     |&file, progress| recipe.run([file], progress),
///     |file, encoded| Ok(println!("{file}: {:.1} dB", encoded?.report.score.decibels())),
/// )
/// # .map_err(|error: texnodal::Error| error)?;
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Batch {
    budget: u64,
    when_short: Option<fn()>,
}

impl Default for Batch {
    fn default() -> Self {
        Self::within_mebibytes(2048)
    }
}

impl Batch {
    /// A batch with this budget. A task that needs more than all of it runs alone.
    pub fn within_mebibytes(budget: u32) -> Self {
        Self { budget: u64::from(budget) << 20, when_short: None }
    }

    /// Has `prepare` called before any task runs, if the budget will hold tasks back. A program can then tell its
    /// allocator to give freed memory back at once.
    pub fn when_memory_is_short(self, prepare: fn()) -> Self {
        Self { when_short: Some(prepare), ..self }
    }

    /// Does the `work` of each task, which `weigh` estimates, on the current rayon thread pool. Each result goes to
    /// `report` in the order of the tasks, and an error from that ends the batch.
    pub fn run<T: Sync, R: Send, E>(
        self,
        tasks: &[T],
        progress: &Progress,
        weigh: impl Fn(&T) -> Workload + Sync,
        work: impl Fn(&T, &Progress) -> R + Sync,
        mut report: impl FnMut(&T, R) -> Result<(), E>,
    ) -> Result<(), E> {
        // A lone task has no other to share the budget or the progress with.
        let weigh = |task| if tasks.len() > 1 { weigh(task) } else { Workload { texels: 1, bytes: 0 } };
        let (texels, bytes): (Vec<_>, Vec<_>) =
            tasks.par_iter().map(weigh).map(|workload| (workload.texels.max(1), workload.bytes)).unzip();
        let room = self.budget.saturating_sub(PROGRAM_BYTES);
        if let Some(prepare) = self.when_short
            && bytes.chunks(LONGEST_WAVE).any(|wave| wave.iter().sum::<u64>() > room)
        {
            prepare();
        }
        let parts = progress.divide(&texels);
        let run_one = |place: usize| {
            let result = work(&tasks[place], &parts[place]);
            // A task that is skipped or fails never completes its own progress.
            parts[place].finish();
            result
        };
        let mut first = 0;
        while first < tasks.len() {
            let wave = first..first + length_of_wave(&bytes[first..], room);
            let results: Vec<R> =
                rayon::scope(|_| wave.clone().into_par_iter().with_max_len(1).map(run_one).collect());
            first = wave.end;
            tasks[wave].iter().zip(results).try_for_each(|(task, result)| report(task, result))?;
        }
        progress.finish();
        Ok(())
    }
}

/// How many of the tasks that need these `bytes` fit into the `room` at once. It is at least one.
fn length_of_wave(bytes: &[u64], room: u64) -> usize {
    let mut total = 0;
    let fitting = bytes.iter().take(LONGEST_WAVE).take_while(|&bytes| {
        total += bytes;
        total <= room
    });
    fitting.count().max(1)
}
