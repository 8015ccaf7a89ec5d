//! A directed graph in compressed sparse rows.

use std::ops::Range;

/// Marks "no node" or "no edge" in a table of `u32` indices.
pub(crate) const NONE: u32 = u32::MAX;

/// A graph, with no parallel edges unless it is a [`multigraph`](Digraph::multigraph). Edges are
/// numbered by tail, then by head, so data about edges lives in plain lists beside the graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digraph {
    /// The edges out of node i are `first[i]..first[i + 1]`.
    first: Vec<u32>,
    heads: Vec<u32>,
}

/// A graph made from another.
#[derive(Clone, Debug)]
pub struct Derived {
    pub graph: Digraph,
    /// For each edge, the edge of the other graph that it came from.
    pub origins: Vec<u32>,
}

impl Digraph {
    /// The graph with these edges, each given at least once, in any order.
    pub fn from_edges(nodes: usize, ends: &[(u32, u32)]) -> Digraph {
        Digraph::from_labelled_edges(nodes, ends, std::iter::repeat(()), ()).0
    }

    /// The graph with these edges, and the largest label given for each of them.
    pub(crate) fn from_labelled_edges<L: Clone + Ord>(
        nodes: usize,
        ends: &[(u32, u32)],
        labels: impl Iterator<Item = L>,
        filler: L,
    ) -> (Digraph, Vec<L>) {
        let mut first = offsets(nodes, ends.iter().map(|&(tail, _)| tail));
        let mut rows = vec![(0, filler); ends.len()];
        for (&(tail, head), label) in ends.iter().zip(labels) {
            let slot = &mut first[tail as usize];
            rows[*slot as usize] = (head, label);
            *slot += 1;
        }
        let (mut heads, mut kept) = (
            Vec::with_capacity(ends.len()),
            Vec::with_capacity(ends.len()),
        );
        let mut start = 0;
        for slot in &mut first[..nodes] {
            let row = &mut rows[start..*slot as usize];
            start = *slot as usize;
            *slot = heads.len() as u32;
            if let Some(order) = order_of_few(row) {
                heads.extend(order[..row.len()].iter().map(|&at| row[usize::from(at)].0));
                kept.extend(
                    order[..row.len()]
                        .iter()
                        .map(|&at| row[usize::from(at)].1.clone()),
                );
                continue;
            }
            row.sort_unstable();
            for (index, (head, label)) in row.iter().enumerate() {
                if row.get(index + 1).is_none_or(|(next, _)| next != head) {
                    heads.push(*head);
                    kept.push(label.clone());
                }
            }
        }
        first[nodes] = heads.len() as u32;
        (Digraph { first, heads }, kept)
    }

    /// The graph with these edges, parallel ones included. Their origins are their places in `ends`.
    pub fn multigraph(nodes: usize, ends: &[(u32, u32)]) -> Derived {
        let first = offsets(nodes, ends.iter().map(|&(tail, _)| tail));
        let (mut next, mut rows) = (first.clone(), vec![0_u64; ends.len()]);
        for (&(tail, head), origin) in ends.iter().zip(0..) {
            let slot = &mut next[tail as usize];
            rows[*slot as usize] = u64::from(head) << 32 | origin;
            *slot += 1;
        }
        for row in first.windows(2) {
            rows[row[0] as usize..row[1] as usize].sort_unstable();
        }
        let heads = rows.iter().map(|&row| (row >> 32) as u32).collect();
        Derived {
            graph: Digraph { first, heads },
            origins: rows.iter().map(|&row| row as u32).collect(),
        }
    }

    /// The graph with every edge and every loop.
    pub(crate) fn complete(nodes: usize) -> Digraph {
        let mut heads = Vec::with_capacity(nodes * nodes);
        (0..nodes).for_each(|_| heads.extend(0..nodes as u32));
        let first = (0..=nodes).map(|node| (node * nodes) as u32).collect();
        Digraph { first, heads }
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.heads.len()
    }

    /// The numbers of the edges out of `node`.
    #[inline]
    pub fn out_edges(&self, node: usize) -> Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }

    #[inline]
    pub fn head(&self, edge: usize) -> usize {
        self.heads[edge] as usize
    }

    /// Turns an edge to another node. The heads of its tail's edges may then be out of order.
    pub(crate) fn set_head(&mut self, edge: usize, head: usize) {
        self.heads[edge] = head as u32;
    }

    /// The heads of the edges out of `node`, in rising order.
    #[inline]
    pub fn successors(&self, node: usize) -> &[u32] {
        &self.heads[self.out_edges(node)]
    }

    /// (tail, head) of each edge, in order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.node_count()).flat_map(|tail| {
            self.successors(tail)
                .iter()
                .map(move |&head| (tail, head as usize))
        })
    }

    pub fn find_edge(&self, tail: usize, head: usize) -> Option<usize> {
        let position = self
            .successors(tail)
            .binary_search(&u32::try_from(head).ok()?)
            .ok()?;
        Some(self.first[tail] as usize + position)
    }

    /// Nodes and edges together: the work of one pass over the graph.
    pub(crate) fn size(&self) -> u64 {
        (self.node_count() + self.edge_count()) as u64
    }

    /// Whether a strongly connected graph is one cycle.
    pub(crate) fn is_ring(&self) -> bool {
        self.edge_count() == self.node_count()
    }

    /// The edges of the cycle that the first edges of the nodes lead into. Every node must have one.
    pub(crate) fn some_cycle(&self) -> impl Iterator<Item = usize> {
        let next = move |node: usize| self.head(self.out_edges(node).start);
        let first = (0..self.node_count()).fold(0, |node, _| next(node));
        std::iter::successors(Some(first), move |&node| {
            Some(next(node)).filter(|&node| node != first)
        })
        .map(|node| self.out_edges(node).start)
    }

    pub(crate) fn has_loop(&self) -> bool {
        (0..self.node_count()).any(|node| self.find_edge(node, node).is_some())
    }

    /// The edges for which `keep(tail, head)` holds, in both directions and without loops.
    pub(crate) fn undirected(&self, keep: impl Fn(usize, usize) -> bool) -> Digraph {
        let kept = self
            .edges()
            .filter(|&(tail, head)| tail != head && keep(tail, head));
        let ends: Vec<_> = kept
            .flat_map(|(a, b)| [(a as u32, b as u32), (b as u32, a as u32)])
            .collect();
        Digraph::from_edges(self.node_count(), &ends)
    }

    /// The graph with every edge turned round.
    pub fn reversed(&self) -> Derived {
        let first = offsets(self.node_count(), self.heads.iter().copied());
        let mut next = first.clone();
        let (mut heads, mut origins) = (vec![0; self.edge_count()], vec![0; self.edge_count()]);
        for tail in 0..self.node_count() {
            for edge in self.out_edges(tail) {
                let slot = &mut next[self.head(edge)];
                (heads[*slot as usize], origins[*slot as usize]) = (tail as u32, edge as u32);
                *slot += 1;
            }
        }
        Derived {
            graph: Digraph { first, heads },
            origins,
        }
    }

    /// The subgraph on `nodes`, which rise and are renumbered from 0. `target(tail, edge)` gives
    /// the new number of the edge's head, or `None` to drop the edge.
    pub(crate) fn subgraph(
        &self,
        nodes: impl ExactSizeIterator<Item = usize>,
        mut target: impl FnMut(usize, usize) -> Option<u32>,
    ) -> Derived {
        let mut first = Vec::with_capacity(nodes.len() + 1);
        let likely = self.edge_count().min(nodes.len().saturating_mul(8));
        let (mut heads, mut origins) = (Vec::with_capacity(likely), Vec::with_capacity(likely));
        for tail in nodes {
            first.push(heads.len() as u32);
            for edge in self.out_edges(tail) {
                if let Some(head) = target(tail, edge) {
                    heads.push(head);
                    origins.push(edge as u32);
                }
            }
        }
        first.push(heads.len() as u32);
        Derived {
            graph: Digraph { first, heads },
            origins,
        }
    }

    /// The same nodes with the edges for which `keep(tail, edge)` holds.
    pub fn filter_edges(&self, mut keep: impl FnMut(usize, usize) -> bool) -> Derived {
        self.subgraph(0..self.node_count(), |tail, edge| {
            keep(tail, edge).then(|| self.heads[edge])
        })
    }

    /// The subgraph on the nodes that are `kept`, renumbered from 0 in their order.
    pub(crate) fn induced(&self, kept: impl Fn(usize) -> bool) -> Derived {
        let nodes: Vec<usize> = (0..self.node_count()).filter(|&node| kept(node)).collect();
        let mut place = vec![None; self.node_count()];
        for (index, &node) in nodes.iter().enumerate() {
            place[node] = Some(index as u32);
        }
        self.subgraph(nodes.into_iter(), |_, edge| place[self.head(edge)])
    }
}

/// Where each of `groups` groups starts when items are sorted by their `keys`, and then the end.
pub(crate) fn offsets(groups: usize, keys: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut first = vec![0; groups + 1];
    keys.for_each(|key| first[key as usize + 1] += 1);
    for group in 0..groups {
        first[group + 1] += first[group];
    }
    first
}

/// The places of a few edges by rising head, unless there are more or two have one head.
///
/// The rank of an edge is the number of lower heads. Counting them has no branch that depends on the
/// heads, where a sort would mispredict one for every other edge.
#[inline]
fn order_of_few<L>(row: &[(u32, L)]) -> Option<[u8; 8]> {
    let (mut heads, mut order, mut ranks) = ([u32::MAX; 8], [0; 8], 0);
    for (slot, (head, _)) in heads.get_mut(..row.len())?.iter_mut().zip(row) {
        *slot = *head;
    }
    for (at, (head, _)) in (0..).zip(row) {
        let rank: u32 = heads.iter().map(|other| u32::from(other < head)).sum();
        order[rank as usize] = at;
        ranks |= 1 << rank;
    }
    (ranks + 1 == 1_u32 << row.len()).then_some(order)
}
