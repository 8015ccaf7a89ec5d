//! Runs the library without the GIL, also in a process that `multiprocessing` has forked.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, OnceLock, PoisonError};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::{Error, Result};

/// A fork copies rayon's global pool without its threads, and work sent there would wait for ever. So a child gets a
/// pool of its own. The lock is taken only with the GIL, and is therefore free at a fork.
static CHILD_POOL: Mutex<Option<&'static OnceLock<ThreadPool>>> = Mutex::new(None);

#[pyfunction]
pub fn after_fork() {
    *CHILD_POOL.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::leak(Box::default()));
}

/// Runs `work` without the GIL. A panic becomes an ordinary exception.
pub fn released<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let pool = *CHILD_POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let start = || {
        ThreadPoolBuilder::new()
            .build()
            .expect("threads can be started")
    };
    let run = || match pool {
        Some(pool) => pool.get_or_init(start).install(work),
        None => work(),
    };
    py.detach(|| catch_unwind(AssertUnwindSafe(run)))
        .unwrap_or_else(|panic| {
            let cause = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            Err(Error::new_err(format!(
                "a fault in mpx itself: {}",
                cause.unwrap_or("no cause is known")
            ))
            .into())
        })
}
