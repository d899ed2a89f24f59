//! The temporary files that this process is writing, so that they can be removed if it is interrupted.

use std::io::{Error, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};

/// Whether saves have been abandoned. It is locked for reading while a file is created and listed, so that threads can do
/// that at the same time, and yet [`abandon_saves`] never finds a file that is not on the list.
static IS_ABANDONED: RwLock<bool> = RwLock::new(false);

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a file on the list until it is dropped.
pub(super) struct Unfinished(PathBuf);

impl Unfinished {
    /// Creates a new file, and puts it on the list.
    pub(super) fn create(path: &Path) -> std::io::Result<(std::fs::File, Self)> {
        let is_abandoned = IS_ABANDONED.read().unwrap_or_else(PoisonError::into_inner);
        if *is_abandoned {
            return Err(Error::new(ErrorKind::Interrupted, "saving has been abandoned"));
        }
        let file = std::fs::File::create_new(path)?;
        paths().push(path.to_owned());
        Ok((file, Self(path.to_owned())))
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        paths().retain(|path| *path != self.0);
    }
}

/// Removes the temporary file of every save that is under way, and makes those saves and all later ones fail. Their
/// targets stay as they were. It is for a program that is about to exit, such as on Ctrl-C.
pub fn abandon_saves() {
    *IS_ABANDONED.write().unwrap_or_else(PoisonError::into_inner) = true;
    for path in std::mem::take(&mut *paths()) {
        let _ = std::fs::remove_file(path);
    }
}
