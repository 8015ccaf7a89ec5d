//! What is known about a quantity, and interval arithmetic on that knowledge.
//!
//! Every operation returns a value that contains all results that its operands allow. Where some
//! of those results are defined and others are not, nothing is known.

use std::fmt;

use super::Number;

/// The longest numerator or denominator, in bits, that a power or a product may produce.
pub(crate) const MAX_BITS: u64 = 1_000_000;
/// The same for a power alone, since a few characters can ask for any size.
pub(crate) const MAX_POWER_BITS: u64 = 100_000;

/// A quantity: exact, within a proven interval, or absent for a reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// The true value.
    Exact(Number),
    /// The true value lies between these ends, both included, and `min < max`.
    Interval {
        /// A proven lower bound.
        min: Number,
        /// A proven upper bound.
        max: Number,
    },
    /// No value.
    Absent(Reason),
}

/// Why a [`Value`] is absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The formula has no value here, as with `x/0`, `inf - inf` and `0*inf`.
    Undefined,
    /// The budget ran out, on this quantity or on one that it needs.
    OverBudget,
    /// The number would have too many digits.
    TooLarge,
    /// The condition of the claim fails, so its sides were not computed.
    NotApplicable,
}

const UNKNOWN: Value = Value::Absent(Reason::OverBudget);

impl Value {
    /// The number, if it is known exactly.
    #[inline]
    pub fn exact(&self) -> Option<&Number> {
        match self {
            Value::Exact(number) => Some(number),
            _ => None,
        }
    }

    /// The proven lower and upper bound, which are equal for an exact value.
    #[inline]
    pub fn bounds(&self) -> Option<(&Number, &Number)> {
        match self {
            Value::Exact(number) => Some((number, number)),
            Value::Interval { min, max } => Some((min, max)),
            Value::Absent(_) => None,
        }
    }

    /// An interval, or the exact value if its ends meet.
    #[doc(hidden)]
    pub fn between(min: impl Into<Number>, max: impl Into<Number>) -> Value {
        let (min, max) = (min.into(), max.into());
        assert!(min <= max, "proven bounds cannot cross: {min} > {max}");
        if min == max {
            Value::Exact(min)
        } else {
            Value::Interval { min, max }
        }
    }

    #[doc(hidden)]
    pub fn of(number: impl Into<Number>) -> Value {
        Value::Exact(number.into())
    }

    /// Applies a function that never decreases.
    #[inline]
    pub(crate) fn map_rising(&self, function: impl Fn(&Number) -> Number) -> Value {
        match self {
            Value::Exact(number) => Value::Exact(function(number)),
            Value::Interval { min, max } => Value::between(function(min), function(max)),
            Value::Absent(_) => self.clone(),
        }
    }

    #[inline]
    pub(crate) fn negated(&self) -> Value {
        match self {
            Value::Exact(number) => Value::Exact(number.negated()),
            Value::Interval { min, max } => Value::between(max.negated(), min.negated()),
            Value::Absent(_) => self.clone(),
        }
    }

    /// Applies an operation whose extremes, on a box, lie at the corners.
    #[inline]
    pub(crate) fn combine(
        &self,
        other: &Value,
        operation: impl Fn(&Number, &Number) -> Option<Number>,
    ) -> Value {
        if let (Value::Exact(a), Value::Exact(b)) = (self, other) {
            return operation(a, b).map_or(Value::Absent(Reason::Undefined), Value::Exact);
        }
        self.combine_corners(other, &operation)
    }

    fn combine_corners(
        &self,
        other: &Value,
        operation: &dyn Fn(&Number, &Number) -> Option<Number>,
    ) -> Value {
        let (Some((a, b)), Some((c, d))) = (self.bounds(), other.bounds()) else {
            return self.absence(other);
        };
        match [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| operation(x, y)) {
            [Some(p), Some(q), Some(r), Some(s)] => {
                let mut corners = [p, q, r, s];
                corners.sort();
                let [min, _, _, max] = corners;
                Value::between(min, max)
            }
            _ => UNKNOWN,
        }
    }

    /// The result of an operation on two values of which at least one is absent.
    pub(crate) fn absence(&self, other: &Value) -> Value {
        match (self, other) {
            (_, Value::Absent(Reason::Undefined)) => other.clone(),
            (Value::Absent(_), _) => self.clone(),
            _ => other.clone(),
        }
    }

    #[inline]
    pub(crate) fn times(&self, other: &Value) -> Value {
        if let (Some((a, b)), Some((c, d))) = (self.bounds(), other.bounds()) {
            if a.bits().max(b.bits()) + c.bits().max(d.bits()) > MAX_BITS {
                return Value::Absent(Reason::TooLarge);
            }
            let infinite = |x: &Number, y: &Number| !x.is_finite() || !y.is_finite();
            if (infinite(a, b) && other.may_be_zero()) || (infinite(c, d) && self.may_be_zero()) {
                return UNKNOWN;
            }
        }
        self.combine(other, Number::checked_mul)
    }

    /// Whether this is an interval with 0 in it.
    fn may_be_zero(&self) -> bool {
        matches!(self, Value::Interval { min, max } if min.sign().is_le() && max.sign().is_ge())
    }

    #[inline]
    pub(crate) fn reciprocal(&self) -> Value {
        if self.may_be_zero() {
            return UNKNOWN;
        }
        self.combine(&Value::Exact(Number::ONE), |number, _| number.reciprocal())
    }

    /// A power, which is undefined unless the exponent is an integer.
    pub(crate) fn power(&self, exponent: &Value) -> Value {
        let Some((min, max)) = self.bounds() else {
            return self.absence(exponent);
        };
        let exponent = match exponent {
            Value::Exact(number) if number.is_integer() => number,
            Value::Exact(_) => return Value::Absent(Reason::Undefined),
            Value::Interval { .. } => return UNKNOWN,
            Value::Absent(_) => return exponent.clone(),
        };
        if exponent.sign().is_lt() {
            return self.reciprocal().power(&Value::Exact(exponent.negated()));
        }
        let bits = min.bits().max(max.bits());
        let small = if bits <= 1 && !exponent.is_zero() {
            // Powers of 0, ±1 and ±∞ depend on the parity of the exponent alone.
            let even = exponent.over(&2.into()).is_integer();
            Some(if even { 2 } else { 1 }).filter(|_| min == max)
        } else {
            None
        };
        let within_limit = exponent
            .as_count()
            .filter(|count| count.saturating_mul(bits.max(2) - 1) <= MAX_POWER_BITS);
        let Some(count) = small.or(within_limit) else {
            return Value::Absent(Reason::TooLarge);
        };
        let (a, b) = (min.power(count as u32), max.power(count as u32));
        let (least, largest) = if a <= b { (a, b) } else { (b, a) };
        if count > 0 && self.may_be_zero() {
            return Value::between(least.min(Number::ZERO), largest);
        }
        Value::between(least, largest)
    }

    /// The least value that contains both.
    pub(crate) fn hull(&self, other: &Value) -> Value {
        match (self.bounds(), other.bounds()) {
            (Some((a, b)), Some((c, d))) => Value::between(a.min(c).clone(), b.max(d).clone()),
            _ if self == other => self.clone(),
            _ => UNKNOWN,
        }
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Value {
        Value::Exact(number)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Exact(number) => number.fmt(f),
            Value::Interval { min, max } => f.pad(&format!("[{min}, {max}]")),
            Value::Absent(reason) => reason.fmt(f),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Reason::Undefined => "undefined",
            Reason::OverBudget => "unknown within the budget",
            Reason::TooLarge => "too large to write",
            Reason::NotApplicable => "not applicable",
        })
    }
}
