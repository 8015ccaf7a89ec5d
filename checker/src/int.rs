//! Integers of any size that take no allocation while they fit a machine word.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;

/// An integer. In an `Option<Int>`, `None` is −∞ and sorts first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Int(Form);

/// `Large` holds only what `Small` cannot, so equal numbers have equal forms.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    Small(i64),
    Large(Box<BigInt>),
}

impl Int {
    /// The same number.
    pub fn big(&self) -> BigInt {
        match &self.0 {
            Form::Small(value) => (*value).into(),
            Form::Large(value) => (**value).clone(),
        }
    }

    #[cold]
    #[inline(never)]
    fn with_big<T>(&self, other: &Int, apply: fn(BigInt, BigInt) -> T) -> T {
        apply(self.big(), other.big())
    }

    /// What an operation on it costs, where a machine word costs 1.
    pub fn cost(&self) -> u64 {
        match &self.0 {
            Form::Small(_) => 1,
            Form::Large(value) => 20 + value.bits() / 64,
        }
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Int {
        Int(Form::Small(value))
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        i64::try_from(&value).map_or_else(|_| Int(Form::Large(value.into())), Int::from)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Small(a), Form::Small(b)) => a.cmp(b),
            _ => self.with_big(other, |a, b| a.cmp(&b)),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $checked:ident),*) => {$(
        impl $operator for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Form::Small(a), Form::Small(b)) = (&self.0, &other.0) && let Some(result) = a.$checked(*b) {
                    return result.into();
                }
                self.with_big(other, |a, b| a.$method(b).into())
            }
        }
    )*};
}
operators!(Add add checked_add, Sub sub checked_sub, Mul mul checked_mul);

impl Mul<i64> for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, factor: i64) -> Int {
        self * &Int::from(factor)
    }
}
