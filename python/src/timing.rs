//! Event graphs, and the values and reports of `mpx timing`.

use mpx::report::timing::{LeastRatioReport, TimingReport, TimingSelection};
use mpx::report::{Only, Origin};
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

/// A graph, with the function and the arguments that made it. A pickle repeats that call, and so keeps
/// all that a reader knows beyond the arcs, such as the model and the unit. The origin says how it was read.
#[pyclass(frozen, module = "mpx._core")]
pub struct EventGraph(pub timing::EventGraph, pub Py<PyTuple>, pub Origin);

#[pymethods]
impl EventGraph {
    /// From (from, to, delay, tokens), as the pickles of earlier releases have it.
    #[new]
    fn new(
        events: usize,
        arcs: &Object<'_>,
        labels: Option<Vec<String>>,
        vector: Option<Object<'_>>,
        name: Option<String>,
    ) -> Result<EventGraph> {
        let (py, mut reader, mut list) = (arcs.py(), Reader::default(), Vec::new());
        let arguments = (events, arcs, &labels, &vector, &name);
        let call = (py.get_type::<EventGraph>(), arguments).into_pyobject(py)?;
        for arc in arcs.try_iter()? {
            let (from, to, delay, tokens): (usize, usize, Object<'_>, u64) = arc?.extract()?;
            list.push(Arc::new(
                from,
                to,
                reader.number(&delay, "a delay")?,
                tokens,
            ));
        }
        let mut graph = timing::EventGraph::new(events, list)?;
        if let Some(labels) = labels {
            graph = graph.with_labels(labels)?;
        }
        if let Some(vector) = vector {
            graph = graph.with_vector(reader.vector(&vector)?)?;
        }
        let graph = name.into_iter().fold(graph, timing::EventGraph::with_name);
        Ok(EventGraph(graph, call.unbind(), Origin::default()))
    }

    fn with_vector(this: &Bound<'_, Self>, vector: &Object<'_>) -> Result<EventGraph> {
        let (py, mut reader) = (this.py(), Reader::default());
        let graph = this.get().0.clone().with_vector(reader.vector(vector)?)?;
        reader.finish(py)?;
        let vector = Vec::from_iter(graph.vector().into_iter().map(|entry| Weight(entry.into())));
        let call = (this.get_type().getattr("with_vector")?, (this, vector));
        Ok(EventGraph(
            graph,
            call.into_pyobject(py)?.unbind(),
            this.get().2.clone(),
        ))
    }

    #[getter]
    fn events(&self) -> usize {
        self.0.event_count()
    }

    #[getter]
    fn labels(&self) -> Option<&[String]> {
        self.0.labels()
    }

    fn __reduce__(&self) -> &Py<PyTuple> {
        &self.1
    }
}

#[pyclass(frozen, module = "mpx._core")]
pub struct Timing {
    pub timing: timing::Timing,
    /// With the cycle time, the latency and the due dates that were given.
    selection: TimingSelection,
    origin: Origin,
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
        let (run, origin) = (run.options()?, graph.2.clone());
        released(py, || {
            let (graph, selection) = run.apply(graph.0.clone(), TimingSelection::default())?;
            let timing = timing::Timing::new(graph, &job.options(budget));
            Ok(Timing {
                timing,
                selection,
                origin,
            })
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
            answer(
                job,
                &TimingReport::new(&self.timing, &selection)?.with_origin(self.origin.clone()),
                &query,
            )
        })
    }

    fn ask_least_ratio(&self, py: Python<'_>, job: &Job, query: Query) -> Result<String> {
        released(py, || {
            answer(
                job,
                &LeastRatioReport::new(&self.timing, &Only::default())
                    .with_origin(self.origin.clone()),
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
        let selection = match is_asked {
            true => self.selection.clone(),
            false => TimingSelection::default(),
        };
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
