//! Weights as text.

use crate::formats::limits::MAX_DIGITS;
use crate::formats::{floats, parse_number};
use crate::timing::exact_decimal;
use crate::{Instance, Number, Semiring};

/// A number as a decimal, if it has one that ends within the limit on digits.
pub(super) fn decimal(number: &Number) -> Option<String> {
    exact_decimal(number).filter(|text| number.is_integer() || text.len() <= MAX_DIGITS)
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
