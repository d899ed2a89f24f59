//! `*` and `?` in the paths of inputs. Unix shells expand them, and those of Windows leave that to each program.

use crate::error::{Error, error};
use clap::builder::{PathBufValueParser, TypedValueParser};
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use wildmatch::WildMatch;

/// Whether `path` has a wildcard, and is not the very name of a file.
pub(crate) fn is_pattern(path: &Path) -> bool {
    path.components().any(|part| pattern_of(part).is_some()) && path.symlink_metadata().is_err()
}

/// Only names count, so the `?` of a Windows path that starts with `\\?\` is no wildcard.
fn pattern_of(part: Component<'_>) -> Option<&OsStr> {
    let Component::Normal(name) = part else { return None };
    name.as_encoded_bytes().iter().any(|byte| b"*?".contains(byte)).then_some(name)
}

/// The paths that match, in the order of a folder's files. As in a shell, a pattern that matches nothing stands for itself.
pub(crate) fn expanded(path: &Path) -> Vec<PathBuf> {
    if !is_pattern(path) {
        return vec![path.into()];
    }
    let mut found = vec![PathBuf::new()];
    for part in path.components() {
        found = match pattern_of(part) {
            Some(pattern) => found.iter().flat_map(|folder| matching(folder, pattern)).collect(),
            None => found.iter().map(|folder| folder.join(part)).collect(),
        };
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    crate::order::sort_by_number(&mut found);
    if found.is_empty() { vec![path.into()] } else { found }
}

/// The entries of `folder` whose names match. A hidden one matches only a pattern that starts with a dot.
fn matching(folder: &Path, pattern: &OsStr) -> Vec<PathBuf> {
    let pattern = pattern.to_string_lossy();
    let matcher =
        if cfg!(windows) { WildMatch::new_case_insensitive(&pattern) } else { WildMatch::new(&pattern) };
    let is_wanted =
        |name: &str| matcher.matches(name) && (pattern.starts_with('.') || !name.starts_with('.'));
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let names = entries.map(|entry| entry.file_name());
    names.filter(|name| is_wanted(&name.to_string_lossy())).map(|name| folder.join(name)).collect()
}

/// The parser of an argument that takes one input, which a pattern may name.
pub(crate) fn one_input() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match &expanded(&path)[..] {
        [only] => Ok(only.clone()),
        several => Err(format!("it matches {} files, and only one can be given here", several.len())),
    })
}

/// The error for an input that cannot be opened. Windows would say of a pattern only that its syntax is wrong.
pub(crate) fn not_opened(path: &Path, cause: std::io::Error) -> Error {
    if is_pattern(path) { error!(Io, "no file matches") } else { cause.into() }.in_file(path)
}
