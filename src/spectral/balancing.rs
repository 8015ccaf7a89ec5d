//! ϱ⁰ of Hartmann and Arguelles, from the max-balancing of Schneider and Schneider.
//!
//! Max-balancing brings the graph into normal form, contracts its critical components, and repeats
//! on what is left. The components contracted at mean t are the new strongly connected components
//! of the balanced edges of weight at least t. So ϱ⁰ is the mean of the first round that contracts
//! free nodes alone.

use super::mean::certified_mean;
use super::{CriticalGraph, NormalForm};
use crate::algebra::{Integers, Number, Scalar, Value, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::{ALWAYS_EXACT, Components, Digraph, NONE};

/// The work of one contraction, for each node and edge.
const CONTRACTION_WORK: u64 = 100;

/// ϱ⁰ for weights in normal form, with this critical graph. Up to N rounds of Howard's algorithm.
pub(crate) fn balanced_rate(
    graph: &Digraph,
    weights: &Integers,
    critical: &CriticalGraph,
    budget: &mut Budget,
) -> Value {
    let small = graph.node_count() <= ALWAYS_EXACT;
    let mut round = contract(graph, weights, critical, &critical.is_critical);
    // The mean of the last round, and what a weight of 1 now stands for.
    let (mut level, mut unit) = (Number::ZERO, Number::ONE);
    loop {
        let Round {
            graph,
            weights,
            holds_critical,
        } = round;
        let free = graph.filter_edges(|tail, _| !holds_critical[tail]).graph;
        if Components::of(&free).cyclic(&free).is_empty() {
            return Number::NEG_INF.into();
        }
        if !budget.afford(work([
            CONTRACTION_WORK,
            graph.size(),
            Width::cost(&weights.magnitude()),
        ])) && !small
        {
            return Value::between(Number::NEG_INF, level);
        }
        let certificate = certified_mean(&graph, &weights, budget);
        level = level.plus(&certificate.mean.times(&unit));
        unit = unit.over(&certificate.mean.denominator());
        let weights = NormalForm::new(&graph, &weights, certificate).weights;
        let critical = CriticalGraph::new(&graph, &weights);
        if critical.components.iter().any(|component| {
            component
                .nodes
                .iter()
                .all(|&node| !holds_critical[node as usize])
        }) {
            return level.into();
        }
        round = contract(&graph, &weights, &critical, &holds_critical);
    }
}

struct Round {
    graph: Digraph,
    weights: Integers,
    /// Whether a node stands for a set with a critical node of the first graph.
    holds_critical: Vec<bool>,
}

/// Makes one node of each critical component, all of which hold a critical node of the first
/// graph. The edges within it are gone; the loop of a free node stays.
fn contract(graph: &Digraph, weights: &Integers, critical: &CriticalGraph, held: &[bool]) -> Round {
    let mut target = vec![NONE; graph.node_count()];
    let mut holds_critical = vec![true; critical.components.len()];
    for (id, component) in critical.components.iter().enumerate() {
        component
            .nodes
            .iter()
            .for_each(|&node| target[node as usize] = id as u32);
    }
    for (node, target) in target
        .iter_mut()
        .enumerate()
        .filter(|(_, target)| **target == NONE)
    {
        *target = holds_critical.len() as u32;
        holds_critical.push(held[node]);
    }
    let moved = graph
        .edges()
        .map(|(tail, head)| (target[tail], target[head]))
        .zip(0_u32..);
    let (ends, origins): (Vec<_>, Vec<u32>) = moved
        .filter(|&((tail, head), _)| tail != head || !holds_critical[tail as usize])
        .unzip();
    with_width!(weights.width(), T => {
        let kept = weights.select(&origins).at_width::<T>().into_owned().into_iter();
        let (graph, weights) = Digraph::from_labelled_edges(holds_critical.len(), &ends, kept, T::ZERO);
        Round { graph, weights: T::pack(weights), holds_critical }
    })
}
