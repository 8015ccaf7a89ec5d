//! Which claims a report judges on a component, and with how much work.
//!
//! Most of the time of a full report goes into longest paths and the like, whose exact values
//! rarely matter: a rough interval already shows that a bound holds. So the brief report starts
//! with little work, and spends more only on what is still open.

use super::selection::{Scope, Selection, bounds_transient, is_costly};
use crate::Quantity::{Cd, CdNc, Cr, CrC, CrNc, Rho1};
use crate::{Analysis, Claim, Component, Number, Quantity, Status, Verdict};

/// Claims with their verdicts on one component, in the order of the selection.
pub(super) type Verdicts<'a> = Vec<(&'a Claim, Verdict)>;

/// The brief report judges the built-in claims on this many components.
pub(super) const JUDGED_BRIEFLY: usize = 50;

/// The printed bounds on the transient that `docs/errata.md` proves, besides the repaired ones.
const TRUE_AS_PRINTED: [&str; 4] = [
    "even-rajsbaum",
    "hartmann-arguelles",
    "hartmann-arguelles-improved",
    "soto",
];

/// The quantities that need a search, and the most nodes on which a second, longer one is tried.
const HARD: [Quantity; 6] = [Cd, CdNc, Cr, CrNc, CrC, Rho1];
const SEARCHED: u64 = 1000;

/// The verdicts that get the whole budget.
pub(super) fn in_full<'a>(component: &Component<'_>, selection: &'a Selection) -> Verdicts<'a> {
    let is_included = |claim| !(component.is_large() && is_costly(claim));
    let wanted = |&claim: &&'a Claim| {
        selection.is_asked(claim) || (selection.scope == Scope::Everything && is_included(claim))
    };
    let claims = selection.claims.iter().filter(wanted);
    claims
        .map(|claim| (claim, component.judge(claim)))
        .collect()
}

/// The verdicts on a system that is no single component, of the claims that were asked for and name
/// only what a whole system has. Those on its components say nothing about these.
pub(super) fn on_whole<'a>(analysis: &Analysis<'_>, selection: &'a Selection) -> Verdicts<'a> {
    let is_of_whole = |claim: &&Claim| {
        !analysis.is_irreducible() && claim.needs().iter().all(|each| each.is_of_whole_system())
    };
    let value = |quantity| match quantity {
        // Claims speak of the max-plus system, while the rate of the whole has the user's sign.
        Quantity::Rho => Some(
            analysis
                .instance()
                .semiring()
                .signed(&analysis.rho())
                .into(),
        ),
        _ => analysis.value(quantity),
    };
    let claims = selection.asked_claims().filter(is_of_whole);
    claims.map(|claim| (claim, claim.judge(value))).collect()
}

/// The verdicts of the brief report on one of `count` components that share its work.
pub(super) fn briefly<'a>(
    component: &Component<'_>,
    selection: &'a Selection,
    budget: u64,
    count: usize,
) -> Verdicts<'a> {
    // Each quantity may take a share of the budget, and a few dozen passes over the edges.
    let (nodes, edges) = (
        component.nodes().len() as u64,
        component.edge_count() as u64,
    );
    let most = (budget / 400 / count as u64 + 50 * edges).min(budget);
    let powers = [
        Quantity::MatrixTransient,
        Quantity::Mu,
        Quantity::MuTransient,
    ];
    let needs_powers = |claim: &Claim| claim.needs().iter().any(|each| powers.contains(each));
    let wanted = |claim: &&Claim| {
        let is_cheap = match is_costly(claim) {
            true => !component.is_large(),
            false => nodes * edges <= most || !needs_powers(claim),
        };
        is_cheap || selection.is_asked(claim)
    };
    let (first, second) = (
        component.with_budget(most / 16),
        component.with_budget(most),
    );
    let judge = |claim: &Claim, cheap: &Component<'_>| match selection.is_asked(claim) {
        true => component.judge(claim),
        false => claim.judge(|quantity| match quantity {
            Quantity::Transient => Some(component.value(quantity).clone()),
            _ if nodes <= SEARCHED => Some(cheap.value(quantity).clone()),
            _ if quantity.definition().is_some() => None,
            _ if HARD.contains(&quantity) => Some(first.value(quantity).clone()),
            _ => Some(cheap.value(quantity).clone()),
        }),
    };
    let claims = selection.claims.iter().filter(wanted);
    let mut verdicts: Verdicts<'a> = claims.map(|claim| (claim, judge(claim, &first))).collect();
    let best = best_bound(&verdicts).map_or(Number::INF, |(_, bound)| bound.clone());
    for (claim, verdict) in &mut verdicts {
        let may_be_better = verdict.rhs.bounds().is_some_and(|(least, _)| *least < best);
        if verdict.status == Status::Undecided || (may_be_better && is_proven_bound(claim)) {
            *verdict = judge(claim, &second);
        }
    }
    verdicts
}

fn is_proven_bound(claim: &Claim) -> bool {
    bounds_transient(claim) && (claim.is_safe() || TRUE_AS_PRINTED.contains(&claim.id()))
}

/// The least proven upper bound on the transient: of a right side that is an interval, its top.
pub(super) fn best_bound<'a>(
    verdicts: &'a [(&'a Claim, Verdict)],
) -> Option<(&'a Claim, &'a Number)> {
    let applies = |claim: &Claim, status| match status {
        Status::Holds | Status::Tight => true,
        // With a condition, that may be the part that is not decided.
        Status::Undecided => claim.assumption().is_none(),
        _ => false,
    };
    verdicts
        .iter()
        .filter(|(claim, verdict)| is_proven_bound(claim) && applies(claim, verdict.status))
        .filter_map(|(claim, verdict)| Some((*claim, verdict.rhs.bounds()?.1)))
        .filter(|(_, bound)| bound.is_finite())
        .min_by_key(|&(_, bound)| bound)
}
