//! The questions about an orbit, and the choice of the method that answers them.
//!
//! | file | job |
//! |---|---|
//! | `engine` | what all starts share; the schedule of stepping and terms; transient and period |
//! | `irreducible` | the same engine on a component in normal form, and its onset |
//! | `state` | x(n) for an n of any size |
//! | `cause` | the cycles that make a transient as long as it is |
//! | `generators` | the longest transient over a set that N starts generate |
//! | `worst_start`, `lateness` | those sets: disturbed starts, constrained starts, and late events |

mod cause;
mod engine;
mod generators;
mod irreducible;
mod lateness;
mod state;
#[cfg(test)]
mod tests;
mod worst_start;

pub use cause::{Cause, Cycle, Settling};
pub(crate) use engine::Engine;
pub(crate) use irreducible::{Irreducible, ring_period};
pub use worst_start::{Starts, WorstStart};
