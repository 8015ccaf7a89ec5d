//! How many claims came out each way. It sums over claims, components and instances alike.

use crate::Status::{self, *};

/// A count for each status.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally([u64; Status::ALL.len()]);

/// Whether the left side exceeds the right.
pub(super) fn fails(status: Status) -> bool {
    matches!(status, Violated | Rounding)
}

impl Tally {
    pub(super) fn count(&self, status: Status) -> u64 {
        self.0[status as usize]
    }

    pub(super) fn total(&self) -> u64 {
        self.0.iter().sum()
    }

    /// The status most in need of a reader's attention, if anything was counted.
    pub(super) fn worst(&self) -> Option<Status> {
        self.present().next()
    }

    fn present(&self) -> impl Iterator<Item = Status> {
        let by_urgency = [Violated, Rounding, Undecided, Tight, Holds, NotApplicable];
        let counted = |&status: &Status| self.count(status) > 0;
        by_urgency.into_iter().filter(counted)
    }

    /// Every count, as in "2 violated, 30 hold".
    pub(super) fn in_full(&self) -> String {
        let phrase = |status| match (self.count(status), status) {
            (count @ 2.., Holds) => format!("{count} hold"),
            (count, _) => format!("{count} {status}"),
        };
        self.present().map(phrase).collect::<Vec<_>>().join(", ")
    }

    /// Only what fails or stays open, for a table.
    pub(super) fn in_short(&self) -> String {
        match (
            self.count(Violated) + self.count(Rounding),
            self.count(Undecided),
        ) {
            _ if self.total() == self.count(NotApplicable) => "none applies".to_owned(),
            (0, 0) => "none fails".to_owned(),
            (0, open) => format!("{open} undecided"),
            (1, _) => "1 fails".to_owned(),
            (failing, _) => format!("{failing} fail"),
        }
    }
}

impl Extend<Status> for Tally {
    fn extend<I: IntoIterator<Item = Status>>(&mut self, statuses: I) {
        for status in statuses {
            self.0[status as usize] += 1;
        }
    }
}

impl FromIterator<Status> for Tally {
    fn from_iter<I: IntoIterator<Item = Status>>(statuses: I) -> Tally {
        let mut tally = Tally::default();
        tally.extend(statuses);
        tally
    }
}
