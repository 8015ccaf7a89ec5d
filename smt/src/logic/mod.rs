//! Terms and formulas of real arithmetic, and their text in SMT-LIB. Nothing here knows of max-plus algebra.

mod divisibility;
mod extended;
mod script;
mod sum;
mod terms;

pub(crate) use extended::Extended;
pub(crate) use script::Query;
pub(crate) use sum::{Sum, rational};
pub(crate) use terms::{Fact, Terms};
