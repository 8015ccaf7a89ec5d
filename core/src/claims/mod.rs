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
pub use expr::Expr;
pub use parse_error::ParseError;
pub use parse_error::{did_you_mean, nearest};
pub(crate) use quantities::quantities;
pub use quantity::Dependency;
pub use quantity::Quantity;
pub use verdict::Violation;
pub use verdict::{Status, Verdict};

pub use expr::Binary;
pub use expr::Comparison;
pub use expr::Unary;
