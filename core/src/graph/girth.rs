//! Shortest cycles, by breadth-first search.

use super::{Bounds, Digraph, NONE, cyclicity};
use crate::budget::Budget;

/// The work of following one edge in a search that jumps about in memory.
pub(super) const SEARCH_STEP: u64 = 4;

/// Finds shortest cycles through one node after another, each in time proportional to what it visits.
pub(super) struct CycleFinder {
    /// The last source that reached each node.
    reached_from: Vec<u32>,
    queue: Vec<(u32, u32)>,
}

impl CycleFinder {
    pub(super) fn new(graph: &Digraph) -> CycleFinder {
        CycleFinder {
            reached_from: vec![NONE; graph.node_count()],
            queue: Vec::new(),
        }
    }

    /// The length of a shortest cycle through `source`, if it is
    /// below `limit`. Each source may be asked once.
    pub(super) fn through(
        &mut self,
        graph: &Digraph,
        source: u32,
        limit: u32,
        budget: &mut Budget,
    ) -> Option<u32> {
        self.queue.clear();
        self.queue.push((source, 1));
        let mut next = 0;
        while let Some(&(node, length)) = self.queue.get(next).filter(|(_, length)| *length < limit)
        {
            let successors = graph.successors(node as usize);
            budget.charge(SEARCH_STEP * (1 + successors.len() as u64));
            for &successor in successors {
                if successor == source {
                    return Some(length);
                }
                let mark = &mut self.reached_from[successor as usize];
                if *mark != source {
                    *mark = source;
                    self.queue.push((successor, length + 1));
                }
            }
            next += 1;
        }
        None
    }
}

/// g(G), the length of a shortest cycle of a strongly connected graph with an edge. O(N · E).
///
/// Unless the graph is a ring, each cycle has a node with two successors, so only those are tried.
pub(crate) fn girth(graph: &Digraph, budget: &mut Budget) -> Bounds {
    if graph.has_loop() {
        return Bounds::exact(1);
    }
    let least = cyclicity(graph).max(2);
    let mut best = graph.node_count() as u32;
    let mut finder = CycleFinder::new(graph);
    for source in (0..graph.node_count()).filter(|&node| graph.successors(node).len() > 1) {
        if best == least {
            break;
        }
        if budget.left() == 0 {
            return Bounds {
                min: least.into(),
                max: best.into(),
            };
        }
        best = finder
            .through(graph, source as u32, best, budget)
            .unwrap_or(best);
    }
    Bounds::exact(best.into())
}
