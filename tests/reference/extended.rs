//! Rationals with both infinities. An undefined result is a value too, and spreads like NaN, so
//! that a formula can be written with the ordinary operators.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_rational::BigRational;

use Extended::{Finite, Inf, NegInf, Undefined};

/// A rational, an infinity, or the result of `x/0`, `inf - inf`, `0*inf` or `inf/inf`.
///
/// The derived order is the numeric one, as long as neither side is undefined.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extended {
    NegInf,
    Finite(BigRational),
    Inf,
    Undefined,
}

/// The integer `n` as a rational.
pub fn rational(n: i64) -> BigRational {
    BigRational::from_integer(n.into())
}

pub(super) fn int(n: i64) -> Extended {
    Finite(rational(n))
}

pub(super) fn count(n: usize) -> Extended {
    Finite(BigRational::from_integer(n.into()))
}

pub(super) fn max(a: Extended, b: Extended) -> Extended {
    // `Undefined` sorts last, so it wins.
    a.max(b)
}

pub(super) fn min(a: Extended, b: Extended) -> Extended {
    -max(-a, -b)
}

pub(super) fn ceil(a: Extended) -> Extended {
    match a {
        Finite(a) => Finite(a.ceil()),
        other => other,
    }
}

impl From<Option<BigRational>> for Extended {
    fn from(entry: Option<BigRational>) -> Self {
        entry.map_or(NegInf, Finite)
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NegInf => f.write_str("-inf"),
            Finite(value) => value.fmt(f),
            Inf => f.write_str("inf"),
            Undefined => f.write_str("undefined"),
        }
    }
}

impl Neg for Extended {
    type Output = Self;
    fn neg(self) -> Self {
        match self {
            NegInf => Inf,
            Finite(a) => Finite(-a),
            Inf => NegInf,
            Undefined => Undefined,
        }
    }
}

impl Add for Extended {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Undefined, _) | (_, Undefined) | (Inf, NegInf) | (NegInf, Inf) => Undefined,
            (Finite(a), Finite(b)) => Finite(a + b),
            (Inf, _) | (_, Inf) => Inf,
            (NegInf, _) | (_, NegInf) => NegInf,
        }
    }
}

impl Sub for Extended {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Extended {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Undefined, _) | (_, Undefined) => Undefined,
            (Finite(a), Finite(b)) => Finite(a * b),
            (a, b) if a == int(0) || b == int(0) => Undefined,
            (a, b) if (a > int(0)) == (b > int(0)) => Inf,
            _ => NegInf,
        }
    }
}

impl Div for Extended {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let inverse = match other {
            Inf | NegInf => int(0),
            Finite(b) if b != rational(0) => Finite(b.recip()),
            _ => Undefined,
        };
        self.mul(inverse)
    }
}
