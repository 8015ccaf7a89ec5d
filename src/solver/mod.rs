//! The bridge to the SMT crate, which knows nothing of the engine: instances and claims go over as plain data, and what
//! comes back is compared with, or judged by, the engine.

mod choice;
#[cfg(test)]
mod encoding_tests;
mod horizon;
mod hunt;
mod maximum;
mod translate;

pub use choice::SolverChoice;
pub(crate) use hunt::{Coverage, Hunt};
pub use mpx_smt::{Error as SolverError, Solver};
pub(crate) use translate::entries;

/// Why the SMT engine cannot take a claim, if it cannot.
pub(crate) fn refusal(claim: &crate::Claim) -> Option<String> {
    Some(translate::conjecture(claim).err()?.to_string())
}
