//! The questions about an orbit, and the choice of the method that answers them.
//!
//! | file | job |
//! |---|---|
//! | `engine` | what all starts share; the schedule of stepping and terms; transient and period |
//! | `irreducible` | the same engine on a component in normal form, and its onset |
//! | `state` | x(n) for an n of any size |
//! | `cause` | the cycles that make a transient as long as it is |
//! | `worst_start` | the longest transient over a set of starts |

mod cause;
mod engine;
mod irreducible;
mod state;
#[cfg(test)]
mod tests;
mod worst_start;

pub use cause::{Cause, Cycle, Settling};
pub(crate) use engine::Engine;
pub(crate) use irreducible::Irreducible;
pub use worst_start::{Starts, WorstStart};
