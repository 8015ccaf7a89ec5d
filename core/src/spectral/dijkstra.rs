//! Heaviest walks by length modulo d, in a graph with no positive edge.
//!
//! A walk only gets lighter and longer as it grows, so Dijkstra's algorithm on the states
//! (node, length mod d) settles each state with its heaviest walk, and the shortest among those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::algebra::Scalar;
use crate::graph::Derived;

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

/// Extends the walks in `labels` backwards as far as that improves any state. State (node, t) is
/// at `node * modulus + t`; `weights` and `tokens`, which are the lengths, go by the edges of the graph that was `reversed`.
/// O(d · E · log(d · N)).
pub(crate) fn heaviest_walks<T: Scalar>(
    reversed: &Derived,
    weights: &[T],
    tokens: impl Fn(usize) -> u32,
    modulus: usize,
    labels: &mut [Label<T>],
) {
    let mut sources: Vec<(Label<T>, u32)> = (labels.iter().cloned().zip(0..))
        .filter(|(label, _)| label.weight.is_finite())
        .collect();
    sources.sort_unstable();
    let mut heap: BinaryHeap<(Label<T>, u32)> = BinaryHeap::new();
    // A node with one edge gets one offer, which is final, so it need not wait in the heap.
    let mut degrees = vec![0_u8; reversed.graph.node_count()];
    reversed
        .graph
        .edges()
        .for_each(|(_, tail)| degrees[tail] = degrees[tail].saturating_add(1));
    let mut settled = Vec::new();
    loop {
        let next = settled.pop().or_else(|| {
            if heap.peek() > sources.last() {
                heap.pop()
            } else {
                sources.pop()
            }
        });
        let Some((label, state)) = next else { return };
        if label != labels[state as usize] {
            continue;
        }
        let (node, residue) = (state as usize / modulus, state as usize % modulus);
        for edge in reversed.graph.out_edges(node) {
            let origin = reversed.origins[edge] as usize;
            let offer = Label {
                weight: label.weight.plus(&weights[origin]),
                length: Reverse(label.length.0 + u64::from(tokens(origin))),
            };
            let state =
                reversed.graph.head(edge) * modulus + (residue + tokens(origin) as usize) % modulus;
            if offer > labels[state] {
                labels[state] = offer.clone();
                if degrees[reversed.graph.head(edge)] == 1 {
                    settled.push((offer, state as u32));
                } else {
                    heap.push((offer, state as u32));
                }
            }
        }
    }
}
