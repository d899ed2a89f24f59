//! The place for a file: standard output, or a folder that may not exist yet.

use crate::error::{Result, ensure, error};
use std::io::{IsTerminal, Write};
use std::path::Path;

/// Whether `path` is `-`, or any other name of standard output.
pub(crate) fn is_stdout(path: &Path) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        // What goes to /dev/null cannot be spoilt, and a regular file of another name is replaced whole.
        let is_alias = path.starts_with("/dev") && path != Path::new("/dev/null")
            || path.starts_with("/proc")
            || path.is_symlink();
        let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
        if is_alias && identity(path).is_some() && identity(path) == identity(Path::new("/dev/stdout")) {
            return true;
        }
    }
    path == Path::new("-")
}

/// Makes the folder that is to hold `file`, and any above it.
pub(crate) fn make_folder_for(file: &Path) -> Result<()> {
    let folder = file.parent().unwrap_or(Path::new(""));
    // Even a failed attempt to make a folder locks the one above it, which holds up the other threads of a batch.
    if folder.is_dir() {
        return Ok(());
    }
    std::fs::create_dir_all(folder)
        .map_err(|cause| error!(Io, "cannot make the folder {}: {cause}", folder.display()).in_file(file))
}

pub(crate) fn check_not_terminal() -> Result<()> {
    ensure!(
        !std::io::stdout().is_terminal(),
        InvalidArgument,
        "standard output is a terminal: redirect it to take the file"
    );
    Ok(())
}

/// Writes a whole file's `bytes`.
pub(crate) fn write_stdout(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    Ok(out.write_all(bytes).and_then(|()| out.flush())?)
}
