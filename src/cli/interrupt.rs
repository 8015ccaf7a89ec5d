//! Ctrl-C and a scheduler's request to end: the first stops the search, so that the best so far is printed.
//!
//! A hang-up is left alone, so that a search under `nohup` outlives its terminal.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::Failure;

/// A second signal ends the process at once, but not one this soon after the first: `timeout` sends each signal twice.
const ECHO: Duration = Duration::from_millis(500);

/// Starts listening, and returns the flag that a signal sets.
pub(super) fn listen() -> Result<Arc<AtomicBool>, Failure> {
    let (signalled, armed) = (
        Arc::new(AtomicBool::new(false)),
        Arc::new(AtomicBool::new(false)),
    );
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, armed.clone())
            .and_then(|_| flag::register(signal, signalled.clone()))
            .map_err(|error| Failure::new(format!("cannot listen for Ctrl-C: {error}")))?;
    }
    let seen = signalled.clone();
    std::thread::spawn(move || {
        while !seen.load(Ordering::Relaxed) {
            std::thread::sleep(ECHO);
        }
        std::thread::sleep(ECHO);
        armed.store(true, Ordering::Relaxed);
    });
    Ok(signalled)
}
