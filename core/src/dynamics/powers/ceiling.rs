//! Cheap upper bounds on the powers of a matrix. They choose integer widths, and close the
//! intervals of quantities that the budget leaves open. They rest on no bound from the paper.

use crate::algebra::{Integers, Number};
use crate::graph::{Digraph, distances};
use crate::spectral::{CriticalGraph, NormalForm};

/// In the unit of a normal form, for the matrix Ā = A − ϱ.
pub(crate) struct Ceilings {
    /// Any walk can be replaced by one with the same ends and length that has at most this many
    /// edges off critical cycles.
    detour: u64,
    /// Each critical node is on a critical cycle of at most this length.
    cycle: u64,
    nodes: u64,
    free_nodes: u64,
    /// No finite entry of a power of Ā is below minus this.
    depth: Number,
    /// No walk in Ā weighs more: the range of the eigenvector.
    height: Number,
}

impl Ceilings {
    /// `low` is ϱ − δ, and `penalty` an upper bound on ep(G).
    ///
    /// A long walk can go to a critical node, round a critical cycle as often as fits, and on to
    /// its end, where a closed walk of fewer than `penalty + cycle` edges makes up the length.
    pub(crate) fn new(
        graph: &Digraph,
        form: &NormalForm,
        critical: &CriticalGraph,
        low: &Number,
        penalty: u64,
    ) -> Ceilings {
        let sizes = critical
            .components
            .iter()
            .map(|component| component.nodes.len() as u64);
        let (cycle, critical_nodes) = (sizes.clone().max().unwrap_or(0), sizes.sum::<u64>());
        let root = critical.components[0].nodes[0] as usize;
        let reach =
            |graph: &Digraph| u64::from(distances(graph, root).into_iter().max().unwrap_or(0));
        let detour = reach(graph) + reach(&graph.reversed().graph) + penalty + cycle;
        let nodes = graph.node_count() as u64;
        let depth = low.times(&detour.into());
        Ceilings {
            detour,
            cycle,
            nodes,
            free_nodes: nodes - critical_nodes,
            depth,
            height: spread(&form.potential),
        }
    }

    /// A bound on μ(A), and on the magnitude of every finite entry of a power in normal form.
    pub(crate) fn entries(&self) -> Number {
        self.depth.plus(&self.height)
    }

    /// A bound on n_A, and so on every transient, where `gap` is ϱ − ϱ_nc.
    ///
    /// The best walk through a critical node, among the lengths in one residue modulo a cycle there,
    /// needs each (node, residue) at most twice. So from 2·N·`cycle` on, the best walks through
    /// critical nodes are periodic. A walk of free nodes is a path and cycles that each lose `gap`
    /// for every edge, so a long one is lighter than any finite entry.
    pub(crate) fn transient(&self, gap: &Number) -> Number {
        let free_walks = self
            .entries()
            .over(gap)
            .ceil()
            .plus(&self.free_nodes.into());
        free_walks.max((2 * self.nodes * self.cycle).max(self.detour).into())
    }
}

fn spread(values: &Integers) -> Number {
    let (least, largest) = values.range();
    largest.minus(&least)
}
