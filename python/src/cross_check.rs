//! `mpx check`.

use std::path::PathBuf;
use std::time::Duration;

use mpx::Analysis;
use mpx::check::{Route, Settings, Solver, event_graph, least_ratio, matrix};
use pyo3::prelude::*;

use crate::commands::Answer;
use crate::errors::{Result, choose, invalid};
use crate::job::Job;
use crate::system::System;
use crate::threads::released;
use crate::timetable::Timetable;
use crate::timing::Timing;

#[pyfunction]
pub fn check(py: Python<'_>, job: &Job, system: &System, flags: CheckFlags) -> Result<Answer> {
    released(py, || {
        let analysis = Analysis::new(&system.instance, &job.options(flags.2))?;
        let mut result = matrix(&analysis, &settings(job, flags)?)?;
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
) -> Result<Answer> {
    released(py, || {
        let check = if min_plus { least_ratio } else { event_graph };
        let result = check(timing.get(), &settings(job, flags)?)?;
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
        let result = mpx::check::timetable(&timetable.network, &settings(job, flags)?)?;
        Ok((job.json(&result)?, result.to_string()))
    })
}

/// The solver's command, its seconds for a query, and the folder for its queries.
pub type SolverFlags = (Option<String>, Option<f64>, Option<PathBuf>);
/// Those, the route and the budget.
type CheckFlags = (SolverFlags, Option<String>, Option<u64>);

pub fn solver((command, seconds, folder): &SolverFlags) -> Result<Solver> {
    let limit = seconds.map_or(Ok(Solver::DEFAULT_TIME_LIMIT), duration)?;
    let solver = Solver::locate(command.as_deref()).map_err(invalid)?;
    match (solver.with_time_limit(limit), folder) {
        (solver, Some(folder)) => solver.saving_queries_in(folder).map_err(invalid),
        (solver, None) => Ok(solver),
    }
}

pub fn duration(seconds: f64) -> Result<Duration> {
    Duration::try_from_secs_f64(seconds)
        .map_err(|_| invalid(format!("{seconds} is no number of seconds")))
}

fn settings(job: &Job, (flags, route, budget): CheckFlags) -> Result<Settings> {
    let mut settings = Settings::default();
    let routes = [
        ("solver", Route::Solver),
        ("certificate", Route::Certificate),
    ];
    settings.route = route
        .map(|name| choose("route", &name, routes))
        .transpose()?;
    // Where no solver is asked for and none is found, certificates do the work.
    let is_needed = flags != (None, None, None) || settings.route == Some(Route::Solver);
    settings.solver = match solver(&flags) {
        Err(error) if is_needed => return Err(error),
        found => found.ok(),
    };
    settings.budget = budget.unwrap_or(settings.budget);
    settings.interrupt = Some(job.interrupt.clone());
    Ok(settings)
}
