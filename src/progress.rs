//! Progress and cancellation, shared between an encode and whoever watches it.

use crate::runtime::error::{Result, ensure};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// Work is counted in fractions of a block, so that a pass can report its share of one.
const STEPS_PER_BLOCK: f64 = 4096.0;

/// Lets another thread watch or stop an [`Encoder::encode`](crate::Encoder::encode).
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// A progress at zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// How much is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        (self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64).min(1.0) as f32
    }

    /// Makes the encode return soon with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(crate) fn start(&self, blocks: usize) {
        self.done.store(0, Relaxed);
        self.total.store((blocks as f64 * STEPS_PER_BLOCK) as u64, Relaxed);
    }

    /// Counts `blocks` as done, and fails once cancelled.
    pub(crate) fn advance(&self, blocks: f64) -> Result<()> {
        self.done.fetch_add((blocks * STEPS_PER_BLOCK) as u64, Relaxed);
        ensure!(!self.cancelled.load(Relaxed), Cancelled, "cancelled");
        Ok(())
    }

    pub(crate) fn finish(&self) {
        self.done.store(self.total.fetch_max(1, Relaxed).max(1), Relaxed);
    }
}
