//! Synchronous and cyclo-static dataflow graphs.
//!
//! An iteration fires each actor as often as it takes to leave every channel as it was. The end of
//! each of those firings is an event of the graph's expansion.

mod channel;
mod expansion;
mod graph;
mod prologue;
mod repetitions;

pub use channel::{Channel, Phases, Refusal};
pub use graph::{Actor, Dataflow};
