//! Numbers, weights and matrices, their scaling to integers, and the product kernels.

mod big;
mod builder;
mod dense;
mod instance;
mod integers;
pub(crate) mod kernel;
mod number;
mod scalar;
mod serialize;
mod value;
mod weight;

pub use builder::InstanceBuilder;
pub(crate) use builder::common_denominator;
pub(crate) use dense::Dense;
pub use instance::{Instance, Semiring};
pub use number::Number;
pub(crate) use scalar::{Integers, Scalar, Wide, Width, with_width};
pub(crate) use value::MAX_POWER_BITS;
pub use value::{Reason, Value};
pub use weight::Weight;
