//! Distances, and the cyclicity that follows from them.
//!
//! All walks between two nodes of a strongly connected graph have the same length modulo its
//! cyclicity (Lemma 15). So the cyclicity divides `d(tail) + 1 − d(head)` for every edge, where `d`
//! is the distance from any one node; and these numbers sum to the length along every cycle.

use num_integer::Integer;

use super::{Digraph, NONE};

/// The length of a shortest path from `source` to each node, or `NONE`. O(N + E).
pub fn distances(graph: &Digraph, source: usize) -> Vec<u32> {
    let mut distance = vec![NONE; graph.node_count()];
    let mut queue = Vec::with_capacity(graph.node_count());
    distance[source] = 0;
    queue.push(source as u32);
    let mut next = 0;
    while let Some(&node) = queue.get(next) {
        for &successor in graph.successors(node as usize) {
            if distance[successor as usize] == NONE {
                distance[successor as usize] = distance[node as usize] + 1;
                queue.push(successor);
            }
        }
        next += 1;
    }
    distance
}

/// c(G), the gcd of the cycle lengths of a strongly connected graph with an edge. O(N + E).
pub(crate) fn cyclicity(graph: &Digraph) -> u32 {
    if graph.is_ring() {
        return graph.node_count() as u32;
    }
    let distance = distances(graph, 0);
    let mut divisor = 0;
    for (tail, head) in graph.edges() {
        divisor = divisor.gcd(&(distance[tail] + 1 - distance[head]));
        if divisor == 1 {
            break;
        }
    }
    divisor
}
