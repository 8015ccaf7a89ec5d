//! Cycle means and the critical graph of a small graph, in machine integers.
//!
//! Karp's table D_k(i), the heaviest walk of k edges from i, gives the largest cycle mean W/L. It also gives potentials
//! for free: u_i = max_k (L·D_k(i) − k·W) satisfies L·w_ij − W + u_j ≤ u_i on every edge. The shortfall is the edge's
//! *reduced cost*. Around a cycle the potentials cancel, so the costs add up to L·(length·rho − weight), and the critical
//! cycles are exactly the cycles of edges of cost 0.
//!
//! With weights up to 2^58/N² in size, no number here passes 2^61.

use super::{Edge, NONE, is_finite};
use crate::search::graphs::bits::{all, members};

/// The most edges that the search for `rho_1` follows before it gives up.
const MAX_EXTENSIONS: u64 = 1 << 18;

/// The fraction `weight / length`, not reduced, with a positive `length`.
#[derive(Clone, Copy)]
pub(super) struct Mean {
    pub(super) weight: i64,
    pub(super) length: i64,
}

impl Mean {
    fn is_below(self, other: Mean) -> bool {
        self.weight * other.length < other.weight * self.length
    }
}

/// Karp's table, reused from one graph to the next.
pub(super) struct Karp<const N: usize> {
    nodes: usize,
    heaviest: Vec<[i64; N]>,
}

impl<const N: usize> Karp<N> {
    /// The largest size of a weight that [`Self::largest_mean`] takes.
    const MAX_WEIGHT: i64 = (1 << 58) / (N * N) as i64;

    pub(super) fn new(nodes: usize) -> Self {
        Self {
            nodes,
            heaviest: vec![[0; N]; nodes + 1],
        }
    }

    /// The largest cycle mean of `edges`, whose ends all lie in the set `within`; `None` if there is no cycle. O(N·M).
    pub(super) fn largest_mean(&mut self, edges: &[Edge<N>], within: u64) -> Option<Mean> {
        let last = within.count_ones() as usize;
        for length in 1..=last {
            let (done, rest) = self.heaviest.split_at_mut(length);
            let (shorter, longer) = (&done[length - 1], &mut rest[0]);
            *longer = [NONE; N];
            for edge in edges {
                longer[edge.from()] = longer[edge.from()].max(edge.weight + shorter[edge.to()]);
            }
        }
        let mut largest: Option<Mean> = None;
        for node in members(within).filter(|&node| is_finite(self.heaviest[last][node])) {
            let since = |length: usize| Mean {
                weight: self.heaviest[last][node] - self.heaviest[length][node],
                length: (last - length) as i64,
            };
            let least = (1..last)
                .map(since)
                .fold(since(0), |a, b| if b.is_below(a) { b } else { a });
            if largest.is_none_or(|mean| mean.is_below(least)) {
                largest = Some(least);
            }
        }
        largest
    }

    /// Replaces each weight by minus its reduced cost. The graph is strongly connected on `within`, and `mean` is what
    /// [`Self::largest_mean`] has just returned for it.
    pub(super) fn reduce(&self, edges: &mut [Edge<N>], within: u64, mean: Mean) {
        let mut potentials = [0; N];
        for length in 1..within.count_ones() as usize {
            for node in members(within) {
                let normalised =
                    mean.length * self.heaviest[length][node] - length as i64 * mean.weight;
                potentials[node] = potentials[node].max(normalised);
            }
        }
        for edge in edges {
            edge.weight = mean.length * edge.weight - mean.weight + potentials[edge.to()]
                - potentials[edge.from()];
        }
    }

    /// The critical graph of reduced edges, and each node's critical component (empty for a free node).
    pub(super) fn critical(&self, reduced: &[Edge<N>]) -> ([u64; N], [u64; N]) {
        let mut tight = [0; N];
        for edge in reduced {
            tight[edge.from()] |= u64::from(edge.weight == 0) << edge.to();
        }
        let mut reach = tight;
        for via in 0..self.nodes {
            let onward = reach[via];
            for row in &mut reach[..self.nodes] {
                *row |= onward * (*row >> via & 1);
            }
        }
        let mut components = [0; N];
        for node in 0..self.nodes {
            components[node] = members(reach[node])
                .fold(0, |set, other| set | (reach[other] >> node & 1) << other);
            tight[node] &= components[node];
        }
        (tight, components)
    }

    /// `rho_0 − rho` in the units of the reduced edges, which this uses up. The outer `None` means that the numbers grew
    /// too large, the inner one that `rho_0` is −∞.
    ///
    /// Max-balancing contracts the critical components, again and again, and the sets contracted at mean t are the
    /// components of the balanced edges of weight at least t. So `rho_0` is the first mean at which a set of free nodes
    /// alone is contracted.
    pub(super) fn balanced_rate(
        &mut self,
        reduced: &mut Vec<Edge<N>>,
        mut free: u64,
    ) -> Option<Option<Mean>> {
        let mut level = Mean {
            weight: 0,
            length: 1,
        };
        loop {
            let (_, components) = self.critical(reduced);
            let contracted = components.iter().fold(0, |set, component| set | component);
            if components
                .iter()
                .any(|&component| component != 0 && component & !free == 0)
            {
                return Some(Some(level));
            }
            free &= !contracted;
            if free == 0 {
                return Some(None);
            }
            let leader = |node: usize| {
                if components[node] == 0 {
                    node
                } else {
                    components[node].trailing_zeros() as usize
                }
            };
            reduced.retain(|edge| components[edge.from()] >> edge.to() & 1 == 0);
            let mut within = 0;
            for edge in reduced.iter_mut() {
                *edge = Edge::new(leader(edge.from()), leader(edge.to()), edge.weight);
                within |= 1 << edge.from();
            }
            if reduced.iter().any(|edge| edge.weight < -Self::MAX_WEIGHT) {
                return None;
            }
            let mean = self.largest_mean(reduced, within)?;
            self.reduce(reduced, within, mean);
            level = Mean {
                weight: level
                    .weight
                    .checked_mul(mean.length)?
                    .checked_add(mean.weight)?,
                length: level.length.checked_mul(mean.length)?,
            };
        }
    }
}

/// The reduced cost of each edge of a strongly connected graph, and the least cost of a path between any two nodes.
pub(super) struct ReducedCosts<const N: usize> {
    rows: [u64; N],
    nodes: usize,
    of_edge: [[i64; N]; N],
    of_path: [[i64; N]; N],
}

impl<const N: usize> ReducedCosts<N> {
    /// Floyd and Warshall's method on the reduced edges. O(N³).
    pub(super) fn new(reduced: &[Edge<N>], nodes: usize) -> Self {
        let mut rows = [0; N];
        let mut of_edge = [[-NONE; N]; N];
        for edge in reduced {
            rows[edge.from()] |= 1 << edge.to();
            of_edge[edge.from()][edge.to()] = -edge.weight;
        }
        let mut of_path = of_edge;
        for via in 0..nodes {
            of_path[via][via] = 0;
            let onward = of_path[via];
            for row in &mut of_path[..nodes] {
                let so_far = row[via];
                for (cost, rest) in row[..nodes].iter_mut().zip(onward) {
                    *cost = (*cost).min(so_far + rest);
                }
            }
        }
        Self {
            rows,
            nodes,
            of_edge,
            of_path,
        }
    }

    /// The least positive cost of a cycle: such a cycle is an edge of positive cost and a path back.
    pub(super) fn least_of_a_cycle(&self) -> Option<i64> {
        (0..self.nodes)
            .flat_map(|from| members(self.rows[from]).map(move |to| (from, to)))
            .filter(|&(from, to)| self.of_edge[from][to] > 0)
            .map(|(from, to)| self.of_edge[from][to] + self.of_path[to][from])
            .min()
    }

    /// The least positive mean cost of a cycle, by branch and bound. The outer `None` means that it took too long.
    pub(super) fn least_mean(&self, work: &mut u64) -> Option<Option<Mean>> {
        let Some(least) = self.least_of_a_cycle() else {
            return Some(None);
        };
        let mut found = Incumbent {
            least,
            mean: Mean {
                weight: least,
                length: 1,
            },
            extensions: 0,
        };
        for start in 0..self.nodes {
            let later = all(self.nodes) & !all(start + 1);
            self.extend(
                &mut found,
                start,
                start,
                later,
                Mean {
                    weight: 0,
                    length: 0,
                },
            );
        }
        *work += 4 * found.extensions;
        (found.extensions <= MAX_EXTENSIONS).then_some(Some(found.mean))
    }

    /// Tries every way to close `path`, which leads from `start` to `end`, through the `unused` nodes.
    fn extend(&self, found: &mut Incumbent, start: usize, end: usize, unused: u64, path: Mean) {
        let longest = path.length + 1 + i64::from(unused.count_ones());
        for next in members(self.rows[end] & (unused | 1 << start)) {
            found.extensions += 1;
            let longer = Mean {
                weight: path.weight + self.of_edge[end][next],
                length: path.length + 1,
            };
            let at_least = Mean {
                weight: found.least.max(longer.weight + self.of_path[next][start]),
                length: longest,
            };
            if found.extensions > MAX_EXTENSIONS || !at_least.is_below(found.mean) {
                continue;
            }
            if next != start {
                self.extend(found, start, next, unused & !(1 << next), longer);
            } else if longer.weight > 0 && longer.is_below(found.mean) {
                found.mean = longer;
            }
        }
    }
}

/// The state of the branch and bound.
struct Incumbent {
    /// No cycle of positive cost has less than this.
    least: i64,
    /// At least the answer, and equal to it in the end.
    mean: Mean,
    extensions: u64,
}
