//! The bridge to the SMT crate, which knows nothing of the engine: instances and claims go over as plain data, and what
//! comes back is compared with, or judged by, the engine.

mod cross_check;
#[cfg(test)]
mod encoding_tests;
mod horizon;
mod hunt;
mod translate;

pub(crate) use cross_check::{CrossCheck, Item, cross_check};
pub(crate) use horizon::Horizon;
pub(crate) use hunt::{Coverage, Examined, Hunt};
pub(crate) use mpx_smt::{Error as SolverError, Finding, Solver};

/// Why the SMT engine cannot take a claim, if it cannot.
#[allow(dead_code)]
pub(crate) fn refusal(claim: &crate::Claim) -> Option<String> {
    Some(translate::conjecture(claim).err()?.to_string())
}
