//! Runs tasks in parallel within a memory budget, under one progress bar.
//!
//! Tasks run in waves whose estimated memory fits the budget. A thread that waited for memory instead could
//! be holding up, through rayon's work stealing, the very task that it waits for.

use super::task::Task;
use super::{Recipe, stamp};
use crate::cli::console;
use crate::error::Result;
use crate::source::{Size, peek_size};
use crate::{Progress, Resize};
use rayon::prelude::*;
use serde_json::Value;

/// Results are printed in order after each wave, so a wave is kept short.
const LONGEST_WAVE: usize = 128;

/// The texels that a task works on, from its files' headers.
fn texels(task: &Task, recipe: &Recipe) -> u64 {
    let resized = match recipe.options.get_resize() {
        Some(Resize::Exact(width, height)) => Size::new(width, height).texels() as u64,
        _ => 0,
    };
    // A compressed texture has about two texels a byte.
    let of_file = |path: &std::path::PathBuf| match path.metadata() {
        Ok(metadata) if metadata.is_file() => {
            peek_size(path).map_or(2 * metadata.len(), |size| size.texels() as u64)
        }
        _ => 0,
    };
    task.inputs.iter().map(|path| of_file(path).max(resized).clamp(1, 1 << 28)).sum()
}

/// An upper estimate of the bytes that an encode holds for each texel.
fn bytes_per_texel(recipe: &Recipe) -> u64 {
    (if recipe.options.get_method().is_some() { 40 } else { 12 })
        + if recipe.options.get_mipmaps() { 6 } else { 0 }
}

/// Passes each task's result to `report`, in order.
pub(super) fn run(
    tasks: &[Task],
    recipe: &Recipe,
    budget: u64,
    incremental: bool,
    mut report: impl FnMut(Result<Value>) -> Result<()>,
) -> Result<()> {
    let weigh = |task| (task, if tasks.len() > 1 { texels(task, recipe) } else { 1 }, Progress::new());
    let jobs: Vec<(&Task, u64, Progress)> = tasks.par_iter().map(weigh).collect();
    let total: u64 = jobs.iter().map(|job| job.1).sum();
    let fraction = || {
        jobs.iter().map(|(_, texels, progress)| *texels as f32 * progress.fraction()).sum::<f32>()
            / total as f32
    };
    let run_one = |(task, _, progress): &(&Task, u64, Progress)| {
        let encode = || task.run(recipe, progress);
        let result = if incremental { stamp::unless_current(task, recipe, encode) } else { encode() };
        progress.finish();
        result
    };
    console::with_bar(fraction, || {
        let mut waiting = &jobs[..];
        while !waiting.is_empty() {
            let mut memory = 0;
            let fitting = waiting.iter().take(LONGEST_WAVE).take_while(|job| {
                memory += job.1 * bytes_per_texel(recipe);
                memory <= budget
            });
            let wave;
            (wave, waiting) = waiting.split_at(fitting.count().max(1));
            let results: Vec<_> = rayon::scope(|_| wave.par_iter().with_max_len(1).map(run_one).collect());
            results.into_iter().try_for_each(&mut report)?;
        }
        Ok(())
    })
}
