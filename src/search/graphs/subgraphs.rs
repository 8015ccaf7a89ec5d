//! The strongly connected loopless graphs that a pattern allows, sparse ones first.
//!
//! For each number of optional edges, each is taken or left in turn. A branch is dropped as soon as the edges that are
//! still open cannot make the graph strongly connected, so that few branches end without a graph.

use super::bits;
use crate::search::pattern::Pattern;

/// The most optional edges, which is more than a graph of 8 nodes has.
pub(crate) const MAX_OPTIONAL: usize = 64;

/// A graph, how many of the optional edges have been decided, and how many more are to be taken.
type Branch = (Vec<u64>, usize, usize);

pub(super) struct Subgraphs {
    required: Vec<u64>,
    optional: Vec<(usize, usize)>,
    /// Whether an optional edge comes with its reverse.
    symmetric: bool,
    counts: std::ops::RangeInclusive<usize>,
    pending: Vec<Branch>,
}

impl Subgraphs {
    pub(super) fn new(pattern: &Pattern, symmetric: bool) -> Subgraphs {
        let optional = pattern.optional_edges(symmetric);
        let loopless = |(node, row): (usize, &u64)| row & !(1 << node);
        Subgraphs {
            required: pattern.required.iter().enumerate().map(loopless).collect(),
            counts: 0..=optional.len(),
            optional,
            symmetric,
            pending: Vec::new(),
        }
    }

    fn with(&self, rows: &[u64], edges: &[(usize, usize)]) -> Vec<u64> {
        let mut rows = rows.to_vec();
        for &(from, to) in edges {
            rows[from] |= 1 << to;
            rows[to] |= u64::from(self.symmetric) << from;
        }
        rows
    }

    /// A lower bound on the optional edges that `rows` lacks to be strongly connected: each component that no edge
    /// leaves needs one, and so does each that no edge enters.
    fn lacking(&self, rows: &[u64]) -> usize {
        let mut reach = bits::reach(rows);
        (0..rows.len()).for_each(|node| reach[node] |= 1 << node);
        let (mut sources, mut sinks, mut components) = (0, 0, 0);
        for (node, &onward) in reach.iter().enumerate() {
            let before =
                (0..rows.len()).fold(0, |set, other| set | (reach[other] >> node & 1) << other);
            if (before & onward).trailing_zeros() as usize == node {
                components += 1;
                sources += usize::from(before & !onward == 0);
                sinks += usize::from(onward & !before == 0);
            }
        }
        match self.symmetric || components == 1 {
            true => components - 1,
            false => sources.max(sinks),
        }
    }
}

impl Iterator for Subgraphs {
    type Item = Vec<u64>;

    fn next(&mut self) -> Option<Vec<u64>> {
        loop {
            let (rows, decided, wanted) = match self.pending.pop() {
                Some(branch) => branch,
                None => (self.required.clone(), 0, self.counts.next()?),
            };
            let open = &self.optional[decided..];
            if wanted > open.len()
                || self.lacking(&rows) > wanted
                || !bits::strongly_connected(&self.with(&rows, open))
            {
                continue;
            } else if wanted == 0 {
                return Some(rows);
            }
            let taken = self.with(&rows, &open[..1]);
            self.pending.extend([
                (rows, decided + 1, wanted),
                (taken, decided + 1, wanted - 1),
            ]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labelled strongly connected digraphs and connected graphs, OEIS A003030 and A001187.
    #[test]
    fn counts_are_the_published_ones() {
        let count = |nodes: usize, symmetric| {
            let pattern = Pattern::read(("? ".repeat(nodes) + "\n").repeat(nodes)).unwrap();
            let edges: Vec<_> = Subgraphs::new(&pattern, symmetric)
                .map(|rows| bits::edge_count(&rows))
                .collect();
            assert!(edges.is_sorted());
            edges.len()
        };
        assert_eq!(
            [1, 2, 3, 4].map(|nodes| count(nodes, false)),
            [1, 1, 18, 1606]
        );
        assert_eq!(
            [1, 2, 3, 4, 5].map(|nodes| count(nodes, true)),
            [1, 1, 4, 38, 728]
        );
    }
}
