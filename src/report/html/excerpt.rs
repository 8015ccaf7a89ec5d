//! The part of a graph that fits into a picture.
//!
//! The long run of a system is set by its critical cycles, and the approach to it by the walks that
//! lead there. So a big graph is shown as its critical part, the fastest component's first, and
//! then the nodes nearest to that.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::Quantity;
use crate::report::Findings;

/// The most nodes in a picture.
const NODES: usize = 48;
/// The most critical nodes where there are also others, so that some neighbours have room.
const CRITICAL_NODES: usize = 36;
/// The edges into and out of a node that are followed first.
const FAN: usize = 3;

/// The most edges: three for each node, but enough for any graph on seven.
fn most_edges(nodes: usize) -> usize {
    (3 * nodes).max(49)
}

pub(super) struct Node {
    /// Its index in the instance.
    pub(super) index: usize,
    pub(super) critical: bool,
    /// Whether it has a neighbour that is not shown.
    pub(super) continues: bool,
}

pub(super) struct Edge {
    /// Its index in the instance's graph.
    pub(super) index: usize,
    /// Its ends, as places in [`Excerpt::nodes`].
    pub(super) ends: (usize, usize),
    pub(super) critical: bool,
}

pub(super) struct Excerpt {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// How many edges there are between the shown nodes, shown or not.
    pub(super) edges_between: usize,
    /// How many critical nodes the instance has.
    pub(super) critical_nodes: usize,
}

/// Nodes in the order in which they were chosen, and the place of each.
#[derive(Default)]
struct Chosen {
    order: Vec<usize>,
    places: HashMap<usize, usize>,
}

impl Chosen {
    /// Adds `candidates` until there are `most`.
    fn extend(&mut self, candidates: impl IntoIterator<Item = usize>, most: usize) {
        for node in candidates {
            if self.order.len() >= most {
                break;
            }
            self.places.entry(node).or_insert_with(|| {
                self.order.push(node);
                self.order.len() - 1
            });
        }
    }

    /// Breadth-first search from the nodes at `first` and later, until there are `most`.
    fn spread<I: Iterator<Item = usize>>(
        &mut self,
        first: usize,
        most: usize,
        neighbours: impl Fn(usize) -> I,
    ) {
        let mut next = first;
        while next < self.order.len() {
            self.extend(neighbours(self.order[next]), most);
            next += 1;
        }
    }
}

impl Excerpt {
    /// Takes time linear in the graph, apart from sorting its components.
    pub(super) fn of(findings: &Findings<'_>) -> Excerpt {
        let graph = findings.instance.graph();
        let reversed = graph.reversed().graph;
        let neighbours = |node| {
            graph
                .successors(node)
                .iter()
                .chain(reversed.successors(node))
                .map(|&next| next as usize)
        };
        let (critical_nodes, critical_edges) = findings.critical_marks();

        let mut chosen = Chosen::default();
        if graph.node_count() > NODES {
            let mut parts: Vec<_> = findings.parts().collect();
            parts.sort_by_cached_key(|part| {
                (
                    Reverse(part.value(Quantity::Rho).exact().cloned()),
                    Reverse(part.nodes().len()),
                )
            });
            // One component's surroundings say more than the bare cycles of many.
            for seed in parts
                .iter()
                .take(1)
                .flat_map(|part| part.component.critical_nodes())
            {
                let first = chosen.order.len();
                chosen.extend([seed], CRITICAL_NODES);
                chosen.spread(first, CRITICAL_NODES, |node| {
                    graph
                        .out_edges(node)
                        .filter(|&edge| critical_edges[edge])
                        .map(|edge| graph.head(edge))
                });
            }
            chosen.extend(parts.is_empty().then_some(0), NODES);
            // A hub would fill the picture with its own neighbours, so at first it gets only a few.
            chosen.spread(0, NODES, |node| {
                graph
                    .successors(node)
                    .iter()
                    .take(FAN)
                    .chain(reversed.successors(node).iter().take(FAN))
                    .map(|&next| next as usize)
            });
            chosen.spread(0, NODES, neighbours);
        } else {
            chosen.extend(0..graph.node_count(), NODES);
        }

        let mut edges = Vec::new();
        for (tail, &node) in chosen.order.iter().enumerate() {
            let edge = |index| {
                Some(Edge {
                    index,
                    ends: (tail, *chosen.places.get(&graph.head(index))?),
                    critical: critical_edges[index],
                })
            };
            let mut own: Vec<Edge> = graph.out_edges(node).filter_map(edge).collect();
            own.sort_by_cached_key(|edge| {
                (
                    !edge.critical,
                    Reverse(findings.instance.edge_weight(edge.index)),
                )
            });
            edges.extend(own.into_iter().enumerate());
        }
        // Too many edges are a blur: each node keeps its critical ones, then its heaviest.
        let edges_between = edges.len();
        edges.sort_by_key(|(rank, edge)| (!edge.critical, *rank));
        edges.truncate(most_edges(chosen.order.len()));

        let node = |&index: &usize| Node {
            index,
            critical: critical_nodes[index],
            continues: neighbours(index).any(|next| !chosen.places.contains_key(&next)),
        };
        Excerpt {
            nodes: chosen.order.iter().map(node).collect(),
            edges: edges.into_iter().rev().map(|(_, edge)| edge).collect(),
            edges_between,
            critical_nodes: critical_nodes.iter().filter(|&&critical| critical).count(),
        }
    }
}
