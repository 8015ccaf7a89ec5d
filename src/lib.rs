//! Exact transients of max-plus linear systems.

#![warn(missing_docs)]
#![deny(unsafe_code)]

mod algebra;
mod analysis;
mod budget;
mod claims;
#[doc(hidden)]
pub mod cli;
mod dynamics;
mod error;
pub mod formats;
mod graph;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
pub mod matrix;
pub mod models;
mod report;
pub mod search;
mod solver;
mod spectral;
pub mod walks;

pub use algebra::{Instance, InstanceBuilder, Number, Reason, Semiring, Value, Weight};
pub use analysis::{Analysis, Component, Expect, ExpectComponent, Mismatch, Options};
pub use claims::{Claim, ParseError, Quantity, Status, Verdict};
pub use error::Error;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use spectral::Method;
