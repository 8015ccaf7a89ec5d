//! The search for a system that breaks a claim, over all real weights on one graph.
//!
//! Fixing the critical subgraph too (`case`) makes every structural quantity a constant, and the rest piecewise linear in
//! the weights (`encoding`). The claim is translated operator by operator (`formula`), `question` assembles a query,
//! and `hunt` decides which to put.

mod cache;
mod case;
mod class;
mod csr;
mod encoding;
mod expr;
mod formula;
mod graph;
mod hunt;
mod quantity;
mod question;
mod scaling;
mod steps;

pub use class::Class;
pub use expr::{Conjecture, Expr, Violation};
pub use hunt::{Coverage, Examined, Hunt, Judgement};
