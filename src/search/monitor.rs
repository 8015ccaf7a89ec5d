//! Following a search from outside, and stopping it.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;
use crate::claims::{Claim, Verdict};

/// Is told how a search goes, and may stop it. `()` does neither, and an [`AtomicBool`] stops it once it is set.
pub trait Monitor: Sync {
    /// Whether to stop and return the best so far. Every thread asks this often.
    fn should_stop(&self) -> bool {
        false
    }

    /// Is called between batches of work, on the thread that started the search.
    fn progress(&self, _progress: &Progress<'_>) {}

    /// Something that the user should know, as a sentence.
    fn note(&self, _note: &str) {}

    /// The last state could not be saved to the checkpoint. The result is returned all the same.
    fn save_failed(&self, _error: &Error) {}
}

impl Monitor for () {}

impl Monitor for AtomicBool {
    fn should_stop(&self) -> bool {
        self.load(Ordering::Relaxed)
    }
}

/// How far a search has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The claim that is being searched now.
    pub claim: &'a Claim,
    /// The size that is being searched now.
    pub nodes: usize,
    /// The instances judged, or queries answered, for this claim and size.
    pub evaluated: u64,
    /// The verdict on the best of them.
    pub best: Option<&'a Verdict>,
    /// The part of the whole call that is done, from 0 to 1, if that is known.
    pub fraction: Option<f64>,
}
