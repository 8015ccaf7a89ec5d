//! The cross-check: holds stated values of an irreducible system against a solver.
//!
//! The solver derives `rho`, the critical edges and `rho_nc` from the weights alone (`rate`). It then evaluates the orbit
//! around the stated transient, which shows both that value and the period to be right and least (`periodicity`). Each
//! step rests on the solver's earlier answers and never on another stated value, so one wrong value is blamed alone.

mod periodicity;
mod rate;

use std::collections::BTreeSet;
use std::fmt;

use num_bigint::BigUint;
use num_rational::BigRational;

use crate::logic::Query;
use crate::solver::Answer;
use crate::system::{Edge, components};
use crate::{Error, Solver, System};

/// The values to be checked. `None` means that there is no value to check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stated {
    /// The largest cycle mean.
    pub rho: Option<BigRational>,
    /// The largest mean of a cycle of free nodes; `Some(None)` is −∞.
    pub rho_nc: Option<Option<BigRational>>,
    /// The edges of the cycles of mean `rho`.
    pub critical_edges: Option<BTreeSet<Edge>>,
    /// The least n from which the orbit is periodic.
    pub transient: Option<BigUint>,
    /// The least period.
    pub period: Option<BigUint>,
}

/// What the solver made of one stated value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The value is right.
    Confirmed,
    /// The value is wrong, in the way described.
    Refuted(String),
    /// Nothing is known, for the reason given.
    NotChecked(String),
}

/// The findings on one system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// On [`Stated::rho`].
    pub rho: Finding,
    /// On [`Stated::rho_nc`].
    pub rho_nc: Finding,
    /// On [`Stated::critical_edges`].
    pub critical_edges: Finding,
    /// On [`Stated::transient`].
    pub transient: Finding,
    /// On [`Stated::period`].
    pub period: Finding,
}

/// A derived value, or why there is none.
type Derived<T> = Result<T, String>;

/// Checks `stated` against `system`, with at most three queries. `name` gives the text for a node in the findings, and
/// `title` heads each query. What is too large or takes too long comes back as [`Finding::NotChecked`].
///
/// # Errors
/// If the system is not irreducible (see [`System::components`]), or the solver fails.
pub fn check(
    system: &System,
    stated: &Stated,
    solver: &Solver,
    title: &str,
    name: &dyn Fn(usize) -> String,
) -> Result<Findings, Error> {
    let nodes = system.vector().len();
    let ends: Vec<Edge> = system.edges().iter().map(|(edge, _)| *edge).collect();
    if components(nodes, &ends)
        .first()
        .is_none_or(|(members, _)| members.len() < nodes)
    {
        return Err(Error::Invalid(
            "the cross-check takes one irreducible system at a time".into(),
        ));
    }
    let whole = rate::derive(
        system.edges(),
        solver,
        format!("{title}: rho and the critical edges."),
    )?;
    let rate =
        match whole.and_then(|rate| rate.ok_or_else(|| "the solver found no cycle".to_owned())) {
            Ok(rate) => rate,
            Err(reason) => {
                let unchecked = || Finding::NotChecked(reason.clone());
                return Ok(Findings {
                    rho: unchecked(),
                    rho_nc: unchecked(),
                    critical_edges: unchecked(),
                    transient: unchecked(),
                    period: unchecked(),
                });
            }
        };

    let critical: BTreeSet<usize> = rate.critical.iter().map(|&(from, _)| from).collect();
    let is_free =
        |((from, to), _): &&(Edge, BigRational)| !critical.contains(from) && !critical.contains(to);
    let free: Vec<_> = system.edges().iter().filter(is_free).cloned().collect();
    let free_rate = rate::derive(
        &free,
        solver,
        format!("{title}: rho_nc, from the edges between free nodes."),
    )?;
    let (transient, period) = periodicity::check(system, &rate, stated, solver, title)?;
    Ok(Findings {
        rho: compare(stated.rho.as_ref(), &rate.mean, |_| derived(&rate.mean)),
        rho_nc: match free_rate.map(|rate| rate.map(|rate| rate.mean)) {
            Err(reason) => Finding::NotChecked(reason),
            Ok(mean) => compare(stated.rho_nc.as_ref(), &mean, |_| match &mean {
                Some(mean) => derived(mean),
                None => derived("-inf"),
            }),
        },
        critical_edges: compare(stated.critical_edges.as_ref(), &rate.critical, |edges| {
            let describe = |edge: &Edge| {
                let is = if rate.critical.contains(edge) {
                    "is"
                } else {
                    "is not"
                };
                format!("{} -> {} {is} critical", name(edge.0), name(edge.1))
            };
            let differences: Vec<String> = edges
                .symmetric_difference(&rate.critical)
                .map(describe)
                .collect();
            format!("the solver derives that {}", differences.join(", "))
        }),
        transient,
        period,
    })
}

fn derived(value: impl fmt::Display) -> String {
    format!("the solver derives {value}")
}

fn not_stated() -> Finding {
    Finding::NotChecked("there is no exact value to check".into())
}

fn compare<T: PartialEq>(
    stated: Option<&T>,
    truth: &T,
    describe: impl FnOnce(&T) -> String,
) -> Finding {
    match stated {
        None => not_stated(),
        Some(stated) if stated == truth => Finding::Confirmed,
        Some(stated) => Finding::Refuted(describe(stated)),
    }
}

/// The outputs in a model of `query`, or `None` if it has no model.
fn model(solver: &Solver, query: &Query) -> Result<Derived<Option<Vec<BigRational>>>, Error> {
    Ok(match solver.solve(query, &|| false)? {
        Answer::Sat(values) => Ok(Some(values)),
        Answer::Unsat => Ok(None),
        Answer::Unknown(reason) => Err(reason),
        Answer::Stopped => Err("the query was abandoned".into()),
    })
}
