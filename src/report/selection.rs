//! What a report is asked to hold. Nothing outside it is computed.

use crate::claims::{Expr, did_you_mean};
use crate::{Claim, Error, Quantity};

/// The quantities, claims and other fields of a [`Report`](super::Report).
#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub(super) scope: Scope,
    /// In the order of [`Quantity::ALL`], with `N` and `rho` always among them.
    pub(super) quantities: Vec<Quantity>,
    pub(super) claims: Vec<Claim>,
    /// The ids of the claims that the user typed or named.
    asked: Vec<String>,
    fields: Vec<Field>,
}

/// How a selection came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Named,
    Brief,
    Everything,
}

/// What can be selected besides quantities and claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    CycleTime,
    Eigenvector,
    CriticalGraph,
    NodeTransients,
    /// It is in every report that has a set of starts, so naming it only excludes the rest.
    WorstStart,
}

const FIELDS: [(&str, Field); 7] = [
    ("cycle_time", Field::CycleTime),
    ("eigenvector", Field::Eigenvector),
    ("critical_graph", Field::CriticalGraph),
    ("critical", Field::CriticalGraph),
    ("node_transients", Field::NodeTransients),
    ("worst_transient", Field::WorstStart),
    ("worst_start", Field::WorstStart),
];

/// `N` and `rho` come with the analysis, and the other two make the answer complete.
const MAIN: [Quantity; 4] = [
    Quantity::Nodes,
    Quantity::Rho,
    Quantity::Transient,
    Quantity::Period,
];
const GIVEN: [Quantity; 2] = [Quantity::Nodes, Quantity::Rho];

impl Selection {
    /// Every quantity, field and built-in claim, as in `mpx exact --json`. What is
    /// [costly](Quantity::is_costly) is left out on a large component, and so is `node_transients`.
    pub fn everything() -> Selection {
        let quantities = Quantity::ALL.iter().copied();
        Selection {
            scope: Scope::Everything,
            quantities: quantities.filter(|each| !each.is_shorthand()).collect(),
            claims: Claim::builtins().to_vec(),
            asked: Vec::new(),
            fields: vec![Field::CycleTime, Field::Eigenvector, Field::CriticalGraph],
        }
    }

    /// What the default report of `mpx exact` shows. The built-in claims are judged on the main
    /// components alone, with little work, so that a side may be an interval.
    pub fn brief() -> Selection {
        let mut quantities = MAIN.to_vec();
        quantities.sort_unstable();
        Selection {
            scope: Scope::Brief,
            quantities,
            ..Selection::everything()
        }
    }

    /// Just the named quantities, claims and fields, as with `--only`. `mu` and `critical` each
    /// name two things, and select both.
    ///
    /// # Errors
    /// If a name is unknown. The message has the nearest one that is known.
    pub fn only(names: impl IntoIterator<Item: AsRef<str>>) -> Result<Selection, Error> {
        let mut selection = Selection {
            scope: Scope::Named,
            quantities: GIVEN.to_vec(),
            claims: Vec::new(),
            asked: Vec::new(),
            fields: Vec::new(),
        };
        for name in names {
            let name = name.as_ref().trim();
            let quantity = Quantity::from_name(name);
            let field = FIELDS.iter().find(|field| field.0 == name);
            selection.quantities.extend(quantity);
            selection.fields.extend(field.map(|field| field.1));
            match Claim::builtin(name) {
                Some(claim) => selection = selection.with_claim(claim.clone()),
                None if quantity.is_some() || field.is_some() => {}
                None => return Err(Error::Invalid(unknown(name))),
            }
        }
        selection.quantities.sort_unstable();
        selection.quantities.dedup();
        Ok(selection)
    }

    /// Adds a claim, or replaces the one with its id. It is judged in full on every component, and
    /// every format shows it.
    #[must_use]
    pub fn with_claim(mut self, claim: Claim) -> Selection {
        self.asked.push(claim.id().to_owned());
        match self
            .claims
            .iter_mut()
            .find(|known| known.id() == claim.id())
        {
            Some(known) => *known = claim,
            None => self.claims.push(claim),
        }
        self
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.fields.contains(&field)
    }

    /// Whether it names a result that [`Report::with_starts`](super::Report::with_starts) gives.
    pub fn needs_starts(&self) -> bool {
        self.has(Field::WorstStart)
    }

    /// Whether the user typed or named this claim.
    pub(super) fn is_asked(&self, claim: &Claim) -> bool {
        self.asked.iter().any(|id| id == claim.id())
    }

    pub(super) fn asked_claims(&self) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(|claim| self.is_asked(claim))
    }

    /// Whether a component has more to compute than what came with the analysis.
    pub(super) fn needs_work(&self) -> bool {
        !self.claims.is_empty() || self.quantities.iter().any(|each| !GIVEN.contains(each))
    }

    /// The quantities that tell components or instances apart in a table.
    pub(super) fn columns(&self) -> &[Quantity] {
        match self.scope {
            Scope::Named => &self.quantities,
            _ => &MAIN,
        }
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

pub(super) fn is_costly(claim: &Claim) -> bool {
    claim.needs().iter().any(|quantity| quantity.is_costly())
}

/// Whether it is a built-in claim whose formula has not been compared with its source.
pub(super) fn is_unchecked(claim: &Claim) -> bool {
    claim.source().is_some() && claim.id().starts_with("csr-")
}

fn unknown(name: &str) -> String {
    if name.is_empty() {
        return "a name in the list is empty".to_owned();
    }
    let quantities = Quantity::ALL.iter().map(|quantity| quantity.name());
    let names = quantities
        .chain(Claim::builtins().iter().map(Claim::id))
        .chain(FIELDS.map(|field| field.0));
    let hint = did_you_mean(name, names);
    format!("`{name}` is no quantity or claim{hint} `mpx claims` lists them")
}
