//! Searching for instances that tighten or break a claim.
//!
//! ```
//! use mpx::Claim;
//! use mpx::search::{Conclusion, Search};
//!
//! let claim = Claim::parse("ep <= 2*N", None)?;
//! let outcome = Search::new(claim, 4).with_budget(20_000).run()?;
//! assert_eq!(outcome.conclusion(), Conclusion::Violated);
//! // Wielandt's graph, with (N − 1)² + 1.
//! assert_eq!(outcome.best().unwrap().verdict().lhs.to_string(), "10");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Search::audit`] takes many claims, [`Search::sweep`] many sizes, and [`Merge`] joins shards. A [`Monitor`] follows
//! and stops a search, and [`SearchReport`](crate::report::search::SearchReport) shows its result.

#[cfg(test)]
mod allocations;
mod candidate;
mod checkpoint;
mod exhaustive;
mod fit;
mod graphs;
mod guess;
mod identity;
#[cfg(feature = "internals")]
pub mod internals;
mod judge;
mod merge;
mod monitor;
mod moves;
mod native;
mod outcome;
mod pattern;
mod polynomial;
mod queries;
mod quick;
mod random;
mod rank;
mod request;
mod run;
mod schedule;
mod settings;
mod shard;
mod shrink;
mod space;
mod state;
mod stored;
mod sweep;
mod tally;
mod validity;
mod witness;

pub use graphs::Graphs;
pub use guess::{Exception, Guess, Series, Trial};
pub use merge::Merge;
pub use monitor::{Monitor, Progress};
pub use outcome::{Conclusion, Outcome};
pub use pattern::Pattern;
pub use request::{Findings, Request};
pub use settings::{Engine, Search};
pub use shard::Shard;
pub use sweep::Sweep;
pub use tally::Ending;
pub use witness::{Factors, Witness};
