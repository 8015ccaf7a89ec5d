//! Computations that learn only on the way how wide their integers must be.
//!
//! Each checks a proven bound before it relies on it. If the bound does not fit, the computation
//! stops, and starts again at the next width.

use crate::algebra::{Number, Scalar, Width};

/// No orbit is stepped beyond this time. Lines are evaluated in machine integers only at times
/// within this distance of 0.
pub(crate) const LATEST: u64 = u32::MAX as u64;

/// Why a computation did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// Its integers are too narrow.
    Overflow,
    /// It needs more work or memory than it may have.
    Budget,
}

/// Fails unless `T` holds integers up to `bound`.
pub(crate) fn fits<T: Scalar>(bound: &Number) -> Result<(), Stop> {
    if Width::holding(bound) > T::WIDTH {
        return Err(Stop::Overflow);
    }
    Ok(())
}

/// Evaluates an expression at ever wider integers, for as long as it gives [`Stop::Overflow`]:
/// `widening!(T => run::<T>(graph))`. It is `None` if the budget ends.
macro_rules! widening {
    ($name:ident => $body:expr) => {
        widening!($name => $body; i64, i128, $crate::algebra::Wide)
    };
    ($name:ident => $body:expr; $($type:ty),*) => {{
        let mut result = Err($crate::dynamics::widening::Stop::Overflow);
        $(if matches!(result, Err($crate::dynamics::widening::Stop::Overflow)) {
            type $name = $type;
            result = $body;
        })*
        result.ok()
    }};
}
pub(crate) use widening;
