//! Tells whether a file has changed, if possible without reading it.

use serde::{Deserialize, Serialize};
use std::fs::{File, Metadata};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

/// A file that changes twice within one tick of its file system's clock has the same time after both. The tick is two
/// seconds on FAT, and a few milliseconds where times have fractions.
const COARSE_TICK: Duration = Duration::from_secs(2);
const FINE_TICK: Duration = Duration::from_millis(20);

/// The default is that of a file that does not exist or cannot be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Fingerprint {
    /// A hash of its size and times. While that stays the same, so does the content. It is `None` if the file was too new
    /// for that to be sure.
    status: Option<u64>,
    content: Option<u128>,
}

impl Fingerprint {
    /// That of a file that someone else may still be changing.
    pub(super) fn of_input(path: &Path) -> Self {
        // The status is taken first, so that a change during the reading shows in the next build.
        let status = path.metadata().ok().filter(is_settled).as_ref().map(status_of);
        Self { status, content: hash_of(path) }
    }

    /// That of a file that we have just written.
    pub(super) fn of_output(path: &Path) -> Self {
        Self { status: path.metadata().ok().as_ref().map(status_of), content: hash_of(path) }
    }

    /// Whether the file's status alone shows that it is unchanged.
    pub(super) fn has_same_status(self, path: &Path) -> bool {
        self.status.is_some() && self.status == path.metadata().ok().as_ref().map(status_of)
    }

    /// The file's fingerprint now, if its content is the same. A file that has only been touched or copied is unchanged.
    pub(super) fn if_unchanged(self, path: &Path) -> Option<Self> {
        let now = if self.has_same_status(path) { self } else { Self::of_input(path) };
        (now.content == self.content).then_some(now)
    }

    /// The hash of the content, if the file could be read.
    pub(super) fn content(self) -> Option<u128> {
        self.content
    }
}

fn is_settled(file: &Metadata) -> bool {
    let Ok(time) = file.modified() else { return false };
    let has_fraction = time.duration_since(UNIX_EPOCH).is_ok_and(|time| time.subsec_nanos() > 0);
    // A time in the future comes from an archive or another clock, and not from a write that is under way.
    let age = time.elapsed().unwrap_or_else(|ahead| ahead.duration());
    age > if has_fraction { FINE_TICK } else { COARSE_TICK }
}

fn status_of(file: &Metadata) -> u64 {
    // Unlike the time of its content, a program cannot set back the time at which a file's inode changed.
    #[cfg(unix)]
    let identity = {
        use std::os::unix::fs::MetadataExt;
        (file.ino(), file.ctime(), file.ctime_nsec())
    };
    #[cfg(not(unix))]
    let identity = file.created().ok();
    xxh3_64(format!("{} {:?} {identity:?}", file.len(), file.modified().ok()).as_bytes())
}

fn hash_of(path: &Path) -> Option<u128> {
    // Opening a pipe would wait for ever.
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    let (mut reader, mut hash) = (BufReader::with_capacity(1 << 16, file), Xxh3::new());
    loop {
        let bytes = reader.fill_buf().ok()?;
        if bytes.is_empty() {
            return Some(hash.digest128());
        }
        hash.update(bytes);
        let length = bytes.len();
        reader.consume(length);
    }
}
