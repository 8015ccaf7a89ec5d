//! Longest paths and cycle lengths of the smallest graphs, for all sets of nodes at once.
//!
//! One word has a bit for each set of nodes. For each end, it holds the sets that a path of the present length fills. Adding
//! node v to every set that lacks it is a mask and a shift by 2^v, so a length takes N² word operations and no branch.

/// A word has 2^`MAX_NODES` bits.
pub(super) const MAX_NODES: usize = 6;

type Sets = [u64; MAX_NODES];

/// For each node, the sets that lack it.
const WITHOUT: Sets = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0F0F_0F0F_0F0F_0F0F,
    0x00FF_00FF_00FF_00FF,
    0x0000_FFFF_0000_FFFF,
    0x0000_0000_FFFF_FFFF,
];

/// Calls `visit(nodes on a path, the sets filled by a path that can go on to each node)` for each length that has a path.
/// A node joins only the sets that are `open` to it. The work is counted as for the table of larger graphs.
#[inline]
fn each_length(rows: &[u64], open: &Sets, work: &mut u64, mut visit: impl FnMut(u32, &Sets)) {
    let row = |node: usize| rows.get(node).copied().unwrap_or(0);
    let edges: [Sets; MAX_NODES] =
        std::array::from_fn(|from| std::array::from_fn(|to| (row(from) >> to & 1).wrapping_neg()));
    let mut ends: Sets = std::array::from_fn(|node| u64::from(row(node) != 0) << (1 << node));
    for size in 1.. {
        let filled = ends.iter().fold(0, |all, sets| all | sets);
        if filled == 0 {
            return;
        }
        *work += 8 * u64::from(filled.count_ones());
        let reached: Sets = std::array::from_fn(|to| {
            (0..MAX_NODES).fold(0, |sets, from| sets | ends[from] & edges[from][to])
        });
        visit(size, &reached);
        ends = std::array::from_fn(|node| (reached[node] & open[node]) << (1 << node));
    }
}

/// The number of edges of a longest path.
pub(super) fn longest_path(rows: &[u64], work: &mut u64) -> u32 {
    let mut longest = 0;
    each_length(rows, &WITHOUT, work, |size, _| longest = size - 1);
    longest
}

/// The lengths of the cycles, as a set. Each is found from its lowest node.
pub(super) fn cycle_lengths(rows: &[u64], work: &mut u64) -> u32 {
    let none_below = |node: usize| {
        WITHOUT[..node]
            .iter()
            .fold(u64::MAX, |sets, without| sets & without)
    };
    let open: Sets = std::array::from_fn(|node| WITHOUT[node] & !none_below(node));
    let lowest: Sets = std::array::from_fn(|node| !WITHOUT[node] & none_below(node));
    let mut lengths = 0;
    each_length(rows, &open, work, |size, reached| {
        let closed = reached
            .iter()
            .zip(lowest)
            .fold(0, |sets, (reached, lowest)| sets | reached & lowest);
        lengths |= u32::from(closed != 0) << size;
    });
    lengths
}
