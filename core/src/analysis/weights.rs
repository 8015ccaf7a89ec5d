//! The quantities that are weights or means.

use super::Component;
use crate::algebra::{Number, Value};
use crate::budget::Budget;
use crate::claims::Quantity;
use crate::{graph, spectral};

impl Component<'_> {
    pub(super) fn largest_free_weight(&self) -> Value {
        match self.free().graph.edge_count() {
            0 => self.rho().into(),
            _ => self.unscaled(self.free().weights.range().1),
        }
    }

    pub(super) fn norm(&self) -> Number {
        let (least, largest) = (
            self.start().fold(Number::INF, Number::min),
            self.start().fold(Number::NEG_INF, Number::max),
        );
        if least.is_finite() {
            largest.minus(&least)
        } else {
            Number::INF
        }
    }

    pub(super) fn has_integer_weights(&self) -> bool {
        let scale = self.instance.scale();
        *scale == Number::ONE
            || (0..self.graph.edge_count())
                .all(|edge| self.weights.get(edge).over(scale).is_integer())
    }

    pub(super) fn is_natural(&self) -> bool {
        let is_natural = |entry: Number| entry.is_integer() && entry.sign().is_ge();
        self.start().all(is_natural)
            && self.weights.range().0.sign().is_ge()
            && self.has_integer_weights()
    }

    /// ϱ_1. A cycle that falls short by f or more has a mean of at most ϱ − f/cr, and the one that
    /// falls short by f has a mean of at least ϱ − f/girth.
    pub(super) fn second_mean(&self, budget: &mut Budget) -> Value {
        let (rho, unit) = (self.rho(), self.unit());
        let small = self.nodes.len() <= graph::TINY;
        let ceiling = if small {
            Number::ZERO
        } else {
            self.least(Quantity::F)
                .times(&unit)
                .over(&self.most(Quantity::Cr))
                .negated()
        };
        let weights = &self.spectral().form.weights;
        let (best, complete) = budget.lend(budget.left() / 4, |part| {
            spectral::second_mean(&self.graph, weights, &ceiling, part)
        });
        let best = best.over(&unit).plus(&rho);
        if complete {
            return best.into();
        }
        let witnessed = rho.minus(&self.most(Quantity::F).over(&self.least(Quantity::Girth)));
        Value::between(
            best.max(witnessed).max(self.most(Quantity::RhoNc)),
            ceiling.over(&unit).plus(&rho),
        )
    }
}
