//! Event graphs, and the values and reports of `mpx timing`.

use mpx::report::Only;
use mpx::report::timing::{LeastRatioReport, TimingReport, TimingSelection};
use mpx::timing::{self, Arc, Schedule};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::analysis::read_starts;
use crate::errors::{Result, invalid};
use crate::job::Job;
use crate::numbers::{Object, Reader, Weight};
use crate::report::{Query, answer};
use crate::runs::Run;
use crate::system::System;
use crate::threads::released;

#[pyclass(frozen, module = "mpx._core")]
pub struct EventGraph(pub timing::EventGraph);

#[pymethods]
impl EventGraph {
    /// From (from, to, delay, tokens).
    #[new]
    fn new(
        events: usize,
        arcs: &Object<'_>,
        labels: Option<Vec<String>>,
        vector: Option<Object<'_>>,
        name: Option<String>,
    ) -> Result<EventGraph> {
        let (py, mut reader, mut list) = (arcs.py(), Reader::default(), Vec::new());
        let event = |event: usize| {
            labels
                .as_ref()
                .and_then(|labels| labels.get(event))
                .map_or("?", String::as_str)
        };
        for arc in arcs.try_iter()? {
            let (from, to, delay, tokens): (usize, usize, Object<'_>, Object<'_>) =
                arc?.extract()?;
            let arc = format_args!("the arc {} → {}", event(from), event(to));
            let delay = reader.number(&delay, format_args!("the delay of {arc}"))?;
            let count = reader
                .number(&tokens, "")
                .ok()
                .and_then(|count| count.to_integer()?.try_into().ok());
            let tokens = count.ok_or_else(|| {
                invalid(format!(
                    "{arc} has {tokens} tokens, but needs a whole number from 0 on"
                ))
            })?;
            if !delay.is_finite() {
                return Err(invalid(format!(
                    "{arc} needs a finite delay; leave out an arc that does not exist"
                )));
            }
            list.push(Arc::new(from, to, delay, tokens));
        }
        reader.finish(py)?;
        let mut graph = released(py, || Ok(timing::EventGraph::new(events, list)?))?;
        if let Some(labels) = labels {
            graph = graph.with_labels(labels)?;
        }
        if let Some(name) = name {
            graph = graph.with_name(name);
        }
        match vector {
            Some(vector) => EventGraph(graph).with_vector(&vector),
            None => Ok(EventGraph(graph)),
        }
    }

    fn with_vector(&self, vector: &Object<'_>) -> Result<EventGraph> {
        let mut reader = Reader::default();
        let graph = self.0.clone().with_vector(reader.vector(vector)?)?;
        reader.finish(vector.py())?;
        Ok(EventGraph(graph))
    }

    #[getter]
    fn events(&self) -> usize {
        self.0.event_count()
    }

    #[getter]
    fn labels(&self) -> Option<&[String]> {
        self.0.labels()
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let arcs: Vec<_> = self
            .0
            .arcs()
            .enumerate()
            .map(|(place, arc)| {
                (
                    arc.from,
                    arc.to,
                    Weight(arc.delay),
                    Weight(self.0.arc_tokens(place)),
                )
            })
            .collect();
        let vector: Vec<_> = self
            .0
            .vector()
            .into_iter()
            .map(|entry| Weight(entry.into()))
            .collect();
        (self.events(), arcs, self.labels(), vector, self.0.name()).into_pyobject(py)
    }
}

#[pyclass(frozen, module = "mpx._core")]
pub struct Timing {
    pub timing: timing::Timing,
    /// With the cycle time, the latency and the due dates that were given.
    selection: TimingSelection,
}

/// The fields that those bear on. A query for others goes without them, as they are costly.
const ASKED: [&str; 4] = ["schedule", "latency", "missed", "latest_times"];

#[pymethods]
impl Timing {
    #[new]
    fn new(
        py: Python<'_>,
        graph: &EventGraph,
        job: &Job,
        budget: Option<u64>,
        run: Run<'_>,
    ) -> Result<Timing> {
        let run = run.options()?;
        released(py, || {
            let (graph, selection) = run.apply(graph.0.clone(), TimingSelection::default())?;
            let timing = timing::Timing::new(graph, &job.options(budget));
            Ok(Timing { timing, selection })
        })
    }

    fn ask(
        &self,
        py: Python<'_>,
        job: &Job,
        query: Query,
        starts: Option<Object<'_>>,
    ) -> Result<String> {
        let (kind, names, _) = &query;
        let is_asked = kind != "fields"
            || names.is_empty()
            || names.iter().any(|name| ASKED.contains(&name.as_str()));
        let selection = self.selection(is_asked, starts)?;
        released(py, || {
            answer(job, &TimingReport::new(&self.timing, &selection)?, &query)
        })
    }

    fn ask_least_ratio(&self, py: Python<'_>, job: &Job, query: Query) -> Result<String> {
        released(py, || {
            answer(
                job,
                &LeastRatioReport::new(&self.timing, &Only::default()),
                &query,
            )
        })
    }

    /// A line of JSON for each round.
    fn times(&self, py: Python<'_>, job: &Job, steps: u64) -> Result<String> {
        released(py, || {
            self.timing.graph().check_whole_tokens("a run")?;
            let mut rounds = (0..=steps).zip(self.schedule()?.times());
            job.text(|out| rounds.try_for_each(|(_, times)| mpx::json::write_line(out, &times)))
        })
    }

    fn first_order(&self, py: Python<'_>) -> Result<System> {
        released(py, || Ok(self.schedule()?.first_order()?.into()))
    }
}

impl Timing {
    pub fn selection(&self, is_asked: bool, starts: Option<Object<'_>>) -> Result<TimingSelection> {
        let selection = is_asked.then(|| self.selection.clone()).unwrap_or_default();
        Ok(read_starts(starts)?
            .into_iter()
            .fold(selection, TimingSelection::with_starts))
    }

    fn schedule(&self) -> Result<&Schedule> {
        self.timing
            .schedule()
            .map_err(|_| invalid("the graph has a deadlock, so its events have no times"))
    }
}
