//! The entry and the power that decide a threshold of a CSR expansion.

use std::cell::Cell;

use super::{Component, Scheme};
use crate::Error;
use crate::algebra::{Integers, Number};
use crate::claims::Quantity;
use crate::dynamics::{Conditions, Engine, Recurrence, Threshold};
use crate::graph::Digraph;

/// Where the condition of a threshold fails for the last time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecidingEntry {
    /// The threshold.
    pub quantity: Quantity,
    /// One less than its value.
    pub power: Number,
    /// The row of the first entry that fails at that power, as a node of the instance.
    pub row: usize,
    /// Its column; `None` for a threshold whose two sides are applied to the start vector.
    pub column: Option<usize>,
}

/// One entry at one power n, with `rho` taken off every weight, and in the user's sign.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EntryValues {
    /// That of Aⁿ.
    pub a: Number,
    /// That of C Sⁿ R.
    pub csr: Number,
    /// That of Bⁿ.
    pub b: Number,
}

impl Component<'_> {
    /// The entry that decides `critical_transient`, or `T1`, `T2` or `T2_v` of any scheme. `None` for
    /// another quantity, and if the threshold is 0 or not exact. It costs as much as the threshold.
    ///
    /// ```
    /// use mpx_core::{Analysis, Instance, Options, Quantity};
    /// let instance = Instance::from_rows([[0.into(), (-5).into()], [(-5).into(), (-1).into()]])?;
    /// let analysis = Analysis::new(&instance, &Options::default())?;
    /// let component = &analysis.components()[0];
    /// // Nine turns of the loop at node 1 still beat the way through node 0.
    /// let entry = component.deciding_entry(Quantity::T2).expect("T2 is 10");
    /// assert_eq!((&entry.power, entry.row, entry.column), (&9.into(), 1, Some(1)));
    /// let values = &component.entry_series(&entry, &[9.into()])?[0];
    /// assert_eq!((&values.b, &values.csr), (&(-9).into(), &(-10).into()));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn deciding_entry(&self, quantity: Quantity) -> Option<DecidingEntry> {
        let (threshold, _) = self.condition(quantity)?;
        let value = self
            .value(quantity)
            .exact()
            .filter(|value| !value.is_zero())?;
        let is_vector = matches!(threshold, Threshold::DominationOn(..));
        let (star, place, budget) = (self.csr_star()?, Cell::new(0), &mut self.fresh_budget());
        self.powers()
            .csr_threshold(star, threshold, &place, budget)
            .exact()?;
        let columns = if is_vector { 1 } else { self.nodes.len() };
        Some(DecidingEntry {
            quantity,
            power: value.minus(&Number::ONE),
            row: self.nodes[place.get() / columns],
            column: (!is_vector).then(|| self.nodes[place.get() % columns]),
        })
    }

    /// The values of that entry at some rising `powers` of any size. For `critical_transient`, B is that
    /// of Nachtigall's scheme. The cost grows with the digits of the powers.
    ///
    /// # Errors
    /// If the entry is not of this component, the powers are not whole numbers that rise from 0 or
    /// later, or it takes more work than the budget allows.
    pub fn entry_series(
        &self,
        entry: &DecidingEntry,
        powers: &[Number],
    ) -> Result<Vec<EntryValues>, Error> {
        let is_power = |power: &Number| power.is_integer() && *power >= Number::ZERO;
        if !powers.is_sorted() || !powers.iter().all(is_power) {
            return Err(Error::Invalid(
                "the powers must be whole numbers that rise from 0 or later".into(),
            ));
        }
        let foreign = || Error::Invalid("the entry decides no threshold of this component".into());
        let place = |node: usize| self.nodes.binary_search(&node).map_err(|_| foreign());
        let (row, column) = (place(entry.row)?, entry.column.map(place).transpose()?);
        let ((_, removed), star) =
            (self.condition(entry.quantity).zip(self.csr_star())).ok_or_else(foreign)?;
        let (spectral, nodes) = (self.spectral(), self.nodes.len());
        let (form, is_critical) = (&spectral.form, &spectral.critical.is_critical);

        // A column of a power is an orbit from a unit vector. All of it is in normal form.
        let mut start = self.normal_start();
        if let Some(column) = column {
            start.fill(Number::NEG_INF);
            start[column] = form.potential.get(column).negated();
        }
        // C Sⁿ R = Aⁿ C R, where R has the critical rows of M and C its critical columns.
        let times_star = |vector: &[Number], row: usize| {
            let terms =
                (0..nodes).map(|column| star.get(row * nodes + column).plus(&vector[column]));
            terms.fold(Number::NEG_INF, Number::max)
        };
        let critical_row = |row: usize| {
            if is_critical[row] {
                times_star(&start, row)
            } else {
                Number::NEG_INF
            }
        };
        let critical: Vec<Number> = (0..nodes).map(critical_row).collect();
        let periodic = (0..nodes).map(|row| times_star(&critical, row)).collect();

        let series = |graph: &Digraph, weights: &Integers, start: Vec<Number>| {
            let recurrence = Recurrence {
                graph,
                weights,
                tokens: None,
                scale: &Number::ONE,
            };
            let (conditions, budget) = (Conditions::constant(start), &mut self.fresh_budget());
            let engine = Engine::new(recurrence, &conditions, budget)?;
            let states = engine.states_at(&engine.start(&conditions), powers, budget)?;
            let value =
                |state: Vec<Number>| state[row].plus(&form.potential.get(row)).over(&self.unit());
            Ok::<_, Error>(
                states
                    .into_iter()
                    .map(value)
                    .map(|value| self.instance.semiring().signed(&value)),
            )
        };
        let rest = (self.graph)
            .filter_edges(|tail, edge| !removed[tail] && !removed[self.graph.head(edge)]);
        let a = series(&self.graph, &form.weights, start.clone())?;
        let csr = series(&self.graph, &form.weights, periodic)?;
        let b = series(&rest.graph, &form.weights.select(&rest.origins), start)?;
        Ok(a.zip(csr)
            .zip(b)
            .map(|((a, csr), b)| EntryValues { a, csr, b })
            .collect())
    }

    /// The condition of a threshold and its set X, unless the budget does not settle that.
    fn condition(&self, quantity: Quantity) -> Option<(Threshold<'_>, &[bool])> {
        if quantity == Quantity::CriticalTransient {
            return Some((Threshold::Critical, self.removed(Scheme::Nachtigall)?));
        }
        let scheme =
            (Scheme::ALL.iter()).find(|scheme| scheme.quantities()[1..].contains(&quantity))?;
        let ([_, t1, t2, _], removed) = (scheme.quantities(), self.removed(*scheme)?);
        let threshold = match quantity {
            _ if quantity == t1 => Threshold::Expansion(removed),
            _ if quantity == t2 => Threshold::Domination(removed),
            _ => Threshold::DominationOn(removed, self.normal_start()),
        };
        Some((threshold, removed))
    }
}
