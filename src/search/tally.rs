//! What a search has counted and found. Tallies add up, over threads, over resumed runs and over shards.

use serde::{Deserialize, Serialize};

use super::candidate::Candidate;
use super::rank::Leaders;
use super::witness::Witness;
use crate::claims::{Status, Verdict};

/// Why a search ended. Of several shards, the last in this list speaks for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ending {
    /// It reached the end of its space.
    Covered,
    /// The solver had a violation, and then used the time that it may spend on a better one.
    Violation,
    /// It used up its budget, or the default amount of work.
    Budget,
    /// It used up its time.
    Time,
    /// Its monitor stopped it.
    Interrupted,
}

/// The result of some evaluations in a row, before the exact engine has confirmed its leaders.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) evaluated: u64,
    pub(super) undecided: u64,
    pub(super) leaders: Leaders<Candidate>,
    /// Whether it was stopped before its end, so that a resumed run must repeat it.
    pub(super) cut_short: bool,
}

impl Batch {
    pub(super) fn count(&mut self, candidate: &Candidate, verdict: &Verdict) {
        self.evaluated += 1;
        self.undecided += u64::from(verdict.status == Status::Undecided);
        self.leaders
            .offer(candidate, candidate.edge_count(), verdict);
    }

    pub(super) fn joined<'a>(parts: impl Iterator<Item = &'a Batch>) -> Batch {
        let mut whole = Batch::default();
        for part in parts {
            whole.evaluated += part.evaluated;
            whole.undecided += part.undecided;
            whole.leaders.absorb(&part.leaders);
            whole.cut_short |= part.cut_short;
        }
        whole
    }
}

/// The counts of a search, and its leaders as the exact engine judges them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    /// Instances judged, or queries to the solver.
    pub(crate) evaluated: u64,
    /// Instances, or for the solver graphs, that were left open. Any of them rules out `none-exists`.
    pub(crate) undecided: u64,
    /// Why the solver left the first graph open.
    pub(crate) undecided_reason: Option<String>,
    /// Loopless graphs that were begun.
    pub(crate) graphs: u64,
    /// Whether the horizon may have left out an instance that the claim applies to. Only the solver looks into that.
    pub(super) beyond_horizon: bool,
    pub(super) leaders: Leaders<Witness>,
}

impl Tally {
    pub(super) fn absorb(&mut self, later: &Tally) {
        self.evaluated = self.evaluated.saturating_add(later.evaluated);
        self.undecided = self.undecided.saturating_add(later.undecided);
        self.undecided_reason = self
            .undecided_reason
            .take()
            .or_else(|| later.undecided_reason.clone());
        self.graphs = self.graphs.saturating_add(later.graphs);
        self.beyond_horizon |= later.beyond_horizon;
        self.leaders.absorb(&later.leaders);
    }

    /// The verdict on the best instance.
    pub(crate) fn best(&self) -> Option<&Verdict> {
        self.leaders.best.as_ref().map(|leader| &leader.verdict)
    }

    pub(super) fn has_violation(&self) -> bool {
        self.best()
            .is_some_and(|verdict| verdict.status == Status::Violated)
    }
}
