//! The elements of the max-plus semiring.

use std::fmt;

use num_rational::BigRational;

use super::Number;

/// An entry of a matrix or a vector: a big rational, or −∞ where there is no edge.
///
/// The order is the usual one, so ⊕ is `max`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Weight {
    /// −∞, the zero of the semiring.
    NegInf,
    /// A finite weight.
    Finite(BigRational),
}

impl Weight {
    /// The weight, unless it is −∞.
    pub fn finite(&self) -> Option<&BigRational> {
        match self {
            Weight::NegInf => None,
            Weight::Finite(value) => Some(value),
        }
    }

    /// The weight of a number that is not +∞.
    pub(crate) fn of(number: &Number) -> Weight {
        debug_assert!(*number != Number::INF);
        number.to_rational().map_or(Weight::NegInf, Weight::Finite)
    }
}

impl From<BigRational> for Weight {
    fn from(value: BigRational) -> Weight {
        Weight::Finite(value)
    }
}

impl From<i64> for Weight {
    fn from(value: i64) -> Weight {
        Weight::Finite(BigRational::from_integer(value.into()))
    }
}

impl From<Weight> for Number {
    fn from(weight: Weight) -> Number {
        match weight {
            Weight::NegInf => Number::NEG_INF,
            Weight::Finite(value) => value.into(),
        }
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Weight::NegInf => f.pad("-inf"),
            Weight::Finite(value) => value.fmt(f),
        }
    }
}
