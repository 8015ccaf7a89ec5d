//! The largest cycle mean straight from its definition.

use crate::algebra::{Integers, Number};
use crate::budget::Budget;
use crate::graph::{Cycles, Digraph};

/// The work of one step of the listing, or of adding one edge to a cycle's weight.
const STEP: u64 = 20;

/// The largest mean of all cycles, if they can be listed within the budget.
pub(super) fn solve(graph: &Digraph, weights: &Integers, budget: &mut Budget) -> Option<Number> {
    let mut cycles = Cycles::new(graph);
    let mut best = Number::NEG_INF;
    while let Some(cycle) = cycles.next() {
        if !budget.afford(STEP * (cycles.take_work() + cycle.len() as u64)) {
            return None;
        }
        let heads = cycle.iter().cycle().skip(1);
        let edges = cycle
            .iter()
            .zip(heads)
            .filter_map(|(&tail, &head)| graph.find_edge(tail, head));
        let weight = edges.fold(Number::ZERO, |sum, edge| sum.plus(&weights.get(edge)));
        best = best.max(weight.over(&cycle.len().into()));
    }
    Some(best)
}
