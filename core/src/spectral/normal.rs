//! The form of a graph in which no edge is positive and every critical edge is 0.
//!
//! Subtracting the largest mean from all weights (§2.6) and shifting them by a potential changes
//! the weight of each walk by an amount that depends only on its ends and its length, so the same
//! walks are heaviest. With no positive edge left, Dijkstra's algorithm applies and no value grows.

use super::certificate::terms;
use super::{Certificate, Label, heaviest_walks};
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::graph::Digraph;

/// For the largest mean P/Q and a potential u, the weights `Q·weight − P + u[head] − u[tail] ≤ 0`.
#[derive(Clone, Debug)]
pub(crate) struct NormalForm {
    pub(crate) mean: Number,
    pub(crate) potential: Integers,
    pub(crate) weights: Integers,
}

impl NormalForm {
    /// O(E).
    pub(crate) fn new(graph: &Digraph, weights: &Integers, certificate: Certificate) -> NormalForm {
        let Certificate { mean, potential } = certificate;
        let (numerator, denominator, step) = terms(&mean, &weights.magnitude());
        let bound = step.plus(&potential.magnitude().times(&2.into()));
        let weights = with_width!(Width::holding(&bound), T => {
            let (numerator, denominator) = (T::from_number(&numerator), T::from_number(&denominator));
            let (weights, potential) = (weights.at_width::<T>(), potential.at_width::<T>());
            let mut shifted = Vec::with_capacity(weights.len());
            for (tail, own) in potential.iter().enumerate() {
                let base = numerator.plus(own);
                let shift = |edge: usize| weights[edge].times(&denominator).minus(&base).plus(&potential[graph.head(edge)]);
                shifted.extend(graph.out_edges(tail).map(shift));
            }
            assert!(shifted.iter().all(|weight| *weight <= T::ZERO), "the potential proves the largest mean");
            T::pack(shifted)
        });
        NormalForm {
            mean,
            potential,
            weights,
        }
    }

    /// The eigenvector that is 0 at a `critical` node of a strongly connected graph, as a
    /// certificate: the weight of a heaviest walk from each node to that one. O(E log N).
    pub(crate) fn eigenvector(&self, graph: &Digraph, critical: usize) -> Certificate {
        let depth = self.weights.magnitude().times(&graph.node_count().into());
        let bound = depth.plus(&self.potential.magnitude().times(&2.into()));
        let reversed = graph.reversed();
        let potential = with_width!(Width::holding(&bound), T => {
            let mut labels = vec![Label::<T>::NONE; graph.node_count()];
            labels[critical] = Label::start(T::ZERO);
            heaviest_walks(&reversed, &self.weights.at_width(), |_| 1, 1, &mut labels);
            let potential = self.potential.at_width::<T>();
            let entry = |(label, own): (&Label<T>, &T)| label.weight.plus(own).minus(&potential[critical]);
            T::pack(labels.iter().zip(potential.iter()).map(entry).collect())
        });
        Certificate {
            mean: self.mean.clone(),
            potential,
        }
    }
}
