//! Two operations on big fractions, for the inputs on which those of `num-rational` are weak.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// The fraction with a positive `denominator`, in lowest terms.
///
/// The binary gcd takes a step for each bit of the longer number, even if the other is 3. So
/// Euclid's divisions go first, for as long as the lengths differ much.
pub(super) fn lowest_terms(numerator: BigInt, denominator: BigInt) -> BigRational {
    if denominator.is_one() {
        return BigRational::from_integer(numerator);
    }
    let (mut larger, mut smaller) = (denominator.clone(), (&numerator % &denominator).abs());
    while !smaller.is_zero() && larger.bits() > smaller.bits() + 64 {
        (smaller, larger) = (&larger % &smaller, smaller);
    }
    let divisor = larger.gcd(&smaller);
    BigRational::new_raw(numerator / &divisor, denominator / divisor)
}

/// Cross-multiplies. The comparison of `BigRational` recurses once for each term of a continued
/// fraction, which long near-equal fractions can turn into a stack overflow.
pub(super) fn compare(a: &BigRational, b: &BigRational) -> Ordering {
    if a.denom() == b.denom() {
        return a.numer().cmp(b.numer());
    }
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}
