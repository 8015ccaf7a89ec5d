//! What each method for the largest cycle mean returns.

use crate::algebra::{Integers, Number};

/// A largest cycle mean P/Q, with the proof that no cycle has a larger one.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub mean: Number,
    /// Integers u with `Q·weight − P + u[head] ≤ u[tail]` on every edge.
    pub potential: Integers,
}

/// P and Q of a mean, and a bound on `|Q·weight|`, `|P|` and their difference for weights of at
/// most this magnitude.
pub(super) fn terms(mean: &Number, magnitude: &Number) -> (Number, Number, Number) {
    let denominator = mean.denominator();
    let numerator = mean.times(&denominator);
    let bound = magnitude
        .max(&Number::ONE)
        .times(&denominator)
        .plus(&numerator.abs());
    (numerator, denominator, bound)
}
