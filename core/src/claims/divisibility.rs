//! `mod`, `gcd` and `lcm`, on exact values and on intervals.

use num_integer::Integer;

use crate::algebra::{Number, Reason, Value};

const UNDEFINED: Value = Value::Absent(Reason::Undefined);
const UNKNOWN: Value = Value::Absent(Reason::OverBudget);

/// `a - b*floor(a/b)`, which has the sign of `b`. It is undefined for `b = 0` and for an infinity.
pub(super) fn remainder(a: &Value, b: &Value) -> Value {
    let multiple = b.times(&a.times(&b.reciprocal()).map_rising(Number::floor));
    let plain = a.combine(&multiple.negated(), Number::checked_add);
    match (plain.bounds(), b.bounds()) {
        // The formula reads each interval twice, and so forgets that the result lies between 0 and b.
        (Some((least, largest)), Some((low, high))) if least < largest => Value::between(
            least.max(low.min(&Number::ZERO)).clone(),
            largest.min(high.max(&Number::ZERO)).clone(),
        ),
        _ => plain,
    }
}

/// The greatest common divisor of two integers. It is never negative, and `gcd(0, 0)` is 0.
pub(super) fn gcd(a: &Value, b: &Value) -> Value {
    let exact = |a: &Number, b: &Number| match (a.as_small(), b.as_small()) {
        (Some((a, _)), Some((b, _))) => Some(a.gcd(&b).into()),
        _ => Some(a.to_integer()?.gcd(&b.to_integer()?).into()),
    };
    on_integers(a, b, exact, |[(a, x), (b, y)]| {
        match (a.is_zero(), b.is_zero()) {
            (true, true) => (Number::ZERO, x.max(y)),
            (true, false) => (Number::ONE, y),
            (false, true) => (Number::ONE, x),
            (false, false) => (Number::ONE, x.min(y)),
        }
    })
}

/// The least common multiple of two integers. It is never negative, and `lcm(0, b)` is 0.
pub(super) fn lcm(a: &Value, b: &Value) -> Value {
    if let too_large @ Value::Absent(Reason::TooLarge) = a.times(b) {
        return too_large;
    }
    let exact = |a: &Number, b: &Number| match a.is_zero() || b.is_zero() {
        true => Some(Number::ZERO),
        false => Some(a.abs().lcm(&b.abs())),
    };
    on_integers(a, b, exact, |[(a, x), (b, y)]| {
        let may_be_zero = a.is_zero() || b.is_zero();
        let least = if may_be_zero { Number::ZERO } else { a.max(b) };
        (least, x.times(&y))
    })
}

/// Applies `exact` to two integers, or `bounds` to the least and the largest magnitude of each operand. The caller
/// vouches that an interval stands for an integer.
fn on_integers(
    a: &Value,
    b: &Value,
    exact: impl Fn(&Number, &Number) -> Option<Number>,
    bounds: impl Fn([(Number, Number); 2]) -> (Number, Number),
) -> Value {
    let magnitudes = |value: &Value| {
        let (least, largest) = value.bounds()?;
        let (least, largest) = (least.ceil(), largest.floor());
        let nearest = least.clone().max(largest.negated()).max(Number::ZERO);
        (least.is_finite() && largest.is_finite())
            .then(|| (nearest, least.abs().max(largest.abs())))
    };
    let is_no_integer = |value: &Value| value.exact().is_some_and(|number| !number.is_integer());
    match (a, b) {
        _ if is_no_integer(a) || is_no_integer(b) => UNDEFINED,
        (Value::Absent(_), _) | (_, Value::Absent(_)) => a.absence(b),
        (Value::Exact(a), Value::Exact(b)) => exact(a, b).map_or(UNDEFINED, Value::Exact),
        _ => magnitudes(a).zip(magnitudes(b)).map_or(UNKNOWN, |both| {
            let (least, largest) = bounds(both.into());
            Value::between(least, largest)
        }),
    }
}
