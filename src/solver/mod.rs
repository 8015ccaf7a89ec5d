//! The bridge to the SMT crate, which knows nothing of the engine: instances and claims go over as plain data, and what
//! comes back is compared with, or judged by, the engine.

mod cross_check;
#[cfg(test)]
mod encoding_tests;
mod hunt;
mod translate;

pub(crate) use cross_check::{CrossCheck, Item, cross_check};
pub(crate) use hunt::{Coverage, Examined, Hunt};
pub(crate) use mpx_smt::{Error as SolverError, Finding, Solver};
