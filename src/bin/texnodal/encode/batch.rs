//! Runs tasks in parallel within a memory budget, under one progress bar.
//!
//! Tasks run in waves whose estimated memory fits the budget. A thread that waited for memory instead could
//! be holding up, through rayon's work stealing, the very task that it waits for.

use super::recipe::Recipe;
use super::stamp;
use super::task::Task;
use crate::console;
use crate::error::Result;
use crate::input::head_of;
use rayon::prelude::*;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use texnodal::{EncodeOptions, Image, ImageType, Progress, Resize};

/// Results are printed in order after each wave, so a wave is kept short.
const LONGEST_WAVE: usize = 128;

/// The texels that a task works on, from its files' headers.
fn texels(task: &Task, recipe: &Recipe) -> u64 {
    let area = |(width, height): (u32, u32)| u64::from(width) * u64::from(height);
    let resized = match recipe.options.get_resize() {
        Some(Resize::Exact(width, height)) => area((width, height)),
        _ => 0,
    };
    // A compressed texture has about two texels a byte.
    let of_file = |path: &PathBuf| match path.metadata() {
        Ok(metadata) if metadata.is_file() => Image::size_of_file(path).map_or(2 * metadata.len(), area),
        _ => 0,
    };
    task.inputs.iter().map(|path| of_file(path).max(resized).clamp(1, 1 << 28)).sum()
}

/// Whether a file is of a type that can have high dynamic range, as a texture can too.
fn may_be_hdr(path: &Path) -> bool {
    use ImageType::{Exr, Radiance, Tiff};
    // A pipe can be read only once.
    path.is_file()
        && head_of(path)
            .is_some_and(|head| matches!(ImageType::sniff(&head), Ok(Exr | Radiance | Tiff) | Err(_)))
}

/// An upper estimate of the bytes that an encode holds for each texel.
fn bytes_per_texel(task: &Task, recipe: &Recipe) -> u64 {
    let is_hdr = |options: &EncodeOptions| options.get_format().is_hdr();
    let in_floats = is_hdr(&recipe.options)
        || recipe.from_equirect
        || is_hdr(&recipe.for_hdr) && task.inputs.iter().any(|path| may_be_hdr(path));
    (if recipe.options.get_method().is_some() { 40 } else { 12 })
        + if recipe.options.get_mipmaps() || recipe.options.get_mip_levels().is_some() { 6 } else { 0 }
        + if in_floats { 12 } else { 0 }
}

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

/// Passes each task's result to `report`, in order.
pub(super) fn run(
    tasks: &[Task],
    recipe: &Recipe,
    budget: u64,
    incremental: bool,
    mut report: impl FnMut(Result<Value>) -> Result<()>,
) -> Result<()> {
    let weigh = |task| {
        let (texels, each) =
            if tasks.len() > 1 { (texels(task, recipe), bytes_per_texel(task, recipe)) } else { (1, 1) };
        Job { task, texels, memory: texels * each, progress: Progress::new(), ended: AtomicBool::new(false) }
    };
    let jobs: Vec<Job> = tasks.par_iter().map(weigh).collect();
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
            let mut memory = 0;
            let fitting = waiting.iter().take(LONGEST_WAVE).take_while(|job| {
                memory += job.memory;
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

#[cfg(test)]
mod tests {
    use super::*;
    use texnodal::{Format, Packaging};

    #[test]
    fn light_is_budgeted_for_where_no_format_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let recipe = Recipe {
            options: EncodeOptions::default(),
            for_hdr: EncodeOptions::new(Format::Bc6h),
            packaging: Packaging::Tnx,
            to_stdout: false,
            shape: None,
            from_equirect: false,
        };
        let estimate = |head: &[u8]| {
            let path = folder.path().join("input");
            std::fs::write(&path, head).unwrap();
            bytes_per_texel(&Task { inputs: vec![path], output: PathBuf::new() }, &recipe)
        };
        assert_eq!(estimate(b"#?RADIANCE\n"), 2 * estimate(b"\x89PNG\r\n\x1a\n"));
    }
}
