//! Linear combinations in a normal form, so that equal sums are equal values and `rho - (rho - 1)` is plainly 1.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// An integer as a rational.
pub(crate) fn rational(value: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(value.into())
}

/// A constant plus non-zero multiples of numeric nodes of a [`Terms`](super::Terms).
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Sum {
    pub(super) offset: BigRational,
    pub(super) parts: BTreeMap<usize, BigRational>,
}

impl Sum {
    pub(crate) fn number(value: BigRational) -> Sum {
        Sum {
            offset: value,
            parts: BTreeMap::new(),
        }
    }

    pub(crate) fn integer(value: impl Into<BigInt>) -> Sum {
        Sum::number(rational(value))
    }

    pub(super) fn node(node: usize) -> Sum {
        Sum {
            offset: BigRational::zero(),
            parts: BTreeMap::from([(node, BigRational::one())]),
        }
    }

    /// The value, if it depends on no unknown.
    pub(crate) fn constant(&self) -> Option<&BigRational> {
        self.parts.is_empty().then_some(&self.offset)
    }

    pub(crate) fn times(&self, factor: &BigRational) -> Sum {
        let mut product = Sum::default();
        product.add_multiple(self, factor);
        product
    }

    pub(crate) fn add_multiple(&mut self, other: &Sum, factor: &BigRational) {
        self.offset += &other.offset * factor;
        for (&node, coefficient) in &other.parts {
            let entry = self.parts.entry(node).or_default();
            *entry += coefficient * factor;
            if entry.is_zero() {
                self.parts.remove(&node);
            }
        }
    }
}

/// A rational's own hash recurses along its continued fraction, which overflows the stack at a few thousand digits. These
/// are in lowest terms, so their two halves will do.
impl Hash for Sum {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.offset.numer(), self.offset.denom()).hash(state);
        for (node, factor) in &self.parts {
            (node, factor.numer(), factor.denom()).hash(state);
        }
    }
}

impl Add<&Sum> for &Sum {
    type Output = Sum;

    fn add(self, other: &Sum) -> Sum {
        let mut sum = self.clone();
        sum.add_multiple(other, &rational(1));
        sum
    }
}

impl Sub<&Sum> for &Sum {
    type Output = Sum;

    fn sub(self, other: &Sum) -> Sum {
        let mut difference = self.clone();
        difference.add_multiple(other, &rational(-1));
        difference
    }
}

impl Neg for &Sum {
    type Output = Sum;

    fn neg(self) -> Sum {
        self.times(&rational(-1))
    }
}

impl<'a> std::iter::Sum<&'a Sum> for Sum {
    fn sum<I: Iterator<Item = &'a Sum>>(sums: I) -> Sum {
        let mut total = Sum::default();
        sums.for_each(|sum| total.add_multiple(sum, &rational(1)));
        total
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn a_long_continued_fraction_can_be_hashed() {
        let (mut smaller, mut larger) = (BigInt::one(), BigInt::one());
        for _ in 0..40_000 {
            smaller += &larger;
            std::mem::swap(&mut smaller, &mut larger);
        }
        let sum = Sum::number(BigRational::new_raw(larger, smaller));
        assert_eq!(HashSet::from([sum.clone(), sum]).len(), 1);
    }
}
