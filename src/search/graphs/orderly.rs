//! Every loopless digraph on a few nodes, once for each isomorphism class, sparse ones first.
//!
//! A graph is written as a string of bits, one for each ordered pair of nodes, and is *canonical* if no renumbering of
//! its nodes gives a larger string. Clearing the last 1 of a canonical string leaves a canonical string. So the canonical
//! graphs form a tree, in which a child adds one edge after its parent's last, and walking that tree meets each class
//! exactly once with no table of the classes seen. This is Read's orderly generation.
//!
//! The pairs among the first k nodes come first in the string. A renumbering is therefore built node by node, and
//! dropped as soon as its prefix is smaller. The two edges of a pair are neighbours in the string, so all this holds as
//! well for symmetric graphs, with one bit for each pair.

use super::bits;

/// The most nodes for which a graph fits one word.
pub(crate) const MAX_NODES: usize = 8;

/// The most graphs of one edge count that are kept to start the next from. Past it, the tree is walked again from the
/// last level that was kept, so memory stays bounded.
const MAX_KEPT: usize = 1 << 20;

type Rows = [u64; MAX_NODES];

/// The strongly connected loopless digraphs on `nodes` nodes up to isomorphism, by rising number of edges.
pub(crate) struct Orderly {
    nodes: usize,
    /// The ordered pair that each bit of a string stands for.
    pairs: Vec<(usize, usize)>,
    /// Whether a bit stands for both edges of its pair.
    symmetric: bool,
    /// The number of ones now being listed.
    edges: u32,
    /// All canonical strings of some smaller number of edges, and how many of them have been expanded.
    roots: Vec<u64>,
    expanded: usize,
    pending: Vec<u64>,
    /// The strings listed so far at this number of edges; `None` once there are too many.
    level: Option<Vec<u64>>,
    max_kept: usize,
}

impl Orderly {
    /// Starts the list, for 1 ≤ `nodes` ≤ [`MAX_NODES`].
    pub(crate) fn new(nodes: usize, symmetric: bool) -> Self {
        let pairs =
            (1..nodes).flat_map(|new| (0..new).flat_map(move |old| [(new, old), (old, new)]));
        Self {
            nodes,
            pairs: pairs.filter(|(from, to)| from > to || !symmetric).collect(),
            symmetric,
            edges: 0,
            roots: vec![0],
            expanded: 0,
            pending: Vec::new(),
            level: Some(Vec::new()),
            max_kept: MAX_KEPT,
        }
    }

    fn rows(&self, string: u64) -> Rows {
        let mut rows = [0; MAX_NODES];
        for bit in bits::members(string) {
            let (from, to) = self.pairs[bit];
            rows[from] |= 1 << to;
            rows[to] |= u64::from(self.symmetric) << from;
        }
        rows
    }

    /// The next canonical string with `self.edges` edges.
    fn next_in_level(&mut self) -> Option<u64> {
        loop {
            let Some(string) = self.pending.pop() else {
                self.pending.push(*self.roots.get(self.expanded)?);
                self.expanded += 1;
                continue;
            };
            let missing = (self.edges - string.count_ones()) as usize;
            if missing == 0 {
                return Some(string);
            }
            let after_last = (u64::BITS - string.leading_zeros()) as usize;
            for bit in (after_last..=self.pairs.len() - missing).rev() {
                let child = string | 1 << bit;
                if is_canonical(&self.rows(child)[..self.nodes]) {
                    self.pending.push(child);
                }
            }
        }
    }
}

impl Iterator for Orderly {
    type Item = Vec<u64>;

    fn next(&mut self) -> Option<Vec<u64>> {
        while self.edges as usize <= self.pairs.len() {
            let Some(string) = self.next_in_level() else {
                if let Some(level) = self.level.replace(Vec::new()) {
                    self.roots = level;
                }
                self.expanded = 0;
                self.edges += 1;
                continue;
            };
            self.level.take_if(|level| level.len() >= self.max_kept);
            if let Some(level) = &mut self.level {
                level.push(string);
            }
            let rows = &self.rows(string)[..self.nodes];
            if bits::strongly_connected(rows) {
                return Some(rows.to_vec());
            }
        }
        None
    }
}

fn is_canonical(rows: &[u64]) -> bool {
    !any_renumbering(rows, &mut [0; MAX_NODES], 0, 0, &|_| false)
}

/// Whether `loops` is the first among the sets of loops that an automorphism of the canonical graph `rows` maps it to.
pub(crate) fn loops_are_canonical(rows: &[u64], loops: u64) -> bool {
    let is_earlier = |order: &[usize]| {
        let image = order.iter().enumerate();
        image.fold(0, |set, (new, &old)| set | (loops >> old & 1) << new) < loops
    };
    !any_renumbering(rows, &mut [0; MAX_NODES], 0, 0, &is_earlier)
}

/// Whether some renumbering that starts with `order[..placed]` (the set `used`) gives a larger string, or gives the same
/// string and satisfies `on_automorphism`.
fn any_renumbering(
    rows: &[u64],
    order: &mut [usize; MAX_NODES],
    placed: usize,
    used: u64,
    on_automorphism: &impl Fn(&[usize]) -> bool,
) -> bool {
    if placed == rows.len() {
        return on_automorphism(&order[..placed]);
    }
    // Narrow the nodes that could come next, bit by bit, to those that tie with the graph's own string.
    let mut tied = bits::all(rows.len()) & !used;
    for (position, &old) in order[..placed].iter().enumerate() {
        let into_old =
            bits::members(tied).fold(0, |set, node| set | (rows[node] >> old & 1) << node);
        let own_bits = [rows[placed] >> position & 1, rows[position] >> placed & 1];
        for (own, having) in own_bits.into_iter().zip([into_old, rows[old]]) {
            if own == 1 {
                tied &= having;
            } else if tied & having != 0 {
                return true;
            }
        }
        if tied == 0 {
            return false;
        }
    }
    bits::members(tied).any(|node| {
        order[placed] = node;
        any_renumbering(rows, order, placed + 1, used | 1 << node, on_automorphism)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The strongly connected digraphs, OEIS A035512, and the connected graphs, A001349.
    #[test]
    fn counts_are_the_published_ones() {
        let count = |symmetric| move |nodes| Orderly::new(nodes, symmetric).count();
        assert_eq!([1, 2, 3, 4, 5].map(count(false)), [1, 1, 5, 83, 5048]);
        assert_eq!(
            [1, 2, 3, 4, 5, 6, 7].map(count(true)),
            [1, 1, 2, 6, 21, 112, 853]
        );
    }

    #[test]
    fn sparse_graphs_come_first() {
        let edges: Vec<usize> = Orderly::new(4, false)
            .map(|rows| bits::edge_count(&rows))
            .collect();
        assert!(edges.is_sorted());
        assert_eq!((edges[0], edges[82]), (4, 12));
    }

    #[test]
    fn the_list_is_the_same_when_levels_are_too_large_to_keep() {
        let forgetful = Orderly {
            max_kept: 100,
            ..Orderly::new(5, false)
        };
        assert!(forgetful.eq(Orderly::new(5, false)));
    }

    /// Loops on a ring up to rotation are the binary necklaces; on a complete graph only their number matters.
    #[test]
    fn sets_of_loops_are_counted_up_to_automorphism() {
        let classes = |rows: &[u64]| {
            (0..32)
                .filter(|&loops| loops_are_canonical(rows, loops))
                .count()
        };
        assert_eq!(classes(&Orderly::new(5, false).next().unwrap()), 8);
        assert_eq!(classes(&Orderly::new(5, false).last().unwrap()), 6);
    }
}
