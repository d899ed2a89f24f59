//! What the two benchmark programs share. Basis Universal has a program of its own, because the peer bc7f is built from
//! another version of the same C++, and the two cannot be linked together.

pub mod curve;
pub mod folder;

use std::time::Instant;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The result of some `work`, and its seconds.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}
