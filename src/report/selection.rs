//! What a report is asked to hold. Nothing outside it is computed.

use std::borrow::Cow;

use crate::claims::{Expr, nearest};
use crate::{Claim, Quantity};

/// The quantities, claims and other fields of a report.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// In the order of [`Quantity::ALL`], with `N` and `rho` always among them.
    pub(super) quantities: Vec<Quantity>,
    pub(super) claims: Vec<Cow<'static, Claim>>,
    /// For each claim, whether the user typed or named it.
    pub(super) asked: Vec<bool>,
    pub(super) cycle_time: bool,
    pub(super) eigenvector: bool,
    pub(super) critical: bool,
    /// Whether this is the default, from which a short report may choose.
    pub(super) complete: bool,
}

const FIELDS: [&str; 3] = ["cycle_time", "eigenvector", "critical_graph"];

impl Selection {
    /// Every quantity, field and built-in claim.
    pub(crate) fn everything() -> Selection {
        let claims: Vec<_> = Claim::builtins().iter().map(Cow::Borrowed).collect();
        Selection {
            quantities: Quantity::ALL
                .iter()
                .copied()
                .filter(|q| !q.is_shorthand())
                .collect(),
            asked: vec![false; claims.len()],
            claims,
            cycle_time: true,
            eigenvector: true,
            critical: true,
            complete: true,
        }
    }

    /// Just the named quantities, claims and fields. `mu` and `critical` each name two things, and
    /// select both.
    ///
    /// # Errors
    /// A message with the nearest valid name.
    pub(crate) fn only<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Selection, String> {
        let mut selection = Selection {
            quantities: vec![Quantity::Nodes, Quantity::Rho],
            ..Selection::default()
        };
        for name in names.into_iter().map(str::trim) {
            let quantity = Quantity::from_name(name);
            selection.quantities.extend(quantity);
            selection.cycle_time |= name == "cycle_time";
            selection.eigenvector |= name == "eigenvector";
            selection.critical |= matches!(name, "critical" | "critical_graph");
            // The commonest call, `--only rho`, need not parse the table of claims.
            if quantity == Some(Quantity::Rho) {
                continue;
            }
            match Claim::builtin(name) {
                Some(claim) => selection.ask(claim.clone()),
                None if quantity.is_some() || FIELDS.contains(&name) => {}
                None => return Err(unknown(name)),
            }
        }
        selection.quantities.sort_unstable();
        selection.quantities.dedup();
        Ok(selection)
    }

    /// Adds a claim, or replaces the one with its id, and has every report show it.
    pub(crate) fn ask(&mut self, claim: Claim) {
        match self
            .claims
            .iter()
            .position(|known| known.id() == claim.id())
        {
            Some(index) => (self.claims[index], self.asked[index]) = (Cow::Owned(claim), true),
            None => {
                self.claims.push(Cow::Owned(claim));
                self.asked.push(true);
            }
        }
    }

    /// Whether a short report shows this claim even where it holds: one that was asked for, or a
    /// bound on the transient that is not a simplification of another.
    pub(super) fn features(&self, index: usize) -> bool {
        let claim = &self.claims[index];
        self.asked[index] || (bounds_transient(claim) && !claim.id().contains("-simple"))
    }

    /// The quantities that tell components or instances apart in a table.
    pub(super) fn columns(&self) -> Vec<Quantity> {
        match self.complete {
            true => vec![
                Quantity::Nodes,
                Quantity::Rho,
                Quantity::Transient,
                Quantity::Period,
            ],
            false => self.quantities.clone(),
        }
    }

    /// The claims that the user typed or named, each with its index.
    pub(super) fn asked_claims(&self) -> impl Iterator<Item = (usize, &Claim)> {
        self.claims
            .iter()
            .map(Cow::as_ref)
            .enumerate()
            .filter(|&(index, _)| self.asked[index])
    }
}

/// The quantity that a claim bounds, if its left side is just that.
pub(super) fn subject(claim: &Claim) -> Option<Quantity> {
    match claim.left() {
        Expr::Quantity(quantity) => Some(*quantity),
        _ => None,
    }
}

pub(super) fn bounds_transient(claim: &Claim) -> bool {
    subject(claim) == Some(Quantity::Transient)
}

fn unknown(name: &str) -> String {
    if name.is_empty() {
        return "a name in the list is empty".to_owned();
    }
    let quantities = Quantity::ALL.iter().map(|quantity| quantity.name());
    let names = quantities
        .chain(Claim::builtins().iter().map(Claim::id))
        .chain(FIELDS);
    let near = nearest(name, names).unwrap_or_default();
    format!("`{name}` is no quantity or claim; did you mean `{near}`? `mpx claims` lists them")
}
