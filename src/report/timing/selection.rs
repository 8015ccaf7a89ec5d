//! What a timing report is asked to hold. Nothing outside it is computed.

use crate::report::Only;
use crate::timing::Date;
use crate::{Number, Starts};

/// The fields of a [`TimingReport`](super::TimingReport). The default is what `mpx timing` prints.
#[derive(Clone, Debug, Default)]
pub struct TimingSelection {
    pub(super) only: Only,
    pub(crate) starts: Option<Starts>,
    pub(super) steps: Option<u64>,
    pub(super) cycle_time: Option<Number>,
    pub(crate) latency: Option<Latency>,
    pub(crate) due: Option<Vec<Date>>,
}

/// The two events of a latency.
#[derive(Clone, Debug)]
pub(crate) struct Latency {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// If it counts from the start of a firing, how long that is before the event `from`.
    pub(crate) lead: Option<Number>,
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

    /// Takes this cycle time for the `schedule` and the `latency`, in place of `rho`.
    #[must_use]
    pub fn with_cycle_time(mut self, cycle_time: Number) -> TimingSelection {
        self.cycle_time = Some(cycle_time);
        self
    }

    /// Adds the `latency` from one event to another.
    #[must_use]
    pub fn with_latency(mut self, from: usize, to: usize) -> TimingSelection {
        self.latency = Some(Latency {
            from,
            to,
            lead: None,
        });
        self
    }

    /// Adds `latest_times` and `missed` for these due dates.
    #[must_use]
    pub fn with_due(mut self, dates: Vec<Date>) -> TimingSelection {
        self.due = Some(dates);
        self
    }

    /// They are many, so whoever names only `missed` goes without them.
    pub(super) fn has_latest_times(&self) -> bool {
        self.due.is_some() && (self.only.names("latest_times") || !self.only.names("missed"))
    }
}
