//! The front of `mpx size`, and its reports.

use mpx::formats::{self, FileKind, GraphFormat, Target};
use mpx::report::size::SizeReport;
use mpx::size::{self, Request};
use pyo3::prelude::*;

use crate::errors::{Result, invalid, warn};
use crate::job::Job;
use crate::numbers::{Object, Reader};
use crate::report::{Query, answer};
use crate::threads::released;
use crate::timing::EventGraph;

#[pyclass(frozen, module = "mpx._core")]
pub struct Front(size::Front);

#[pymethods]
impl Front {
    #[new]
    fn new(
        py: Python<'_>,
        graph: &EventGraph,
        job: &Job,
        request: (Option<String>, Option<Object<'_>>, Option<Object<'_>>),
        budget: Option<u64>,
    ) -> Result<Front> {
        let (vary, target, max_cost) = request;
        let (mut request, mut reader) = (Request::default(), Reader::default());
        request.vary = vary.map(|name| name.parse()).transpose()?;
        if let Some(target) = target {
            request.target = Some(match target.extract::<String>() {
                Ok(text) if text == "best" => size::Target::Best,
                _ => size::Target::CycleTime(reader.number(&target, "the target")?),
            });
        }
        request.max_cost = max_cost
            .map(|cost| reader.number(&cost, "max_cost"))
            .transpose()?;
        reader.finish(py)?;
        released(py, || {
            let observer = |progress: &size::Progress| job.set_progress(progress);
            Ok(Front(size::Front::observed(
                graph.0.clone(),
                &request,
                &job.options(budget),
                observer,
            )?))
        })
    }

    fn ask(&self, py: Python<'_>, job: &Job, query: Query) -> Result<String> {
        released(py, || answer(job, &SizeReport::new(&self.0), &query))
    }

    fn write(&self, py: Python<'_>, point: usize, path: &str, force: bool) -> Result<()> {
        let point = self
            .0
            .points()
            .get(point)
            .ok_or_else(|| invalid("the front has no such point"))?;
        let format = GraphFormat::of_path(path)?;
        let notes = released(py, || {
            let target = match force {
                true => Target::forced(path, None::<&str>)?,
                false => Target::new(path, FileKind::EventGraph, None::<&str>)?,
            };
            let written = formats::write_event_graph(&self.0.sized(point)?, format)?;
            target.write(written.bytes)?;
            Ok(written.notes)
        })?;
        Ok(warn(py, notes)?)
    }
}
