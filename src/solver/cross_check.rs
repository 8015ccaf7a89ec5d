//! Holds the engine's values of an instance against the solver. The SMT crate splits the instance into components by
//! itself, so a fault in the engine's splitting or renumbering shows too.

use std::collections::BTreeMap;

use mpx_smt::{Stated, System};
use rayon::prelude::*;

use super::{Finding, Solver, SolverError, translate};
use crate::algebra::{Instance, Number};
use crate::analysis::{Analysis, Component};
use crate::claims::Quantity;

/// Each component costs up to three queries.
const MOST_COMPONENTS: usize = 1000;

/// One value of the engine, and what the solver made of it.
pub(crate) struct Item {
    pub(crate) name: &'static str,
    /// `None` for the critical edges, and where the engine has no exact value.
    pub(crate) value: Option<Number>,
    pub(crate) finding: Finding,
}

/// The findings on one instance.
pub(crate) struct CrossCheck {
    /// On the split into components.
    pub(crate) split: Item,
    /// The nodes and the findings of each component. Empty if the split is wrong.
    pub(crate) components: Vec<(Vec<usize>, Vec<Item>)>,
}

impl CrossCheck {
    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> {
        let inner = self.components.iter().flat_map(|(_, items)| items);
        std::iter::once(&self.split).chain(inner)
    }
}

/// Checks `rho`, `rho_nc`, the critical edges, the transient and the period of each component. `title` heads the queries.
pub(crate) fn cross_check(
    instance: &Instance,
    analysis: &Analysis,
    solver: &Solver,
    title: &str,
) -> Result<CrossCheck, SolverError> {
    let parts = translate::system(instance)?.components();
    let engine: BTreeMap<Vec<usize>, &Component> = (analysis.components().iter())
        .map(|component| (component.nodes().to_vec(), component))
        .collect();
    let split = |finding| Item {
        name: "components",
        value: Some(analysis.components().len().into()),
        finding,
    };
    if analysis.components().len() != parts.len()
        || !engine.keys().eq(parts.iter().map(|(nodes, _)| nodes))
    {
        return Ok(CrossCheck {
            split: split(Finding::Refuted(format!(
                "the SMT crate finds {} with other nodes",
                parts.len()
            ))),
            components: Vec::new(),
        });
    }
    let stated: Vec<_> = engine
        .values()
        .take(MOST_COMPONENTS)
        .map(|component| state(component))
        .collect();
    let check = |(index, (nodes, system)): (usize, (Vec<usize>, System))| {
        let title = format!("{title}, the component of node {}", nodes[0] + 1);
        let items = items(&nodes, &system, stated.get(index), solver, &title)?;
        Ok((nodes, items))
    };
    Ok(CrossCheck {
        split: split(Finding::Confirmed),
        components: parts
            .into_par_iter()
            .enumerate()
            .map(check)
            .collect::<Result<_, SolverError>>()?,
    })
}

/// The engine's values, with the nodes numbered within the component.
fn state(component: &Component) -> Stated {
    let exact = |quantity| component.value(quantity).exact().cloned();
    let count = |quantity| exact(quantity)?.to_integer()?.to_biguint();
    let local = |node: usize| component.nodes().partition_point(|&other| other < node);
    let critical = component.critical_edges().into_iter();
    let mut stated = Stated::default();
    stated.rho = exact(Quantity::Rho).and_then(|rho| rho.to_rational());
    stated.rho_nc = exact(Quantity::RhoNc).map(|rate| rate.to_rational());
    stated.critical_edges = Some(
        critical
            .map(|(from, to)| (local(from), local(to)))
            .collect(),
    );
    stated.transient = count(Quantity::Transient);
    stated.period = count(Quantity::Period);
    stated
}

fn items(
    nodes: &[usize],
    system: &System,
    stated: Option<&Stated>,
    solver: &Solver,
    title: &str,
) -> Result<Vec<Item>, SolverError> {
    const NAMES: [&str; 5] = ["rho", "rho_nc", "critical_edges", "transient", "period"];
    let Some(stated) = stated else {
        let skipped = |name| Item {
            name,
            value: None,
            finding: Finding::NotChecked(format!(
                "too large: only the first {MOST_COMPONENTS} components are checked"
            )),
        };
        return Ok(NAMES.map(skipped).into());
    };
    let found = mpx_smt::check(system, stated, solver, title, &|node| {
        (nodes[node] + 1).to_string()
    })?;
    let count = |count: &Option<crate::BigUint>| {
        count.clone().map(|count| crate::BigInt::from(count).into())
    };
    let results = [
        (stated.rho.clone().map(Number::from), found.rho),
        (
            stated
                .rho_nc
                .clone()
                .map(|rate| rate.map_or(Number::NEG_INF, Number::from)),
            found.rho_nc,
        ),
        (None, found.critical_edges),
        (count(&stated.transient), found.transient),
        (count(&stated.period), found.period),
    ];
    let item = |(name, (value, finding))| Item {
        name,
        value,
        finding,
    };
    Ok(NAMES.into_iter().zip(results).map(item).collect())
}
