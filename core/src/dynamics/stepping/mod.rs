//! The first method: compute x(1), x(2), … in the memory of the graph, until a rule says stop.

mod brent;
mod onset;
mod periodicity;
mod stepper;

pub(super) use brent::least_period;
pub(super) use onset::OnsetSearch;
pub(super) use periodicity::{Periodicity, PeriodicitySearch};
pub(super) use stepper::{Stepper, Stepping, step_work};
