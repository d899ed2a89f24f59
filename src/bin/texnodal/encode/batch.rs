//! Runs tasks in parallel within a memory budget, under one progress bar.
//!
//! Tasks run in waves whose estimated memory fits the budget. A thread that waited for memory instead could
//! be holding up, through rayon's work stealing, the very task that it waits for.

use super::task::Task;
use super::{allocator, stamp};
use crate::console;
use crate::error::Result;
use rayon::prelude::*;
use serde_json::Value;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use texnodal::{Progress, Recipe};

/// Results are printed in order after each wave, so a wave is kept short.
const LONGEST_WAVE: usize = 128;

/// What the program itself takes of the budget, with its code and its threads' stacks.
const PROGRAM_BYTES: u64 = 16 << 20;

/// A task under way.
struct Job<'a> {
    task: &'a Task,
    texels: u64,
    memory: u64,
    progress: Progress,
    /// A task that is skipped or fails never completes its progress.
    ended: AtomicBool,
}

impl Job<'_> {
    fn texels_done(&self) -> f32 {
        self.texels as f32 * if self.ended.load(Relaxed) { 1.0 } else { self.progress.fraction() }
    }
}

/// Passes each task and its result to `report`, in order.
pub(super) fn run<'a>(
    tasks: &'a [Task],
    recipe: &Recipe,
    budget: u64,
    incremental: bool,
    mut report: impl FnMut(&Task, Result<Value>) -> Result<()>,
) -> Result<()> {
    let weigh = |task: &'a Task| {
        // A lone task has no other to share the budget or the bar with.
        let workload = (tasks.len() > 1).then(|| recipe.workload(&task.inputs));
        let (texels, memory) = workload.map_or((1, 0), |workload| (workload.texels, workload.bytes));
        Job { task, texels, memory, progress: Progress::new(), ended: AtomicBool::new(false) }
    };
    let jobs: Vec<Job> = tasks.par_iter().map(weigh).collect();
    let wave_bytes = |wave: &[Job]| wave.iter().map(|job| job.memory).sum::<u64>();
    if jobs.chunks(LONGEST_WAVE).any(|wave| PROGRAM_BYTES + wave_bytes(wave) > budget) {
        allocator::return_large_blocks();
    }
    let total: u64 = jobs.iter().map(|job| job.texels).sum();
    let fraction = || jobs.iter().map(Job::texels_done).sum::<f32>() / total as f32;
    let run_one = |job: &Job| {
        let encode = || job.task.run(recipe, &job.progress);
        let result = if incremental { stamp::unless_current(job.task, recipe, encode) } else { encode() };
        job.ended.store(true, Relaxed);
        result
    };
    console::with_bar(fraction, || {
        let mut waiting = &jobs[..];
        while !waiting.is_empty() {
            let mut memory = PROGRAM_BYTES;
            let fitting = waiting.iter().take(LONGEST_WAVE).take_while(|job| {
                memory += job.memory;
                memory <= budget
            });
            let wave;
            (wave, waiting) = waiting.split_at(fitting.count().max(1));
            let results: Vec<_> = rayon::scope(|_| wave.par_iter().with_max_len(1).map(run_one).collect());
            wave.iter().zip(results).try_for_each(|(job, result)| report(job.task, result))?;
        }
        Ok(())
    })
}
