//! Weights as text.
//!
//! A fraction has a decimal that ends exactly if its denominator has no prime factor but 2 and 5.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};

use crate::formats::limits::MAX_DIGITS;
use crate::formats::{floats, parse_number};
use crate::{Instance, Number, Semiring};

/// A number as a decimal, if it has one that ends within the limit on digits.
pub(super) fn decimal(number: &Number) -> Option<String> {
    if number.is_integer() {
        return Some(number.to_string());
    }
    let value = number.to_rational()?;
    // A denominator 2^a 5^b divides 10^k for every k from its number of bits on.
    let places = value.denom().bits();
    let power: BigInt = Pow::pow(BigInt::from(10), places);
    let (factor, remainder) = power.div_rem(value.denom());
    let digits = remainder
        .is_zero()
        .then(|| (value.numer().abs() * factor).to_string())?;
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let text = format!(
        "{}{whole}.{}",
        if value.is_negative() { "-" } else { "" },
        fraction.trim_end_matches('0')
    );
    (text.len() <= MAX_DIGITS).then_some(text)
}

/// A decimal where there is one, since more programs read those; else a fraction.
pub(super) fn plain(number: &Number) -> String {
    decimal(number).unwrap_or_else(|| number.to_string())
}

/// The number as a decimal that a double gives back unchanged.
pub(super) fn as_double(number: &Number) -> Option<String> {
    decimal(number).filter(|text| matches!(floats::shortest(text), Some(Ok(short)) if parse_number(&short).as_ref() == Ok(number)))
}

pub(super) fn no_edge(instance: &Instance, infinity: &str) -> String {
    format!(
        "{}{infinity}",
        if instance.semiring() == Semiring::MaxPlus {
            "-"
        } else {
            ""
        }
    )
}
