//! Exact rationals with both infinities.
//!
//! Nearly all numbers that a claim meets are small, so a fraction of two `i64` is kept inline and
//! combined in `i128`, where neither a product nor a sum of two products can overflow. Anything
//! larger moves to a big rational. Each value has one representation, so `==` is structural.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use super::big;
use crate::Error;

/// An exact rational of any size, −∞ or +∞. It prints in lowest terms: `9/2`, `20`, `-inf`.
///
/// ```
/// use mpx_core::Number;
/// let half: Number = "2/4".parse()?;
/// assert_eq!(half.to_string(), "1/2");
/// assert!(Number::NEG_INF < half && half < Number::from(1));
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    NegInf,
    /// In lowest terms, with a positive denominator and a numerator above `i64::MIN`.
    Small(i64, i64),
    /// Only what `Small` cannot hold.
    Big(Box<BigRational>),
    PosInf,
}
use Repr::{Big, NegInf, PosInf, Small};

impl Number {
    /// −∞.
    pub const NEG_INF: Number = Number(NegInf);
    /// +∞.
    pub const INF: Number = Number(PosInf);
    /// 0.
    pub const ZERO: Number = Number(Small(0, 1));
    /// 1.
    pub const ONE: Number = Number(Small(1, 1));

    /// The value as a big rational, or `None` for an infinity.
    pub fn to_rational(&self) -> Option<BigRational> {
        match &self.0 {
            Small(n, d) => Some(BigRational::new_raw((*n).into(), (*d).into())),
            Big(value) => Some((**value).clone()),
            NegInf | PosInf => None,
        }
    }

    /// The value as a big integer, or `None` for a proper fraction or an infinity.
    pub fn to_integer(&self) -> Option<BigInt> {
        match &self.0 {
            Small(n, 1) => Some((*n).into()),
            Big(value) if value.is_integer() => Some(value.numer().clone()),
            _ => None,
        }
    }

    /// Whether this is neither infinity.
    #[inline]
    pub fn is_finite(&self) -> bool {
        !matches!(self.0, NegInf | PosInf)
    }

    /// `numerator / denominator`; the denominator must not be 0. No allocation if the result is small.
    #[inline]
    #[doc(hidden)]
    pub fn fraction(numerator: i128, denominator: i128) -> Number {
        match narrow(numerator) {
            Some(integer) if denominator == 1 => Number(Small(integer, 1)),
            _ => Number::reduced(numerator, denominator),
        }
    }

    #[inline(never)]
    fn reduced(numerator: i128, denominator: i128) -> Number {
        debug_assert!(denominator != 0);
        match (narrow(numerator), narrow(denominator)) {
            (Some(n), Some(d)) => {
                // The denominator is usually short, and one division makes the other as short.
                let divisor = (n % d).gcd(&d) * d.signum();
                Number(Small(n / divisor, d / divisor))
            }
            _ => Number::wide_fraction(numerator, denominator),
        }
    }

    #[cold]
    fn wide_fraction(numerator: i128, denominator: i128) -> Number {
        if denominator == 1 {
            return BigInt::from(numerator).into();
        }
        let divisor = numerator.unsigned_abs().gcd(&denominator.unsigned_abs());
        let reduced = |part: i128| i64::try_from(part.unsigned_abs() / divisor).ok();
        match (reduced(numerator), reduced(denominator)) {
            (Some(n), Some(d)) if (numerator < 0) == (denominator < 0) => Number(Small(n, d)),
            (Some(n), Some(d)) => Number(Small(-n, d)),
            _ => {
                let divisor = BigInt::from(divisor) * denominator.signum();
                BigRational::new_raw(numerator / &divisor, denominator / divisor).into()
            }
        }
    }

    /// Numerator and denominator, if the value is finite and both fit.
    #[inline]
    pub fn as_small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Small(n, d) => Some((n, d)),
            _ => None,
        }
    }

    /// The value, if it is an integer in the range of `u64` and of `i64`.
    #[doc(hidden)]
    pub fn as_count(&self) -> Option<u64> {
        match self.0 {
            Small(n, 1) => u64::try_from(n).ok(),
            _ => None,
        }
    }

    /// The denominator in lowest terms; 1 for an infinity.
    #[doc(hidden)]
    pub fn denominator(&self) -> Number {
        match &self.0 {
            Small(_, d) => Number(Small(*d, 1)),
            Big(value) => value.denom().clone().into(),
            NegInf | PosInf => Number::ONE,
        }
    }

    #[inline]
    #[doc(hidden)]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, d) => *d == 1,
            Big(value) => value.is_integer(),
            NegInf | PosInf => false,
        }
    }

    #[inline]
    #[doc(hidden)]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    /// How the value compares with 0.
    #[inline]
    #[doc(hidden)]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            NegInf => Ordering::Less,
            Small(n, _) => n.cmp(&0),
            Big(value) if value.is_negative() => Ordering::Less,
            Big(_) | PosInf => Ordering::Greater,
        }
    }

    /// The bit length of the longer of numerator and denominator.
    #[inline]
    #[doc(hidden)]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(n, d) => u64::from(64 - (n.abs() | d).leading_zeros()),
            Big(value) => value.numer().bits().max(value.denom().bits()),
            NegInf | PosInf => 0,
        }
    }

    /// The nearest double, for drawing and for guiding a search. It never decides a result.
    #[doc(hidden)]
    pub fn approximate(&self) -> f64 {
        match &self.0 {
            NegInf => f64::NEG_INFINITY,
            Small(n, d) => *n as f64 / *d as f64,
            Big(value) => value.to_f64().unwrap_or(f64::NAN),
            PosInf => f64::INFINITY,
        }
    }

    #[inline]
    #[doc(hidden)]
    pub fn negated(&self) -> Number {
        Number(match &self.0 {
            NegInf => PosInf,
            Small(n, d) => Small(-n, *d),
            Big(value) => Big(Box::new(-&**value)),
            PosInf => NegInf,
        })
    }

    #[doc(hidden)]
    pub fn abs(&self) -> Number {
        self.negated().max(self.clone())
    }

    /// `None` for `inf - inf`.
    #[inline]
    #[doc(hidden)]
    pub fn checked_add(&self, other: &Number) -> Option<Number> {
        match (&self.0, &other.0) {
            (&Small(a, 1), &Small(c, 1)) => Some((i128::from(a) + i128::from(c)).into()),
            (&Small(a, b), &Small(c, d)) => {
                let (a, b, c, d) = (i128::from(a), i128::from(b), i128::from(c), i128::from(d));
                Some(if b == d {
                    Number::fraction(a + c, b)
                } else {
                    Number::fraction(a * d + c * b, b * d)
                })
            }
            (NegInf, PosInf) | (PosInf, NegInf) => None,
            (NegInf | PosInf, _) => Some(self.clone()),
            (_, NegInf | PosInf) => Some(other.clone()),
            _ => self.combine_big(other, |a, b, c, d| {
                if b == d {
                    (a + c, b)
                } else {
                    (a * &d + c * &b, b * d)
                }
            }),
        }
    }

    /// `None` for `0*inf`.
    #[inline]
    #[doc(hidden)]
    pub fn checked_mul(&self, other: &Number) -> Option<Number> {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
            return Some(Number::fraction(product(a, c), product(b, d)));
        }
        if self.is_finite() && other.is_finite() {
            self.combine_big(other, |a, b, c, d| (a * c, b * d))
        } else if self.is_zero() || other.is_zero() {
            None
        } else {
            Some(Number(if self.sign() == other.sign() {
                PosInf
            } else {
                NegInf
            }))
        }
    }

    /// An operation on finite numbers, given as (a, b, c, d) ↦ the fraction for a/b and c/d.
    #[cold]
    fn combine_big(
        &self,
        other: &Number,
        operation: fn(BigInt, BigInt, BigInt, BigInt) -> (BigInt, BigInt),
    ) -> Option<Number> {
        let ((a, b), (c, d)) = (
            self.to_rational()?.into_raw(),
            other.to_rational()?.into_raw(),
        );
        let (numerator, denominator) = operation(a, b, c, d);
        Some(big::lowest_terms(numerator, denominator).into())
    }

    /// `None` for 0; the reciprocal of an infinity is 0.
    #[inline]
    #[doc(hidden)]
    pub fn reciprocal(&self) -> Option<Number> {
        match &self.0 {
            Small(0, _) => None,
            Small(n, d) => Some(Number(Small(d * n.signum(), n.abs()))),
            Big(value) => Some(value.recip().into()),
            NegInf | PosInf => Some(Number::ZERO),
        }
    }

    /// `None` for `x/0` and `inf/inf`.
    #[inline]
    #[doc(hidden)]
    pub fn checked_div(&self, other: &Number) -> Option<Number> {
        self.checked_mul(&other.reciprocal()?)
    }

    /// A power with a small exponent; `x^0` is 1.
    #[doc(hidden)]
    pub fn power(&self, exponent: u32) -> Number {
        match &self.0 {
            Small(..) if exponent <= 8 => (0..exponent).fold(Number::ONE, |p, _| p.times(self)),
            _ if exponent == 0 => Number::ONE,
            NegInf if exponent % 2 == 1 => Number::NEG_INF,
            _ => self
                .to_rational()
                .map_or(Number::INF, |base| Pow::pow(base, exponent).into()),
        }
    }

    #[inline]
    #[doc(hidden)]
    pub fn floor(&self) -> Number {
        match &self.0 {
            Small(n, d) => Number(Small(n.div_euclid(*d), 1)),
            Big(value) => value.floor().into(),
            NegInf | PosInf => self.clone(),
        }
    }

    #[inline]
    #[doc(hidden)]
    pub fn ceil(&self) -> Number {
        self.negated().floor().negated()
    }

    /// The least common multiple of two positive integers.
    #[doc(hidden)]
    pub fn lcm(&self, other: &Number) -> Number {
        self.times(&self.over(other).denominator())
    }

    /// A sum that the caller knows to be defined. The same goes for `minus`, `times` and `over`.
    #[inline]
    #[doc(hidden)]
    pub fn plus(&self, other: &Number) -> Number {
        self.checked_add(other).expect("not inf - inf")
    }

    #[inline]
    #[doc(hidden)]
    pub fn minus(&self, other: &Number) -> Number {
        self.plus(&other.negated())
    }

    #[inline]
    #[doc(hidden)]
    pub fn times(&self, other: &Number) -> Number {
        self.checked_mul(other).expect("not 0*inf")
    }

    #[inline]
    #[doc(hidden)]
    pub fn over(&self, other: &Number) -> Number {
        self.checked_div(other).expect("neither x/0 nor inf/inf")
    }
}

#[inline]
fn narrow(value: i128) -> Option<i64> {
    i64::try_from(value).ok().filter(|&n| n != i64::MIN)
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            (NegInf, NegInf) | (PosInf, PosInf) => Ordering::Equal,
            (NegInf, _) | (_, PosInf) => Ordering::Less,
            (PosInf, _) | (_, NegInf) => Ordering::Greater,
            (Big(a), Big(b)) => big::compare(a, b),
            (&Small(n, d), Big(b)) => big::compare(&BigRational::new_raw(n.into(), d.into()), b),
            (Big(_), Small(..)) => other.cmp(self).reverse(),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Number {
        let part = |n: &BigInt| n.to_i128().and_then(narrow);
        match (part(value.numer()), part(value.denom())) {
            (Some(n), Some(d)) => Number::fraction(n.into(), d.into()),
            _ => Number(Big(Box::new(value))),
        }
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        BigRational::from_integer(value).into()
    }
}

macro_rules! from_machine_integer {
    ($($source:ty),*) => {$(
        impl From<$source> for Number {
            #[inline]
            fn from(value: $source) -> Number {
                Number::fraction(value as i128, 1)
            }
        }
    )*};
}
from_machine_integer!(bool, i32, i64, i128, u32, u64, usize);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            NegInf => f.pad("-inf"),
            Small(n, 1) => fmt::Display::fmt(n, f),
            Small(n, d) if f.width().is_none() => write!(f, "{n}/{d}"),
            Small(n, d) => f.pad(&format!("{n}/{d}")),
            Big(value) => fmt::Display::fmt(value, f),
            PosInf => f.pad("inf"),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads what [`Display`](fmt::Display) writes: an integer, a fraction, `inf` or `-inf`.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Number, Error> {
        let (numerator, denominator) = match text {
            "inf" => return Ok(Number::INF),
            "-inf" => return Ok(Number::NEG_INF),
            _ => text.split_once('/').unwrap_or((text, "1")),
        };
        match (numerator.parse::<BigInt>(), denominator.parse::<BigInt>()) {
            (Ok(n), Ok(d)) if !d.is_zero() && !text.contains('_') => {
                Ok(BigRational::new(n, d).into())
            }
            _ => Err(Error::Invalid(format!(
                "{text:?} is not an integer, a fraction, inf or -inf"
            ))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_big_rationals_across_the_inline_limit() {
        let edge = i128::from(i64::MAX);
        let parts = [1, 2, 6, edge - 1, edge, edge + 1, edge + 2, 6 * edge];
        let mut samples = vec![BigRational::zero()];
        for (n, d) in parts.iter().flat_map(|n| parts.map(|d| (*n, d))) {
            samples.extend([n, -n].map(|n| BigRational::new(n.into(), d.into())));
        }
        for a in &samples {
            let x = Number::from(a.clone());
            assert_eq!(x.floor().to_rational().unwrap(), a.floor());
            assert_eq!(x.ceil(), a.ceil().into());
            assert_eq!(x.to_string(), a.to_string());
            assert_eq!(x.to_string().parse::<Number>().unwrap(), x);
            for b in &samples {
                let y = Number::from(b.clone());
                assert_eq!(x.cmp(&y), a.cmp(b));
                assert_eq!(x.minus(&y), (a - b).into());
                assert_eq!(x.times(&y), (a * b).into());
                assert_eq!(x.checked_div(&y), (!b.is_zero()).then(|| (a / b).into()));
            }
        }
    }

    #[test]
    fn infinities_follow_the_rules_of_the_claim_language() {
        assert_eq!(
            Number::from(5).checked_div(&Number::INF),
            Some(Number::ZERO)
        );
        assert_eq!(
            Number::INF.checked_div(&Number::from(-2)),
            Some(Number::NEG_INF)
        );
        assert_eq!(Number::INF.checked_div(&Number::INF), None);
        assert_eq!(Number::INF.checked_add(&Number::NEG_INF), None);
        assert_eq!(Number::ZERO.checked_mul(&Number::INF), None);
    }
}
