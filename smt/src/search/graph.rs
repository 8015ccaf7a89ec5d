//! A small digraph with all its cycles listed. Each structural quantity is then read off its definition by brute force,
//! which is cheap beside a query, and has nothing in common with how mpx's engine finds it.

use num_bigint::BigInt;
use num_integer::Integer;

use super::quantity::Shape;
use crate::system::Edge;

/// A set of edges, by their positions in [`Graph::edges`].
pub(super) type EdgeSet = u128;
/// A set of nodes.
pub(super) type NodeSet = u32;

pub(super) const MOST_NODES: usize = 16;
/// The most paths that are followed in listing the cycles. The complete graph on 8 nodes has 109,600.
const MOST_PATHS: usize = 120_000;

pub(super) fn members(set: impl Into<u128>) -> impl Iterator<Item = usize> + Clone {
    let rest = |set: &u128| Some(set & set.wrapping_sub(1));
    std::iter::successors(Some(set.into()), rest)
        .take_while(|&set| set != 0)
        .map(|set| set.trailing_zeros() as usize)
}

#[derive(Clone, Copy)]
pub(super) struct Cycle {
    pub(super) edges: EdgeSet,
    pub(super) nodes: NodeSet,
}

impl Cycle {
    pub(super) fn length(&self) -> usize {
        self.nodes.count_ones() as usize
    }
}

pub(super) struct Graph {
    pub(super) nodes: usize,
    /// In order.
    pub(super) edges: Vec<Edge>,
    pub(super) cycles: Vec<Cycle>,
    /// The node sets of the paths.
    paths: Vec<NodeSet>,
}

impl Graph {
    /// `None` if it is too large. The edges are distinct and within the nodes.
    pub(super) fn new(nodes: usize, edges: &[Edge]) -> Option<Graph> {
        if nodes > MOST_NODES || edges.len() >= EdgeSet::BITS as usize {
            return None;
        }
        let mut edges = edges.to_vec();
        edges.sort_unstable();
        let (mut cycles, mut paths) = (Vec::new(), Vec::new());
        for first in 0..nodes {
            let mut pending: Vec<(usize, NodeSet, EdgeSet)> = vec![(first, 1 << first, 0)];
            while let Some((last, visited, used)) = pending.pop() {
                paths.push(visited);
                if paths.len() > MOST_PATHS {
                    return None;
                }
                for (index, &(_, next)) in
                    edges.iter().enumerate().filter(|(_, edge)| edge.0 == last)
                {
                    let used = used | 1 << index;
                    if visited & 1 << next == 0 {
                        pending.push((next, visited | 1 << next, used));
                    } else if next == first && visited.trailing_zeros() as usize == first {
                        cycles.push(Cycle {
                            edges: used,
                            nodes: visited,
                        });
                    }
                }
            }
        }
        paths.sort_unstable();
        paths.dedup();
        Some(Graph {
            nodes,
            edges,
            cycles,
            paths,
        })
    }

    pub(super) fn all_edges(&self) -> EdgeSet {
        (1 << self.edges.len()) - 1
    }

    pub(super) fn measure(&self, shape: Shape) -> BigInt {
        let lengths = self.cycles.iter().map(Cycle::length);
        BigInt::from(match shape {
            Shape::Nodes => self.nodes,
            Shape::Edges => self.edges.len(),
            Shape::Girth => lengths.min().unwrap_or(0),
            Shape::LongestCycle => lengths.max().unwrap_or(0),
            Shape::LongestPath => self.longest_path(0),
            Shape::CycleGcd => lengths.fold(0, |gcd, length| length.gcd(&gcd)),
            Shape::CycleLcm => lengths.fold(1, |lcm, length| length.lcm(&lcm)),
            Shape::Penalty => {
                self.penalty(&self.edges, lengths.fold(0, |gcd, length| length.gcd(&gcd)))
            }
        })
    }

    /// The length of a longest path that meets no node of `avoided`; 0 if there is none.
    pub(super) fn longest_path(&self, avoided: NodeSet) -> usize {
        let allowed = self.paths.iter().filter(|&path| path & avoided == 0);
        allowed
            .map(|path| path.count_ones() as usize - 1)
            .max()
            .unwrap_or(0)
    }

    /// The exploration penalty of the strongly connected subgraph of `edges`, whose cycle lengths have the gcd
    /// `cyclicity`. Once `nodes` multiples of that in a row have closed walks everywhere, all later ones do: each node
    /// is on a cycle that is no longer than that, and can go round it once more.
    pub(super) fn penalty(&self, edges: &[Edge], cyclicity: usize) -> usize {
        let mut ends: Vec<NodeSet> = (0..self.nodes).map(|node| 1 << node).collect();
        let (mut penalty, mut length) = (0, 0);
        while length <= penalty + self.nodes * cyclicity {
            if length % cyclicity == 0 && edges.iter().any(|&(node, _)| ends[node] & 1 << node == 0)
            {
                penalty = length + 1;
            }
            let mut longer = vec![0; self.nodes];
            edges
                .iter()
                .for_each(|&(from, to)| longer[from] |= ends[to]);
            (ends, length) = (longer, length + 1);
        }
        penalty
    }

    /// Up to `limit` automorphisms, each as the position of every edge's image.
    pub(super) fn symmetries(&self, limit: usize) -> Vec<Vec<usize>> {
        let position = |edge: Edge| self.edges.binary_search(&edge).ok();
        let (mut found, mut pending) = (Vec::new(), vec![Vec::<usize>::new()]);
        for _ in 0..limit * self.nodes {
            let Some(image) = pending.pop() else { break };
            let node = image.len();
            if node == self.nodes {
                let moved = self
                    .edges
                    .iter()
                    .map(|&(from, to)| position((image[from], image[to])));
                found.extend(moved.collect::<Option<Vec<usize>>>());
                continue;
            }
            for target in (0..self.nodes).filter(|target| !image.contains(target)) {
                let image = [&image[..], &[target]].concat();
                let is_kept = |(from, to): Edge| {
                    position((from, to)).is_some() == position((image[from], image[to])).is_some()
                };
                if (0..=node).all(|other| is_kept((node, other)) && is_kept((other, node))) {
                    pending.push(image);
                }
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measures_the_wielandt_graph() {
        let ring = (0..6).map(|node| (node, (node + 1) % 6));
        let graph = Graph::new(6, &ring.chain([(4, 0)]).collect::<Vec<_>>()).unwrap();
        // Node 5 has the closed walks 6 + 5a + 6b, and the largest gap of 5a + 6b is 19.
        let shapes = [
            Shape::Girth,
            Shape::LongestCycle,
            Shape::LongestPath,
            Shape::CycleLcm,
            Shape::Penalty,
        ];
        assert_eq!(
            shapes.map(|shape| graph.measure(shape)),
            [5, 6, 5, 30, 26].map(BigInt::from)
        );
        assert_eq!(graph.symmetries(10).len(), 1);
    }
}
