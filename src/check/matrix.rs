//! The cross-check of a matrix. The checker and the SMT crate each split it into components by themselves, so a fault in
//! the engine's splitting or renumbering shows too.

use mpx_checker::{Checked, Rates, Refusal, System};
use rayon::prelude::*;

use super::by_solver::Values;
use super::findings::{CrossCheck, Item, Outcome, Part, Route};
use super::potential::rates;
use super::settings::Settings;
use crate::solver::{self, SolverError};
use crate::{Analysis, Component, Error, Instance, Number, Quantity, Semiring};

/// The most components that the solver takes. Each costs up to three queries.
const MOST_COMPONENTS: usize = 1000;

/// Checks the transient and the period of the whole system, its split into components, and of each component `rho`,
/// `rho_nc`, the critical edges, the transient and the period.
///
/// # Errors
/// If the solver fails, or is the only route and missing.
pub fn matrix(analysis: &Analysis<'_>, settings: &Settings) -> Result<CrossCheck, Error> {
    let failure = |error: SolverError| Error::Invalid(error.to_string());
    let (instance, components) = (analysis.instance(), analysis.components());
    let is_small = instance.edge_count().max(10 * components.len()) <= settings.solver_edges;
    let solver = match (settings.route, &settings.solver) {
        (Some(Route::Solver), None) => {
            return Err(Error::Invalid("the solver's route needs a solver".into()));
        }
        (route, solver) => solver
            .clone()
            .filter(|_| route.map_or(is_small, |route| route == Route::Solver)),
    };
    let stop = settings.interrupt.clone();
    let solver = solver
        .map(|solver| solver.with_stop(move || stop.as_ref().is_some_and(|flag| flag.is_raised())));
    let for_solver = match solver {
        Some(_) => {
            let (entries, start) = solver::entries(instance);
            mpx_smt::System::new(entries, start)
                .map_err(failure)?
                .components()
        }
        None => Vec::new(),
    };
    let system = system_of(instance);

    let nodes = || components.iter().map(Component::nodes);
    let is_split = nodes().eq(system.components(&|_| true))
        && (solver.is_none() || nodes().eq(for_solver.iter().map(|part| &part.0)));
    let on_split = is_split
        .then_some(())
        .ok_or(Refusal::Wrong("the components have other nodes".into()));
    let title = settings
        .file
        .as_deref()
        .or(instance.name())
        .unwrap_or("an instance");
    let check = |(index, component): (usize, &Component)| {
        let values = values(component);
        let mut items = match &solver {
            Some(solver) if index < MOST_COMPONENTS => {
                values.by_solver(&for_solver[index], solver, title)?
            }
            _ => values.unchecked(&format!(
                "too large: the solver takes only the first {MOST_COMPONENTS} components"
            )),
        };
        if settings.route != Some(Route::Solver) {
            by_certificate(
                &mut items,
                &values,
                &system.restricted(component.nodes()),
                settings,
            );
        }
        let nodes = component.nodes().iter().map(|node| node + 1).collect();
        Ok(Part {
            nodes,
            checks: items.into(),
        })
    };
    let checked = components
        .par_iter()
        .enumerate()
        .filter(|_| is_split)
        .map(check);
    let parts: Vec<Part> = checked
        .collect::<Result<_, SolverError>>()
        .map_err(failure)?;

    let (transient, period) = (analysis.transient(), analysis.period());
    let whole = match &parts[..] {
        // The one component of an irreducible system is that system.
        [Part { nodes, checks }]
            if nodes.len() == instance.node_count()
                && checks[3..]
                    .iter()
                    .map(|item| item.value.as_ref())
                    .eq([transient.exact(), period.exact()]) =>
        {
            checks[3..].to_vec()
        }
        _ if settings.route == Some(Route::Solver) => {
            let unchecked = |(name, value): (_, &crate::Value)| {
                Item::unchecked(
                    name,
                    value.exact().cloned(),
                    "the solver takes irreducible systems only",
                )
            };
            [("transient", &transient), ("period", &period)]
                .map(unchecked)
                .into()
        }
        _ => settings.orbit(&system, &transient, &period).into(),
    };
    let split = Item::new("components", Some(components.len().into()), on_split);
    let mut result = CrossCheck::new(
        (instance.name(), &settings.file),
        instance.node_count(),
        Some(split),
        whole,
        parts,
    );
    result.settings = Box::new(settings.clone());
    result.is_negated = instance.semiring() == Semiring::MinPlus;
    if let Some(solver) = &settings.solver {
        result.solver = solver.to_string();
    }
    Ok(result)
}

/// The instance as the checker holds it.
pub(super) fn system_of(instance: &Instance) -> System {
    let (entries, start) = solver::entries(instance);
    let entries = entries
        .into_iter()
        .map(|((from, to), weight)| (from, to, weight));
    System::of_matrix(entries.collect(), start).expect("the edges of an instance join its nodes")
}

fn values(component: &Component) -> Values {
    let local = |node: usize| component.nodes().partition_point(|&other| other < node);
    let value = |quantity| component.value(quantity).clone();
    Values {
        rho: value(Quantity::Rho),
        rho_nc: value(Quantity::RhoNc),
        critical_edges: component
            .critical_edges()
            .into_iter()
            .map(|(from, to)| (local(from), local(to)))
            .collect(),
        transient: value(Quantity::Transient),
        period: value(Quantity::Period),
    }
}

/// Checks the items that the solver has left open.
fn by_certificate(items: &mut [Item; 5], values: &Values, system: &System, settings: &Settings) {
    let is_open = |item: &Item| item.status == Outcome::NotChecked;
    let fill = |items: &mut [Item], found: &[Item]| {
        items
            .iter_mut()
            .zip(found)
            .filter(|(item, _)| is_open(item))
            .for_each(|(item, found)| item.clone_from(found));
    };
    let (on_rates, on_orbit) = items.split_at_mut(3);
    if on_rates.iter().any(is_open) {
        let whole = rates(system);
        let whole = || whole.as_ref().map_err(Refusal::clone);
        let is_rate = |rates: &Rates, stated: &Number| -> Checked {
            rates.rho(stated.to_rational().as_ref())
        };
        let found = [
            Item::exact("rho", &values.rho, |rho| is_rate(whole()?, rho)),
            Item::exact("rho_nc", &values.rho_nc, |rho| {
                is_rate(&rates(&whole()?.free_part())?, rho)
            }),
            Item::new(
                "critical_edges",
                None,
                whole().and_then(|rates| rates.critical_edges(&values.critical_edges)),
            ),
        ];
        fill(on_rates, &found);
    }
    if on_orbit.iter().any(is_open) {
        fill(
            on_orbit,
            &settings.orbit(system, &values.transient, &values.period),
        );
    }
}
