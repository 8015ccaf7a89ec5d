//! Lines of rational slope, in integers.
//!
//! Against a rate P/Q, the *gain* of a walk is Q·weight − P·length. A cycle of that mean gains 0, and
//! a slower one less. All walks of one gain lie on the line weight = (gain + P·length)/Q.

use crate::algebra::{Number, Scalar};

/// More steps than any budget has.
pub(super) const NEVER: u64 = 1 << 58;

/// A cycle mean P/Q in lowest terms.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Rate<T> {
    pub(crate) numerator: T,
    pub(crate) denominator: T,
}

impl<T: Scalar> Rate<T> {
    pub(super) fn of(mean: &Number) -> Rate<T> {
        let denominator = mean.denominator();
        Rate {
            numerator: T::from_number(&mean.times(&denominator)),
            denominator: T::from_number(&denominator),
        }
    }

    pub(crate) fn mean(&self) -> Number {
        (self.numerator.to_number()).over(&self.denominator.to_number())
    }

    /// The gain of a finite weight at this length.
    #[inline]
    pub(super) fn gain(&self, weight: &T, length: i64) -> T {
        let expected = self.numerator.times(&T::of(length));
        weight.times(&self.denominator).minus(&expected)
    }

    /// The weight that has this gain at this length.
    #[inline]
    pub(crate) fn weight(&self, gain: &T, length: i64) -> T {
        let expected = self.numerator.times(&T::of(length));
        gain.plus(&expected).over(&self.denominator)
    }
}

/// A time of any size, as a multiple of `modulus` and a residue.
pub(crate) fn split(time: &Number, modulus: usize) -> (Number, usize) {
    let multiple = time.over(&modulus.into()).floor().times(&modulus.into());
    let residue = time.minus(&multiple).as_count().unwrap_or(0);
    (multiple, residue as usize)
}

/// `time` modulo `modulus`, also for a negative time.
#[inline]
pub(super) fn residue<T: Scalar>(time: &T, modulus: usize) -> usize {
    if modulus == 1 {
        return 0;
    }
    let divisor = T::of(modulus as i64);
    count(&time.minus(&time.over(&divisor).times(&divisor))) as usize
}

/// A time that is not negative, or `u64::MAX` if it is [`NEVER`] or later.
#[inline]
pub(crate) fn count<T: Scalar>(time: &T) -> u64 {
    let small = Some(time).filter(|time| **time < T::of(NEVER as i64));
    (small.and_then(|time| time.to_number().as_count())).unwrap_or(u64::MAX)
}
