//! The entry and the power that decide a CSR threshold: in words, as data and as a chart.

use super::declared::{Datum, count, number, object};
use super::html::Orbit;
use super::wording::{node_name, within};
use crate::{Component, DecidingEntry, EntryValues, Instance, Number, Quantity, Semiring, Value};

/// A threshold above 0, with the last place at which its condition fails.
pub(super) struct Threshold<'a> {
    instance: &'a Instance,
    component: &'a Component<'a>,
    pub(super) entry: DecidingEntry,
    /// The entry of Aⁿ, C Sⁿ R and Bⁿ at that power.
    values: [Number; 3],
    /// Turns the user's sign into that of the report.
    sign: Semiring,
}

impl<'a> Threshold<'a> {
    /// `None` if the quantity is no threshold, or is 0, or the budget does not suffice. A min-plus
    /// system has its own sign, unless it is `negated`.
    pub(super) fn of(
        instance: &'a Instance,
        component: &'a Component<'a>,
        quantity: Quantity,
        negated: bool,
    ) -> Option<Threshold<'a>> {
        let entry = component.deciding_entry(quantity)?;
        let sign = if negated {
            instance.semiring()
        } else {
            Semiring::MaxPlus
        };
        let series = component.entry_series(&entry, std::slice::from_ref(&entry.power));
        let values = signed(series.ok()?.first()?, sign);
        Some(Threshold {
            instance,
            component,
            entry,
            values,
            sign,
        })
    }

    /// The terms that its condition compares, each with its place in `values`. Each is drawn over those
    /// before it.
    fn terms(&self) -> &'static [(usize, &'static str)] {
        match (self.entry.quantity, self.entry.column) {
            (_, None) => &[(1, "C S^n R v"), (2, "B^n v")],
            (Quantity::CriticalTransient, _) => &[(1, "C S^n R"), (0, "A^n")],
            (Quantity::T2 | Quantity::T2Ha | Quantity::T2Ct, _) => &[(1, "C S^n R"), (2, "B^n")],
            _ => &[(1, "C S^n R"), (2, "B^n"), (0, "A^n")],
        }
    }

    /// As in "entry (2, 1)".
    fn place(&self) -> String {
        let name = |node| node_name(self.instance, node);
        match self.entry.column {
            Some(column) => format!("entry ({}, {})", name(self.entry.row), name(column)),
            None => format!("entry {}", name(self.entry.row)),
        }
    }

    /// As in "decided by entry (2, 2) at n = 9, where C S^n R has -10 and B^n has -9".
    pub(super) fn in_words(&self) -> String {
        let term = |&(place, name): &(usize, &str)| {
            format!("{name} has {}", within(&self.values[place], 34))
        };
        let terms = Vec::from_iter(self.terms().iter().map(term)).join(" and ");
        format!(
            "decided by {} at n = {}, where {terms}",
            self.place(),
            self.entry.power
        )
    }

    pub(super) fn data<'r>(&self) -> Datum<'r> {
        let [a, csr, b] = self.values.clone().map(number);
        object([
            ("power", count(self.entry.power.clone())),
            ("row", Datum::Node(self.entry.row)),
            ("column", self.entry.column.map_or(Datum::Null, Datum::Node)),
            ("A", a),
            ("CSR", csr),
            ("B", b),
        ])
    }

    /// The entry of each term against n.
    pub(super) fn figure(&self) -> String {
        let (entry, terms, name) = (&self.entry, self.terms(), self.entry.quantity.name());
        let of_terms = |values: &EntryValues| {
            let values = signed(values, self.sign);
            Vec::from_iter(terms.iter().map(|term| values[term.0].clone()))
        };
        let orbit = Orbit {
            rates: &vec![Number::ZERO; terms.len()],
            name: &|term| terms[term].1.to_owned(),
            marked: &[0],
            last: None,
            transient: &Value::from(entry.power.plus(&Number::ONE)),
            period: self.component.value(Quantity::CycC),
            states_at: &|powers| {
                Ok(self
                    .component
                    .entry_series(entry, powers)?
                    .iter()
                    .map(of_terms)
                    .collect())
            },
            axes: [
                "power n",
                &format!("{}, with rho taken off every weight", self.place()),
            ],
            onset: &format!("{name} ="),
            caption: &format!(
                "{name} is {}. A curve has no point where its entry is infinite.",
                self.in_words()
            ),
            bounds: Vec::new(),
        };
        orbit.figure_until(&format!("the condition of {name} holds in every entry"))
    }
}

fn signed(values: &EntryValues, sign: Semiring) -> [Number; 3] {
    [&values.a, &values.csr, &values.b].map(|value| sign.signed(value))
}
