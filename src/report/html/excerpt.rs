//! The part of a graph that fits into a picture.
//!
//! The long run of a system is set by its critical cycles, and the approach to it by the walks that
//! lead there. So a big graph is shown as its marked part, and then the nodes nearest to that.

use std::cmp::Reverse;

use crate::graph::Digraph;
use crate::report::network::Network;

/// The most nodes in a picture.
const NODES: usize = 48;
/// The most marked nodes where there are also others, so that some neighbours have room.
const MARKED_NODES: usize = 36;
/// The edges into and out of a node that are followed first.
const FAN: usize = 3;

pub(crate) struct Node {
    /// Its index in the network.
    pub(crate) index: usize,
    pub(crate) marked: bool,
    /// Whether it has a neighbour that is not shown.
    pub(crate) continues: bool,
}

pub(crate) struct Excerpt {
    pub(crate) nodes: Vec<Node>,
    /// The index of each edge in the network, the most important first.
    pub(crate) edges: Vec<usize>,
    /// Their ends, as places in `nodes`.
    pub(crate) ends: Vec<(usize, usize)>,
    /// How many edges there are between the shown nodes, shown or not.
    pub(crate) edges_between: usize,
}

impl Network<'_> {
    /// Takes time about linear in the graph.
    pub(crate) fn excerpt(&self) -> Excerpt {
        let mut places = vec![None; self.nodes];
        let mut nodes = Vec::new();
        for index in self.chosen() {
            places[index] = Some(nodes.len());
            nodes.push(Node {
                index,
                marked: false,
                continues: false,
            });
        }
        let mut rows = vec![Vec::new(); nodes.len()];
        for (edge, &(tail, head)) in self.edges.iter().enumerate() {
            let ends = places[tail].zip(places[head]);
            for place in [places[tail], places[head]].into_iter().flatten() {
                nodes[place].marked |= self.marked[edge];
                nodes[place].continues |= ends.is_none();
            }
            if let Some(ends) = ends {
                rows[ends.0].push((edge, ends));
            }
        }
        // Too many edges are a blur: each node keeps its marked ones, then its heaviest.
        let mut ranked = Vec::new();
        for mut row in rows {
            row.sort_by_cached_key(|&(edge, _)| {
                let (weight, _) = (self.weight)(edge);
                (
                    !self.marked[edge],
                    Reverse(if self.is_min_plus {
                        weight.negated()
                    } else {
                        weight
                    }),
                )
            });
            ranked.extend(row.into_iter().enumerate());
        }
        let edges_between = ranked.len();
        ranked.sort_by_key(|&(rank, (edge, _))| (!self.marked[edge], rank));
        // Three for each node, but enough for any graph on seven.
        ranked.truncate((3 * nodes.len()).max(49));
        let (edges, ends) = ranked.into_iter().map(|(_, edge)| edge).unzip();
        Excerpt {
            nodes,
            edges,
            ends,
            edges_between,
        }
    }

    fn chosen(&self) -> Vec<usize> {
        if self.nodes <= NODES {
            return (0..self.nodes).collect();
        }
        let graph = |all: bool| {
            let edges = self
                .edges
                .iter()
                .zip(&self.marked)
                .filter(|(_, marked)| all || **marked);
            let ends: Vec<_> = edges
                .map(|(&(tail, head), _)| (tail as u32, head as u32))
                .collect();
            Digraph::from_edges(self.nodes, &ends)
        };
        let (forward, marked) = (graph(true), graph(false));
        let backward = forward.reversed().graph;
        let mut chosen = Vec::new();
        for &seed in self.focus.iter().take(MARKED_NODES) {
            if !chosen.contains(&seed) && chosen.len() < MARKED_NODES {
                chosen.push(seed);
                spread(&mut chosen, MARKED_NODES, &[&marked], usize::MAX);
            }
        }
        chosen.extend(self.focus.is_empty().then_some(0));
        // A hub would fill the picture with its own neighbours, so at first it gets only a few.
        for fan in [FAN, usize::MAX] {
            spread(&mut chosen, NODES, &[&forward, &backward], fan);
        }
        chosen
    }
}

/// Breadth-first search along `fan` edges of each node in each graph, until there are `most` nodes.
fn spread(chosen: &mut Vec<usize>, most: usize, graphs: &[&Digraph], fan: usize) {
    let mut next = 0;
    while let Some(&node) = chosen.get(next) {
        for &head in graphs
            .iter()
            .flat_map(|graph| graph.successors(node).iter().take(fan))
        {
            if chosen.len() < most && !chosen.contains(&(head as usize)) {
                chosen.push(head as usize);
            }
        }
        next += 1;
    }
}
