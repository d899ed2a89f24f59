//! `@FILE`: a list of inputs, a path a line.

use crate::error::{InFile, Result, ensure};
use crate::wildcards;
use std::path::{Path, PathBuf};

/// The file that an argument names as a list. An input whose own name starts with `@` is not one.
pub(super) fn list_named(argument: &Path) -> Option<PathBuf> {
    let name = argument.as_os_str().as_encoded_bytes().strip_prefix(b"@")?;
    (!argument.exists()).then(|| path_of(name))
}

/// The inputs, with each list replaced by its lines, and each pattern by what it matches.
pub(super) fn expanded(arguments: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut inputs = Vec::new();
    for argument in arguments {
        match list_named(argument) {
            Some(list) => inputs.extend(read(&list).in_file(&list)?),
            None => inputs.extend(wildcards::expanded(argument)),
        }
    }
    Ok(inputs)
}

fn read(list: &Path) -> Result<Vec<PathBuf>> {
    let bytes = std::fs::read(list)?;
    ensure!(!bytes.contains(&0), Malformed, "a list of inputs must be UTF-8 text, a path a line");
    let lines =
        bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).split(|byte| b"\r\n".contains(byte));
    let paths: Vec<_> = lines.filter(|line| !line.trim_ascii().is_empty()).map(path_on).collect();
    ensure!(!paths.is_empty(), Malformed, "the list names no input");
    Ok(paths)
}

/// Editors and scripts leave spaces around a line. They count only if a file has them in its name.
fn path_on(line: &[u8]) -> PathBuf {
    let names = [line, line.trim_ascii_end()].map(path_of);
    names.into_iter().find(|path| path.exists()).unwrap_or_else(|| path_of(line.trim_ascii()))
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
