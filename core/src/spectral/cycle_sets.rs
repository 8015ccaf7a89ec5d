//! The heaviest negative cycle on each set of nodes of a small graph in normal form, by dynamic
//! programming over the sets (Bellman; Held and Karp).

use crate::algebra::Scalar;
use crate::graph::Digraph;

/// Calls `visit` with the set of nodes, as bits, and the weight of negative cycles, among which is
/// a heaviest one for each set. O(2^N · E) time and O(2^N · N) memory.
pub(super) fn for_each_negative_cycle<T: Scalar>(
    graph: &Digraph,
    weights: &[T],
    mut visit: impl FnMut(usize, T),
) {
    // For paths from `highest` through a set of lower nodes: the heaviest negative one to each
    // end, and the ends of those of weight 0.
    let (mut negative, mut zero) = (Vec::new(), Vec::new());
    for highest in 0..graph.node_count() {
        negative.clear();
        negative.resize(highest << highest, T::BOTTOM);
        zero.clear();
        zero.resize(1 << highest, 0_u32);
        zero[0] = 1 << highest;
        for set in 0..1_usize << highest {
            let ends = if set == 0 { 1 << highest } else { set };
            for end in (0..=highest).filter(|end| ends >> end & 1 == 1) {
                let so_far = match set {
                    0 => T::BOTTOM,
                    _ => negative[set * highest + end].clone(),
                };
                let has_zero = zero[set] >> end & 1 == 1;
                if !has_zero && !so_far.is_finite() {
                    continue;
                }
                for edge in graph.out_edges(end) {
                    let (head, weight) = (graph.head(edge), &weights[edge]);
                    if head > highest || set >> head & 1 == 1 {
                        continue;
                    }
                    // A negative edge is best added to a path of weight 0.
                    let offer = if has_zero && *weight < T::ZERO {
                        weight.clone()
                    } else {
                        so_far.plus(weight).settled()
                    };
                    if head < highest {
                        let longer = set | 1 << head;
                        zero[longer] |= u32::from(has_zero && *weight == T::ZERO) << head;
                        if offer > negative[longer * highest + head] {
                            negative[longer * highest + head] = offer;
                        }
                    } else if offer.is_finite() {
                        visit(set | 1 << highest, offer);
                    }
                }
            }
        }
    }
}
