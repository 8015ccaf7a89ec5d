//! One step x ↦ A ⊗ x on a sparse graph.
//!
//! Rows of two or three edges make a loop over rows mispredict at every row. So the nodes are
//! sorted by falling degree and the edges stored as jagged diagonals: the first edge of every node,
//! then the second edge of every node that has one, and so on. Each diagonal is one long loop with
//! no branch, and its additions and maxima vectorise.

use std::cmp::Reverse;

use crate::algebra::{Number, Scalar, Width, kernel};
use crate::budget::work;
use crate::graph::Digraph;

/// Up to this many nodes and edges, a graph stays in cache and several edges take one unit of work.
const CACHED: u64 = 1 << 17;

/// Steps a matrix. With no positive edge, a sum with −∞ never rises above `BOTTOM`, so a
/// maximum that starts there needs no further care. States are in an order of its own.
pub(super) struct Stepper<T> {
    /// The place of each node in a state.
    places: Vec<u32>,
    diagonals: Diagonals<T>,
    spare: Vec<T>,
}

/// The edges out of some nodes, as jagged diagonals.
pub(super) struct Diagonals<T> {
    lengths: Vec<usize>,
    /// For each edge, the place of its head in the input, and its weight.
    heads: Vec<u32>,
    weights: Vec<T>,
    gathered: Vec<T>,
}

/// The work of one step with numbers up to `bound`.
pub(super) fn step_work(graph: &Digraph, bound: &Number) -> u64 {
    let edges_per_unit = if graph.size() <= CACHED && Width::holding(bound) <= Width::I64 {
        6
    } else {
        2
    };
    work([graph.size() / edges_per_unit + 20, Width::cost(bound)])
}

/// The `nodes` in the order of falling degree.
pub(super) fn by_degree(graph: &Digraph, nodes: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut rows: Vec<usize> = nodes.collect();
    rows.sort_by_key(|&node| Reverse(graph.out_edges(node).len()));
    rows
}

impl<T: Scalar> Diagonals<T> {
    /// For `rows` from [`by_degree`], and the place of each node in the input.
    pub(super) fn new(
        graph: &Digraph,
        edge_weights: &[T],
        rows: &[usize],
        places: &[u32],
    ) -> Diagonals<T> {
        let edges = rows.iter().map(|&node| graph.out_edges(node).len()).sum();
        let (mut heads, mut weights) = (Vec::with_capacity(edges), Vec::with_capacity(edges));
        let diagonal = |rank: usize| {
            let before = heads.len();
            for edge in rows
                .iter()
                .map_while(|&node| graph.out_edges(node).nth(rank))
            {
                heads.push(places[graph.head(edge)]);
                weights.push(edge_weights[edge].clone());
            }
            heads.len() - before
        };
        let lengths = (0..graph.out_edges(rows[0]).len()).map(diagonal).collect();
        Diagonals {
            lengths,
            heads,
            weights,
            gathered: vec![T::BOTTOM; rows.len()],
        }
    }

    /// Writes the best offer of each row to `output`.
    pub(super) fn apply(&mut self, input: &[T], output: &mut [T]) {
        kernel::vectorised(
            #[inline(always)]
            || {
                output.fill(T::BOTTOM);
                let (mut heads, mut weights) = (&self.heads[..], &self.weights[..]);
                for &length in &self.lengths {
                    gather(&mut self.gathered[..length], heads, input);
                    raise(&mut output[..length], &self.gathered, weights);
                    (heads, weights) = (&heads[length..], &weights[length..]);
                }
            },
        );
    }
}

impl<T: Scalar> Stepper<T> {
    pub(super) fn new(graph: &Digraph, weights: &[T]) -> Stepper<T> {
        let rows = by_degree(graph, 0..graph.node_count());
        let mut places = vec![0; rows.len()];
        rows.iter()
            .zip(0..)
            .for_each(|(&node, place)| places[node] = place);
        Stepper {
            diagonals: Diagonals::new(graph, weights, &rows, &places),
            places,
            spare: vec![T::BOTTOM; rows.len()],
        }
    }

    /// Where a node stands in a state.
    pub(super) fn place(&self, node: usize) -> usize {
        self.places[node] as usize
    }

    /// The state with these entries, given by node.
    pub(super) fn arrange(&self, entries: &[T]) -> Vec<T> {
        let mut state = entries.to_vec();
        entries
            .iter()
            .enumerate()
            .for_each(|(node, entry)| state[self.place(node)] = entry.clone());
        state
    }

    /// O(N + E).
    pub(super) fn advance(&mut self, state: &mut Vec<T>) {
        self.diagonals.apply(state, &mut self.spare);
        std::mem::swap(state, &mut self.spare);
    }
}

/// A loop of its own, since plain loads are faster than the processor's gather instruction.
#[inline(always)]
fn gather<T: Scalar>(gathered: &mut [T], heads: &[u32], state: &[T]) {
    let (blocks, rest) = gathered.as_chunks_mut::<8>();
    for (block, heads) in blocks.iter_mut().zip(heads.as_chunks::<8>().0) {
        block
            .iter_mut()
            .zip(heads)
            .for_each(|(entry, &head)| entry.clone_from(&state[head as usize]));
    }
    rest.iter_mut()
        .zip(&heads[8 * blocks.len()..])
        .for_each(|(entry, &head)| entry.clone_from(&state[head as usize]));
}

#[inline(always)]
fn raise<T: Scalar>(best: &mut [T], gathered: &[T], weights: &[T]) {
    for ((entry, term), weight) in best.iter_mut().zip(gathered).zip(weights) {
        *entry = weight.plus(term).max(std::mem::replace(entry, T::BOTTOM));
    }
}
