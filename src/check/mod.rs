//! The cross-check: has the engine's results confirmed by code that shares nothing with it.
//!
//! There are two [`Route`]s. An SMT solver derives the values of a small instance from the weights alone. At any size, a
//! short checker verifies certificates against the instance. `docs/check.md` says what each confirmation rests on.
//!
//! ```
//! use mpx::check::{self, Outcome, Settings};
//! use mpx::{Analysis, Instance, Options, Weight};
//!
//! let instance = Instance::from_rows([[0.into(), (-1000).into()], [Weight::NegInf, 1.into()]])?;
//! let result = check::matrix(&Analysis::new(&instance, &Options::default())?, &Settings::default())?;
//! assert_eq!(result.outcome(), Outcome::Confirmed);
//! assert!(result.to_string().contains("confirmed by certificate: transient = 1001, period = 1"));
//! # Ok::<(), mpx::Error>(())
//! ```

mod by_solver;
mod event_graph;
mod expansion;
mod findings;
mod matrix;
mod models;
mod potential;
mod quantities;
mod runs;
mod settings;
#[cfg(test)]
mod tests;
mod text;
mod timetable;

pub use event_graph::{event_graph, least_ratio, timing_report};
pub use findings::{CrossCheck, Outcome, Route};
pub use matrix::matrix;
pub use settings::Settings;
pub use timetable::timetable;

pub use crate::solver::{Solver, SolverChoice, SolverError};
