//! The greedy execution of Full Reversal: in each round, every sink reverses its edges.
//!
//! An acyclic orientation is determined by its out-degrees: the sinks are the nodes of out-degree
//! 0, and removing them leaves a smaller one. So the out-degrees are the whole state, and a round
//! costs only the edges that it reverses.

use super::FullReversal;
use crate::graph::Digraph;

/// The graph G_t of a greedy execution.
#[derive(Clone)]
pub(super) struct Greedy<'a> {
    neighbours: &'a Digraph,
    out_degrees: Vec<u32>,
    sinks: Vec<u32>,
    /// The sinks of the round before.
    reversed: Vec<u32>,
    /// A checksum of `sinks`, which tells most pairs of graphs apart at once.
    checksum: u64,
}

impl<'a> Greedy<'a> {
    /// G_0.
    pub(super) fn start(reversal: &'a FullReversal) -> Self {
        let nodes = 0..reversal.initial.node_count();
        let out_degrees: Vec<u32> = nodes
            .map(|node| reversal.initial.out_edges(node).len() as u32)
            .collect();
        let sinks: Vec<u32> = (0..)
            .zip(&out_degrees)
            .filter(|(_, degree)| **degree == 0)
            .map(|(node, _)| node)
            .collect();
        let neighbours = reversal.system.graph();
        Greedy {
            neighbours,
            out_degrees,
            checksum: checksum(&sinks),
            sinks,
            reversed: Vec::new(),
        }
    }

    /// Goes from G_t to G_{t+1}, and returns the number of edges reversed.
    pub(super) fn round(&mut self) -> u64 {
        std::mem::swap(&mut self.sinks, &mut self.reversed);
        self.sinks.clear();
        let mut edges = 0;
        for &sink in &self.reversed {
            let neighbours = self.neighbours.successors(sink as usize);
            self.out_degrees[sink as usize] = neighbours.len() as u32;
            for &neighbour in neighbours {
                let degree = &mut self.out_degrees[neighbour as usize];
                *degree -= 1;
                if *degree == 0 {
                    self.sinks.push(neighbour);
                }
            }
            edges += neighbours.len() as u64;
        }
        self.checksum = checksum(&self.sinks);
        edges
    }

    /// The nodes that reversed their edges in the last round.
    pub(super) fn reversed(&self) -> &[u32] {
        &self.reversed
    }

    /// Whether all edges point the same way in both graphs.
    pub(super) fn same_graph(&self, other: &Greedy<'_>) -> bool {
        self.checksum == other.checksum && self.out_degrees == other.out_degrees
    }
}

fn checksum(nodes: &[u32]) -> u64 {
    nodes.iter().fold(0, |sum, &node| {
        sum.wrapping_add((u64::from(node) + 1).pow(2))
    })
}
