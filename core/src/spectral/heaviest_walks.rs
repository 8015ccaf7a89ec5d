//! Heaviest walks by length modulo d, in a graph with no positive edge.
//!
//! A walk only gets lighter and longer as it grows, so Dijkstra's algorithm on the states
//! (node, length mod d) settles each state with its heaviest walk, and the shortest among those.

use std::cmp::Reverse;

use crate::algebra::Scalar;
use crate::graph::{CostTable, Derived, Dijkstra};

/// The best walk of a state. The better of two labels is the larger.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label<T> {
    pub(crate) weight: T,
    pub(crate) length: Reverse<u64>,
}

impl<T: Scalar> Label<T> {
    /// No walk.
    pub(crate) const NONE: Label<T> = Label {
        weight: T::BOTTOM,
        length: Reverse(0),
    };

    /// The empty walk, at a node of this weight.
    pub(crate) fn start(weight: T) -> Label<T> {
        Label {
            weight,
            length: Reverse(0),
        }
    }

    /// Takes the offer if it is better.
    #[inline]
    pub(crate) fn improve(&mut self, offer: Label<T>) {
        if offer > *self {
            *self = offer;
        }
    }
}

/// A search keeps its costs in the labels themselves.
impl<T: Scalar> CostTable<Reverse<Label<T>>> for &mut [Label<T>] {
    type State = u32;

    #[inline]
    fn lower(&mut self, state: u32, Reverse(label): &Reverse<Label<T>>) -> bool {
        let is_better = *label > self[state as usize];
        if is_better {
            self[state as usize] = label.clone();
        }
        is_better
    }

    #[inline]
    fn holds(&self, state: u32, Reverse(label): &Reverse<Label<T>>) -> bool {
        self[state as usize] == *label
    }
}

/// Extends the walks in `labels` backwards as far as that improves any state. State (node, t) is at
/// `node * modulus + t`. The `weights`, and the `tokens` that count as lengths, go by the edges of
/// the graph that was `reversed`. O(d · E · log(d · N)).
pub(crate) fn heaviest_walks<T: Scalar>(
    reversed: &Derived,
    weights: &[T],
    tokens: impl Fn(usize) -> u32,
    modulus: usize,
    labels: &mut [Label<T>],
) {
    let mut degrees = vec![0_u8; reversed.graph.node_count()];
    for (_, tail) in reversed.graph.edges() {
        degrees[tail] = degrees[tail].saturating_add(1);
    }
    let mut search = Dijkstra::with_table(labels);
    for state in 0..search.table.len() {
        if search.table[state].weight.is_finite() {
            let source = std::mem::replace(&mut search.table[state], Label::NONE);
            search.offer(state as u32, Reverse(source));
        }
    }
    while let Some((state, Reverse(label))) = search.settle() {
        let (node, residue) = (state as usize / modulus, state as usize % modulus);
        for edge in reversed.graph.out_edges(node) {
            let (tail, origin) = (reversed.graph.head(edge), reversed.origins[edge] as usize);
            let offer = Reverse(Label {
                weight: label.weight.plus(&weights[origin]),
                length: Reverse(label.length.0 + u64::from(tokens(origin))),
            });
            let state = (tail * modulus + (residue + tokens(origin) as usize) % modulus) as u32;
            // A node with one edge gets one offer for each residue.
            if degrees[tail] == 1 {
                search.offer_last(state, offer);
            } else {
                search.offer(state, offer);
            }
        }
    }
}
