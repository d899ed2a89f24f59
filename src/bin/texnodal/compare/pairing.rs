//! Finds the references, and the other files that each is compared with.

use crate::console;
use crate::error::{Error, Result, ensure, error};
use crate::input;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// One reference.
pub(super) struct Case {
    pub reference: PathBuf,
    pub others: Vec<Other>,
}

pub(super) struct Other {
    /// The name of its row, which the files of one folder share.
    pub label: String,
    pub path: PathBuf,
}

pub(super) struct Pairing {
    pub cases: Vec<Case>,
    /// What could not be listed, and the references that lack a match.
    pub failures: Vec<Error>,
}

impl Pairing {
    pub(super) fn new(input: &Path, others: &[PathBuf]) -> Result<Self> {
        for other in others {
            let (other_name, input_name) = (other.display(), input.display());
            ensure!(
                other.is_dir() == input.is_dir() || !input.exists(),
                InvalidArgument,
                "only one of {input_name} and {other_name} is a folder: compare a file with files, or a folder with folders"
            );
        }
        if input.is_dir() {
            return Ok(Self::of_folders(input, others));
        }
        let others =
            others.iter().map(|path| Other { label: path.to_string_lossy().into(), path: path.clone() });
        Ok(Self {
            cases: vec![Case { reference: input.into(), others: others.collect() }],
            failures: Vec::new(),
        })
    }

    fn of_folders(input: &Path, others: &[PathBuf]) -> Self {
        let (mut references, mut failures) = input::images_in(input);
        if references.is_empty() && !others.is_empty() {
            (references, failures) = input::images_and_textures_in(input);
        }
        // Outputs are often written to a folder within that of their sources.
        let is_within = |path: &Path, folder: &Path| {
            path.canonicalize()
                .is_ok_and(|path| folder.canonicalize().is_ok_and(|folder| path.starts_with(folder)))
        };
        references
            .retain(|path| !others.iter().any(|other| is_within(path, other) && !is_within(input, other)));
        let sets: Vec<FileSet> =
            others.iter().flat_map(|folder| FileSet::all_in(folder, &mut failures)).collect();
        let mut cases = Vec::new();
        for reference in references {
            let name = reference.strip_prefix(input).unwrap_or(&reference);
            match sets.iter().map(|set| set.find(name)).collect() {
                Ok(others) => cases.push(Case { reference, others }),
                Err(cause) => failures.push(Error::in_file(cause, &reference)),
            }
        }
        let pairing = Self { cases, failures };
        if pairing.failures.is_empty() {
            pairing.tell_of_unmatched(&sets);
        }
        pairing
    }

    fn tell_of_unmatched(&self, sets: &[FileSet]) {
        let used: BTreeSet<PathBuf> = self.files().into_iter().collect();
        for path in sets.iter().flat_map(|set| set.files.values()).filter(|&path| !used.contains(path)) {
            console::tell(
                "note",
                format_args!("{} has no source of its name, and is left out", path.display()),
            );
        }
    }

    /// Every file that will be read.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        let of_case = |case: &Case| {
            let others = case.others.iter().map(|other| other.path.clone());
            others.chain([case.reference.clone()]).collect::<Vec<_>>()
        };
        self.cases.iter().flat_map(of_case).collect()
    }
}

/// The files of one row.
struct FileSet {
    label: String,
    /// By their paths within the folder, without extensions.
    files: BTreeMap<PathBuf, PathBuf>,
}

impl FileSet {
    /// A folder is one set. But if it holds one name in several types of file, each type is a set.
    fn all_in(folder: &Path, failures: &mut Vec<Error>) -> Vec<Self> {
        let (paths, errors) = input::images_and_textures_in(folder);
        failures.extend(errors);
        let set = |label: &Path, paths: &mut dyn Iterator<Item = &PathBuf>| {
            let name = |path: &Path| path.strip_prefix(folder).unwrap_or(path).with_extension("");
            Self {
                label: label.to_string_lossy().into(),
                files: paths.map(|path| (name(path), path.clone())).collect(),
            }
        };
        let whole = set(folder, &mut paths.iter());
        if whole.files.len() == paths.len() {
            return vec![whole];
        }
        let extensions: BTreeSet<Option<&OsStr>> = paths.iter().map(|path| path.extension()).collect();
        let of_type = |extension: Option<&OsStr>| {
            let label = folder.join("*").with_extension(extension.unwrap_or_default());
            set(&label, &mut paths.iter().filter(|path| path.extension() == extension))
        };
        extensions.into_iter().map(of_type).collect()
    }

    /// The file for a reference of this `name` within its folder. It has the same path, with another extension or with
    /// one more.
    fn find(&self, name: &Path) -> Result<Other> {
        let path = self.files.get(name).or_else(|| self.files.get(&name.with_extension("")));
        let path = path.ok_or_else(|| error!(Io, "{} has no file of this name", self.label))?;
        Ok(Other { label: self.label.clone(), path: path.clone() })
    }
}
