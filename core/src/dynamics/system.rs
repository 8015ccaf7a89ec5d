//! An irreducible system in normal form, scaled to integers.

use std::borrow::Cow;

use super::network::{Recurrence, Start};
use super::orbits::Orbits;
use super::stepper;
use crate::Error;
use crate::algebra::{Integers, Number, Width, common_denominator};
use crate::budget::Budget;
use crate::graph::Digraph;
use crate::spectral::CriticalGraph;

/// y(n+1) = R ⊗ y(n), where R is in the normal form of an eigenvector u and
/// y(n) = x(n) − n·ϱ − u − constant. It has the transient, period and onset of x.
pub(crate) struct System<'a> {
    pub(super) graph: &'a Digraph,
    pub(super) weights: Cow<'a, Integers>,
    pub(super) critical: &'a CriticalGraph,
    /// y(0), whose largest entry is 0 unless all are −∞.
    pub(super) start: Integers,
    /// No finite entry of any y(n), and no weight, is larger in magnitude.
    pub(super) bound: Number,
}

impl<'a> System<'a> {
    /// `start` is v − u, in the unit of `weights`.
    ///
    /// No edge is positive, so no entry ever exceeds the largest of y(0). Every node has an edge of
    /// weight 0, so none falls below the least. If y(0) holds −∞, a walk to a finite entry can be
    /// chosen with fewer than (N + 1)² edges off a critical cycle, by Wielandt's bound.
    pub(crate) fn new(
        graph: &'a Digraph,
        weights: &'a Integers,
        critical: &'a CriticalGraph,
        mut start: Vec<Number>,
    ) -> Result<System<'a>, Error> {
        let factor =
            common_denominator(start.iter().map(Number::denominator), graph.size() as usize)?;
        let top = start
            .iter()
            .filter(|entry| entry.is_finite())
            .max()
            .cloned()
            .unwrap_or(Number::ZERO);
        start
            .iter_mut()
            .for_each(|entry| *entry = entry.minus(&top));
        if factor != Number::ONE {
            start
                .iter_mut()
                .for_each(|entry| *entry = entry.times(&factor));
        }
        let span = start
            .iter()
            .filter(|entry| entry.is_finite())
            .min()
            .map_or(Number::ZERO, Number::negated);
        let weights = weights.scaled(&factor);
        let bound = if start.iter().all(Number::is_finite) {
            span.max(weights.magnitude())
        } else {
            span.plus(
                &weights
                    .magnitude()
                    .times(&Number::from(graph.node_count() + 1).power(2)),
            )
        };
        Ok(System {
            graph,
            weights,
            critical,
            start: Integers::from_numbers(&start),
            bound,
        })
    }

    /// The same system for the terms, which take any recurrence.
    pub(super) fn orbits(&self, budget: &mut Budget) -> (Orbits, Start) {
        let recurrence = Recurrence {
            graph: self.graph,
            weights: &self.weights,
            tokens: None,
            scale: &Number::ONE,
        };
        let start = (0..self.graph.node_count()).map(|node| self.start.get(node));
        (
            Orbits::in_unit(recurrence, &Number::ONE, budget),
            Start::new(start),
        )
    }

    pub(super) fn width(&self) -> Width {
        Width::holding(&self.bound)
    }

    /// The work of one step.
    pub(super) fn step_work(&self) -> u64 {
        stepper::step_work(self.graph, &self.bound)
    }
}
