//! The named quantities of one instance, each computed once and only on demand.

mod component;
mod expect;
mod measure;
mod options;
mod whole;

pub use component::Component;
pub use expect::{Expect, ExpectComponent, Mismatch};
pub use options::Options;
pub use whole::Analysis;
