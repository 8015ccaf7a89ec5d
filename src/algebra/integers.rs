//! A list of finite integers, stored at one width.

use std::borrow::Cow;

use super::{Number, Scalar, Wide, Width, with_width};

/// Edge weights or node potentials, each finite and within the range of its width.
#[derive(Clone, Debug)]
pub(crate) enum Integers {
    I32(Vec<i32>),
    I64(Vec<i64>),
    I128(Vec<i128>),
    Big(Vec<Wide>),
}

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
    /// Stores integers at the narrowest width that holds them.
    pub(crate) fn from_numbers(numbers: &[Number]) -> Integers {
        let width = numbers
            .iter()
            .map(Width::holding)
            .max()
            .unwrap_or(Width::I32);
        with_width!(width, T => T::pack(numbers.iter().map(T::from_number).collect()))
    }

    pub(crate) fn get(&self, index: usize) -> Number {
        each_width!(self, values => values[index].to_number())
    }

    pub(crate) fn is_zero(&self, index: usize) -> bool {
        each_width!(self, values => values[index] == Scalar::ZERO)
    }

    /// The least and the largest value; both 0 for an empty list.
    pub(crate) fn range(&self) -> (Number, Number) {
        fn range<T: Scalar>(values: &[T]) -> (Number, Number) {
            let end = |value: Option<T>| value.map_or(Number::ZERO, |value| value.to_number());
            (
                end(values.iter().cloned().min()),
                end(values.iter().cloned().max()),
            )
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
    pub(crate) fn at_width<T: Scalar>(&self) -> Cow<'_, [T]> {
        if let Some(values) = T::unpack(self) {
            return Cow::Borrowed(values);
        }
        Cow::Owned(match self {
            Integers::I32(values) => values.iter().map(|&value| T::of(value.into())).collect(),
            Integers::I64(values) => values.iter().map(|&value| T::of(value)).collect(),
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
