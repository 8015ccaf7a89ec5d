//! The first method: compute x(1), x(2), … in the memory of the graph, until a rule says stop.
//!
//! | file | job |
//! |---|---|
//! | `stepper` | one step |
//! | `comparison` | the rule for the transient: compare each state with the one a period earlier |
//! | `periodicity` | the choice of the graph and the integers for that |
//! | `brent` | a rule for a component: wait for any state to come back |
//! | `onset` | the rule for the onset |

mod brent;
mod comparison;
mod onset;
mod periodicity;
mod stepper;

pub(super) use brent::first_repetition;
pub(super) use comparison::Periodicity;
pub(super) use onset::OnsetSearch;
pub(super) use periodicity::PeriodicitySearch;
pub(super) use stepper::{Stepper, Stepping, step_work};
