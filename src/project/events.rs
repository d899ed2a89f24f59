//! What a build tells of its work.

use crate::pipeline::EncodeWarning;
use crate::runtime::error::Error;
use std::path::{Path, PathBuf};

/// One output of a build.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuiltFile {
    /// The name of its table under `targets`.
    pub target: String,
    /// The file that it is made from. For a pack, that is the first.
    pub input: PathBuf,
    /// Where it is.
    pub output: PathBuf,
    /// Its size, with that of any files beside a model.
    pub bytes: u64,
    /// The object that `--json` prints for it: see [`json::record`](crate::json::record) and
    /// [`json::model_record`](crate::json::model_record).
    pub record: serde_json::Value,
}

/// Something that has happened in a [`Project::build`](crate::Project::build).
#[derive(Debug)]
#[non_exhaustive]
pub enum BuildEvent<'a> {
    /// An output has been written.
    Built(&'a BuiltFile),
    /// An output is as it would be written.
    UpToDate(&'a BuiltFile),
    /// An output could not be made, and any old one has been left as it was. The build goes on.
    Failed {
        /// The file that it is made from, or the source folder if a part of that could not be listed.
        input: &'a Path,
        /// The cause.
        error: &'a Error,
    },
    /// A file that an earlier build made has been removed, since nothing makes it any more.
    Removed(&'a Path),
    /// There is something that a user should know.
    Warning(&'a EncodeWarning),
}

/// How a build has gone.
#[derive(Debug, Default)]
#[non_exhaustive]
#[must_use = "some outputs may have failed"]
pub struct BuildSummary {
    /// How many outputs have been written.
    pub built: usize,
    /// How many did not need to be.
    pub up_to_date: usize,
    /// How many files have been removed.
    pub removed: usize,
    /// Why each output that could not be made has failed.
    pub failures: Vec<Error>,
    /// For each target, its name and the size of all its outputs.
    pub bytes_by_target: Vec<(String, u64)>,
}
