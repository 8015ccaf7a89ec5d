//! A naive reference for every quantity and claim, straight from the definitions.
//!
//! It is trustworthy because it is slow: it lists every cycle and every path, steps the system in
//! plain big rationals until a state repeats, and uses no theorem to skip work. It shares no code
//! with the engine and depends on `num-rational` alone. Use it on up to about ten nodes, with
//! transients of up to a few thousand steps.
//!
//! ```text
//! let system = reference::System::parse("0 -21/2; -21/2 -1", "0 0");
//! let truth = reference::Reference::new(system);
//! assert_eq!(truth.value("transient").to_string(), "11");
//! assert_eq!(truth.claim("explorative").status, "rounding");
//! ```
//!
//! Quantities are computed on first use, so a call to `claim` costs only what that claim needs.

mod balance;
mod claims;
mod csr;
mod derived;
mod extended;
mod graph;
mod orbit;
mod quantities;
mod system;
pub mod whole;

pub use claims::{CLAIMS, Verdict};
pub use csr::Csr;
pub use extended::{Extended, rational};
pub use orbit::{apply, power, product};
pub use quantities::{QUANTITIES, Reference};
pub use system::{Entry, Matrix, System};
