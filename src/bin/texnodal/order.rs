//! The order in which the files of a folder or a pattern are taken.

use std::path::PathBuf;

/// Sorts by name, with runs of digits as numbers: 2 comes before 10.
pub(crate) fn sort_by_number(files: &mut [PathBuf]) {
    const WIDEST_NUMBER: usize = 20;
    let padded = |run: &[u8]| {
        let zeros = if run[0].is_ascii_digit() { WIDEST_NUMBER.saturating_sub(run.len()) } else { 0 };
        [&vec![b'0'; zeros], run].concat()
    };
    let key = |part: &std::ffi::OsStr| -> Vec<u8> {
        part.as_encoded_bytes()
            .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
            .flat_map(padded)
            .collect()
    };
    files.sort_by_cached_key(|file| file.iter().map(key).collect::<Vec<_>>());
}
