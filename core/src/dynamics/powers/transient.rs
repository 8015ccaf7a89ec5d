//! The transient of the powers of a matrix, and of a family of N start vectors.
//!
//! Both ask for the first n with Rⁿ⁺ᶜ ⊗ X = Rⁿ ⊗ X, where c is the cyclicity of the critical graph.
//! That holds from then on. With big integers, whose products are slow, each column goes through
//! the sparse search.

use super::threshold::{Multiplier, first_holding};
use crate::algebra::{Dense, Number, Scalar, Value, Width, with_width};
use crate::budget::Budget;
use crate::dynamics::orbit::Irreducible;
use crate::graph::Digraph;
use crate::spectral::{CriticalGraph, NormalForm};

/// An irreducible matrix R in the normal form of an eigenvector u.
pub(crate) struct Powers<'a> {
    pub(crate) graph: &'a Digraph,
    pub(crate) form: &'a NormalForm,
    pub(crate) critical: &'a CriticalGraph,
    /// Bounds the magnitude of every finite entry of a power, and the range of u.
    pub(crate) entries: Number,
}

impl Powers<'_> {
    /// n_A, given that it is `at_least` this. An interval has no upper end.
    pub(crate) fn matrix_transient(&self, at_least: &Number, budget: &mut Budget) -> Value {
        let column = |node: usize, column: usize| {
            if node == column {
                Number::ZERO
            } else {
                Number::NEG_INF
            }
        };
        self.transient_of(&column, at_least, budget)
    }

    /// The largest transient of the vectors v^j of Theorem 9, for `mu` in the unit of the normal form.
    pub(crate) fn mu_transient(&self, mu: &Number, budget: &mut Budget) -> Value {
        let (least, _) = self.form.potential.range();
        let entry = |node: usize, column: usize| {
            let shifted = least.minus(&self.form.potential.get(node));
            if node == column {
                shifted
            } else {
                shifted.minus(mu)
            }
        };
        self.transient_of(&entry, &Number::ZERO, budget)
    }

    /// Bounds every number that a product or step can hold.
    pub(super) fn bound(&self) -> Number {
        self.entries
            .times(&2.into())
            .max(self.form.weights.magnitude())
    }

    fn transient_of(
        &self,
        entry: &dyn Fn(usize, usize) -> Number,
        at_least: &Number,
        budget: &mut Budget,
    ) -> Value {
        let (nodes, bound) = (self.graph.node_count(), self.bound());
        if self.graph.is_ring() {
            return Value::of(0);
        }
        let found = match Width::holding(&bound) {
            Width::Big => Some(self.by_columns(entry, budget)),
            width => with_width!(width, T => self.multiplier::<T>().and_then(|matrix| {
                (matrix.least_work(at_least) <= budget.left()).then_some(())?;
                let now = Dense::from_fn(nodes, nodes, |node, column| T::from_number(&entry(node, column)));
                let ahead = matrix.advance(now.clone(), &self.critical.cyclicity(), budget)?;
                Some(first_holding(&[&matrix], [(0, now), (0, ahead)], |[now, ahead]| now == ahead, budget))
            })),
        };
        let found = found.unwrap_or_else(|| Value::between(0, Number::INF));
        found.map_rising(|end| end.max(at_least).clone())
    }

    pub(super) fn multiplier<T: Scalar>(&self) -> Option<Multiplier<'_, T>> {
        Multiplier::new(self.graph, &self.form.weights, &self.bound())
    }

    fn by_columns(&self, entry: &dyn Fn(usize, usize) -> Number, budget: &mut Budget) -> Value {
        let nodes = self.graph.node_count();
        let mut largest = Number::ZERO;
        for column in 0..nodes {
            let start = (0..nodes).map(|node| entry(node, column)).collect();
            let Ok(system) = Irreducible::new(self.graph, &self.form.weights, self.critical, start)
            else {
                return Value::between(largest, Number::INF);
            };
            let share = budget.left() / (nodes - column).min(16) as u64;
            let (transient, _) = budget.lend(share, |part| system.transient_and_period(part));
            if let Some((least, _)) = transient.bounds() {
                largest = largest.max(least.clone());
            }
            if transient.exact().is_none() {
                return Value::between(largest, Number::INF);
            }
        }
        largest.into()
    }
}
