//! Exact transients of max-plus linear systems x(n+1) = A ⊗ x(n), the bounds on them from
//! Charron-Bost, Függer and Nowak (arXiv:1111.4600), and a search for instances that break them.
//!
//! ```
//! use mpx::{Analysis, Claim, Instance, Options, Quantity, Status, Weight};
//!
//! let rows = [[Some(8), Some(8), Some(0)], [Some(0), Some(9), None], [Some(8), Some(9), Some(10)]];
//! let instance = Instance::from_rows(rows.map(|row| row.map(|w| w.map_or(Weight::NegInf, Weight::from))))?;
//! let analysis = Analysis::new(&instance, &Options::default())?;
//! let system = &analysis.components()[0];
//! assert_eq!(system.value(Quantity::Transient).to_string(), "20");
//!
//! let verdict = system.judge(Claim::builtin("explorative").expect("Theorem 5"));
//! assert_eq!((verdict.rhs.to_string(), verdict.status), ("19".into(), Status::Violated));
//! # Ok::<(), mpx::Error>(())
//! ```
//!
//! No float decides a result: a [`Value`] is exact, a proven interval, or absent with the reason.
//! Nodes are indices from 0 here; files, reports and messages number them from 1.
//! The mathematics is the small crate `maxplus-exact-core`: where an example says `mpx_core::`, `mpx::` works too.
//!
//! | to | use |
//! |---|---|
//! | build or read a system | [`Instance`], [`InstanceBuilder`], [`formats`], [`models`] |
//! | get its quantities | [`Analysis`], [`OwnedAnalysis`], [`Component`], [`Quantity`], [`Csr`] |
//! | time an event graph or a dataflow graph | [`timing`] |
//! | test a periodic timetable | [`timetable`] |
//! | judge an inequality | [`Claim`], [`Verdict`] |
//! | hunt for a counterexample | [`search`] |
//! | have results confirmed independently | [`check`], [`coq`] |
//! | print what the commands print | [`report`], [`json`] |
//! | multiply matrices, or follow the paper's proofs | [`matrix`], [`walks`] |

#![warn(missing_docs)]
#![deny(unsafe_code)]

pub mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod coq;
pub mod formats;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
pub mod json;
pub mod models;
pub mod report;
pub mod search;
mod solver;

#[doc(inline)]
pub use mpx_core::{
    Analysis, BigInt, BigRational, BigUint, Cause, Claim, Component, Csr, Cycle, DecidingEntry,
    EntryValues, Error, Expect, ExpectComponent, Instance, InstanceBuilder, Interrupt, Method,
    Mismatch, Number, Options, OwnedAnalysis, ParseError, Quantity, Reason, Scheme, Semiring,
    Settling, SettlingStart, Starts, Status, Value, Verdict, Weight, WorstStart, matrix, size,
    timetable, timing, walks,
};
use mpx_core::{algebra, analysis, budget, claims, graph, lists, plural, spectral};
