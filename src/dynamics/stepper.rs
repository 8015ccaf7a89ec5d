//! One step x ↦ A ⊗ x on a sparse graph.

use crate::algebra::Scalar;
use crate::graph::Digraph;

/// Steps on a graph with no positive edge. A sum with −∞ then never rises above `BOTTOM`, so a
/// maximum that starts there needs no further care.
pub(super) struct Stepper<'a, T: Scalar> {
    graph: &'a Digraph,
    weights: std::borrow::Cow<'a, [T]>,
    spare: Vec<T>,
}

impl<'a, T: Scalar> Stepper<'a, T> {
    pub(super) fn new(graph: &'a Digraph, weights: std::borrow::Cow<'a, [T]>) -> Stepper<'a, T> {
        Stepper {
            graph,
            weights,
            spare: vec![T::BOTTOM; graph.node_count()],
        }
    }

    /// O(N + E).
    pub(super) fn advance(&mut self, state: &mut Vec<T>) {
        for (node, entry) in self.spare.iter_mut().enumerate() {
            let edges = self
                .graph
                .successors(node)
                .iter()
                .zip(&self.weights[self.graph.out_edges(node)]);
            *entry = edges
                .map(|(&head, weight)| weight.plus(&state[head as usize]))
                .fold(T::BOTTOM, T::max);
        }
        std::mem::swap(state, &mut self.spare);
    }
}
