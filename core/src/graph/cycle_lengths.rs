//! Which lengths the cycles of a graph have: for cr(G) and p(G).
//!
//! The problem is hard, but a block can only have lengths that its cyclicity divides, from its
//! girth to its size. Listing its cycles stops once all those have turned up, which on dense
//! graphs is at once. What stays open is kept as possible lengths.

use std::collections::BTreeSet;

use super::{Blocks, Bounds, Cycles, Digraph, TINY, cyclicity, girth, subsets};
use crate::budget::Budget;

/// The work that one step of the listing counts for. It is set high because the listing either
/// ends soon or does not end at all.
const LISTING_STEP: u64 = 400;

/// The lengths that cycles are known to have, and those that are not ruled out.
#[derive(Clone, Debug, Default)]
pub(crate) struct CycleLengths {
    pub(crate) found: BTreeSet<u32>,
    pub(crate) open: BTreeSet<u32>,
}

impl CycleLengths {
    /// For any graph. Exact if each block has at most 20 nodes, or the listing ends within the budget.
    pub(crate) fn of(graph: &Digraph, budget: &mut Budget) -> CycleLengths {
        let mut lengths = CycleLengths::default();
        lengths.found.extend(graph.has_loop().then_some(1));
        if graph.node_count() <= TINY {
            lengths.add_by_subsets(graph);
        } else {
            Blocks::of(graph)
                .iter()
                .for_each(|block| lengths.add_block(&block.graph, budget));
        }
        lengths
            .open
            .retain(|length| !lengths.found.contains(length));
        lengths
    }

    /// The length of a longest cycle; 0 if there is none.
    pub(crate) fn longest(&self) -> Bounds {
        let last = |lengths: &BTreeSet<u32>| u64::from(lengths.last().copied().unwrap_or(0));
        Bounds {
            min: last(&self.found),
            max: last(&self.found).max(last(&self.open)),
        }
    }

    fn add_by_subsets(&mut self, graph: &Digraph) {
        let lengths = subsets::cycle_lengths(graph);
        self.found
            .extend((0..32).filter(|length| lengths >> length & 1 == 1));
    }

    fn add_block(&mut self, block: &Digraph, budget: &mut Budget) {
        let nodes = block.node_count();
        if block.is_ring() {
            self.found.insert(nodes as u32);
            return;
        }
        if nodes <= TINY {
            return self.add_by_subsets(block);
        }
        let shortest = budget.lend(budget.left() / 16, |part| girth(block, part));
        self.found
            .extend((shortest.min == shortest.max).then_some(shortest.min as u32));
        let possible = (shortest.min as u32..=nodes as u32).step_by(cyclicity(block) as usize);
        let mut open: BTreeSet<u32> = possible
            .filter(|length| !self.found.contains(length))
            .collect();
        let share = if nodes <= subsets::ALWAYS_EXACT {
            (LISTING_STEP << nodes).min(budget.left() / 2)
        } else {
            budget.left() / 2
        };
        budget.lend(share, |part| self.list(block, &mut open, part));
        if !open.is_empty() && subsets::affordable(block, budget) {
            self.add_by_subsets(block);
        } else {
            self.open.extend(open);
        }
    }

    /// Moves lengths from `open` to the found ones, and empties it if the listing ends.
    fn list(&mut self, block: &Digraph, open: &mut BTreeSet<u32>, budget: &mut Budget) {
        let mut cycles = Cycles::new(block);
        let mut seen = vec![false; block.node_count() + 1];
        while !open.is_empty() {
            let Some(length) = cycles.next_length() else {
                return open.clear();
            };
            if !std::mem::replace(&mut seen[length], true) {
                open.remove(&(length as u32));
                self.found.insert(length as u32);
            }
            budget.charge(LISTING_STEP * cycles.take_work());
            if budget.left() == 0 {
                return;
            }
        }
    }
}
