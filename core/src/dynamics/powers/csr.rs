//! The thresholds of CSR expansions, in normal form.
//!
//! P(n) = C Sⁿ R holds the heaviest walks through a critical node among the lengths congruent to n
//! modulo `cyc_c`, so P(n) = Aⁿ ⊗ P(0). Each threshold is then the first n at which Aⁿ, P(n) and Bⁿ
//! pass a test, and docs/csr.md proves that a test stays passed. An entry of Bⁿ that is below all
//! finite entries of the others decides nothing, so B's powers stay within the same integers.

use std::cell::Cell;

use super::Powers;
use super::threshold::{Multiplier, first_holding};
use crate::algebra::{
    Dense, Integers, Number, Reason, Scalar, Value, Width, common_denominator, with_width,
};
use crate::budget::Budget;

/// Which threshold is wanted. The flags mark the set X of a scheme.
pub(crate) enum Threshold<'a> {
    /// The critical rows and columns of Aⁿ are those of P(n).
    Critical,
    /// Aⁿ = P(n) ⊕ Bⁿ.
    Expansion(&'a [bool]),
    /// P(n) ≥ Bⁿ.
    Domination(&'a [bool]),
    /// The same, applied to this vector.
    DominationOn(&'a [bool], Vec<Number>),
}

impl Powers<'_> {
    /// M, the Kleene star of A to the power `cyc_c`, row by row. O(N³ · log(N · `cyc_c`)).
    pub(crate) fn csr_star(&self, budget: &mut Budget) -> Option<Integers> {
        let nodes = self.graph.node_count();
        with_width!(Width::holding(&self.bound()), T => {
            let a = self.multiplier::<T>()?;
            let mut star = a.advance(Dense::identity(nodes), &self.critical.cyclicity(), budget)?;
            // No entry is positive, so this is the sum with the identity.
            star.entries.iter_mut().step_by(nodes + 1).for_each(|entry| *entry = T::ZERO);
            loop {
                let square = a.product(&star, &star, budget)?;
                if square == star {
                    break Some(T::pack(star.entries));
                }
                star = square;
            }
        })
    }

    /// A threshold, given M. An interval has no upper end. If the threshold is exact and positive, then
    /// `failing` becomes the place, row by row, of the first entry that fails at the power before it.
    pub(crate) fn csr_threshold(
        &self,
        star: &Integers,
        mut threshold: Threshold<'_>,
        failing: &Cell<usize>,
        budget: &mut Budget,
    ) -> Value {
        // A vector is shifted so that no entry is positive, and all is scaled to keep it whole.
        let (mut factor, mut span) = (Number::ONE, Number::ZERO);
        if let Threshold::DominationOn(_, vector) = &mut threshold {
            let Some(top) = vector.iter().max().cloned().filter(Number::is_finite) else {
                return Value::of(0);
            };
            match common_denominator(vector.iter().map(Number::denominator), vector.len().pow(2)) {
                Ok(denominator) => factor = denominator,
                Err(_) => return Value::Absent(Reason::TooLarge),
            }
            for entry in vector.iter_mut().filter(|entry| entry.is_finite()) {
                *entry = entry.minus(&top).times(&factor);
                span = span.max(entry.negated());
            }
        }
        let bound = self.bound().times(&factor).plus(&span);
        with_width!(Width::holding(&bound), T => self.search::<T>(star, threshold, (&factor, &bound), failing, budget))
            .unwrap_or_else(|| Value::between(0, Number::INF))
    }

    fn search<T: Scalar>(
        &self,
        star: &Integers,
        threshold: Threshold<'_>,
        (factor, bound): (&Number, &Number),
        failing: &Cell<usize>,
        budget: &mut Budget,
    ) -> Option<Value> {
        let (nodes, is_critical) = (self.graph.node_count(), &self.critical.is_critical);
        let weights = self.form.weights.scaled(factor);
        let a = Multiplier::<T>::new(self.graph, &weights, bound)?;
        let entry = |row: usize, column: usize| {
            T::from_number(&star.get(row * nodes + column).times(factor))
        };
        // The other rows of M meet only −∞ in C, so M serves for R.
        let c = Dense::from_fn(nodes, nodes, |row, column| match is_critical[column] {
            true => entry(row, column),
            false => T::BOTTOM,
        });
        let periodic = a.product(&c, &Dense::from_fn(nodes, nodes, entry), budget)?;
        drop(c);
        // The search meets the powers that fail in rising order, so the last of them is remembered.
        let passes = |place: Option<usize>| place.inspect(|&place| failing.set(place)).is_none();

        let (Threshold::Expansion(removed)
        | Threshold::Domination(removed)
        | Threshold::DominationOn(removed, _)) = threshold
        else {
            let same = |[power, periodic]: &[Dense<T>; 2]| {
                let mut pairs = power.entries.iter().zip(&periodic.entries).enumerate();
                passes(pairs.position(|(place, (power, periodic))| {
                    power != periodic && (is_critical[place / nodes] || is_critical[place % nodes])
                }))
            };
            let states = [(0, Dense::identity(nodes)), (0, periodic)];
            return Some(first_holding(&[&a], states, same, budget));
        };
        let kept = (self.graph)
            .filter_edges(|tail, edge| !removed[tail] && !removed[self.graph.head(edge)]);
        let kept_weights = weights.select(&kept.origins);
        let b = Multiplier::new(&kept.graph, &kept_weights, bound)?.down_to(&bound.negated());
        let start = match &threshold {
            Threshold::DominationOn(_, vector) => {
                Dense::from_fn(nodes, 1, |row, _| T::from_number(&vector[row]))
            }
            _ => Dense::identity(nodes),
        };
        Some(if let Threshold::Expansion(_) = threshold {
            let is_sum = |[power, periodic, rest]: &[Dense<T>; 3]| {
                let sum = periodic.entries.iter().zip(&rest.entries);
                passes(
                    sum.zip(&power.entries)
                        .position(|((p, b), a)| p.max(b) != a),
                )
            };
            let states = [(0, start.clone()), (0, periodic), (1, start)];
            first_holding(&[&a, &b], states, is_sum, budget)
        } else {
            let dominates = |[periodic, rest]: &[Dense<T>; 2]| {
                let mut pairs = periodic.entries.iter().zip(&rest.entries);
                passes(pairs.position(|(p, b)| p < b))
            };
            let states = [(0, a.product(&periodic, &start, budget)?), (1, start)];
            first_holding(&[&a, &b], states, dominates, budget)
        })
    }
}
