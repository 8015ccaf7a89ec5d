//! Numbers in JSON are strings in lowest terms, so that no reader turns them into floats.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Number, Reason, Semiring, Value, Weight};

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Weight {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A string, an object with `min` and `max`, or null.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Exact(number) => number.serialize(serializer),
            Value::Interval { min, max } => {
                let mut interval = serializer.serialize_struct("Interval", 2)?;
                interval.serialize_field("min", min)?;
                interval.serialize_field("max", max)?;
                interval.end()
            }
            Value::Absent(_) => serializer.serialize_none(),
        }
    }
}

impl Reason {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Reason::Undefined => "undefined",
            Reason::OverBudget => "over-budget",
            Reason::TooLarge => "too-large",
            Reason::NotApplicable => "not-applicable",
        }
    }
}

impl Serialize for Reason {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl Serialize for Semiring {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match self {
            Semiring::MaxPlus => "max-plus",
            Semiring::MinPlus => "min-plus",
        })
    }
}
