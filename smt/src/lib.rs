//! SMT-LIB encodings of max-plus linear systems, and the means to run them. This is the solver side of mpx. It shares no
//! code or algorithm with mpx's exact engine, so that each can check the other.
//!
//! [`check`] proves stated values of one system right and least. [`Hunt`] searches all real weights on a graph for a
//! violation of a [`Conjecture`], or proves that there is none. Both put their queries to a [`Solver`].
//!
//! ```no_run
//! use mpx_smt::{Finding, Solver, Stated, System, check};
//!
//! let number = |value: i32| num_rational::BigRational::from_integer(value.into());
//! let edges = [((0, 0), 0), ((0, 1), -10), ((1, 0), -10), ((1, 1), -1)];
//! let system = System::new(edges.map(|(edge, w)| (edge, number(w))).into(), vec![Some(number(0)); 2])?;
//! let mut stated = Stated::default();
//! stated.transient = Some(10_u8.into());
//! stated.rho = Some(number(1));
//! let findings = check(&system, &stated, &Solver::locate(None)?, "example", &|node| node.to_string())?;
//! assert_eq!(findings.transient, Finding::Confirmed);
//! assert_eq!(findings.rho, Finding::Refuted("the solver derives 0".into()));
//! # Ok::<(), mpx_smt::Error>(())
//! ```

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod check;
mod error;
mod logic;
mod orbit;
mod search;
mod solver;
mod system;

pub use check::{Finding, Findings, Stated, check};
pub use error::Error;
pub use search::{Class, Conjecture, Coverage, Examined, Expr, Hunt, Judgement, Violation};
pub use solver::{Solver, Stop};
pub use system::{Edge, System};
