//! Holds the engine's values of one component against the solver.

use std::collections::BTreeSet;

use mpx_smt::{Finding, Stated, System};

use super::findings::{Item, Outcome, Route};
use crate::solver::{Solver, SolverError};
use crate::{Number, Value};

/// The engine's values of a component, with the nodes numbered within it.
pub(super) struct Values {
    pub(super) rho: Value,
    pub(super) rho_nc: Value,
    pub(super) critical_edges: BTreeSet<(usize, usize)>,
    pub(super) transient: Value,
    pub(super) period: Value,
}

impl Values {
    /// The items in the order of a report, none of them checked.
    pub(super) fn unchecked(&self, reason: &str) -> [Item; 5] {
        let values = [
            ("rho", self.rho.exact()),
            ("rho_nc", self.rho_nc.exact()),
            ("critical_edges", None),
            ("transient", self.transient.exact()),
            ("period", self.period.exact()),
        ];
        values.map(|(name, value)| Item::unchecked(name, value.cloned(), reason))
    }

    /// The same items as the solver finds them. `system` is the component on `nodes`, and `title` heads the queries.
    pub(super) fn by_solver(
        &self,
        (nodes, system): &(Vec<usize>, System),
        solver: &Solver,
        title: &str,
    ) -> Result<[Item; 5], SolverError> {
        let count = |value: &Value| value.exact()?.to_integer()?.to_biguint();
        let mut stated = Stated::default();
        stated.rho = self.rho.exact().and_then(Number::to_rational);
        stated.rho_nc = self.rho_nc.exact().map(Number::to_rational);
        stated.critical_edges = Some(self.critical_edges.clone());
        (stated.transient, stated.period) = (count(&self.transient), count(&self.period));
        let title = format!("{title}, the component of node {}", nodes[0] + 1);
        let found = mpx_smt::check(system, &stated, solver, &title, &|node| {
            (nodes[node] + 1).to_string()
        })?;
        let findings = [
            found.rho,
            found.rho_nc,
            found.critical_edges,
            found.transient,
            found.period,
        ];
        let mut items = self.unchecked("");
        for (item, finding) in items.iter_mut().zip(findings) {
            (item.status, item.reason, item.route) = match finding {
                Finding::Confirmed => (Outcome::Confirmed, None, Some(Route::Solver)),
                Finding::Refuted(reason) => (Outcome::Refuted, Some(reason), Some(Route::Solver)),
                Finding::NotChecked(reason) => (Outcome::NotChecked, Some(reason), None),
            };
        }
        Ok(items)
    }
}
