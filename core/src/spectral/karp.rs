//! Karp's algorithm for the largest cycle mean.
//!
//! Let D_k(i) be the weight of a heaviest walk of k edges from i. A walk of N edges holds a cycle,
//! and Karp showed that ϱ = max_i min_k (D_N(i) − D_k(i)) / (N − k). The rows D_k are computed
//! twice, so that only O(N) of them is ever stored.

use super::certificate::{Certificate, terms};
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::Digraph;

/// O(N · E) time and O(N) memory.
pub(super) fn solve(
    graph: &Digraph,
    weights: &Integers,
    budget: &mut Budget,
) -> Option<Certificate> {
    let nodes = graph.node_count() as u64;
    let bound = weights
        .magnitude()
        .plus(&Number::ONE)
        .times(&work([2, nodes, nodes]).into());
    if !budget.afford(work([2, nodes, graph.size(), Width::cost(&bound)])) {
        return None;
    }
    let mean = with_width!(Width::holding(&bound), T => mean::<T>(graph, &weights.at_width()));
    Some(Certificate {
        potential: potential(graph, weights, &mean, budget)?,
        mean,
    })
}

fn mean<T: Scalar>(graph: &Digraph, weights: &[T]) -> Number {
    let nodes = graph.node_count();
    let mut spare = vec![T::ZERO; nodes];
    let mut advance = |row: &mut Vec<T>| {
        for (node, entry) in spare.iter_mut().enumerate() {
            let walks = graph
                .out_edges(node)
                .map(|edge| weights[edge].plus(&row[graph.head(edge)]));
            *entry = walks
                .max()
                .expect("every node of a strongly connected graph has an edge");
        }
        std::mem::swap(row, &mut spare);
    };
    let mut last = vec![T::ZERO; nodes];
    (0..nodes).for_each(|_| advance(&mut last));
    let mut least: Vec<(T, T)> = last
        .iter()
        .map(|weight| (weight.clone(), T::of(nodes as i64)))
        .collect();
    let below = |a: &(T, T), b: &(T, T)| a.0.times(&b.1).cmp(&b.0.times(&a.1));
    let mut row = vec![T::ZERO; nodes];
    for remaining in (1..nodes).rev() {
        advance(&mut row);
        for (node, least) in least.iter_mut().enumerate() {
            let quotient = (last[node].minus(&row[node]), T::of(remaining as i64));
            if below(&quotient, least).is_lt() {
                *least = quotient;
            }
        }
    }
    let (weight, length) = least.into_iter().max_by(below).expect("there is a node");
    weight.to_number().over(&length.to_number())
}

/// The potential that certifies the largest cycle mean, by the passes of Bellman and Ford. O(N · E).
pub(super) fn potential(
    graph: &Digraph,
    weights: &Integers,
    mean: &Number,
    budget: &mut Budget,
) -> Option<Integers> {
    let (numerator, denominator, step) = terms(mean, &weights.magnitude());
    let bound = step.times(&graph.node_count().into());
    let pass = work([graph.size(), Width::cost(&bound)]);
    with_width!(Width::holding(&bound), T => {
        let (numerator, denominator) = (T::from_number(&numerator), T::from_number(&denominator));
        let weights = weights.at_width::<T>();
        let mut potential = vec![T::ZERO; graph.node_count()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            if !budget.afford(pass) {
                return None;
            }
            for ((tail, head), weight) in graph.edges().zip(weights.iter()) {
                let offer = weight.times(&denominator).minus(&numerator).plus(&potential[head]);
                if offer > potential[tail] {
                    (potential[tail], changed) = (offer, true);
                }
            }
        }
        Some(T::pack(potential))
    })
}
