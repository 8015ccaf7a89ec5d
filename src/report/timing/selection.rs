//! What a timing report is asked to hold. Nothing outside it is computed.

use crate::Starts;
use crate::report::Only;

/// The fields of a [`TimingReport`](super::TimingReport). The default is what `mpx timing` prints.
#[derive(Clone, Debug, Default)]
pub struct TimingSelection {
    pub(super) only: Only,
    pub(super) starts: Option<Starts>,
    pub(super) steps: Option<u64>,
}

impl From<Only> for TimingSelection {
    fn from(only: Only) -> TimingSelection {
        TimingSelection {
            only,
            ..TimingSelection::default()
        }
    }
}

impl TimingSelection {
    /// Adds `worst_transient` and `worst_start` over these starts.
    #[must_use]
    pub fn with_starts(mut self, starts: Starts) -> TimingSelection {
        self.starts = Some(starts);
        self
    }

    /// Adds the times of the rounds 0 to `last`.
    #[must_use]
    pub fn with_steps(mut self, last: u64) -> TimingSelection {
        self.steps = Some(last);
        self
    }
}
