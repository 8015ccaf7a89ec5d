//! Dijkstra's algorithm on a graph that is given by a function.
//!
//! The constructions of this module search products of a graph with the residues of a length.
//! These are large, but a search mostly meets a small part, so only that part is stored.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap};
use std::hash::Hash;

use super::refusals::too_large;
use crate::Error;

/// The most states that one search stores, queued ones included.
const MAX_STATES: usize = 6_000_000;

/// A search in progress, which settles states in the order of their cost and, among equal costs,
/// of the number of moves that reach them.
pub(super) struct Cheapest<S, C> {
    /// For each state met: its cost, its number of moves and the state before it.
    known: HashMap<S, (C, usize, S)>,
    queue: BinaryHeap<Reverse<(C, usize, S)>>,
    /// The state that was settled last, and the number of moves that reach its successors.
    current: Option<(S, usize)>,
}

impl<S: Copy + Ord + Hash, C: Clone + Ord> Cheapest<S, C> {
    pub(super) fn new() -> Self {
        Self {
            known: HashMap::new(),
            queue: BinaryHeap::new(),
            current: None,
        }
    }

    /// Offers `state` at `cost`: as a start before the first [`settle`](Self::settle), and after
    /// it as a successor of the settled state, which must not cost more.
    pub(super) fn offer(&mut self, state: S, cost: C) {
        let (parent, moves) = self.current.unwrap_or((state, 0));
        match self.known.entry(state) {
            Entry::Occupied(old) if (&old.get().0, old.get().1) <= (&cost, moves) => return,
            entry => entry.insert_entry((cost.clone(), moves, parent)),
        };
        self.queue.push(Reverse((cost, moves, state)));
    }

    /// The cheapest state that is not yet settled, with its cost.
    pub(super) fn settle(&mut self) -> Result<Option<(S, C)>, Error> {
        if self.known.len().max(self.queue.len()) > MAX_STATES {
            return Err(too_large(
                "the search over nodes and residues",
                MAX_STATES,
                "states",
            ));
        }
        while let Some(Reverse((cost, moves, state))) = self.queue.pop() {
            let best = &self.known[&state];
            if best.1 == moves && best.0 == cost {
                self.current = Some((state, moves + 1));
                return Ok(Some((state, cost)));
            }
        }
        Ok(None)
    }

    /// The states from a start to the settled state `end`.
    pub(super) fn route(&self, end: S) -> Vec<S> {
        let before = |state: &S| Some(self.known[state].2).filter(|parent| parent != state);
        let mut states: Vec<S> = std::iter::successors(Some(end), before).collect();
        states.reverse();
        states
    }

    /// How many states the search has met.
    pub(super) fn size(&self) -> usize {
        self.known.len()
    }
}
