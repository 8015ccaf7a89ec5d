//! The quantities of a small graph that need no weights.
//!
//! Whether a path can be extended depends only on the set of its nodes and on its last node. So one word for each set,
//! holding the possible last nodes, stands for all paths at once, and only the sets that some path fills are visited:
//! few in a sparse graph, 2^N at worst. Most moves of a search keep the graph, so each answer is kept until it changes.

use num_integer::Integer;

use super::{MAX_NODES, Rows, sliced};
use crate::search::graphs::bits::{members, successors};

/// The table of the dynamic programme over sets of nodes. It is all zeros between uses.
pub(super) struct Subsets {
    ends: Vec<u16>,
    queue: Vec<u16>,
}

impl Subsets {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            ends: vec![0; 1 << nodes],
            queue: Vec::with_capacity(1 << nodes),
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
pub(super) struct Cyclicities {
    /// For each node, that of its component, or 0 if it has no edge.
    of_node: [u8; MAX_NODES],
    pub(super) lcm: u32,
    pub(super) gcd: u32,
    pub(super) largest: u32,
}

/// A graph and what has been asked about it so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    rows: Rows,
    nodes: usize,
    longest_path: Option<u32>,
    cycle_lengths: Option<u32>,
    cyclicities: Option<Cyclicities>,
    penalty: Option<u32>,
}

impl Shape {
    /// Becomes the graph `rows`, keeping the answers if it is that graph already.
    pub(super) fn set(&mut self, rows: &[u64]) {
        if self.rows() != rows {
            *self = Self {
                nodes: rows.len(),
                ..Self::default()
            };
            self.rows[..rows.len()].copy_from_slice(rows);
        }
    }

    pub(super) fn rows(&self) -> &[u64] {
        &self.rows[..self.nodes]
    }

    /// The number of edges of a longest path.
    pub(super) fn longest_path(&mut self, subsets: &mut Subsets, work: &mut u64) -> u32 {
        let rows = &self.rows[..self.nodes];
        *self.longest_path.get_or_insert_with(|| {
            if rows.len() <= sliced::MAX_NODES {
                return sliced::longest_path(rows, work);
            }
            let mut largest = 1_u64;
            *work += 8 * subsets.each_path(rows, false, |set, _| largest = set);
            largest.count_ones() - 1
        })
    }

    /// The lengths of the cycles, as a set.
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
    pub(super) fn cyclicities(&mut self) -> Cyclicities {
        let rows = &self.rows[..self.nodes];
        *self.cyclicities.get_or_insert_with(|| {
            let mut found = Cyclicities {
                of_node: [0; MAX_NODES],
                lcm: 1,
                gcd: 0,
                largest: 0,
            };
            let mut depths = [0; MAX_NODES];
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
                found.lcm = found.lcm.lcm(&cyclicity);
                found.gcd = found.gcd.gcd(&cyclicity);
                found.largest = found.largest.max(cyclicity);
            }
            found
        })
    }

    /// The largest exploration penalty of a component. From each node, the set reached is followed one cyclicity at a
    /// time; once it repeats, it never changes again.
    pub(super) fn penalty(&mut self, work: &mut u64) -> u32 {
        let cyclicities = self.cyclicities().of_node;
        let rows = &self.rows[..self.nodes];
        *self.penalty.get_or_insert_with(|| {
            let mut penalty = 0;
            for node in
                (0..rows.len()).filter(|&node| rows[node] != 0 && rows[node] >> node & 1 == 0)
            {
                let stride = u32::from(cyclicities[node]);
                let (mut before, mut reached, mut length) = (0, 1 << node, 0);
                while reached != before {
                    before = reached;
                    reached = (0..stride).fold(reached, |set, _| successors(rows, set));
                    length += stride;
                    if reached >> node & 1 == 0 {
                        penalty = penalty.max(length + 1);
                    }
                }
                *work += u64::from(length) * rows.len() as u64;
            }
            penalty
        })
    }
}
