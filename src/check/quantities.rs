//! Holds the quantities that an instance's `expect` names against their definitions.

use std::collections::BTreeSet;

use mpx_checker::{Definitions, Effort, Refusal, System};

use super::findings::{CrossCheck, Item, Outcome};
use super::matrix::system_of;
use super::settings::Settings;
use crate::{Analysis, Claim, Component, Expect, Number, Quantity, Reason, Status, Value};

impl CrossCheck {
    /// Also holds the engine against what a file expects. A file may have its values from the engine, so
    /// the checker computes anew each quantity that `expect` or one of its claims names.
    #[must_use]
    pub fn with_expect(mut self, expect: &Expect, analysis: &Analysis<'_>) -> CrossCheck {
        let system = system_of(analysis.instance());
        let whole = analysis
            .is_irreducible()
            .then(|| (0, named(&expect.values, &expect.claims)));
        let parts = expect
            .components
            .iter()
            .enumerate()
            .filter_map(|(index, part)| {
                Some((
                    part.place_in(analysis, index)?,
                    named(&part.values, &part.claims),
                ))
            });
        for (place, mut quantities) in whole.into_iter().chain(parts) {
            // There are none if the division into components is wrong.
            let Some(part) = self.components.get_mut(place) else {
                continue;
            };
            quantities
                .retain(|quantity| part.checks.iter().all(|item| item.name != quantity.name()));
            let component = &analysis.components()[place];
            let items = by_definition(
                component,
                &system.restricted(component.nodes()),
                quantities,
                &self.settings,
            );
            self.status = items
                .iter()
                .map(|item| item.status)
                .fold(self.status, Outcome::max);
            part.checks.extend(items);
        }
        self.mismatches
            .extend(expect.check(analysis).iter().map(ToString::to_string));
        if !self.mismatches.is_empty() {
            self.status = Outcome::Refuted;
        }
        self
    }
}

/// The quantities of the `values`, and those in the inequality or the condition of one of the `claims`.
fn named(values: &[(Quantity, Number)], claims: &[(String, Status)]) -> BTreeSet<Quantity> {
    let texts = claims.iter().flat_map(|(id, _)| match Claim::builtin(id) {
        Some(claim) => [claim.text(), claim.assumption().unwrap_or_default()],
        None => [id, ""],
    });
    let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
    values
        .iter()
        .map(|value| value.0)
        .chain(words.filter_map(Quantity::from_name))
        .collect()
}

/// Checks quantities of a component, which is the `system`. There can be many, so each has a tenth of the budget.
fn by_definition(
    component: &Component<'_>,
    system: &System,
    quantities: BTreeSet<Quantity>,
    settings: &Settings,
) -> Vec<Item> {
    let stop = || settings.is_interrupted();
    let effort = Effort::new(0, &stop);
    let definitions = Definitions::new(system, &effort);
    let check = |quantity: Quantity, stated: &Number| {
        effort.renew(settings.budget / 10);
        let found = definitions
            .as_ref()
            .map_err(Refusal::clone)?
            .value(quantity.name())?;
        match found.to_string() == stated.to_string() {
            true => Ok(()),
            false => Err(Refusal::Wrong(format!("by its definition it is {found}"))),
        }
    };
    let values = quantities
        .into_iter()
        .map(|quantity| (quantity, component.value(quantity)));
    // What is undefined states nothing that could be checked.
    values
        .filter(|(_, value)| {
            !matches!(
                value,
                Value::Absent(Reason::Undefined | Reason::NotApplicable)
            )
        })
        .map(|(quantity, value)| {
            Item::exact(quantity.name(), value, |stated| check(quantity, stated))
        })
        .collect()
}
