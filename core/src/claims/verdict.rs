//! Whether an inequality holds, given what is known about its sides.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::algebra::{Number, Reason, Value};

/// What it takes to violate a claim. [`Claim::parse`](super::Claim::parse) decides this, for every engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    /// left ≥ right, for a strict claim.
    AtLeast,
    /// left > right.
    Above,
    /// left > ⌈right⌉, where the left side is a count of steps.
    AboveCeiling,
    /// left ≠ right, for an equation.
    Unequal,
    /// Nothing, for an expression that is to be maximized. Its value must be known exactly.
    Never,
}

/// How a claim `left <= right` fares on one system. A strict claim, `left < right`, is violated where the sides are equal,
/// and is never tight and never fails by rounding. An equation, `left == right`, is tight or violated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// left < right.
    Holds,
    /// left = right.
    Tight,
    /// The left side counts steps, and right < left = ⌈right⌉.
    Rounding,
    /// Any other left > right.
    Violated,
    /// A quantity is known only as an interval, and the intervals do not settle it.
    Undecided,
    /// The condition fails, a side is undefined, or the claim needs a finite vector.
    NotApplicable,
}

impl Status {
    /// Every status.
    pub const ALL: &'static [Status] = &[
        Status::Holds,
        Status::Tight,
        Status::Rounding,
        Status::Violated,
        Status::Undecided,
        Status::NotApplicable,
    ];

    /// The name in reports and files.
    pub fn name(self) -> &'static str {
        match self {
            Status::Holds => "holds",
            Status::Tight => "tight",
            Status::Rounding => "rounding",
            Status::Violated => "violated",
            Status::Undecided => "undecided",
            Status::NotApplicable => "not-applicable",
        }
    }

    /// The status with this name.
    pub fn from_name(name: &str) -> Option<Status> {
        Status::ALL
            .iter()
            .copied()
            .find(|status| status.name() == name)
    }

    /// The status that all values within the bounds of both sides agree on.
    pub(super) fn of(left: &Value, right: &Value, violation: Violation) -> Status {
        let (Some((least, largest)), Some((floor, ceiling))) = (left.bounds(), right.bounds())
        else {
            let undefined = left.absence(right) == Value::Absent(Reason::Undefined);
            return if undefined {
                Status::NotApplicable
            } else {
                Status::Undecided
            };
        };
        if violation == Violation::Never && least != largest {
            Status::Undecided
        } else if violation == Violation::Unequal && (largest < floor || least > ceiling) {
            Status::Violated
        } else if largest < floor {
            Status::Holds
        } else if violation == Violation::AtLeast && least >= ceiling {
            Status::Violated
        } else if least <= ceiling {
            if least == largest && floor == ceiling {
                Status::Tight
            } else {
                Status::Undecided
            }
        } else if violation == Violation::Above || *least > ceiling.ceil() {
            Status::Violated
        } else if *largest == floor.ceil() {
            Status::Rounding
        } else {
            Status::Undecided
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Serialize for Status {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// The two sides of a claim on one system, and what follows from them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The left side.
    pub lhs: Value,
    /// The right side.
    pub rhs: Value,
    /// left/right: 1 when both are 0, `inf` when only the right side is, and `None` when a side is
    /// negative or not known exactly, or both are infinite.
    pub ratio: Option<Number>,
    /// Whether the claim holds.
    pub status: Status,
}

impl Verdict {
    pub(super) fn new(lhs: Value, rhs: Value, status: Status) -> Verdict {
        let ratio = lhs
            .exact()
            .zip(rhs.exact())
            .and_then(|(left, right)| ratio(left, right));
        Verdict {
            lhs,
            rhs,
            ratio,
            status,
        }
    }

    #[doc(hidden)]
    pub fn not_applicable() -> Verdict {
        let absent = Value::Absent(Reason::NotApplicable);
        Verdict::new(absent.clone(), absent, Status::NotApplicable)
    }
}

fn ratio(left: &Number, right: &Number) -> Option<Number> {
    if left.sign().is_lt() || right.sign().is_lt() {
        None
    } else if right.is_zero() {
        Some(if left.is_zero() {
            Number::ONE
        } else {
            Number::INF
        })
    } else {
        left.checked_div(right)
    }
}
