//! The mathematics of mpx: exact cycle ratios and transients of timed event graphs and of max-plus
//! linear systems x(n+1) = A ⊗ x(n). It reads no file and no clock, and starts no process.
//!
//! The largest and the least ratio of delay to tokens of a cycle, each in one call:
//!
//! ```
//! use mpx_core::timing::{Arc, EventGraph, max_cycle_ratio, min_cycle_ratio};
//!
//! let graph = EventGraph::new(2, [Arc::new(0, 1, 25, 1), Arc::new(1, 0, 20, 1), Arc::new(1, 1, 7, 1)])?;
//! assert_eq!(max_cycle_ratio(&graph)?.ratio.to_string(), "45/2");
//! assert_eq!(min_cycle_ratio(&graph)?.ratio.to_string(), "7");
//! # Ok::<(), mpx_core::Error>(())
//! ```
//!
//! A transient, in three lines:
//!
//! ```
//! # use mpx_core::{Analysis, Instance, Options};
//! let instance = Instance::from_rows([[0, -1000], [-1000, 1]].map(|row| row.map(Into::into)))?;
//! let analysis = Analysis::new(&instance, &Options::default())?;
//! assert_eq!(analysis.transient().to_string(), "1001");
//! # Ok::<(), mpx_core::Error>(())
//! ```
//!
//! No float decides a result: a [`Value`] is exact, a proven interval, or absent with the reason.
//! Nodes are indices from 0 here; messages and JSON number them from 1.
//!
//! | to | use |
//! |---|---|
//! | time an event graph | [`timing`] |
//! | find the cheapest tokens, buffers or pallets for a cycle time | [`size`] |
//! | test a periodic timetable | [`timetable`] |
//! | build a system | [`Instance`], [`InstanceBuilder`] |
//! | get its quantities | [`Analysis`], [`OwnedAnalysis`], [`Component`], [`Quantity`], [`Csr`] |
//! | judge an inequality | [`Claim`], [`Verdict`] |
//! | multiply matrices, or follow the paper's proofs | [`matrix`], [`walks`] |
//!
//! The crate `maxplus-exact` has all of this under the same paths in `mpx`, and adds files, reports,
//! searches and checks. What is hidden from these pages serves that crate alone, and may change.

#![warn(missing_docs)]
#![deny(unsafe_code)]

#[doc(hidden)]
pub mod algebra;
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod budget;
#[doc(hidden)]
pub mod claims;
mod dynamics;
mod error;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod lists;
pub mod matrix;
#[doc(hidden)]
pub mod plural;
mod settling;
pub mod size;
#[doc(hidden)]
pub mod spectral;
pub mod timetable;
pub mod timing;
pub mod walks;

pub use algebra::{Instance, InstanceBuilder, Number, Reason, Semiring, Value, Weight};
pub use analysis::{
    Analysis, Cause, Component, Csr, Cycle, DecidingEntry, EntryValues, Expect, ExpectComponent,
    Mismatch, Options, OwnedAnalysis, Scheme, Settling, Starts, WorstStart,
};
pub use budget::Interrupt;
pub use claims::{Claim, ParseError, Quantity, Status, Verdict};
pub use error::Error;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use settling::SettlingStart;
pub use spectral::Method;
