//! The critical graph G_c of §2.3.
//!
//! In normal form no edge is positive and a critical cycle weighs 0, so the critical cycles are
//! exactly the cycles of zero edges.

use crate::algebra::{Integers, Number};
use crate::graph::{Components, Digraph, cyclicity};

/// A strongly connected component of the critical graph.
#[derive(Clone, Debug)]
pub(crate) struct CriticalComponent {
    /// In rising order.
    pub(crate) nodes: Vec<u32>,
    /// Its critical edges, between places in `nodes`.
    pub(crate) graph: Digraph,
    pub(crate) cyclicity: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct CriticalGraph {
    /// In the order of their first nodes.
    pub(crate) components: Vec<CriticalComponent>,
    pub(crate) is_critical: Vec<bool>,
}

impl CriticalGraph {
    /// The cycles of weight 0 in a graph with no positive edge. O(N + E).
    pub(crate) fn new(graph: &Digraph, normal_weights: &Integers) -> CriticalGraph {
        let zero = graph
            .filter_edges(|_, edge| normal_weights.is_zero(edge))
            .graph;
        let parts = Components::of(&zero);
        let mut is_critical = vec![false; graph.node_count()];
        let component = |id| {
            let nodes = parts.members(id).to_vec();
            nodes
                .iter()
                .for_each(|&node| is_critical[node as usize] = true);
            let graph = parts.extract(&zero, id).graph;
            CriticalComponent {
                nodes,
                cyclicity: cyclicity(&graph),
                graph,
            }
        };
        CriticalGraph {
            components: parts.cyclic(&zero).into_iter().map(component).collect(),
            is_critical,
        }
    }

    /// The different cyclicities of the components, rising.
    pub(crate) fn moduli(&self) -> Vec<u32> {
        let mut moduli: Vec<u32> = self
            .components
            .iter()
            .map(|component| component.cyclicity)
            .collect();
        moduli.sort_unstable();
        moduli.dedup();
        moduli
    }

    /// c(G_c), which is a period of every orbit (Theorem 1).
    pub(crate) fn cyclicity(&self) -> Number {
        self.moduli()
            .into_iter()
            .fold(Number::ONE, |multiple, modulus| {
                multiple.lcm(&modulus.into())
            })
    }

    /// The critical edges, in no particular order.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.components.iter().flat_map(|component| {
            let node = |place: usize| component.nodes[place] as usize;
            component
                .graph
                .edges()
                .map(move |(tail, head)| (node(tail), node(head)))
        })
    }
}
