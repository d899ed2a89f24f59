//! Runs the library's work on other threads, while the calling one watches for Ctrl-C and tells of the progress.

use crate::failure::exception;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use texnodal::Progress;

/// How often the calling thread takes the GIL. Ctrl-C and a progress bar both feel immediate at this rate.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// How a caller wants a job to be run.
#[derive(Default, FromPyObject)]
pub(crate) struct Context {
    /// With 0, there is one for each core.
    threads: usize,
    progress: Option<Py<PyAny>>,
    notes: Option<Py<PyList>>,
}

impl Context {
    /// `work` is given a list to add its warnings to. An exception from a signal's handler or from the progress callback
    /// cancels it, and is raised once it has stopped.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Progress, &mut Vec<String>) -> texnodal::Result<T> + Send,
    ) -> PyResult<T> {
        let (pool, progress, mut notes) = (pool_of(self.threads)?, Progress::new(), Vec::new());
        let outcome = py.detach(|| {
            pool.in_place_scope(|scope| {
                let (sender, receiver) = channel();
                let (progress, notes) = (&progress, &mut notes);
                scope.spawn(move |_| _ = sender.send(work(progress, notes)));
                let mut told = 0.0;
                loop {
                    match receiver.recv_timeout(WATCH_INTERVAL) {
                        Err(RecvTimeoutError::Timeout) => {
                            // A job of several passes may count from zero again, which a caller's bar should not show.
                            told = progress.fraction().max(told);
                            Python::attach(|py| self.tell(py, told)).inspect_err(|_| progress.cancel())?;
                        }
                        // If the work has panicked, the scope passes that on.
                        ended => return PyResult::Ok(ended.ok()),
                    }
                }
            })
        });
        if let Some(list) = &self.notes {
            notes.into_iter().try_for_each(|note| list.bind(py).append(note))?;
        }
        let value = outcome?.expect("the work has sent its result").map_err(|error| exception(py, &error))?;
        self.tell(py, 1.0).map(|()| value)
    }

    fn tell(&self, py: Python<'_>, fraction: f32) -> PyResult<()> {
        py.check_signals()?;
        self.progress.iter().try_for_each(|callback| callback.call1(py, (fraction,)).map(drop))
    }
}

/// A pool of so many threads. It is only called with the GIL held, so no other thread has the lock when Python forks.
///
/// Rayon's global pool would not do: a process that `multiprocessing` has forked has none of its parent's threads, and would
/// wait for them for ever.
fn pool_of(threads: usize) -> PyResult<Arc<ThreadPool>> {
    /// The id of the process, and the number of threads.
    type Key = (u32, usize);
    static POOLS: Mutex<Vec<(Key, Arc<ThreadPool>)>> = Mutex::new(Vec::new());
    let (mut pools, key) =
        (POOLS.lock().unwrap_or_else(PoisonError::into_inner), (std::process::id(), threads));
    if let Some((_, pool)) = pools.iter().find(|(other, _)| *other == key) {
        return Ok(pool.clone());
    }
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = Arc::new(pool.map_err(|cause| PyOSError::new_err(cause.to_string()))?);
    pools.push((key, pool.clone()));
    Ok(pool)
}
