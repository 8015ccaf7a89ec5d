//! ϱ⁰ of Hartmann and Arguelles, from the max-balancing of Schneider and Schneider.
//!
//! Max-balancing brings the graph into normal form, contracts its critical components, and repeats
//! on what is left. The components contracted at mean t are the new strongly connected components
//! of the balanced edges of weight at least t. So ϱ⁰ is the mean of the first round that contracts
//! free nodes alone.

use super::mean::certified_mean;
use super::{CriticalGraph, NormalForm, Subordinate};
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::{ALWAYS_EXACT, Components, Digraph, NONE};

/// The work of one contraction, for each node and edge.
const CONTRACTION_WORK: u64 = 100;

/// The scheme of Hartmann and Arguelles, whose B has the mean ϱ⁰, for weights in normal form with
/// this critical graph. Up to N rounds of Howard's algorithm.
pub(crate) fn hartmann_arguelles(
    graph: &Digraph,
    weights: &Integers,
    critical: &CriticalGraph,
    budget: &mut Budget,
) -> Subordinate {
    let nodes = graph.node_count();
    let mut round = contract(graph, weights, critical, &Vec::from_iter(0..nodes as u32));
    // The mean of the last round, and what a weight of 1 now stands for.
    let (mut level, mut unit) = (Number::ZERO, Number::ONE);
    loop {
        let Round {
            graph,
            weights,
            origins,
        } = round;
        let free = graph.filter_edges(|tail, _| origins[tail] != NONE).graph;
        if Components::of(&free).cyclic(&free).is_empty() {
            return Subordinate::empty(nodes);
        }
        let cost = Width::cost(&weights.magnitude());
        if !budget.afford(work([CONTRACTION_WORK, graph.size(), cost])) && nodes > ALWAYS_EXACT {
            return Subordinate::at_most(level);
        }
        let certificate = certified_mean(&graph, &weights, budget);
        level = level.plus(&certificate.mean.times(&unit));
        unit = unit.over(&certificate.mean.denominator());
        let weights = NormalForm::new(&graph, &weights, certificate).weights;
        let mut critical = CriticalGraph::new(&graph, &weights);
        let count = critical.components.len();
        critical.components.retain(|component| {
            let mut members = component.nodes.iter();
            members.any(|&node| origins[node as usize] == NONE)
        });
        round = contract(&graph, &weights, &critical, &origins);
        // A component of free nodes alone ends it; those of the same round that hold a critical
        // node still belong to X.
        if critical.components.len() < count {
            let mut removed = vec![true; nodes];
            for &origin in round.origins.iter().filter(|&&origin| origin != NONE) {
                removed[origin as usize] = false;
            }
            return Subordinate::exact(level, removed);
        }
    }
}

struct Round {
    graph: Digraph,
    weights: Integers,
    /// The free node of the first graph that each node is, or `NONE` for a contracted set.
    origins: Vec<u32>,
}

/// Makes one node of each critical component, all of which hold a critical node of the first
/// graph. The edges within it are gone; the loop of a free node stays.
fn contract(
    graph: &Digraph,
    weights: &Integers,
    critical: &CriticalGraph,
    before: &[u32],
) -> Round {
    let mut target = vec![NONE; graph.node_count()];
    let mut origins = vec![NONE; critical.components.len()];
    for (id, component) in critical.components.iter().enumerate() {
        for &node in &component.nodes {
            target[node as usize] = id as u32;
        }
    }
    for (target, &origin) in target.iter_mut().zip(before) {
        if *target == NONE {
            *target = origins.len() as u32;
            origins.push(origin);
        }
    }
    let moved = graph
        .edges()
        .map(|(tail, head)| (target[tail], target[head]))
        .zip(0_u32..);
    let (ends, edges): (Vec<_>, Vec<u32>) = moved
        .filter(|&((tail, head), _)| tail != head || origins[tail as usize] != NONE)
        .unzip();
    with_width!(weights.width(), T => {
        let kept = weights.select(&edges).at_width::<T>().into_owned().into_iter();
        let (graph, weights) = Digraph::from_labelled_edges(origins.len(), &ends, kept, T::ZERO);
        Round { graph, weights: T::pack(weights), origins }
    })
}
