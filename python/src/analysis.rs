//! The values and reports of `mpx exact`, one at a time.

use std::sync::{Arc, OnceLock};

use mpx::json::to_string as json;
use mpx::report::{CsrReport, Format, Origin, Report, Selection, write_all};
use mpx::{BigUint, Claim, Expect, Instance, Method, Options, OwnedAnalysis, Quantity, Starts};
use pyo3::prelude::*;
use serde_json::json;

use crate::errors::{Result, choose, invalid};
use crate::job::Job;
use crate::numbers::{Object, Reader, value_to_python};
use crate::report::{Query, answer, layout, report_format};
use crate::system::System;
use crate::threads::released;

#[pyclass(frozen, module = "mpx._core")]
pub struct Analysis {
    instance: Arc<Instance>,
    expect: Option<Expect>,
    origin: Origin,
    options: Options,
    only: Option<Vec<String>>,
    claims: Vec<Claim>,
    settle_by: Option<BigUint>,
    analysis: OnceLock<std::result::Result<OwnedAnalysis, mpx::Error>>,
}

#[pymethods]
impl Analysis {
    #[new]
    fn new(
        system: &System,
        job: &Job,
        budget: Option<u64>,
        method: &str,
        only: Option<Vec<String>>,
        judged: (Vec<String>, Vec<String>),
        settle_by: Option<BigUint>,
    ) -> Result<Analysis> {
        let (claims, assume) = judged;
        let mut options = job.options(budget);
        let methods = [
            ("auto", Method::Auto),
            ("karp", Method::Karp),
            ("howard", Method::Howard),
            ("cycles", Method::Cycles),
        ];
        options.method = choose("method", method, methods)?;
        if !assume.is_empty() && claims.is_empty() {
            return Err(invalid(
                "assume is the condition of a claim, and none is given",
            ));
        }
        // An unknown name is refused at once.
        only.as_ref().map(Selection::only).transpose()?;
        Ok(Analysis {
            instance: system.instance.clone(),
            expect: system.expect.clone(),
            origin: system.origin.clone(),
            options,
            only,
            claims: claims
                .iter()
                .map(|text| claim(text, assume.iter().map(String::as_str)))
                .collect::<Result<_>>()?,
            settle_by,
            analysis: OnceLock::new(),
        })
    }

    /// `rho`, `transient` or `period`. They skip the JSON, which would take as long as a small analysis.
    fn main<'py>(&self, py: Python<'py>, name: &str) -> Result<Object<'py>> {
        let value = released(py, || match name {
            "transient" => Ok(self.get()?.transient()),
            "period" => Ok(self.get()?.period()),
            _ => Ok(self.get()?.rho().into()),
        })?;
        Ok(value_to_python(py, &value, name != "rho")?)
    }

    fn ask(
        &self,
        py: Python<'_>,
        job: &Job,
        query: Query,
        starts: Option<Object<'_>>,
    ) -> Result<String> {
        let (starts, (kind, names, verbose)) = (read_starts(starts)?, &query);
        let is_asked = |field: &str| {
            kind != "fields" || names.is_empty() || names.iter().any(|name| name == field)
        };
        let selection = match kind.as_str() {
            // A field is computed whether it is selected or not, so that nothing else need be.
            "fields" if !is_asked("claims") => Selection::only(["rho"])?,
            "fields" if !names.is_empty() => self.with_claims(Selection::only(["rho"])?),
            "fields" | "table" => self.selection(Format::Json, false, starts.is_some())?,
            format => self.selection(report_format(format)?, *verbose, starts.is_some())?,
        };
        let expect = self.expect.as_ref().filter(|_| is_asked("mismatches"));
        let by = self
            .settle_by
            .as_ref()
            .filter(|_| is_asked("settling_start"));
        released(py, || {
            let report = Report::with_all(self.get()?, &selection, starts.as_ref(), by, expect)?;
            answer(job, &report.with_origin(self.origin.clone()), &query)
        })
    }

    fn component_count(&self, py: Python<'_>) -> Result<usize> {
        released(py, || Ok(self.get()?.components().len()))
    }

    /// A field of one component, or its entry `name`, as JSON.
    fn part(&self, py: Python<'_>, index: usize, field: &str, name: &str) -> Result<String> {
        let numbers = |nodes: &[usize]| nodes.iter().map(|node| node + 1).collect::<Vec<_>>();
        released(py, || {
            let component = self
                .get()?
                .components()
                .get(index)
                .ok_or_else(|| unknown("component"))?;
            Ok(match field {
                "nodes" => json(&numbers(component.nodes())),
                "eigenvector" => json(&component.eigenvector()),
                "eigenvectors" => json(&component.eigenvectors().map(Vec::from_iter)),
                "critical" => {
                    let edges: Vec<_> = component
                        .critical_edges()
                        .iter()
                        .map(|&(tail, head)| numbers(&[tail, head]))
                        .collect();
                    json(&json!({"nodes": numbers(&component.critical_nodes()), "edges": edges}))
                }
                "values" => {
                    json(component.value(Quantity::from_name(name).ok_or_else(|| unknown(name))?))
                }
                "claims" => {
                    let typed = self.claims.iter().find(|claim| claim.id() == name);
                    json(
                        &component.judge(
                            typed
                                .or(Claim::builtin(name))
                                .ok_or_else(|| unknown(name))?,
                        ),
                    )
                }
                "csr" => {
                    let csr = component.csr(name.parse()?)?;
                    json(&CsrReport::new(&self.instance, &csr).with_deciding_entries(component))
                }
                _ => return Err(unknown(field)),
            })
        })
    }

    /// The ids of the claims that were given.
    fn claims(&self) -> Vec<&str> {
        self.claims.iter().map(Claim::id).collect()
    }
}

/// The report on one or more analyses, each with its set of starts.
#[pyfunction]
pub fn report(
    py: Python<'_>,
    job: &Job,
    results: Vec<(Py<Analysis>, Option<Object<'_>>)>,
    format: &str,
    verbose: bool,
) -> Result<String> {
    let format = report_format(format)?;
    let prepare = |(analysis, starts): (Py<Analysis>, Option<_>)| {
        let selection = analysis
            .get()
            .selection(format, verbose, starts.is_some())?;
        Ok((selection, analysis, read_starts(starts)?))
    };
    let results: Vec<_> = results.into_iter().map(prepare).collect::<Result<_>>()?;
    released(py, || {
        let mut reports = Vec::new();
        for (place, (selection, analysis, starts)) in (1..).zip(&results) {
            let (analysis, mut origin) = (analysis.get(), Origin::default());
            origin.place = (results.len() > 1).then_some(place);
            let (starts, expect) = (starts.as_ref(), analysis.expect.as_ref());
            let report = Report::with_all(
                analysis.get()?,
                selection,
                starts,
                analysis.settle_by.as_ref(),
                expect,
            )?;
            reports.push(report.with_origin(origin));
        }
        job.text(|out| write_all(out, &reports, format, &layout(verbose)))
    })
}

impl Analysis {
    /// Without starts the worst of them is left out, as it is `None` in Python, and no error.
    fn selection(&self, format: Format, verbose: bool, has_starts: bool) -> Result<Selection> {
        let mut only = self.only.clone();
        for name in only.iter_mut().flatten().filter(|_| !has_starts) {
            if ["worst_transient", "worst_start"].contains(&name.trim()) {
                *name = "rho".into();
            }
        }
        let selection = Selection::for_format(only.as_deref(), format, verbose)?;
        Ok(self.with_claims(selection))
    }

    fn with_claims(&self, selection: Selection) -> Selection {
        (self.claims.iter().cloned()).fold(selection, Selection::with_claim)
    }

    fn get(&self) -> Result<&mpx::Analysis<'_>> {
        let analysis = self
            .analysis
            .get_or_init(|| OwnedAnalysis::new(self.instance.clone(), &self.options));
        Ok(analysis.as_ref().map_err(Clone::clone)?.get())
    }
}

fn unknown(name: &str) -> crate::errors::Exception {
    invalid(format!("there is no {name:?}"))
}

/// The built-in claim with this id, or else this inequality, under these conditions.
pub fn claim<'a>(text: &str, assume: impl IntoIterator<Item = &'a str>) -> Result<Claim> {
    let mut conditions = assume.into_iter();
    Ok(conditions.try_fold(Claim::from_id(text)?, Claim::assuming)?)
}

/// A system is a matrix of constraints, and a number is the largest delay.
pub fn read_starts(starts: Option<Object<'_>>) -> Result<Option<Starts>> {
    let read = |starts: Object<'_>| match starts.cast::<System>() {
        Ok(system) => Ok(Starts::Constrained(Instance::clone(&system.get().instance))),
        Err(_) => Reader::default()
            .number(&starts, "disturb")
            .map(Starts::Disturbed),
    };
    starts.map(read).transpose()
}

/// The names of all quantities, or of those that are whole numbers.
#[pyfunction]
pub fn quantities(counts: bool) -> Vec<&'static str> {
    let quantities = Quantity::ALL
        .iter()
        .filter(|quantity| !counts || quantity.is_count());
    quantities.map(|quantity| quantity.name()).collect()
}

#[pyfunction]
pub fn claim_ids() -> Vec<&'static str> {
    Claim::builtins().iter().map(Claim::id).collect()
}

/// The inequality behind an id. That of a typed claim is its id.
#[pyfunction]
pub fn claim_text(id: &str) -> &str {
    Claim::builtin(id).map_or(id, Claim::text)
}
