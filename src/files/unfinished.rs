//! The temporary files that this process is writing, so that they can be removed if it is interrupted.

use std::io::{Error, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// It is `None` once saves have been abandoned.
static PATHS: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

fn paths() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a file on the list until it is dropped.
pub(super) struct Unfinished(PathBuf);

impl Unfinished {
    /// Creates a new file. The list is locked meanwhile, so there is no moment at which the file exists and is not on it.
    pub(super) fn create(path: &Path) -> std::io::Result<(std::fs::File, Self)> {
        let mut paths = paths();
        let paths =
            paths.as_mut().ok_or_else(|| Error::new(ErrorKind::Interrupted, "saving has been abandoned"))?;
        let file = std::fs::File::create_new(path)?;
        paths.push(path.to_owned());
        Ok((file, Self(path.to_owned())))
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        paths().iter_mut().for_each(|paths| paths.retain(|path| *path != self.0));
    }
}

/// Removes the temporary file of every save that is under way, and makes those saves and all later ones fail. Their
/// targets stay as they were. It is for a program that is about to exit, such as on Ctrl-C.
pub fn abandon_saves() {
    for path in paths().take().into_iter().flatten() {
        let _ = std::fs::remove_file(path);
    }
}
