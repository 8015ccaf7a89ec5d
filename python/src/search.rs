//! `mpx search` and `mpx merge`. Python keeps each result as its line of JSON, from which the library reads it again.

use std::path::PathBuf;

use mpx::Claim;
use mpx::json::to_string as json;
use mpx::report::Format;
use mpx::report::search::SearchReport;
use mpx::search::{Graphs, Merge, Search};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::analysis::claim;
use crate::cross_check::{duration, solver};
use crate::errors::{Result, invalid, warn};
use crate::job::Job;
use crate::report::report_format;
use crate::threads::released;

/// Searches for each claim, or sweeps the sizes up to `last` for the one. Gives the JSON, and the text of a sweep.
#[pyfunction]
pub fn search(
    job: &Job,
    claims: Vec<String>,
    nodes: usize,
    last: Option<usize>,
    flags: &Bound<'_, PyDict>,
) -> Result<(String, String)> {
    let assume: Option<String> = flags
        .get_item("assume")?
        .map(|text| text.extract())
        .transpose()?;
    let claims: Vec<Claim> = claims
        .iter()
        .map(|text| claim(text, assume.as_deref()))
        .collect::<Result<_>>()?;
    let mut search = Search::new(
        claims
            .first()
            .ok_or_else(|| invalid("a claim is needed"))?
            .clone(),
        nodes,
    );
    for (key, value) in flags {
        let text = || value.extract::<String>();
        search = match key.to_string().as_str() {
            "assume" => search,
            "engine" => search.with_engine(text()?.parse().map_err(invalid)?),
            "seed" => search.with_seed(value.extract()?),
            "budget" => search.with_budget(value.extract()?),
            "time" => search.with_time(duration(value.extract()?)?),
            "threads" => search.with_threads(value.extract()?),
            "weights" => search.with_weights(
                value
                    .extract()
                    .map(|[least, largest]: [i64; 2]| least..=largest)?,
            ),
            "horizon" => search.with_horizon(value.extract()?),
            "graphs" => search.with_graphs(Graphs::from_digraph6(&text()?)?),
            "shard" => search.with_shard(text()?.parse().map_err(invalid)?),
            "checkpoint" => search.with_checkpoint(value.extract::<PathBuf>()?),
            "solver" => search.with_solver(solver(value.extract()?)?.locate()?),
            other => {
                return Err(
                    PyTypeError::new_err(format!("a search has no setting {other:?}")).into(),
                );
            }
        };
    }
    released(flags.py(), || {
        Ok(match last {
            Some(last) => {
                let sweep = search.sweep(last, job)?;
                (json(&sweep), SearchReport::of_sweep(&sweep).text())
            }
            None if claims.len() > 1 => (json(&search.audit(&claims, job)?), String::new()),
            None => (json(&[search.run_with(job)?]), String::new()),
        })
    })
}

#[pyfunction]
pub fn search_report(py: Python<'_>, line: &str, format: &str) -> Result<String> {
    released(py, || {
        let mut merge = Merge::default();
        merge.add(line)?;
        let report = SearchReport::new(merge.outcomes());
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
pub fn merge(py: Python<'_>, texts: Vec<(String, String)>) -> Result<String> {
    let mut merge = Merge::default();
    for (name, text) in texts {
        let passed_over = released(py, || {
            merge
                .add(&text)
                .map_err(|error| invalid(format!("{name}: {error}")))
        })?;
        warn(
            py,
            passed_over.iter().map(|error| format!("{name}: {error}")),
        )?;
    }
    Ok(json(&merge.outcomes()))
}
