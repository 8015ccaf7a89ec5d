//! The flags that choose a solver, for the cross-check and for the search.

use std::path::PathBuf;
use std::time::Duration;

use super::{Solver, SolverError};
use crate::Error;

/// What a user says of the solver. The default says nothing, and then z3 is taken.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolverChoice {
    /// The command that runs it.
    pub command: Option<String>,
    /// The time after which a query is given up.
    pub time_limit: Option<Duration>,
    /// The folder in which each query is saved.
    pub save_in: Option<PathBuf>,
}

impl SolverChoice {
    /// Whether it says anything.
    pub fn is_given(&self) -> bool {
        self.command.is_some() || self.time_limit.is_some() || self.save_in.is_some()
    }

    /// The solver.
    ///
    /// # Errors
    /// If there is none, with a message that says how to get one; or if the folder cannot be made.
    pub fn locate(&self) -> Result<Solver, Error> {
        let invalid = |error: SolverError| Error::Invalid(error.to_string());
        let solver = Solver::locate(self.command.as_deref()).map_err(invalid)?;
        let solver = solver.with_time_limit(self.time_limit.unwrap_or(Solver::DEFAULT_TIME_LIMIT));
        match &self.save_in {
            Some(folder) => solver.saving_queries_in(folder).map_err(invalid),
            None => Ok(solver),
        }
    }
}
