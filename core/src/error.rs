//! Why an instance could not be built or analysed.

/// An error from building or analysing an instance. Messages number nodes from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input does not describe a system: a ragged matrix, a node out of range, and the like.
    #[error("{0}")]
    Invalid(String),
    /// The input, or a table that the answer needs, is past a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// The answer needs more work than the budget allows.
    #[error("{0}")]
    OverBudget(String),
}
