//! Holds a reader to the memory that its input and its result explain.

use rayon::{ThreadPool, ThreadPoolBuilder};

/// For tables and the buffers of decompressors.
const FIXED: u64 = 20 << 20;

/// A file may fail only after much of it has been read. Deflate makes a byte into 1,032, and a growing vector is held twice.
const PER_BYTE_OF_FILE: u64 = 4096;

/// For a decompressed copy, a converted one, and the growth of a vector.
const PER_BYTE_OF_RESULT: u64 = 6;

thread_local! {
    /// Memory is counted, and coverage is steady, only if the library's parallel work stays on the calling thread.
    static POOL: ThreadPool =
        ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().expect("a pool of this thread");
}

pub(crate) fn stay_on_this_thread() {
    POOL.with(|_| {});
}

/// Runs `read` on `file`. `bytes_of` gives the size of what it made.
pub(crate) fn read_frugally<T, E>(
    file: &[u8],
    read: impl FnOnce(&[u8]) -> Result<T, E>,
    bytes_of: impl FnOnce(&T) -> usize,
) -> Result<T, E> {
    stay_on_this_thread();
    let mut result = None;
    let peak = allocation_counter::measure(|| result = Some(read(file))).bytes_max;
    let result = result.expect("the closure has run");
    let made = result.as_ref().map_or(0, bytes_of) as u64;
    let allowed = FIXED + PER_BYTE_OF_FILE * file.len() as u64 + PER_BYTE_OF_RESULT * made;
    assert!(peak <= allowed, "a file of {} bytes took {peak} bytes of memory, to make {made}", file.len());
    result
}
