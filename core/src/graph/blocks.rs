//! The parts of a graph that no cycle leaves.
//!
//! A cycle stays inside one strongly connected component and, seen without directions, inside one
//! block: a maximal part that no single node cuts. Splitting there makes work on trees and chains
//! linear. The blocks come from the depth-first search of Hopcroft and Tarjan.

use super::digraph::offsets;
use super::{Components, Derived, Digraph, NONE};

/// The edges that lie on a cycle and are no loops, grouped by block.
#[derive(Debug)]
pub(crate) struct Blocks {
    first: Vec<u32>,
    /// (tail, head, edge number), in the order of the edges within each block.
    edges: Vec<(u32, u32, u32)>,
}

impl Blocks {
    /// O(N + E log E).
    pub(crate) fn of(graph: &Digraph) -> Blocks {
        let components = Components::of(graph);
        let on_cycle =
            |tail, head| tail != head && components.containing(tail) == components.containing(head);
        let (entry, block, count) = label(&graph.undirected(on_cycle));
        let block_of = |&(tail, head, _): &(u32, u32, u32)| {
            let (tail, head) = (tail as usize, head as usize);
            block[if entry[tail] > entry[head] {
                tail
            } else {
                head
            }]
        };
        let numbered = graph
            .edges()
            .enumerate()
            .filter(|&(_, (tail, head))| on_cycle(tail, head));
        let mut edges: Vec<_> = numbered
            .map(|(edge, (tail, head))| (tail as u32, head as u32, edge as u32))
            .collect();
        edges.sort_by_key(block_of);
        Blocks {
            first: offsets(count, edges.iter().map(block_of)),
            edges,
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.first.len() - 1
    }

    /// The nodes of a block in rising order, and the block as a strongly connected graph on them.
    pub(crate) fn extract(&self, id: usize) -> (Vec<u32>, Derived) {
        let edges = &self.edges[self.first[id] as usize..self.first[id + 1] as usize];
        let mut nodes: Vec<u32> = edges.iter().map(|&(tail, _, _)| tail).collect();
        nodes.dedup();
        let place = |node: u32| nodes.partition_point(|&other| other < node) as u32;
        let ends: Vec<_> = edges
            .iter()
            .map(|&(tail, head, _)| (place(tail), place(head)))
            .collect();
        let graph = Digraph::from_edges(nodes.len(), &ends);
        (
            nodes,
            Derived {
                graph,
                origins: edges.iter().map(|&(_, _, edge)| edge).collect(),
            },
        )
    }

    /// Each block as a graph of its own.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Derived> + '_ {
        (0..self.count()).map(|id| self.extract(id).1)
    }
}

/// For each node its entry time and the block of the tree edge above it, and the number of blocks.
fn label(undirected: &Digraph) -> (Vec<u32>, Vec<u32>, usize) {
    let nodes = undirected.node_count();
    let (mut entry, mut low) = (vec![NONE; nodes], vec![NONE; nodes]);
    let mut tree_edges = Vec::with_capacity(nodes);
    let mut clock = 0;
    let mut path = Vec::new();
    for root in 0..nodes {
        if entry[root] == NONE {
            entry[root] = clock;
            clock += 1;
            path.push((root, undirected.successors(root).iter()));
        }
        while let Some((node, neighbours)) = path.last_mut() {
            let node = *node;
            match neighbours.next().map(|&next| next as usize) {
                Some(next) if entry[next] == NONE => {
                    entry[next] = clock;
                    clock += 1;
                    tree_edges.push((node, next));
                    path.push((next, undirected.successors(next).iter()));
                }
                Some(next) => low[node] = low[node].min(entry[next]),
                None => {
                    path.pop();
                    if let Some(&(parent, _)) = path.last() {
                        low[parent] = low[parent].min(low[node]);
                    }
                }
            }
        }
    }
    let (mut block, mut count) = (vec![NONE; nodes], 0);
    for (parent, child) in tree_edges {
        let cuts = low[child] >= entry[parent];
        block[child] = if cuts { count } else { block[parent] };
        count += u32::from(cuts);
    }
    (entry, block, count as usize)
}
