//! The named quantities of one instance, each computed once and only on demand.

mod expect;

pub use expect::{Expect, ExpectComponent};
