//! Progress and cancellation, shared between an encode and whoever watches it.

use crate::runtime::error::{Result, ensure};
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// Work is counted in fractions of a block, so that a pass can report its share of one.
const STEPS_PER_BLOCK: f64 = 4096.0;

/// The parts of some work, each with its share of the whole.
type Parts = Vec<(f64, Arc<Progress>)>;

/// Lets another thread watch or stop an [`Encoder::encode`](crate::Encoder::encode), or any larger job.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    /// Its parts share this with it.
    cancelled: Arc<AtomicBool>,
    /// If there are any, they count in place of `done` and `total`.
    parts: Mutex<Parts>,
    /// Its parts share this too.
    watcher: Option<Watcher>,
}

/// What is called after each step of the work. A panic in it leaves only counters behind, so that is safe to catch.
#[derive(Clone)]
struct Watcher(Arc<AssertUnwindSafe<Box<dyn Fn() + Send + Sync>>>);

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Watcher")
    }
}

impl Progress {
    /// A progress at zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// A progress that is shown to `watch` after each step of the work, for a program with no second thread to read it,
    /// such as one in WebAssembly. The calls are frequent and come from the threads that work, so `watch` must be quick.
    pub fn watched(watch: impl Fn(&Self) + Send + Sync + 'static) -> Arc<Self> {
        Arc::new_cyclic(|whole: &Weak<Self>| {
            let whole = whole.clone();
            let show = move || whole.upgrade().into_iter().for_each(|whole| watch(&whole));
            Self { watcher: Some(Watcher(Arc::new(AssertUnwindSafe(Box::new(show))))), ..Self::default() }
        })
    }

    /// How much is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        let of_parts =
            self.parts().iter().map(|(share, part)| share * f64::from(part.fraction())).reduce(|a, b| a + b);
        let own = self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64;
        of_parts.unwrap_or(own).min(1.0) as f32
    }

    /// Makes the encode return soon with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    fn parts(&self) -> MutexGuard<'_, Parts> {
        self.parts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A progress for work that does not count towards this one, but is cancelled with it.
    pub(crate) fn aside(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), watcher: self.watcher.clone(), ..Self::default() }
    }

    /// Divides the work into parts of these `sizes`, which are above zero, and returns the progress of each.
    pub(crate) fn divide(&self, sizes: &[u64]) -> Vec<Arc<Self>> {
        let total = sizes.iter().sum::<u64>() as f64;
        let mut parts = self.parts();
        *parts = sizes.iter().map(|&size| (size as f64 / total, Arc::new(self.aside()))).collect();
        parts.iter().map(|(_, part)| part.clone()).collect()
    }

    pub(crate) fn start(&self, blocks: usize) {
        self.done.store(0, Relaxed);
        self.total.store((blocks as f64 * STEPS_PER_BLOCK) as u64, Relaxed);
    }

    /// Counts `blocks` as done, and fails once cancelled.
    pub(crate) fn advance(&self, blocks: f64) -> Result<()> {
        self.done.fetch_add((blocks * STEPS_PER_BLOCK) as u64, Relaxed);
        if let Some(Watcher(watch)) = &self.watcher {
            (watch.0)();
        }
        ensure!(!self.cancelled.load(Relaxed), Cancelled, "cancelled");
        Ok(())
    }

    pub(crate) fn finish(&self) {
        self.done.store(self.total.fetch_max(1, Relaxed).max(1), Relaxed);
        self.parts().clear();
    }
}
