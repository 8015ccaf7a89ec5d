//! The command itself, and the smaller commands. Each of those gives its JSON and its text.

use std::ffi::OsString;
use std::io::Write;

use mpx::models::FullReversal;
use mpx::report::{
    Catalogue, CycleList, Layout, ReversalReport, Simulation, WalkReport, WalkRequest,
};
use mpx::{Analysis, BigUint};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::job::Job;
use crate::system::System;
use crate::threads::released;

pub type Answer = (String, String);

/// The reports share the name `write`, but no trait.
macro_rules! answer {
    ($job:expr, $report:expr) => {{
        let report = $report;
        (
            $job.json(&report)?,
            $job.text(|out| report.write(out, &Layout::default()))?,
        )
    }};
}

#[pyfunction]
pub fn main(py: Python<'_>, arguments: Vec<OsString>) -> Result<u8> {
    let status = released(py, || Ok(mpx::cli::run(arguments)));
    // Rust's runtime would do this at the end, and would pass over an error too.
    let _ = std::io::stdout().flush();
    status
}

#[pyfunction]
pub fn simulate(
    py: Python<'_>,
    job: &Job,
    system: &System,
    steps: u64,
    at: Option<BigUint>,
    budget: Option<u64>,
) -> Result<Answer> {
    let (instance, options) = (&*system.instance, job.options(budget));
    released(py, || match at {
        Some(step) => Ok(answer!(job, Simulation::at(instance, &step, &options)?)),
        None => Ok(answer!(
            job,
            Simulation::steps(&Analysis::new(instance, &options)?, steps)
        )),
    })
}

#[pyfunction]
pub fn cycles(py: Python<'_>, job: &Job, system: &System, limit: u64) -> Result<Answer> {
    released(py, || {
        Ok(answer!(job, CycleList::new(&system.instance, limit)))
    })
}

type Nodes = (Option<usize>, Vec<usize>, Option<usize>);

/// `nodes` are the start, the given walk and the node to keep.
#[pyfunction]
pub fn walk(
    py: Python<'_>,
    job: &Job,
    system: &System,
    nodes: Nodes,
    length: Option<BigUint>,
    modulus: Option<std::num::NonZeroUsize>,
) -> Result<Answer> {
    let label = |node: usize| system.instance.labels()?.get(node).cloned();
    let name = |node: usize| label(node).unwrap_or_else(|| (node + 1).to_string());
    let mut request = WalkRequest::default();
    (request.from, request.keep) = (nodes.0.map(name), nodes.2.map(name));
    (request.walk, request.length, request.modulus) =
        (nodes.1.into_iter().map(name).collect(), length, modulus);
    released(py, || {
        Ok(answer!(job, WalkReport::new(&system.instance, &request)?))
    })
}

/// Also gives the min-plus system.
#[pyfunction]
pub fn reversal(
    py: Python<'_>,
    job: &Job,
    nodes: usize,
    edges: Vec<(usize, usize)>,
    labels: Option<Vec<String>>,
    budget: Option<u64>,
) -> Result<(Answer, System)> {
    released(py, || {
        let reversal = FullReversal::labelled(nodes, &edges, labels)?;
        let execution = reversal.execute_until(
            budget.unwrap_or(FullReversal::DEFAULT_BUDGET),
            &job.interrupt,
        )?;
        let answer = answer!(
            job,
            ReversalReport::new(&reversal, &execution, &job.options(None))
        );
        Ok((answer, reversal.system().clone().into()))
    })
}

#[pyfunction]
pub fn coq_proof(py: Python<'_>, job: &Job, system: &System) -> Result<String> {
    released(py, || {
        Ok(mpx::coq::proof(&Analysis::new(
            &system.instance,
            &job.options(None),
        )?)?)
    })
}

#[pyfunction]
pub fn catalogue() -> Result<Answer> {
    let job = Job::default();
    Ok(answer!(job, Catalogue))
}
