//! The quantities of a small graph that need no weights.
//!
//! Whether a path can be extended depends only on the set of its nodes and on its last node. So one word for each set,
//! holding the possible last nodes, stands for all paths at once, and only the sets that some path fills are visited:
//! few in a sparse graph, 2^N at worst. Most moves of a search keep the graph, so each answer is kept until it changes.

use num_integer::Integer;

use super::{paths, sliced};
use crate::search::graphs::bits::{all, members, successors};

/// The table of the dynamic programme over sets of nodes. It is all zeros between uses.
pub(super) struct Subsets {
    ends: Vec<u16>,
    queue: Vec<u16>,
}

impl Subsets {
    /// Past this many nodes the table stays empty, and [`paths`] does the work.
    pub(super) const MAX_NODES: usize = 16;

    pub(super) fn new(nodes: usize) -> Self {
        let sets = if nodes <= Self::MAX_NODES {
            1 << nodes
        } else {
            0
        };
        Self {
            ends: vec![0; sets],
            queue: Vec::with_capacity(sets),
        }
    }

    /// Calls `visit(set, successors of its ends)` for each set that a path fills, smaller sets first, and returns their
    /// number. With `from_lowest`, only paths that start at the lowest node of their set count.
    fn each_path(
        &mut self,
        rows: &[u64],
        from_lowest: bool,
        mut visit: impl FnMut(u64, u64),
    ) -> u64 {
        self.queue.clear();
        for node in (0..rows.len()).filter(|&node| rows[node] != 0) {
            self.ends[1 << node] = 1 << node;
            self.queue.push(1 << node);
        }
        let mut next = 0;
        while let Some(&set) = self.queue.get(next) {
            next += 1;
            let ends = std::mem::take(&mut self.ends[usize::from(set)]);
            let (set, reached) = (u64::from(set), successors(rows, ends.into()));
            visit(set, reached);
            let barred = if from_lowest { set | (set - 1) } else { set };
            for node in members(reached & !barred) {
                let larger = set as usize | 1 << node;
                if self.ends[larger] == 0 {
                    self.queue.push(larger as u16);
                }
                self.ends[larger] |= 1 << node;
            }
        }
        next as u64
    }
}

/// The cyclicities of the components of a graph whose every edge lies on a cycle.
#[derive(Clone, Copy)]
pub(super) struct Cyclicities<const N: usize> {
    /// For each node, that of its component, or 0 if it has no edge.
    pub(super) of_node: [u8; N],
    /// The first node of each component.
    pub(super) roots: u64,
    pub(super) lcm: u32,
    pub(super) gcd: u32,
    pub(super) largest: u32,
}

/// A graph and what has been asked about it so far.
pub(super) struct Shape<const N: usize> {
    rows: [u64; N],
    nodes: usize,
    girth: Option<u32>,
    longest_path: Option<Option<u32>>,
    longest_cycle: Option<Option<u32>>,
    cycle_lengths: Option<u32>,
    cyclicities: Option<Cyclicities<N>>,
    penalty: Option<u32>,
}

impl<const N: usize> Shape<N> {
    pub(super) fn new(rows: &[u64]) -> Self {
        let mut padded = [0; N];
        padded[..rows.len()].copy_from_slice(rows);
        Self {
            rows: padded,
            nodes: rows.len(),
            girth: None,
            longest_path: None,
            longest_cycle: None,
            cycle_lengths: None,
            cyclicities: None,
            penalty: None,
        }
    }

    /// Becomes the graph `rows`, keeping the answers if it is that graph already.
    pub(super) fn set(&mut self, rows: &[u64]) {
        if self.rows() != rows {
            *self = Self::new(rows);
        }
    }

    pub(super) fn rows(&self) -> &[u64] {
        &self.rows[..self.nodes]
    }

    /// The length of a shortest cycle, by a breadth-first search from each node.
    pub(super) fn girth(&mut self, work: &mut u64) -> u32 {
        let rows = &self.rows[..self.nodes];
        *self.girth.get_or_insert_with(|| {
            let mut girth = rows.len() as u32;
            for (node, &row) in rows.iter().enumerate() {
                let (mut frontier, mut seen, mut length) = (row, row, 1);
                while length < girth && frontier >> node & 1 == 0 {
                    frontier = successors(rows, frontier) & !seen;
                    (seen, length) = (seen | frontier, length + 1);
                }
                girth = length;
                *work += u64::from(length + seen.count_ones());
            }
            girth
        })
    }

    /// The number of edges of a longest path; `None` if it would take too long.
    pub(super) fn longest_path(&mut self, subsets: &mut Subsets, work: &mut u64) -> Option<u32> {
        let rows = &self.rows[..self.nodes];
        *self.longest_path.get_or_insert_with(|| {
            if rows.len() <= sliced::MAX_NODES {
                return Some(sliced::longest_path(rows, work));
            } else if rows.len() > Subsets::MAX_NODES {
                return paths::longest(rows, false, work);
            }
            let mut largest = 1_u64;
            *work += 8 * subsets.each_path(rows, false, |set, _| largest = set);
            Some(largest.count_ones() - 1)
        })
    }

    /// The length of a longest cycle, or 0; `None` if it would take too long.
    pub(super) fn longest_cycle(&mut self, subsets: &mut Subsets, work: &mut u64) -> Option<u32> {
        if self.nodes <= Subsets::MAX_NODES {
            return Some(
                self.cycle_lengths(subsets, work)
                    .checked_ilog2()
                    .unwrap_or(0),
            );
        }
        let rows = &self.rows[..self.nodes];
        *self
            .longest_cycle
            .get_or_insert_with(|| paths::longest(rows, true, work))
    }

    /// The lengths of the cycles, as a set, for up to [`Subsets::MAX_NODES`] nodes.
    pub(super) fn cycle_lengths(&mut self, subsets: &mut Subsets, work: &mut u64) -> u32 {
        let rows = &self.rows[..self.nodes];
        *self.cycle_lengths.get_or_insert_with(|| {
            if rows.len() <= sliced::MAX_NODES {
                return sliced::cycle_lengths(rows, work);
            }
            let mut lengths = 0;
            *work += 8 * subsets.each_path(rows, true, |set, reached| {
                lengths |= (reached >> set.trailing_zeros() & 1) << set.count_ones();
            });
            lengths as u32
        })
    }

    /// A component's cyclicity is the gcd of depth(i) + 1 − depth(j) over its edges i → j, for the depths of a
    /// breadth-first search.
    pub(super) fn cyclicities(&mut self) -> Cyclicities<N> {
        let rows = &self.rows[..self.nodes];
        *self.cyclicities.get_or_insert_with(|| {
            let mut found = Cyclicities {
                of_node: [0; N],
                roots: 0,
                lcm: 1,
                gcd: 0,
                largest: 0,
            };
            let mut depths = [0; N];
            for root in 0..rows.len() {
                if rows[root] == 0 || found.of_node[root] != 0 {
                    continue;
                }
                let (mut component, mut frontier, mut depth, mut cyclicity) =
                    (1 << root, 1 << root, 0_u32, 0);
                while frontier != 0 {
                    depth += 1;
                    let reached = successors(rows, frontier);
                    for node in members(reached & component) {
                        cyclicity = (depth - depths[node]).gcd(&cyclicity);
                    }
                    frontier = reached & !component;
                    component |= frontier;
                    members(frontier).for_each(|node| depths[node] = depth);
                }
                members(component).for_each(|node| found.of_node[node] = cyclicity as u8);
                found.roots |= 1 << root;
                found.lcm = found.lcm.lcm(&cyclicity);
                found.gcd = found.gcd.gcd(&cyclicity);
                found.largest = found.largest.max(cyclicity);
            }
            found
        })
    }

    /// The largest exploration penalty of a component. The sets that the nodes reach are followed one cyclicity at a
    /// time; once they repeat, they never change again.
    pub(super) fn penalty(&mut self, work: &mut u64) -> u32 {
        let cyclicities = self.cyclicities().of_node;
        let rows = &self.rows[..self.nodes];
        *self.penalty.get_or_insert_with(|| {
            let (mut penalty, mut left) = (0, successors(rows, all(rows.len())));
            while left != 0 {
                let stride = cyclicities[left.trailing_zeros() as usize];
                let nodes = members(left).fold(0, |set, node| {
                    set | u64::from(cyclicities[node] == stride) << node
                });
                left &= !nodes;
                let (mut before, mut reached, mut length) = ([0; N], [0; N], 0);
                members(nodes).for_each(|node| reached[node] = 1 << node);
                while reached != before {
                    before = reached;
                    for _ in 0..stride {
                        // A walk from a node is an edge, and then a walk from the edge's head.
                        let shorter = reached;
                        members(nodes)
                            .for_each(|node| reached[node] = successors(&shorter, rows[node]));
                    }
                    length += u32::from(stride);
                    if members(nodes).any(|node| reached[node] >> node & 1 == 0) {
                        penalty = penalty.max(length + 1);
                    }
                }
                *work += u64::from(4 * length * nodes.count_ones());
            }
            penalty
        })
    }
}
