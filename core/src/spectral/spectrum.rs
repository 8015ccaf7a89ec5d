//! The largest cycle mean of a graph that need not be strongly connected.

use super::mean::certified_mean;
use crate::algebra::{Integers, Number};
use crate::budget::Budget;
use crate::graph::{Components, Digraph};

/// The largest cycle mean of each strongly connected component that has an edge.
pub(crate) struct Spectrum(Vec<Number>);

impl Spectrum {
    pub(crate) fn of(graph: &Digraph, weights: &Integers, budget: &mut Budget) -> Spectrum {
        let components = Components::of(graph);
        let solve = |id| {
            let part = components.extract(graph, id);
            certified_mean(&part.graph, &weights.select(&part.origins), budget).mean
        };
        Spectrum(components.cyclic(graph).into_iter().map(solve).collect())
    }

    /// The largest mean of all; −∞ if the graph has no cycle.
    pub(crate) fn top(self) -> Number {
        self.0.into_iter().fold(Number::NEG_INF, Number::max)
    }
}
