//! Systems that come from somewhere: the Full Reversal algorithm, and named families.

mod families;
mod random;
mod reversal;

pub use families::Family;
pub use reversal::{Execution, FullReversal, Mode};
