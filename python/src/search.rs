//! `mpx search` and `mpx merge`. Python keeps each result as its line of JSON, from which the library reads it again.

use mpx::Claim;
use mpx::json::to_string as json;
use mpx::report::Format;
use mpx::report::search::SearchReport;
use mpx::search::{Engine, Graphs, Merge, Monitor, Pattern, Request};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::analysis::claim;
use crate::cross_check::{duration, solver};
use crate::errors::{Result, invalid, warn};
use crate::job::Job;
use crate::report::report_format;
use crate::system::System;
use crate::threads::released;

/// Runs the request that `flags` describe, for `claims` or for the expression `maximize`. Gives the JSON of the sweep or
/// of the list of results, and the text of a sweep.
#[pyfunction]
pub fn search(
    job: &Job,
    claims: Vec<String>,
    maximize: Option<&str>,
    assume: Option<&str>,
    flags: &Bound<'_, PyDict>,
) -> Result<(String, String)> {
    let (mut request, mut witnesses) = (Request::default(), false);
    request.claims = claims
        .iter()
        .map(|text| claim(text, assume))
        .collect::<Result<_>>()?;
    request.claims.extend(
        maximize
            .map(|text| Claim::maximizing(text, assume))
            .transpose()?,
    );
    for (key, value) in flags {
        let text = || value.extract::<String>();
        match key.to_string().as_str() {
            "n" => request.nodes = value.extract()?,
            "last" => request.last = value.extract()?,
            "engine" => request.engine = text()?.parse()?,
            "seed" => request.seed = value.extract()?,
            "budget" => request.budget = value.extract()?,
            "time" => request.time = Some(duration(value.extract()?)?),
            "threads" => request.threads = value.extract()?,
            "weights" => {
                request.weights = Some(
                    value
                        .extract()
                        .map(|[least, largest]: [i64; 2]| least..=largest)?,
                )
            }
            "horizon" => request.horizon = value.extract()?,
            "graphs" => {
                request.graphs = Some(match text() {
                    Ok(lines) => Graphs::from_digraph6(&lines)?,
                    Err(_) => Graphs::from_edges(value.extract::<Vec<_>>()?)?,
                })
            }
            "pattern" => request.pattern = Some(Pattern::read(value.extract::<Vec<u8>>()?)?),
            "symmetric" => request.symmetric = value.extract()?,
            "rank" => request.rank = value.extract()?,
            "start" => {
                let systems: Vec<PyRef<'_, System>> = value.extract()?;
                request.starts = systems
                    .iter()
                    .map(|system| (*system.instance).clone())
                    .collect();
            }
            "shard" => request.shard = Some(text()?.parse()?),
            "checkpoint" => request.checkpoint = value.extract()?,
            "solver" => request.solver = solver(value.extract()?)?,
            "witnesses" => witnesses = value.extract()?,
            other => {
                return Err(
                    PyTypeError::new_err(format!("a search has no setting {other:?}")).into(),
                );
            }
        }
    }
    // The command refuses this, but scripts may pass one set of settings to all engines.
    if request.engine != Engine::Smt && std::mem::take(&mut request.solver).is_given() {
        job.note("the settings of a solver are ignored, as the engine is not smt");
    }
    released(flags.py(), || {
        let findings = request.run(job)?;
        Ok(match findings.sweep() {
            Some(sweep) => (
                json(sweep),
                SearchReport::of_sweep(sweep)
                    .with_witnesses(witnesses)
                    .text(),
            ),
            None => (json(&findings.outcomes()), String::new()),
        })
    })
}

#[pyfunction]
pub fn search_report(py: Python<'_>, line: &str, format: &str, simplest: bool) -> Result<String> {
    released(py, || {
        let mut merge = Merge::default();
        merge.add(line)?;
        let report = SearchReport::new(merge.outcomes()).with_simplest(simplest);
        match report_format(format)? {
            Format::Text => Ok(report.text()),
            Format::Html => Ok(report.html()?.unwrap_or_default()),
            Format::Latex => Ok(report.latex()?.unwrap_or_default()),
            _ => Err(invalid(format!("a search has no report as {format}"))),
        }
    })
}

/// Joins texts of JSON lines, each with its name.
#[pyfunction]
pub fn merge(py: Python<'_>, texts: Vec<(String, Vec<u8>)>) -> Result<String> {
    let mut merge = Merge::default();
    for (name, text) in texts {
        let passed_over = released(py, || {
            merge
                .add_bytes(&text)
                .map_err(|error| invalid(format!("{name}: {error}")))
        })?;
        warn(
            py,
            passed_over.iter().map(|error| format!("{name}: {error}")),
        )?;
    }
    Ok(json(&merge.outcomes()))
}
