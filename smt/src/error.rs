//! What can go wrong. A time-out or an `unknown` is not here: those are answers, and the callers report them.

use std::io;
use std::path::PathBuf;

/// Why a solver could not be asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The solver's command could not be started.
    #[error(
        "cannot run the SMT solver `{command}`: {cause}. Install z3 (`apt install z3`, `brew install z3` or \
         `pip install z3-solver`), or name another SMT-LIB solver, such as cvc5, with --solver CMD"
    )]
    NoSolver {
        /// The command line.
        command: String,
        /// What the system said.
        cause: String,
    },
    /// The solver ran, and refused a query or answered something that is not SMT-LIB.
    #[error("the SMT solver `{solver}` {problem}")]
    Reply {
        /// The solver's command line or name.
        solver: String,
        /// What it did.
        problem: String,
    },
    /// A query or a reply could not be written or read.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file or directory.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The question has no encoding.
    #[error("the SMT engine cannot encode this: {0}")]
    Unencodable(String),
    /// A graph or a system that does not meet the documented conditions.
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    pub(crate) fn at(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Error {
        move |cause| Error::File {
            path: path.into(),
            cause,
        }
    }
}
