//! Cycle means of a graph that need not be strongly connected.

use super::certificate::{Certificate, terms};
use super::mean::certified_mean;
use crate::algebra::{Integers, Number};
use crate::budget::Budget;
use crate::graph::{Components, Digraph};

/// The largest cycle mean of each strongly connected component that has an edge.
pub(crate) struct Spectrum {
    components: Components,
    /// By component number.
    solved: Vec<(usize, Certificate)>,
}

impl Spectrum {
    pub(crate) fn of(graph: &Digraph, weights: &Integers, budget: &mut Budget) -> Spectrum {
        let components = Components::of(graph);
        let solve = |id| {
            let part = components.extract(graph, id);
            (
                id,
                certified_mean(&part.graph, &weights.select(&part.origins), budget),
            )
        };
        let mut solved: Vec<_> = components.cyclic(graph).into_iter().map(solve).collect();
        solved.sort_unstable_by_key(|&(id, _)| id);
        Spectrum { components, solved }
    }

    /// The largest mean of all; −∞ if the graph has no cycle.
    pub(crate) fn top(&self) -> Number {
        self.solved
            .iter()
            .map(|(_, certificate)| &certificate.mean)
            .max()
            .map_or(Number::NEG_INF, Number::clone)
    }

    /// One potential for the whole graph at its largest mean, if it has a cycle.
    ///
    /// A component's potential still works at a larger mean, also when rounded down to the new
    /// unit, since the other terms of each inequality are integers. Components are then lifted,
    /// sinks first, until the edges that leave them fit as well.
    pub(crate) fn certificate(&self, graph: &Digraph, weights: &Integers) -> Option<Certificate> {
        let mean = Some(self.top()).filter(Number::is_finite)?;
        let (numerator, denominator, _) = terms(&mean, &Number::ONE);
        let mut potential = vec![Number::ZERO; graph.node_count()];
        for (id, own) in &self.solved {
            let factor = denominator.over(&own.mean.denominator());
            for (place, &node) in self.components.members(*id).iter().enumerate() {
                potential[node as usize] = own.potential.get(place).times(&factor).floor();
            }
        }
        for id in 0..self.components.count() {
            let members = self
                .components
                .members(id)
                .iter()
                .map(|&node| node as usize);
            let mut lift = Number::ZERO;
            for tail in members.clone() {
                for edge in graph
                    .out_edges(tail)
                    .filter(|&edge| self.components.containing(graph.head(edge)) != id)
                {
                    let needed = weights
                        .get(edge)
                        .times(&denominator)
                        .minus(&numerator)
                        .plus(&potential[graph.head(edge)]);
                    lift = lift.max(needed.minus(&potential[tail]));
                }
            }
            members.for_each(|node| potential[node] = potential[node].plus(&lift));
        }
        Some(Certificate {
            mean,
            potential: Integers::from_numbers(&potential),
        })
    }
}
