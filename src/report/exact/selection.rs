//! What a report is asked to hold. Nothing outside it is computed.

use crate::claims::Expr;
use crate::report::Only;
use crate::{Claim, Quantity};

/// The quantities, claims and other fields of a [`Report`](super::Report).
#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub(super) scope: Scope,
    pub(super) only: Only,
    /// In the order of [`Quantity::ALL`], with `N` and `rho` always among them.
    pub(super) quantities: Vec<Quantity>,
    pub(super) claims: Vec<Claim>,
    /// The ids of the claims that the user typed or named.
    asked: Vec<String>,
}

/// How a selection came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Named,
    Brief,
    Everything,
}

/// The fields that only components have: how each may be typed, and its name.
pub(super) const OF_COMPONENTS: [(&str, &str); 3] = [
    ("eigenvectors", "eigenvectors"),
    ("critical_graph", "critical_graph"),
    ("critical", "critical_graph"),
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
            only: Only::default(),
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

    /// The quantities, claims and fields that `only` names.
    pub(super) fn named(only: Only) -> Selection {
        let is_named =
            |quantity: &Quantity| GIVEN.contains(quantity) || only.names(quantity.name());
        let claims = Vec::from_iter(only.iter().filter_map(Claim::builtin).cloned());
        Selection {
            scope: Scope::Named,
            quantities: Quantity::ALL.iter().copied().filter(is_named).collect(),
            asked: claims.iter().map(|claim| claim.id().to_owned()).collect(),
            claims,
            only,
        }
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

    /// Whether it has one of the fields that are there unless `--only` leaves them out.
    pub(super) fn has(&self, field: &str) -> bool {
        self.only.is_default() || self.only.names(field)
    }

    /// Whether it has more of a component than its row in a table shows.
    pub(super) fn has_details(&self) -> bool {
        let has_vectors = self.has("critical_graph") || self.has("eigenvector");
        has_vectors
            || self.only.names("eigenvectors")
            || !self.claims.is_empty()
            || self.quantities.iter().any(|each| each.is_costly())
    }

    /// Whether it names a result that [`Report::with_starts`](super::Report::with_starts) gives.
    pub fn needs_starts(&self) -> bool {
        self.only.names("worst_transient") || self.only.names("worst_start")
    }

    /// Whether the user typed or named this claim.
    pub(in crate::report) fn is_asked(&self, claim: &Claim) -> bool {
        self.asked.iter().any(|id| id == claim.id())
    }

    pub(super) fn asked_claims(&self) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(|claim| self.is_asked(claim))
    }

    /// Whether the user named this quantity, or asked for a claim that depends on it.
    pub(super) fn is_about(&self, quantity: Quantity) -> bool {
        let mut claims = self.asked_claims();
        self.only.names(quantity.name()) || claims.any(|claim| claim.needs().contains(&quantity))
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
pub(in crate::report) fn subject(claim: &Claim) -> Option<Quantity> {
    match claim.left() {
        Expr::Quantity(quantity) => Some(*quantity),
        _ => None,
    }
}

pub(in crate::report) fn bounds_transient(claim: &Claim) -> bool {
    subject(claim) == Some(Quantity::Transient)
}

pub(super) fn is_costly(claim: &Claim) -> bool {
    claim.needs().iter().any(|quantity| quantity.is_costly())
}

/// Whether it is a built-in claim whose formula has not been compared with its source.
pub(super) fn is_unchecked(claim: &Claim) -> bool {
    claim.source().is_some() && claim.id().starts_with("csr-")
}
