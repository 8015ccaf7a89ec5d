//! How many claims came out each way. It sums over claims, components and instances alike.

use std::ops::AddAssign;

use crate::Status;

const STATUSES: usize = Status::ALL.len();

/// A count for each status.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally([u64; STATUSES]);

/// Whether the left side exceeds the right.
pub(super) fn fails(status: Status) -> bool {
    matches!(status, Status::Violated | Status::Rounding)
}

impl Tally {
    pub(super) fn count(&self, status: Status) -> u64 {
        self.0[status as usize]
    }

    pub(super) fn record(&mut self, status: Status) {
        self.0[status as usize] += 1;
    }

    pub(super) fn total(&self) -> u64 {
        self.0.iter().sum()
    }

    /// The status most in need of a reader's attention, if anything was counted.
    pub(super) fn worst(&self) -> Option<Status> {
        self.present().next()
    }

    /// The status that colours a summary, in which a tight bound is one that holds.
    pub(super) fn overall(&self) -> Status {
        match self.worst() {
            Some(Status::Tight) => Status::Holds,
            worst => worst.unwrap_or(Status::NotApplicable),
        }
    }

    fn present(&self) -> impl Iterator<Item = Status> {
        use Status::*;
        let by_urgency = [Violated, Rounding, Undecided, Tight, Holds, NotApplicable];
        by_urgency
            .into_iter()
            .filter(|&status| self.count(status) > 0)
    }

    fn phrase(&self, status: Status) -> String {
        match (self.count(status), status) {
            (count, Status::Violated) => format!("{count} VIOLATED"),
            (count @ 2.., Status::Holds) => format!("{count} hold"),
            (count, _) => format!("{count} {status}"),
        }
    }

    /// Every count, as in "2 VIOLATED, 30 hold".
    pub(super) fn in_full(&self) -> String {
        self.present()
            .map(|status| self.phrase(status))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// Only what went wrong or stayed open, for a table.
    pub(super) fn in_short(&self) -> String {
        let doubtful = self
            .present()
            .filter(|&s| fails(s) || s == Status::Undecided);
        match doubtful
            .map(|status| self.phrase(status))
            .collect::<Vec<_>>()
            .join(", ")
        {
            text if !text.is_empty() => text,
            _ if self.total() == self.count(Status::NotApplicable) => "none applies".to_owned(),
            _ => "none fails".to_owned(),
        }
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.0
            .iter_mut()
            .zip(other.0)
            .for_each(|(count, more)| *count += more);
    }
}

impl FromIterator<Status> for Tally {
    fn from_iter<I: IntoIterator<Item = Status>>(statuses: I) -> Tally {
        let mut tally = Tally::default();
        statuses.into_iter().for_each(|status| tally.record(status));
        tally
    }
}
