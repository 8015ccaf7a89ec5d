//! The critical subgraphs that a graph can have.
//!
//! A critical graph is a union of cycles. Conversely any such union is the critical graph of the weights that are 0 on it
//! and −1 elsewhere. So the nonempty unions split the weightings of a graph into cases, none of them empty. Two cases that
//! an automorphism maps to each other hold the same systems up to renaming, and one of them is enough.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;

use super::class::Class;
use super::graph::{Cycle, EdgeSet, Graph, NodeSet, members};
use super::quantity::Critical;
use crate::system::{Edge, components, cyclicities};

/// The automorphisms that are tried. Leaving some out only repeats work.
const MOST_SYMMETRIES: usize = 1000;

/// A strongly connected graph with its critical subgraph.
pub(super) struct Case<'a> {
    pub(super) graph: &'a Graph,
    pub(super) critical_edges: EdgeSet,
    critical_nodes: NodeSet,
    cyclicities: Vec<usize>,
}

impl<'a> Case<'a> {
    /// `critical_edges` is a nonempty union of cycles.
    pub(super) fn new(graph: &'a Graph, critical_edges: EdgeSet) -> Case<'a> {
        let ends: Vec<Edge> = members(critical_edges)
            .map(|edge| graph.edges[edge])
            .collect();
        Case {
            graph,
            critical_edges,
            critical_nodes: ends.iter().fold(0, |nodes, (from, _)| nodes | 1 << from),
            cyclicities: cyclicities(graph.nodes, &ends),
        }
    }

    /// The cases of `graph` up to symmetry, those with few critical edges first. `None` stands for one that is left out,
    /// so that the caller can count the work.
    pub(super) fn all(graph: &'a Graph, class: &Class) -> impl Iterator<Item = Option<Case<'a>>> {
        let mut symmetries = graph.symmetries(MOST_SYMMETRIES);
        symmetries.retain(|moved| class.keeps(graph, moved));
        let sized = |edges: EdgeSet| (edges.count_ones(), edges);
        let mut pending: BTreeSet<_> = graph
            .cycles
            .iter()
            .map(|cycle| sized(cycle.edges))
            .collect();
        std::iter::from_fn(move || {
            // A proper superset sorts later, so nothing that has been taken out comes back.
            let (_, edges) = pending.pop_first()?;
            let larger = graph.cycles.iter().map(|cycle| edges | cycle.edges);
            pending.extend(larger.filter(|&union| union != edges).map(sized));
            let image = |moved: &Vec<usize>| {
                members(edges).fold(0, |image: EdgeSet, edge| image | 1 << moved[edge])
            };
            let is_least = symmetries.iter().all(|moved| image(moved) >= edges);
            let case = is_least.then(|| Case::new(graph, edges));
            Some(case.filter(|case| class.may_have(case)))
        })
    }

    pub(super) fn is_free(&self, node: usize) -> bool {
        self.critical_nodes & 1 << node == 0
    }

    /// The positions of the edges between free nodes.
    pub(super) fn free_edges(&self) -> impl Iterator<Item = usize> {
        let is_free = |&edge: &usize| {
            self.is_free(self.graph.edges[edge].0) && self.is_free(self.graph.edges[edge].1)
        };
        (0..self.graph.edges.len()).filter(is_free)
    }

    pub(super) fn free_cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.graph
            .cycles
            .iter()
            .filter(|cycle| cycle.nodes & self.critical_nodes == 0)
    }

    /// The cycles of mean `rho` if `critical`, else the others.
    pub(super) fn cycles(&self, critical: bool) -> impl Iterator<Item = &Cycle> {
        let wanted = move |cycle: &&Cycle| (cycle.edges & !self.critical_edges == 0) == critical;
        self.graph.cycles.iter().filter(wanted)
    }

    /// σ = `cyc_c`, which by the cyclicity theorem is an eventual period of the powers, and so of every orbit.
    pub(super) fn sigma(&self) -> usize {
        self.cyclicities.iter().fold(1, |lcm, next| lcm.lcm(next))
    }

    pub(super) fn measure(&self, quantity: Critical) -> BigInt {
        let cyclicities = self.cyclicities.iter().copied();
        BigInt::from(match quantity {
            Critical::FreeNodes => self.graph.nodes - self.critical_nodes.count_ones() as usize,
            Critical::Components => cyclicities.len(),
            Critical::LongestFreePath => self.graph.longest_path(self.critical_nodes),
            Critical::LongestFreeCycle => self.free_cycles().map(Cycle::length).max().unwrap_or(0),
            Critical::LongestCycle => self.cycles(true).map(Cycle::length).max().unwrap_or(0),
            Critical::Girth => {
                let girth = |(nodes, _): (Vec<usize>, _)| {
                    let meets =
                        |cycle: &&Cycle| nodes.iter().any(|node| cycle.nodes & 1 << node != 0);
                    self.cycles(true).filter(meets).map(Cycle::length).min()
                };
                let parts = components(self.graph.nodes, &self.critical_ends());
                parts.into_iter().filter_map(girth).max().unwrap_or(0)
            }
            Critical::CyclicityLcm => self.sigma(),
            Critical::CyclicityMax => cyclicities.max().unwrap_or(0),
            Critical::CyclicityGcd => cyclicities.fold(0, |gcd, next| next.gcd(&gcd)),
            Critical::Penalty => {
                let ends = self.critical_ends();
                let penalty = |((_, inside), cyclicity): ((Vec<usize>, Vec<usize>), usize)| {
                    let edges: Vec<Edge> = inside.iter().map(|&edge| ends[edge]).collect();
                    self.graph.penalty(&edges, cyclicity)
                };
                let parts = components(self.graph.nodes, &ends).into_iter();
                parts.zip(cyclicities).map(penalty).max().unwrap_or(0)
            }
        })
    }

    pub(super) fn critical_ends(&self) -> Vec<Edge> {
        members(self.critical_edges)
            .map(|edge| self.graph.edges[edge])
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complete(nodes: usize) -> Graph {
        let edges: Vec<Edge> = (0..nodes * nodes)
            .map(|cell| (cell / nodes, cell % nodes))
            .collect();
        Graph::new(nodes, &edges).unwrap()
    }

    #[test]
    fn lists_each_union_of_cycles_once() {
        // Without loops: nothing, one of 3 two-cycles, or one of the 18 strongly connected digraphs on 3 labelled nodes.
        assert_eq!(
            Case::all(&complete(3), &Class::default()).count(),
            (1 + 3 + 18) * 8 - 1
        );
        // Up to symmetry, with loops: 3 of loops alone, 3 × 2 with one two-cycle, and 30 that are strongly connected.
        assert_eq!(
            Case::all(&complete(3), &Class::default()).flatten().count(),
            3 + 6 + 30
        );
    }
}
