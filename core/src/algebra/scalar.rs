//! The integer types that algorithms run on, and the one place where a width is chosen.
//!
//! A machine type of b bits holds finite values of magnitude below 2^(b−4), and −∞ as −2^(b−2).
//! The sum of any two such values cannot overflow. A sum of finite values stays above −2^(b−3),
//! and a sum with −∞ falls below that, so [`Scalar::settled`] tells them apart afterwards and the
//! inner loops need no branch.

use std::fmt::Debug;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Number, kernel};

/// An integer type with −∞.
pub trait Scalar: Clone + Ord + Debug + Send + Sync + 'static {
    /// −∞, below every finite value.
    const BOTTOM: Self;
    const ZERO: Self;
    const WIDTH: Width;

    fn is_finite(&self) -> bool;
    /// The sum. If a term may be −∞, pass the result (or a maximum of such) through `settled`.
    fn plus(&self, other: &Self) -> Self;
    /// The difference of finite values.
    fn minus(&self, other: &Self) -> Self;
    /// The product of finite values.
    fn times(&self, other: &Self) -> Self;
    /// The quotient of finite values, rounded down.
    fn over(&self, other: &Self) -> Self;
    /// Restores `BOTTOM` after a sum that had it as a term.
    fn settled(self) -> Self;

    /// An integer that is known to be in range.
    fn of(value: i64) -> Self;
    /// −∞, or an integer that is known to be in range.
    fn from_number(value: &Number) -> Self;
    fn to_number(&self) -> Number;

    fn pack(values: Vec<Self>) -> Integers;
    /// The values themselves, if they are stored at this width.
    fn unpack(values: &Integers) -> Option<&[Self]>;

    /// The row-major product of an `m × k` and a `k × n` matrix.
    fn product(left: &[Self], right: &[Self], shape: kernel::Shape) -> Vec<Self> {
        kernel::portable_product(left, right, shape)
    }
}

/// Edge weights or node potentials, each within the range of its width. Only
/// `from_numbers`, `get` and `at_width` allow for −∞ among them.
#[derive(Clone, Debug)]
pub enum Integers {
    I32(Vec<i32>),
    I64(Vec<i64>),
    I128(Vec<i128>),
    Big(Vec<Wide>),
}

/// Which [`Scalar`] to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    I32,
    I64,
    I128,
    Big,
}

impl Width {
    /// The narrowest width for integers whose magnitude is proven to be at most `bound`.
    #[inline]
    pub(crate) fn holding(bound: &Number) -> Width {
        match bound.ceil().bits() {
            0..=28 => Width::I32,
            29..=60 => Width::I64,
            61..=124 => Width::I128,
            _ => Width::Big,
        }
    }

    /// The bytes that one value of magnitude up to `bound` takes.
    pub(crate) fn bytes(bound: &Number) -> u64 {
        match Width::holding(bound) {
            Width::I32 => 4,
            Width::I64 => 8,
            Width::I128 => 16,
            Width::Big => 48 + bound.bits() / 8,
        }
    }

    /// The work that one add-and-compare counts for, with a machine word at 1.
    pub(crate) fn cost(bound: &Number) -> u64 {
        match Width::holding(bound) {
            Width::I32 | Width::I64 => 1,
            Width::I128 => 3,
            Width::Big => 30 + bound.bits() / 64,
        }
    }
}

/// Evaluates an expression with a type name bound to the [`Scalar`] of a [`Width`]:
/// `with_width!(width, T => run::<T>(graph))`.
macro_rules! with_width {
    ($width:expr, $name:ident => $body:expr) => {
        match $width {
            $crate::algebra::Width::I32 => {
                type $name = i32;
                $body
            }
            $crate::algebra::Width::I64 => {
                type $name = i64;
                $body
            }
            $crate::algebra::Width::I128 => {
                type $name = i128;
                $body
            }
            $crate::algebra::Width::Big => {
                type $name = $crate::algebra::Wide;
                $body
            }
        }
    };
}
pub(crate) use with_width;

macro_rules! machine_scalar {
    ($type:ty, $width:ident $(, $product:path)?) => {
        impl Scalar for $type {
            const BOTTOM: Self = <$type>::MIN / 2;
            const ZERO: Self = 0;
            const WIDTH: Width = Width::$width;

            #[inline(always)]
            fn is_finite(&self) -> bool {
                *self > Self::BOTTOM / 2
            }
            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline(always)]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            #[inline(always)]
            fn over(&self, other: &Self) -> Self {
                Integer::div_floor(self, other)
            }
            #[inline(always)]
            fn settled(self) -> Self {
                if self.is_finite() { self } else { Self::BOTTOM }
            }
            #[inline(always)]
            fn of(value: i64) -> Self {
                Self::try_from(value).expect("the width was chosen to hold it")
            }
            #[inline]
            fn from_number(value: &Number) -> Self {
                match value.as_small() {
                    Some((integer, 1)) => Self::of(integer),
                    _ if *value == Number::NEG_INF => Self::BOTTOM,
                    _ => value
                        .to_integer()
                        .and_then(|integer| Self::try_from(integer.to_i128()?).ok())
                        .expect("an integer that the width was chosen to hold"),
                }
            }
            #[inline]
            fn to_number(&self) -> Number {
                if self.is_finite() { (*self).into() } else { Number::NEG_INF }
            }
            fn pack(values: Vec<Self>) -> Integers {
                Integers::$width(values)
            }
            fn unpack(values: &Integers) -> Option<&[Self]> {
                match values {
                    Integers::$width(values) => Some(values),
                    _ => None,
                }
            }
            $(fn product(left: &[Self], right: &[Self], shape: kernel::Shape) -> Vec<Self> {
                $product(left, right, shape)
            })?
        }
    };
}
machine_scalar!(i32, I32, kernel::blocked_product);
machine_scalar!(i64, I64, kernel::blocked_product);
machine_scalar!(i128, I128);

/// A big integer, or `None` for −∞.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wide(Option<BigInt>);

impl Wide {
    fn combine(&self, other: &Wide, operation: impl Fn(&BigInt, &BigInt) -> BigInt) -> Wide {
        Wide(
            self.0
                .as_ref()
                .zip(other.0.as_ref())
                .map(|(a, b)| operation(a, b)),
        )
    }
}

impl Scalar for Wide {
    const BOTTOM: Self = Wide(None);
    const ZERO: Self = Wide(Some(BigInt::ZERO));
    const WIDTH: Width = Width::Big;

    fn is_finite(&self) -> bool {
        self.0.is_some()
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a - b)
    }
    fn times(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a * b)
    }
    fn over(&self, other: &Self) -> Self {
        self.combine(other, Integer::div_floor)
    }
    fn settled(self) -> Self {
        self
    }
    fn of(value: i64) -> Self {
        Wide(Some(value.into()))
    }
    fn from_number(value: &Number) -> Self {
        debug_assert!(value.is_integer() || *value == Number::NEG_INF);
        Wide(value.to_integer())
    }
    fn to_number(&self) -> Number {
        self.0.clone().map_or(Number::NEG_INF, Number::from)
    }
    fn pack(values: Vec<Self>) -> Integers {
        Integers::Big(values)
    }
    fn unpack(values: &Integers) -> Option<&[Self]> {
        match values {
            Integers::Big(values) => Some(values),
            _ => None,
        }
    }
}
