//! `mpx check`.

use mpx::Analysis;
use mpx::check::{Route, Settings, Solver, event_graph, matrix};
use pyo3::prelude::*;

use crate::commands::Answer;
use crate::errors::{Result, choose, invalid};
use crate::job::Job;
use crate::search::duration;
use crate::system::System;
use crate::threads::released;
use crate::timing::Timing;

#[pyfunction]
pub fn check(py: Python<'_>, job: &Job, system: &System, flags: CheckFlags) -> Result<Answer> {
    released(py, || {
        let analysis = Analysis::new(&system.instance, &job.options(flags.3))?;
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
) -> Result<Answer> {
    released(py, || {
        let result = event_graph(timing.get(), &settings(job, flags)?)?;
        Ok((job.json(&result)?, result.to_string()))
    })
}

/// The solver's command, its time limit, the route and the budget.
type CheckFlags = (Option<String>, Option<f64>, Option<String>, Option<u64>);

fn settings(job: &Job, (command, timeout, route, budget): CheckFlags) -> Result<Settings> {
    let mut settings = Settings::default();
    let routes = [
        ("solver", Route::Solver),
        ("certificate", Route::Certificate),
    ];
    settings.route = route
        .map(|name| choose("route", &name, routes))
        .transpose()?;
    // Where no solver is asked for and none is found, certificates do the work.
    settings.solver = match Solver::locate(command.as_deref()) {
        Err(error) if command.is_some() || settings.route == Some(Route::Solver) => {
            return Err(invalid(error));
        }
        found => found.ok(),
    };
    if let Some(limit) = timeout.map(duration).transpose()? {
        settings.solver = settings.solver.map(|solver| solver.with_time_limit(limit));
    }
    settings.budget = budget.unwrap_or(settings.budget);
    settings.interrupt = Some(job.interrupt.clone());
    Ok(settings)
}
