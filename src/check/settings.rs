//! How a cross-check is to be done.

use mpx_checker::{Checked, Effort, System};
use num_bigint::BigUint;

use super::expansion::check_orbit;
use super::findings::{Item, Route};
use crate::solver::{Solver, SolverChoice, SolverError};
use crate::{Error, Interrupt, Value};

/// Settings of a cross-check. Start from the default, which uses certificates alone, and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The solver, if there is one.
    pub solver: Option<Solver>,
    /// The only route to take. With `None` the solver takes what it can of a small instance, and certificates the rest.
    pub route: Option<Route>,
    /// The most edges of a small instance, which also has at most a tenth as many components.
    pub solver_edges: usize,
    /// The work that the certificate of one orbit, or of all slacks, may take; a unit is roughly a nanosecond.
    pub budget: u64,
    /// Leaves the remaining values unchecked once it is raised.
    pub interrupt: Option<Interrupt>,
    /// The file that the result names.
    pub file: Option<String>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            solver: None,
            route: None,
            solver_edges: 300,
            budget: 30_000_000_000,
            interrupt: None,
            file: None,
        }
    }
}

impl Settings {
    /// The settings that follow from a user's choices, and a note if they depart from those. A
    /// solver checks matrices alone, so none is sought unless the inputs may be such.
    ///
    /// # Errors
    /// If a solver is asked for and cannot be had, or one is found that does not work.
    pub fn choose(
        route: Option<Route>,
        choice: &SolverChoice,
        has_matrices: bool,
    ) -> Result<(Settings, Option<&'static str>), Error> {
        const UNUSED: &str =
            "only certificates are used here, so what is said of the solver is ignored";
        const MISSING: &str = "z3 was not found, so certificates alone are used (`pip install z3-solver` installs it)";
        let (solver, note) = if !has_matrices || route == Some(Route::Certificate) {
            (None, choice.is_given().then_some(UNUSED))
        } else if choice.is_given() || route == Some(Route::Solver) {
            (Some(choice.locate()?), None)
        } else {
            match Solver::locate(None) {
                Ok(solver) => (Some(solver), None),
                Err(SolverError::NoSolver { .. }) => (None, Some(MISSING)),
                Err(error) => return Err(Error::Invalid(error.to_string())),
            }
        };
        let mut settings = Settings {
            solver,
            route,
            ..Settings::default()
        };
        if choice.save_in.is_some() {
            // Whoever asks for the queries gets all that the solver takes.
            settings.solver_edges = usize::MAX;
        }
        Ok((settings, note))
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(Interrupt::is_raised)
    }

    pub(super) fn within_budget<T>(&self, task: impl FnOnce(&Effort) -> Checked<T>) -> Checked<T> {
        task(&Effort::new(self.budget, &|| self.is_interrupted()))
    }

    /// Checks a transient and a period by certificate. The least value of an interval serves to check the other.
    pub(super) fn orbit(&self, system: &System, transient: &Value, period: &Value) -> [Item; 2] {
        let least =
            |value: &Value| -> Option<BigUint> { value.bounds()?.0.to_integer()?.to_biguint() };
        let [steps, cycle] = [transient, period].map(|value| least(value).unwrap_or_default());
        let checked = self.within_budget(|effort| check_orbit(system, &steps, &cycle, effort));
        let [on_transient, on_period] =
            checked.unwrap_or_else(|refusal| [Err(refusal.clone()), Err(refusal)]);
        [
            Item::exact("transient", transient, |_| on_transient),
            Item::exact("period", period, |_| on_period),
        ]
    }
}
