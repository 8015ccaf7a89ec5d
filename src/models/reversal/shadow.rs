//! The min-plus system W(t+1) = A ⊗ W(t), stepped beside the algorithm to check it.
//!
//! An entry can change only if one that it depends on has just changed, so only those are computed
//! again. The steps read nothing but the matrix.

use crate::Instance;
use crate::graph::Digraph;

/// The state of a min-plus system with a symmetric graph and small integer weights.
pub(super) struct Shadow<'a> {
    graph: &'a Digraph,
    /// In the max-plus sign, as the instance holds them.
    negated_weights: Vec<i64>,
    state: Vec<i64>,
    /// The nodes to compute in the next step, and a mark on each of them.
    stale: Vec<u32>,
    is_stale: Vec<bool>,
    changes: Vec<(u32, i64)>,
}

impl<'a> Shadow<'a> {
    /// W(0) = 0.
    pub(super) fn start(system: &'a Instance) -> Self {
        let nodes = system.node_count();
        Shadow {
            graph: system.graph(),
            negated_weights: system.weights().at_width::<i64>().into_owned(),
            state: vec![0; nodes],
            stale: (0..nodes as u32).collect(),
            is_stale: vec![true; nodes],
            changes: Vec::new(),
        }
    }

    /// Takes one step, and returns the number of entries of the matrix that it read.
    pub(super) fn step(&mut self) -> u64 {
        let mut read = 0;
        self.changes.clear();
        for node in self.stale.drain(..) {
            self.is_stale[node as usize] = false;
            let heads = self.graph.successors(node as usize);
            let weights = &self.negated_weights[self.graph.out_edges(node as usize)];
            let sums = heads
                .iter()
                .zip(weights)
                .map(|(&head, negated)| self.state[head as usize] - negated);
            let least = sums.min().unwrap_or(i64::MAX);
            if least != self.state[node as usize] {
                self.changes.push((node, least));
            }
            read += heads.len() as u64;
        }
        for &(node, value) in &self.changes {
            self.state[node as usize] = value;
            for &neighbour in self.graph.successors(node as usize) {
                if !std::mem::replace(&mut self.is_stale[neighbour as usize], true) {
                    self.stale.push(neighbour);
                }
            }
        }
        read
    }

    /// Whether the state is `work`, given that both were equal a step ago and that `work` has since
    /// changed at the nodes `changed` alone.
    pub(super) fn matches(&self, work: &[u64], changed: &[u32]) -> bool {
        self.changes.len() == changed.len()
            && self
                .changes
                .iter()
                .all(|&(node, value)| u64::try_from(value) == Ok(work[node as usize]))
    }
}
