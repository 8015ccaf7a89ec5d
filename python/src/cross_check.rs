//! `mpx check`.

use std::path::PathBuf;
use std::time::Duration;

use mpx::Analysis;
use mpx::check::{Route, Settings, SolverChoice, least_ratio, matrix, timing_report};
use mpx::report::timing::TimingReport;
use mpx::search::Monitor;
use pyo3::prelude::*;

use crate::commands::Answer;
use crate::errors::{Result, choose, invalid};
use crate::job::Job;
use crate::numbers::Object;
use crate::system::System;
use crate::threads::released;
use crate::timetable::Timetable;
use crate::timing::Timing;

#[pyfunction]
pub fn check(py: Python<'_>, job: &Job, system: &System, flags: CheckFlags) -> Result<Answer> {
    released(py, || {
        let analysis = Analysis::new(&system.instance, &job.options(None))?;
        let mut result = matrix(&analysis, &settings(job, flags, true)?)?;
        if let Some(expect) = &system.expect {
            result = result.with_expect(expect, &analysis);
        }
        Ok((job.json(&result)?, result.to_string()))
    })
}

#[pyfunction]
pub fn check_timing(
    py: Python<'_>,
    job: &Job,
    timing: &Timing,
    flags: CheckFlags,
    min_plus: bool,
    starts: Option<Object<'_>>,
) -> Result<Answer> {
    let selection = timing.selection(true, starts)?;
    released(py, || {
        let settings = settings(job, flags, false)?;
        let result = match min_plus {
            true => least_ratio(&timing.timing, &settings)?,
            false => timing_report(&TimingReport::new(&timing.timing, &selection)?, &settings)?,
        };
        Ok((job.json(&result)?, result.to_string()))
    })
}

#[pyfunction]
pub fn check_timetable(
    py: Python<'_>,
    job: &Job,
    timetable: &Timetable,
    flags: CheckFlags,
) -> Result<Answer> {
    released(py, || {
        let result = mpx::check::timetable(&timetable.network, &settings(job, flags, false)?)?;
        Ok((job.json(&result)?, result.to_string()))
    })
}

/// The solver's command, its seconds for a query, and the folder for its queries.
pub type SolverFlags = (Option<String>, Option<f64>, Option<PathBuf>);
/// Those, the route and the budget.
type CheckFlags = (SolverFlags, Option<String>, Option<u64>);

pub fn solver((command, seconds, folder): SolverFlags) -> Result<SolverChoice> {
    let mut choice = SolverChoice::default();
    (choice.command, choice.save_in) = (command, folder);
    choice.time_limit = seconds.map(duration).transpose()?;
    Ok(choice)
}

pub fn duration(seconds: f64) -> Result<Duration> {
    Duration::try_from_secs_f64(seconds)
        .map_err(|_| invalid(format!("{seconds} is no number of seconds")))
}

fn settings(job: &Job, (flags, route, budget): CheckFlags, is_matrix: bool) -> Result<Settings> {
    let routes = [
        ("solver", Route::Solver),
        ("certificate", Route::Certificate),
    ];
    let route = route
        .map(|name| choose("route", &name, routes))
        .transpose()?;
    let (mut settings, note) = Settings::choose(route, &solver(flags)?, is_matrix)?;
    note.into_iter().for_each(|note| job.note(note));
    settings.budget = budget.unwrap_or(settings.budget);
    settings.interrupt = Some(job.interrupt.clone());
    Ok(settings)
}
