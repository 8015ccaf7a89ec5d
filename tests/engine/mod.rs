//! The engine against values from outside it: the naive reference, hand derivations and the corpus.
//!
//! All random tests are seeded. For a longer hunt set `MPX_TEST_ROUNDS` to a factor on the number of
//! instances, and `MPX_TEST_SEED` to any other number.

mod agreement;
mod budgets;
pub mod compare;
mod corpus;
mod csr;
mod expressions;
mod extremes;
mod invariance;
mod long_transients;
mod methods;
pub mod random;
