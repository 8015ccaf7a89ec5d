//! Orbits: the transient, period and onset of a system, and the quantities of a matrix's powers.
//! docs/algorithms.md proves the stopping rules. None of them uses a bound from the paper.

mod cause;
mod ceiling;
mod csr;
mod delays;
mod history;
#[cfg(test)]
mod method_tests;
mod mu;
mod mu_tail;
mod network;
mod orbits;
mod outcome;
mod overtaking;
mod peeling;
mod powers;
mod regime;
mod repetition;
mod rows;
mod starts;
mod state;
mod stepper;
mod stepping;
mod strata;
mod system;
mod terms;
#[cfg(test)]
mod tests;
mod threshold;
mod transient;

pub use cause::{Cause, Cycle, Settling};
pub(crate) use ceiling::Ceilings;
pub(crate) use csr::Threshold;
pub(crate) use mu::mu;
pub(crate) use network::{Recurrence, Start};
pub(crate) use orbits::Orbits;
pub(crate) use outcome::{Demand, Outcome};
pub(crate) use peeling::Stratum;
pub(crate) use powers::Powers;
pub use starts::{Starts, WorstStart};
pub(crate) use state::step;
pub(crate) use strata::Strata;
pub(crate) use system::System;
pub(crate) use transient::{onset, transient_and_period};
