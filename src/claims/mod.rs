//! The expression language, the table of claims, and verdicts.

mod claim;
mod divisibility;
mod expr;
mod formula;
mod lexer;
mod parse_error;
mod parser;
mod quantities;
mod quantity;
mod table;
#[cfg(test)]
mod tests;
mod verdict;

pub use claim::Claim;
pub(crate) use expr::{Binary, Comparison, Expr, Unary};
pub use parse_error::ParseError;
pub(crate) use parse_error::nearest;
pub(crate) use quantities::quantities;
pub(crate) use quantity::Dependency;
pub use quantity::Quantity;
pub(crate) use verdict::Violation;
pub use verdict::{Status, Verdict};
