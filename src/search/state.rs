//! Where a search stands: all that a checkpoint holds, and all that is needed to continue.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::candidate::Candidate;
use super::settings::Search;
use super::tally::Tally;

/// Only the cursor of the search's own engine moves.
#[derive(Clone, Default)]
pub(super) struct State {
    pub(super) tally: Tally,
    pub(super) native: NativeCursor,
    pub(super) exhaustive: ExhaustiveCursor,
    pub(super) queries: QueryCursor,
}

/// The native engine between two rounds.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct NativeCursor {
    pub(super) round: u64,
    pub(super) work: u64,
    pub(super) population: Vec<Candidate>,
}

impl NativeCursor {
    /// Whether a cursor from a file can be one of this search.
    pub(super) fn fits(&self, search: &Search) -> bool {
        let space = search.space();
        self.population
            .iter()
            .all(|candidate| candidate.is_well_formed(space.nodes) && space.admits(candidate))
    }
}

/// The next instance: the number of its graph in the stream, and its own number on that graph.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct ExhaustiveCursor {
    pub(super) graph: u64,
    pub(super) instance: u64,
}

/// The graphs that the solver has done: all of this shard before `next`, and those in `done`.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct QueryCursor {
    pub(super) next: u64,
    pub(super) done: BTreeSet<u64>,
}

impl QueryCursor {
    pub(super) fn finish(&mut self, number: u64, search: &Search) {
        self.done.insert(number);
        self.next += search.shard.pieces_until_turn(self.next);
        while self.done.remove(&self.next) {
            self.next += search.shard.count;
        }
    }
}
