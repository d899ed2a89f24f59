//! The record of what each output was made from, which a build keeps in its output folder.
//!
//! It has a line of JSON for each output. A line is added as soon as its output is written, and a later one replaces an
//! earlier, so a build that is killed loses little. A line that cannot be read only makes its output be built again.

use super::fingerprint::Fingerprint;
use crate::files::save_bytes;
use crate::runtime::error::{Error, Result, error};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::{Component, Path, PathBuf};

const FOLDER: &str = ".texnodal";

/// A path from some folder, as text. It is percent-encoded, since a file's name need not be UTF-8.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct StoredPath(String);

impl StoredPath {
    /// A path that is not below the `folder` is stored whole.
    pub(super) fn new(path: &Path, folder: &Path) -> Self {
        const ESCAPED: &AsciiSet = &CONTROLS.add(b'%');
        let whole = || std::path::absolute(path).unwrap_or(path.into());
        let relative = path.strip_prefix(folder).map_or_else(|_| whole(), Path::to_owned);
        Self(percent_encode(relative.as_os_str().as_encoded_bytes(), ESCAPED).to_string())
    }

    fn relative(&self) -> PathBuf {
        let bytes: Vec<u8> = percent_decode_str(&self.0).collect();
        #[cfg(unix)]
        return <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into();
        #[cfg(not(unix))]
        String::from_utf8_lossy(&bytes).into_owned().into()
    }

    pub(super) fn under(&self, folder: &Path) -> PathBuf {
        folder.join(self.relative())
    }

    fn stays_within_its_folder(&self) -> bool {
        self.relative().components().all(|part| matches!(part, Component::Normal(_)))
    }
}

/// What one task read and wrote.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Entry {
    pub target: String,
    /// A hash of its options, and of the program that ran it.
    pub made_by: u128,
    /// From the source folder.
    pub inputs: Vec<(StoredPath, Fingerprint)>,
    /// From the output folder. The first is the task's own output.
    pub outputs: Vec<(StoredPath, Fingerprint)>,
    pub record: Value,
}

pub(super) struct Ledger {
    path: PathBuf,
    /// By the path of their first output.
    entries: BTreeMap<StoredPath, Entry>,
    log: File,
    /// Whether the file has lines that are outdated, or lacks some.
    needs_rewriting: bool,
    /// It is held until the ledger is dropped.
    _lock: File,
}

impl Ledger {
    /// Reads the ledger of an `output` folder, or starts one. It fails if another build has it open.
    pub(super) fn open(output: &Path) -> Result<Self> {
        let (folder, path) = (output.join(FOLDER), output.join(FOLDER).join("build.jsonl"));
        let of_folder = |cause: std::io::Error| Error::from(cause).in_file(&folder);
        std::fs::create_dir_all(&folder).map_err(of_folder)?;
        let lock = File::create(folder.join("lock")).map_err(of_folder)?;
        // Not every file system has locks, so only a lock that is taken is an error.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(error!(Io, "another build is writing to this folder").in_file(output));
        }
        let log = File::options().create(true).append(true).open(&path).map_err(of_folder)?;
        let text = std::fs::read(&path).map_err(of_folder)?;
        let lines: Vec<&[u8]> = text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()).collect();
        // A build removes the outputs that the ledger names, so one that names any other file is not believed.
        let is_sound = |entry: &Entry| {
            let are_inside = entry.outputs.iter().all(|(path, _)| path.stays_within_its_folder());
            are_inside && !entry.outputs.is_empty() && !entry.inputs.is_empty() && entry.record.is_object()
        };
        let read: Vec<Entry> =
            lines.par_iter().filter_map(|line| serde_json::from_slice(line).ok()).filter(is_sound).collect();
        let entries: BTreeMap<_, _> =
            read.into_iter().map(|entry| (entry.outputs[0].0.clone(), entry)).collect();
        Ok(Self { path, needs_rewriting: entries.len() != lines.len(), entries, log, _lock: lock })
    }

    pub(super) fn get(&self, output: &StoredPath) -> Option<&Entry> {
        self.entries.get(output)
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.values()
    }

    /// Notes an entry at once, and returns the one that it replaces.
    pub(super) fn insert(&mut self, entry: Entry) -> Result<Option<Entry>> {
        // The line starts with a break too, in case a kill has left the last one unfinished.
        let line = format!("\n{}\n", line_of(&entry));
        self.log.write_all(line.as_bytes()).map_err(|cause| Error::from(cause).in_file(&self.path))?;
        Ok(self.refresh(entry))
    }

    /// Notes an entry that only spares the next build some reading, and so can wait until the ledger is closed.
    pub(super) fn refresh(&mut self, entry: Entry) -> Option<Entry> {
        self.needs_rewriting = true;
        self.entries.insert(entry.outputs[0].0.clone(), entry)
    }

    /// Takes out the entries that are not `wanted` any more.
    pub(super) fn take_unless(&mut self, is_wanted: impl Fn(&Entry) -> bool) -> Vec<Entry> {
        let taken: Vec<Entry> =
            self.entries.extract_if(.., |_, entry| !is_wanted(entry)).map(|(_, entry)| entry).collect();
        self.needs_rewriting |= !taken.is_empty();
        taken
    }

    /// Leaves the file with one line for each entry.
    pub(super) fn close(self) -> Result<()> {
        // Windows does not replace a file that is open.
        drop(self.log);
        let text = || self.entries.values().map(|entry| line_of(entry) + "\n").collect::<String>();
        if self.needs_rewriting { save_bytes(&self.path, text().as_bytes()) } else { Ok(()) }
    }
}

fn line_of(entry: &Entry) -> String {
    serde_json::to_string(entry).expect("an entry has only strings for keys")
}
