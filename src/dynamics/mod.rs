//! Orbits: the transient, period and onset of a system, and the quantities of a matrix's powers.
//! docs/algorithms.md proves the stopping rules. None of them uses a bound from the paper.

mod ceiling;
mod csr;
mod delays;
mod expansion;
mod mu;
mod mu_tail;
mod period;
mod powers;
mod state;
mod stepper;
mod stratum;
mod system;
#[cfg(test)]
mod tests;
mod threshold;
mod transient;
mod watch;

pub(crate) use ceiling::Ceilings;
pub(crate) use csr::Threshold;
pub(crate) use mu::mu;
pub(crate) use powers::Powers;
pub(crate) use state::{states_at, step};
pub(crate) use system::System;
pub(crate) use transient::{onset, transient_and_period};
