//! Longest paths and cycle lengths of small graphs, by dynamic programming over sets of nodes.
//!
//! Whether a path can go on depends only on the nodes that it has used and the node where it ends,
//! so 2^N sets stand for all paths, however dense the graph is (Bellman; Held and Karp).

use super::Digraph;
use crate::budget::Budget;

/// Up to this many nodes, the table is cheaper than any search.
pub(crate) const TINY: usize = 8;
/// Up to this many nodes, the table is filled whatever the budget, unless that is strict.
pub(crate) const ALWAYS_EXACT: usize = 20;
/// Up to this many nodes, the table is filled if the budget allows.
const LARGEST: usize = 24;

/// Whether the table is to be filled for this graph. It is paid for if so.
pub(super) fn affordable(graph: &Digraph, budget: &mut Budget) -> bool {
    match graph.node_count() {
        nodes @ ..=ALWAYS_EXACT => is_small_enough(nodes, budget),
        nodes => nodes <= LARGEST && budget.afford((nodes as u64) << nodes),
    }
}

/// Whether a table over all sets of this many nodes is filled. Only a strict budget pays for it.
pub(crate) fn is_small_enough(nodes: usize, budget: &mut Budget) -> bool {
    nodes <= ALWAYS_EXACT && (!budget.strict || budget.afford((nodes as u64) << nodes))
}

fn successor_sets(graph: &Digraph) -> Vec<u32> {
    let set = |node| {
        graph
            .successors(node)
            .iter()
            .fold(0, |set, &head| set | 1 << head)
    };
    (0..graph.node_count()).map(set).collect()
}

/// Calls `visit(set, firsts)` for each set of the first `nodes` nodes that some path covers exactly,
/// ending in one of `lasts`; `firsts` are the nodes where such paths start.
fn for_each_path_set(
    successors: &[u32],
    nodes: usize,
    lasts: u32,
    mut visit: impl FnMut(u32, u32),
) {
    let mut firsts = vec![0_u32; 1 << nodes];
    for set in 1..1_u32 << nodes {
        let mut found = if set.is_power_of_two() {
            set & lasts
        } else {
            0
        };
        let mut rest = set;
        while rest != 0 {
            let node = rest.trailing_zeros();
            rest &= rest - 1;
            found |= u32::from(firsts[(set ^ 1 << node) as usize] & successors[node as usize] != 0)
                << node;
        }
        firsts[set as usize] = found;
        if found != 0 {
            visit(set, found);
        }
    }
}

/// The length of a longest path. O(2^N · N).
pub(super) fn longest_path(graph: &Digraph) -> u64 {
    let mut longest = 0;
    for_each_path_set(
        &successor_sets(graph),
        graph.node_count(),
        u32::MAX,
        |set, _| {
            longest = longest.max(set.count_ones() - 1);
        },
    );
    longest.into()
}

/// The lengths of the cycles other than loops, as a set of bits. O(2^N · N).
pub(super) fn cycle_lengths(graph: &Digraph) -> u32 {
    let successors = successor_sets(graph);
    let mut lengths = 0;
    for highest in 1..graph.node_count() {
        let lasts = (0..highest).fold(0, |set, node| {
            set | (successors[node] >> highest & 1) << node
        });
        for_each_path_set(&successors, highest, lasts, |set, firsts| {
            lengths |= u32::from(firsts & successors[highest] != 0) << (set.count_ones() + 1);
        });
    }
    lengths
}
