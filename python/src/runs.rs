//! The arguments of `timing` that describe a run, as `mpx/_runs.py` passes them.

use mpx::formats::{DateTable, Time};
use mpx::report::timing::RunOptions;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{Result, invalid};
use crate::files::{Data, read_options, reading};

#[derive(FromPyObject)]
pub struct Run<'py> {
    initial: Option<String>,
    late: Vec<(String, String)>,
    release: Option<Dates<'py>>,
    due: Option<Dates<'py>>,
    cycle_time: Option<String>,
    latency: Option<String>,
}

/// The path of a table if it has one, the table, and the options for reading it.
type Dates<'py> = (String, Data, Bound<'py, PyDict>);

impl Run<'_> {
    pub fn options(self) -> Result<RunOptions> {
        let mut run = RunOptions::default();
        run.initial = self.initial.map(|name| name.parse()).transpose()?;
        for (event, delay) in self.late {
            run.late.push((event, time(&delay, "late")?));
        }
        run.release = self.release.map(table).transpose()?;
        run.due = self.due.map(table).transpose()?;
        run.cycle_time = self
            .cycle_time
            .map(|text| time(&text, "cycle_time"))
            .transpose()?;
        run.latency = self.latency;
        Ok(run)
    }
}

fn table((path, data, flags): Dates<'_>) -> Result<DateTable> {
    let options = read_options(&flags)?;
    reading(flags.py(), &path, || {
        let table = DateTable::read(data.source(), &options)?;
        let notes = table.notes().to_vec();
        Ok((table, notes))
    })
}

fn time(text: &str, argument: &str) -> Result<Time> {
    text.parse()
        .map_err(|error| invalid(format!("{argument}: {error}")))
}
