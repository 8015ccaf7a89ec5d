//! The named quantities of one instance, each computed once and only on demand.

mod columns;
mod component;
mod csr;
mod deciding_entry;
mod expect;
mod lengths;
mod measure;
mod options;
mod orbit;
mod owned;
mod schemes;
mod steps;
mod weights;
mod whole;

pub use component::Component;
pub use csr::Csr;
pub use deciding_entry::{DecidingEntry, EntryValues};
pub use expect::{Expect, ExpectComponent, Mismatch};
pub use options::Options;
pub(crate) use orbit::Orbit;
pub use orbit::{Cause, Cycle, Settling, Starts, WorstStart};
pub use owned::OwnedAnalysis;
pub use schemes::Scheme;
pub use whole::Analysis;
