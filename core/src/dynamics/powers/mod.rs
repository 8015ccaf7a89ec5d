//! The quantities of the powers of an irreducible matrix, which take dense products.
//!
//! | file | job |
//! |---|---|
//! | `ceiling` | cheap upper bounds on the entries and on the transient |
//! | `threshold` | the first power that passes a test, by repeated squaring |
//! | `transient`, `csr` | the tests of the matrix transient and of the CSR expansions |
//! | `mu`, `mu_tail` | the largest difference within a row |

mod ceiling;
mod csr;
mod mu;
pub(super) mod mu_tail;
mod threshold;
mod transient;

pub(crate) use ceiling::Ceilings;
pub(crate) use csr::Threshold;
pub(crate) use mu::mu;
pub(crate) use transient::Powers;
