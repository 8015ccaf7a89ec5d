//! What can be done with a list of integers, at whichever width it is stored.

use std::borrow::Cow;

use super::{Integers, Number, Scalar, Width, kernel, with_width};

macro_rules! each_width {
    ($list:expr, $values:ident => $body:expr) => {
        match $list {
            Integers::I32($values) => $body,
            Integers::I64($values) => $body,
            Integers::I128($values) => $body,
            Integers::Big($values) => $body,
        }
    };
}

impl Integers {
    /// Stores integers, or −∞, at the narrowest width that holds them.
    pub fn from_numbers(numbers: &[Number]) -> Integers {
        let width = numbers
            .iter()
            .map(Width::holding)
            .max()
            .unwrap_or(Width::I32);
        with_width!(width, T => T::pack(numbers.iter().map(T::from_number).collect()))
    }

    /// The width at which they are stored.
    pub(crate) fn width(&self) -> Width {
        match self {
            Integers::I32(_) => Width::I32,
            Integers::I64(_) => Width::I64,
            Integers::I128(_) => Width::I128,
            Integers::Big(_) => Width::Big,
        }
    }

    /// The sum of the values at `indices`.
    pub(crate) fn sum(&self, indices: impl Iterator<Item = usize>) -> Number {
        match self {
            Integers::I32(values) => indices
                .map(|index| i128::from(values[index]))
                .sum::<i128>()
                .into(),
            Integers::I64(values) => indices
                .map(|index| i128::from(values[index]))
                .sum::<i128>()
                .into(),
            _ => indices.fold(Number::ZERO, |sum, index| sum.plus(&self.get(index))),
        }
    }

    /// Each value multiplied by an integer.
    pub(crate) fn scaled(&self, factor: &Number) -> Cow<'_, Integers> {
        if *factor == Number::ONE {
            return Cow::Borrowed(self);
        }
        let bound = self.magnitude().max(Number::ONE).times(factor);
        Cow::Owned(with_width!(Width::holding(&bound), T => {
            let factor = T::from_number(factor);
            T::pack(self.at_width::<T>().iter().map(|value| value.times(&factor)).collect())
        }))
    }

    #[inline]
    pub fn get(&self, index: usize) -> Number {
        each_width!(self, values => values[index].to_number())
    }

    pub(crate) fn is_zero(&self, index: usize) -> bool {
        each_width!(self, values => Ord::cmp(&values[index], &Scalar::ZERO).is_eq())
    }

    /// The least and the largest value; both 0 for an empty list.
    pub(crate) fn range(&self) -> (Number, Number) {
        fn range<T: Scalar>(values: &[T]) -> (Number, Number) {
            let first = values.first().cloned().unwrap_or(T::ZERO);
            let widen = |(least, largest): (T, T), value: &T| {
                (least.min(value.clone()), largest.max(value.clone()))
            };
            let (least, largest) = kernel::vectorised(
                #[inline(always)]
                || values.iter().fold((first.clone(), first), widen),
            );
            (least.to_number(), largest.to_number())
        }
        each_width!(self, values => range(values))
    }

    /// The largest absolute value.
    pub(crate) fn magnitude(&self) -> Number {
        let (least, largest) = self.range();
        least.negated().max(largest)
    }

    /// The values at `indices`, in that order.
    pub(crate) fn select(&self, indices: &[u32]) -> Integers {
        fn select<T: Scalar>(values: &[T], indices: &[u32]) -> Integers {
            T::pack(
                indices
                    .iter()
                    .map(|&index| values[index as usize].clone())
                    .collect(),
            )
        }
        each_width!(self, values => select(values, indices))
    }

    /// The values at a width that the caller has proven to hold them.
    pub fn at_width<T: Scalar>(&self) -> Cow<'_, [T]> {
        if let Some(values) = T::unpack(self) {
            return Cow::Borrowed(values);
        }
        Cow::Owned(match self {
            Integers::I32(values) => values.iter().map(|&value| convert(value)).collect(),
            Integers::I64(values) => values.iter().map(|&value| convert(value)).collect(),
            Integers::I128(values) => values
                .iter()
                .map(|value| T::from_number(&value.to_number()))
                .collect(),
            Integers::Big(values) => values
                .iter()
                .map(|value| T::from_number(&value.to_number()))
                .collect(),
        })
    }
}

#[inline]
fn convert<S: Scalar + Into<i64>, T: Scalar>(value: S) -> T {
    if value.is_finite() {
        T::of(value.into())
    } else {
        T::BOTTOM
    }
}
