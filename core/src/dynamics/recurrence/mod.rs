//! What an orbit is computed from: a graph with weights and tokens, and a start.

mod contraction;
mod graph;
mod start;

pub(super) use contraction::Contraction;
pub(crate) use graph::Recurrence;
pub(super) use graph::{TimedGraph, memory_cost};
pub(crate) use start::{Conditions, Release, Start};
pub(super) use start::{History, Inputs};
