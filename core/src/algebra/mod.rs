//! Numbers, weights and matrices, their scaling to integers, and the product kernels.

mod big;
mod builder;
mod dense;
pub mod input_form;
mod instance;
mod integers;
pub mod kernel;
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
pub use scalar::Integers;
pub(crate) use value::MAX_POWER_BITS;
pub use value::{Reason, Value};
pub use weight::Weight;

pub use scalar::Scalar;
pub(crate) use scalar::{Wide, Width, with_width};
