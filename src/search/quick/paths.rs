//! The longest path and the longest cycle of a graph that is too large for a table over all sets of nodes.
//!
//! A depth-first search lists the paths. Extreme instances are sparse and have few of them, and in a dense graph one
//! through all nodes is soon met. Where a path can branch, it is given up if all the nodes that it can still reach would
//! not make it the longest.

use crate::search::graphs::bits::{all, members, successors};

/// The counted steps after which the search gives up.
const MAX_WORK: u64 = 1 << 17;

struct DepthFirst<'a> {
    rows: &'a [u64],
    /// The start of the path as a set, if a cycle is sought; else empty.
    home: u64,
    longest: u32,
    work: u64,
}

/// The number of edges of a longest cycle if `closed`, and else of a longest path; `None` if it would take too long.
pub(super) fn longest(rows: &[u64], closed: bool, work: &mut u64) -> Option<u32> {
    let mut search = DepthFirst {
        rows,
        home: 0,
        longest: 0,
        work: 0,
    };
    let heads = successors(rows, all(rows.len()));
    for start in 0..rows.len() {
        // Each cycle is found from its lowest node.
        let unused = heads
            & if closed {
                !all(start + 1)
            } else {
                !(1 << start)
            };
        search.home = u64::from(closed) << start;
        if unused.count_ones() + u32::from(closed) > search.longest {
            search.extend(start, unused, 0);
        }
    }
    *work += search.work;
    (search.work <= MAX_WORK).then_some(search.longest)
}

impl DepthFirst<'_> {
    /// Tries every way to continue a path of `length` edges, which ends at `end`, through the `unused` nodes.
    fn extend(&mut self, mut end: usize, mut unused: u64, mut length: u32) {
        let closing = u32::from(self.home != 0);
        let branches = loop {
            self.work += 2;
            if self.home == 0 || self.rows[end] & self.home != 0 {
                self.longest = self.longest.max(length + closing);
            }
            let next = self.rows[end] & unused;
            if !next.is_power_of_two() {
                break next;
            }
            (end, unused, length) = (next.trailing_zeros() as usize, unused & !next, length + 1);
        };
        let (mut reachable, mut frontier) = (branches, branches);
        while frontier != 0 {
            frontier = successors(self.rows, frontier) & (unused | self.home) & !reachable;
            reachable |= frontier;
            frontier &= unused;
        }
        self.work += 4 * u64::from(reachable.count_ones());
        let most = length + reachable.count_ones();
        let can_close = reachable & self.home == self.home;
        for next in members(branches) {
            if can_close && most > self.longest && self.work <= MAX_WORK {
                self.extend(next, unused & !(1 << next), length + 1);
            }
        }
    }
}
