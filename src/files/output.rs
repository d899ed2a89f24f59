//! Writes files whole or not at all.

use super::unfinished::Unfinished;
use crate::runtime::error::{Error, Result, ensure, error};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

/// What the name of a file that is still being written starts with.
const TEMPORARY_PREFIX: &str = ".texnodal-";

/// Writes a file as [`Texture::save`](crate::Texture::save) does: beside `path`, then renamed, so that a failure
/// leaves any old file whole.
pub fn save_bytes(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    write_file(path.as_ref(), |out| Ok(out.write_all(bytes)?))
}

/// Lets `write` fill a file beside `path`, then renames it, so that a failure leaves the old file whole.
pub(crate) fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let replace = || {
        let Some((file, path)) = stage(path, write)? else { return Ok(()) };
        // The file stays open, and so locked, until it has its name.
        let (_open, temporary) = file.into_parts();
        rename(temporary, &path)
    };
    replace().map_err(|error| error.in_file(path))
}

/// Writes several files, and renames none until all have been written. The first is renamed last, so that it may be one
/// that refers to the others.
#[cfg(feature = "model")]
pub(crate) fn write_files(files: &[(PathBuf, &[u8])]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, bytes) in files {
        let written = stage(path, |out| Ok(out.write_all(bytes)?)).map_err(|error| error.in_file(path))?;
        // Each file is closed, since there may be more of them than a process can hold open.
        staged.extend(written.map(|(file, path)| {
            let ((_, unfinished), temporary) = file.into_parts();
            (temporary, path, unfinished)
        }));
    }
    staged.into_iter().rev().try_for_each(|(temporary, path, _unfinished)| {
        rename(temporary, &path).map_err(|error| error.in_file(&path))
    })
}

/// Makes the folder that is to hold `file`, and any above it.
#[cfg(feature = "model")]
pub(crate) fn make_folder_for(file: &Path) -> Result<()> {
    let folder = folder_of(file);
    // Even a failed attempt to make a folder locks the one above it, which holds up the other threads of a batch.
    if folder.is_dir() {
        return Ok(());
    }
    std::fs::create_dir_all(folder)
        .map_err(|cause| error!(Io, "cannot make the folder {}: {cause}", folder.display()).in_file(file))
}

fn rename(temporary: TempPath, path: &Path) -> Result<()> {
    temporary.persist(path).map_err(|failure| error!(Io, "{}", failure.error))
}

/// A file that has been written, and the path that it is to be renamed to.
type Staged = (NamedTempFile<(std::fs::File, Unfinished)>, PathBuf);

/// Lets `write` fill a file beside `path`. A device or a pipe is written at once, and gives `None`.
fn stage(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Option<Staged>> {
    let fill = |file: &std::fs::File| {
        let mut writer = BufWriter::new(file);
        write(&mut writer)?;
        writer.flush().map_err(Error::from)
    };
    let entry = path.symlink_metadata().ok();
    let is_link = entry.as_ref().is_some_and(std::fs::Metadata::is_symlink);
    let old = if is_link { path.metadata().ok() } else { entry };
    if let Some(old) = old.as_ref().filter(|old| !old.is_file()) {
        ensure!(!old.is_dir(), Io, "is a folder");
        // A rename would put a file in the place of the device or pipe.
        return fill(&std::fs::OpenOptions::new().write(true).open(path)?).map(|()| None);
    }
    // Replacing the target of a symbolic link keeps the link.
    let path = if is_link { end_of_links(path)? } else { path.to_owned() };
    let folder = folder_of(&path);
    // Opened by hand, since tempfile's own files are readable by their owner alone.
    let file = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder, Unfinished::create);
    ensure!(file.is_ok() || folder.is_dir(), Io, "the folder {} does not exist", folder.display());
    let file = file?;
    // The lock tells `remove_partial_files` that the file is in use. Not every file system has locks.
    let (opened, _) = file.as_file();
    let _ = opened.try_lock();
    fill(opened)?;
    if let Some(old) = old {
        opened.set_permissions(old.permissions())?;
    }
    Ok(Some((file, path)))
}

/// Where any symbolic links at `path` lead, whether or not a file is there yet.
fn end_of_links(path: &Path) -> Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = folder_of(&path).join(target);
    }
    Err(error!(Io, "its symbolic links go round in a circle"))
}

/// The folder that holds `path`.
fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Removes from `folder` the hidden files that a save leaves when its process is killed. Those of saves that are
/// still under way stay.
pub fn remove_partial_files(folder: impl AsRef<Path>) {
    for entry in folder.as_ref().read_dir().into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(TEMPORARY_PREFIX.as_bytes())
            && let (Ok(file), Ok(metadata)) = (std::fs::File::open(entry.path()), entry.metadata())
            // A new, empty file may belong to a writer that has yet to lock it.
            && (metadata.len() > 0 || metadata.modified().is_ok_and(|time| time.elapsed().is_ok_and(|age| age.as_secs() > 60)))
            && file.try_lock().is_ok()
        {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}
