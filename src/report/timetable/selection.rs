//! What a timetable's report is asked to hold. Nothing outside it is computed.

use crate::formats::Time;
use crate::report::Only;

/// The questions of a [`TimetableReport`](super::TimetableReport). The default is what `mpx timetable` prints.
///
/// An event is given as for [`find_event`](crate::timetable::Timetable::find_event), and a bare number is in
/// the unit of the timetable.
#[derive(Clone, Debug, Default)]
pub struct TimetableSelection {
    pub(super) only: Only,
    pub(super) late: Vec<(String, Time)>,
    pub(super) recovery: Option<String>,
    pub(super) disturbance: Option<Time>,
}

impl From<Only> for TimetableSelection {
    fn from(only: Only) -> TimetableSelection {
        TimetableSelection {
            only,
            ..TimetableSelection::default()
        }
    }
}

impl TimetableSelection {
    /// Adds the `propagation` of this delay, together with those added before.
    #[must_use]
    pub fn with_late(mut self, event: impl Into<String>, delay: impl Into<Time>) -> Self {
        self.late.push((event.into(), delay.into()));
        self
    }

    /// Adds `recovery_from` and `recovery_to` of this event.
    #[must_use]
    pub fn with_recovery(mut self, event: impl Into<String>) -> Self {
        self.recovery = Some(event.into());
        self
    }

    /// Adds the `exposure` to this delay.
    #[must_use]
    pub fn with_disturbance(mut self, delay: impl Into<Time>) -> Self {
        self.disturbance = Some(delay.into());
        self
    }
}
