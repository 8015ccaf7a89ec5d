//! Orbits: the transient, period and onset of a system, and the quantities of a matrix's powers.
//! docs/algorithms.md proves the stopping rules. None of them uses a bound from the paper.
//!
//! | files | job |
//! |---|---|
//! | `network`, `peeling`, `rows`, `terms` | an orbit as a maximum of periodic lines |
//! | `regime`, `overtaking`, `outcome`, `cause` | the transient and period from those lines |
//! | `stepper`, `history`, `repetition` | the same by stepping, for any system |
//! | `orbits`, `state`, `starts`, `strata` | the choice between the two; far states; the worst start |
//! | `system`, `delays`, `stepping`, `transient` | a component in normal form, and its onset |
//! | `powers`, `threshold`, `csr`, `mu`, `mu_tail`, `ceiling` | the powers of a matrix |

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
