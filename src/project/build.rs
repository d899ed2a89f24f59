//! Runs the tasks whose outputs are out of date, and removes the outputs that no task makes any more.

use super::config::Config;
use super::events::{BuildEvent, BuildSummary, BuiltFile};
use super::fingerprint::Fingerprint;
use super::ledger::{Entry, Ledger, StoredPath};
use super::task::Task;
use crate::files::remove_partial_files;
use crate::json;
use crate::pipeline::{Batch, Concern, EncodeWarning};
use crate::progress::Progress;
use crate::runtime::error::{Error, ErrorKind, Result, error};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use xxhash_rust::xxh3::xxh3_128;

/// A build under way.
pub(super) struct Build<'a> {
    pub stamps: Stamps<'a>,
    pub ledger: Ledger,
    pub summary: BuildSummary,
    pub tell: &'a mut dyn FnMut(BuildEvent),
}

/// Compares tasks with the ledger's entries, and makes new ones.
#[derive(Clone, Copy)]
pub(super) struct Stamps<'a> {
    pub config: &'a Config,
    /// A hash of the program that is running, if it is known.
    pub program: Option<u128>,
}

impl Stamps<'_> {
    fn key_of(self, task: &Task) -> StoredPath {
        StoredPath::new(&task.output, &self.config.output)
    }

    fn made_by(self, task: &Task) -> u128 {
        xxh3_128(
            format!("{} {:?} {}", env!("CARGO_PKG_VERSION"), self.program, task.description()).as_bytes(),
        )
    }

    /// The `entry` with its fingerprints brought up to date, if the task would write the same again.
    fn if_current(self, task: &Task, entry: &Entry) -> Option<Entry> {
        let Config { source, output, .. } = self.config;
        let inputs = task.inputs.iter().map(|input| StoredPath::new(input, source));
        if entry.made_by != self.made_by(task)
            || !inputs.eq(entry.inputs.iter().map(|(path, _)| path.clone()))
        {
            return None;
        }
        let unchanged = |files: &[(StoredPath, Fingerprint)], folder: &Path| {
            let each =
                files.iter().map(|(path, old)| Some((path.clone(), old.if_unchanged(&path.under(folder))?)));
            each.collect::<Option<Vec<_>>>()
        };
        Some(Entry {
            inputs: unchanged(&entry.inputs, source)?,
            outputs: unchanged(&entry.outputs, output)?,
            ..entry.clone()
        })
    }

    /// Runs a task. Its inputs' fingerprints are from before it reads them, so a change meanwhile is not missed.
    fn run(self, task: &Task, progress: &Progress) -> (Result<Entry>, Vec<EncodeWarning>) {
        let Config { source, output, .. } = self.config;
        let inputs = task
            .inputs
            .iter()
            .map(|path| (StoredPath::new(path, source), Fingerprint::of_input(path)))
            .collect();
        let mut warnings = Vec::new();
        let entry = task.run(progress, &mut warnings).map(|written| Entry {
            target: task.target.to_string(),
            made_by: self.made_by(task),
            inputs,
            outputs: written
                .files
                .iter()
                .map(|path| (StoredPath::new(path, output), Fingerprint::of_output(path)))
                .collect(),
            record: written.record,
        });
        (entry, warnings)
    }
}

/// Tells what an unchanged model refers to, from the ledger.
pub(super) fn known_files<'a>(
    ledger: &'a Ledger,
    source: &'a Path,
) -> impl Fn(&Path) -> Option<Vec<PathBuf>> + Sync + 'a {
    let by_input: HashMap<&StoredPath, &Entry> =
        ledger.entries().map(|entry| (&entry.inputs[0].0, entry)).collect();
    move |model| {
        let (own, others) = by_input.get(&StoredPath::new(model, source))?.inputs.split_first()?;
        own.1.has_same_status(model).then(|| others.iter().map(|(path, _)| path.under(source)).collect())
    }
}

impl Build<'_> {
    /// Removes the outputs that none of the `tasks` makes, for each target that `is_built`.
    pub(super) fn remove_unwanted(&mut self, tasks: &[Task], is_built: impl Fn(&str) -> bool) {
        let wanted: HashSet<StoredPath> = tasks.iter().map(|task| self.stamps.key_of(task)).collect();
        let unwanted =
            self.ledger.take_unless(|entry| wanted.contains(&entry.outputs[0].0) || !is_built(&entry.target));
        unwanted
            .into_iter()
            .flat_map(|entry| entry.outputs)
            .for_each(|(path, made)| self.remove(&path, made));
    }

    /// Removes a file if it is still as it was `made`, and then the folders that this leaves empty.
    fn remove(&mut self, path: &StoredPath, made: Fingerprint) {
        let folder = &self.stamps.config.output;
        let path = path.under(folder);
        if !path.exists() {
            return;
        }
        if made.content().is_none() || made.if_unchanged(&path).is_none() {
            return self.warn(EncodeWarning { path: Some(path), concern: Concern::ChangedOutputKept });
        }
        if let Err(cause) = std::fs::remove_file(&path) {
            return self.fail(&path, Error::from(cause).in_file(&path));
        }
        self.summary.removed += 1;
        (self.tell)(BuildEvent::Removed(&path));
        // A folder that is not empty cannot be removed, which ends this.
        _ = path.ancestors().skip(1).take_while(|above| above != folder).try_for_each(std::fs::remove_dir);
    }

    pub(super) fn warn(&mut self, warning: EncodeWarning) {
        (self.tell)(BuildEvent::Warning(&warning));
    }

    pub(super) fn fail(&mut self, input: &Path, error: Error) {
        (self.tell)(BuildEvent::Failed { input, error: &error });
        self.summary.failures.push(error);
    }

    /// Brings the outputs of the `tasks` up to date.
    pub(super) fn run(&mut self, tasks: &[Task], batch: Batch, progress: &Progress) -> Result<()> {
        let (stamps, ledger) = (self.stamps, &self.ledger);
        let check = |task| stamps.if_current(task, ledger.get(&stamps.key_of(task))?);
        let mut outdated = Vec::new();
        for (task, current) in tasks.iter().zip(tasks.par_iter().map(check).collect::<Vec<_>>()) {
            match current {
                Some(entry) => self.keep(task, entry),
                None => outdated.push(task),
            }
        }
        let folders: HashSet<&Path> = outdated.iter().filter_map(|task| task.output.parent()).collect();
        folders.into_iter().for_each(remove_partial_files);
        let planned: HashSet<StoredPath> = tasks.iter().map(|task| stamps.key_of(task)).collect();
        batch.run(
            &outdated,
            progress,
            |task| task.workload(),
            |task, progress| stamps.run(task, progress),
            |task, (entry, warnings)| {
                warnings.into_iter().for_each(|warning| self.warn(warning));
                match entry.and_then(|entry| self.without_collision(entry, &planned)) {
                    Ok(entry) => return self.add(task, entry),
                    Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                    Err(error) => self.fail(&task.inputs[0], error),
                }
                Ok(())
            },
        )
    }

    /// The names of the files beside a `.gltf` model are known only once it has been made.
    fn without_collision(&self, entry: Entry, planned: &HashSet<StoredPath>) -> Result<Entry> {
        match entry.outputs[1..].iter().find(|(path, _)| planned.contains(path)) {
            Some((path, _)) => {
                Err(error!(InvalidArgument, "a model and an image both write this file: rename one")
                    .in_file(&path.under(&self.stamps.config.output)))
            }
            None => Ok(entry),
        }
    }

    fn keep(&mut self, task: &Task, entry: Entry) {
        let mut file = self.count(task, &entry);
        (file.record["skipped"], file.record["encode_seconds"]) = (true.into(), 0.0.into());
        (file.record["input"], file.record["output"]) = (json::path(&file.input), json::path(&file.output));
        self.summary.up_to_date += 1;
        (self.tell)(BuildEvent::UpToDate(&file));
        if self.ledger.get(&entry.outputs[0].0) != Some(&entry) {
            self.ledger.refresh(entry);
        }
    }

    fn add(&mut self, task: &Task, entry: Entry) -> Result<()> {
        let file = self.count(task, &entry);
        // Where case is ignored, a name that differs only in case is the new file's.
        let folder = &self.stamps.config.output;
        let folded = |path: &StoredPath| path.under(folder).into_os_string().to_ascii_lowercase();
        let written: HashSet<_> = entry.outputs.iter().map(|(path, _)| folded(path)).collect();
        let old = self.ledger.insert(entry)?;
        self.summary.built += 1;
        (self.tell)(BuildEvent::Built(&file));
        let left_over =
            old.into_iter().flat_map(|old| old.outputs).filter(|(path, _)| !written.contains(&folded(path)));
        left_over.for_each(|(path, made)| self.remove(&path, made));
        Ok(())
    }

    /// Adds an output to its target's size, and describes it.
    fn count(&mut self, task: &Task, entry: &Entry) -> BuiltFile {
        let (bytes, mut record) = (entry.record["bytes"].as_u64().unwrap_or(0), entry.record.clone());
        let totals = self.summary.bytes_by_target.iter_mut();
        totals.filter(|(name, _)| *name == entry.target).for_each(|(_, total)| *total += bytes);
        record["target"] = entry.target.as_str().into();
        BuiltFile {
            target: entry.target.clone(),
            input: task.inputs[0].clone(),
            output: task.output.clone(),
            bytes,
            record,
        }
    }
}
