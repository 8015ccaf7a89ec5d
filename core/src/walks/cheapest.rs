//! Dijkstra's algorithm on a graph that is given by a function.
//!
//! The constructions of this module search products of a graph with the residues of a length.
//! These are large, but a search mostly meets a small part, so only that part is stored.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use super::refusals::too_large;
use crate::Error;
use crate::graph::{CostTable, Dijkstra};

/// The most states that one search stores, queued ones included.
const MAX_STATES: usize = 6_000_000;

/// The states that a search has met.
struct Met<S, C> {
    /// For each: its cost and number of moves, and the state before it.
    states: HashMap<S, ((C, usize), S)>,
    /// The state that was settled last, and the number of moves that reach its successors.
    current: Option<(S, usize)>,
}

impl<S: Copy + Ord + Hash, C: Clone + Ord> CostTable<(C, usize)> for Met<S, C> {
    type State = S;

    fn lower(&mut self, state: S, cost: &(C, usize)) -> bool {
        let parent = self.current.map_or(state, |(parent, _)| parent);
        match self.states.entry(state) {
            Entry::Occupied(old) if old.get().0 <= *cost => return false,
            entry => entry.insert_entry((cost.clone(), parent)),
        };
        true
    }

    fn holds(&self, state: S, cost: &(C, usize)) -> bool {
        self.states[&state].0 == *cost
    }
}

/// A search in progress, which settles states in the order of their cost and, among equal costs,
/// of the number of moves that reach them.
pub(super) struct Cheapest<S: Copy + Ord + Hash, C: Clone + Ord>(Dijkstra<(C, usize), Met<S, C>>);

impl<S: Copy + Ord + Hash, C: Clone + Ord> Cheapest<S, C> {
    pub(super) fn new() -> Self {
        Cheapest(Dijkstra::with_table(Met {
            states: HashMap::new(),
            current: None,
        }))
    }

    /// Offers `state` at `cost`: as a start before the first [`settle`](Self::settle), and after
    /// it as a successor of the settled state, which must not cost more.
    pub(super) fn offer(&mut self, state: S, cost: C) {
        let moves = self.0.table.current.map_or(0, |(_, moves)| moves);
        self.0.offer(state, (cost, moves));
    }

    /// The cheapest state that is not yet settled, with its cost.
    pub(super) fn settle(&mut self) -> Result<Option<(S, C)>, Error> {
        if self.size().max(self.0.queued()) > MAX_STATES {
            let subject = "the search over nodes and residues";
            return Err(too_large(subject, MAX_STATES, "states"));
        }
        Ok(self.0.settle().map(|(state, (cost, moves))| {
            self.0.table.current = Some((state, moves + 1));
            (state, cost)
        }))
    }

    /// The states from a start to the settled state `end`.
    pub(super) fn route(&self, end: S) -> Vec<S> {
        let before = |state: &S| Some(self.0.table.states[state].1).filter(|other| other != state);
        let mut states: Vec<S> = std::iter::successors(Some(end), before).collect();
        states.reverse();
        states
    }

    /// How many states the search has met.
    pub(super) fn size(&self) -> usize {
        self.0.table.states.len()
    }
}
