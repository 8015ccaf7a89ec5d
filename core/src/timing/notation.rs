//! The unit in which a system counts its times, and how its author writes them.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};

use crate::Number;

/// A unit of time. Shorter units come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TimeUnit {
    /// `ps`
    Picosecond,
    /// `ns`
    Nanosecond,
    /// `us`
    Microsecond,
    /// `ms`
    Millisecond,
    /// `s`
    Second,
    /// `min`
    Minute,
    /// `h`
    Hour,
    /// `d`
    Day,
}

/// Each unit with its length in picoseconds, its symbol, and its other names.
#[rustfmt::skip]
const UNITS: [(TimeUnit, i64, &str, &[&str]); 8] = [
    (TimeUnit::Picosecond, 1, "ps", &["picosecond", "picoseconds"]),
    (TimeUnit::Nanosecond, 1_000, "ns", &["nanosecond", "nanoseconds"]),
    (TimeUnit::Microsecond, 1_000_000, "us", &["µs", "μs", "microsecond", "microseconds"]),
    (TimeUnit::Millisecond, SECOND / 1000, "ms", &["msec", "millisecond", "milliseconds"]),
    (TimeUnit::Second, SECOND, "s", &["sec", "secs", "second", "seconds", "sek", "sekunden"]),
    (TimeUnit::Minute, 60 * SECOND, "min", &["mins", "minute", "minutes", "minuten"]),
    (TimeUnit::Hour, 3600 * SECOND, "h", &["hr", "hrs", "hour", "hours", "stunden"]),
    (TimeUnit::Day, 86_400 * SECOND, "d", &["day", "days"]),
];
const SECOND: i64 = 1_000_000_000_000;

impl TimeUnit {
    /// The unit with this symbol or name, such as `min` or `Seconds`.
    pub fn named(name: &str) -> Option<TimeUnit> {
        let is_meant = |word: &&str| word.eq_ignore_ascii_case(name);
        let found = UNITS
            .iter()
            .find(|(_, _, symbol, names)| is_meant(symbol) || names.iter().any(is_meant));
        found.map(|row| row.0)
    }

    /// `amount` of this unit, counted in the unit `other`.
    #[doc(hidden)]
    pub fn convert(self, amount: &Number, other: TimeUnit) -> Number {
        let length = |unit: TimeUnit| UNITS[unit as usize].1.into();
        amount.times(&Number::fraction(length(self), length(other)))
    }
}

/// Writes the symbol, such as `min`.
impl fmt::Display for TimeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(UNITS[*self as usize].2)
    }
}

/// How the times of a system are written. The default is bare numbers and fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// What a time of 1 is, if that is known. `1:30` alone does not tell minutes from seconds.
    pub unit: Option<TimeUnit>,
    /// 2 for times such as `1:30`, 3 for `0:01:30`, and else 0.
    pub clock_fields: u8,
    /// Whether times have decimal places, rather than being fractions.
    pub is_decimal: bool,
}

impl Notation {
    /// A time as the system's author would write it, and exactly.
    ///
    /// ```
    /// use mpx_core::timing::{Notation, TimeUnit};
    ///
    /// let mut notation = Notation::default();
    /// notation.unit = Some(TimeUnit::Minute);
    /// assert_eq!(notation.show(&70.into()), "70 min");
    /// notation.clock_fields = 2;
    /// assert_eq!(notation.show(&70.into()), "1:10");
    /// ```
    pub fn show(&self, time: &Number) -> String {
        let number = |number: &Number| {
            let is_decimal = self.is_decimal || self.unit.is_some() || self.clock_fields > 0;
            let decimal = is_decimal.then(|| exact_decimal(number)).flatten();
            decimal.unwrap_or_else(|| number.to_string())
        };
        let time = match (self.clock_fields, self.unit) {
            _ if !time.is_finite() => return time.to_string(),
            (0, None) => return number(time),
            (0, Some(unit)) => return format!("{} {unit}", number(time)),
            (3, Some(unit)) => unit.convert(time, TimeUnit::Second),
            (_, Some(unit)) => unit.convert(time, unit.clamp(TimeUnit::Second, TimeUnit::Minute)),
            (_, None) => time.clone(),
        };
        // The fields after the first are split off from the right, and each has two whole digits.
        let (mut rest, mut fields) = (time.abs(), String::new());
        for _ in 1..self.clock_fields {
            let sixties = rest.over(&60.into()).floor();
            let field = rest.minus(&sixties.times(&60.into()));
            let text = exact_decimal(&field)
                .unwrap_or_else(|| format!("{} {}", field.floor(), field.minus(&field.floor())));
            let zero = if field < 10.into() { "0" } else { "" };
            (rest, fields) = (sixties, format!(":{zero}{text}{fields}"));
        }
        let sign = if time.sign().is_lt() { "-" } else { "" };
        format!("{sign}{rest}{fields}")
    }
}

/// A number as a decimal, if it has one that ends: if its denominator has no prime factor but 2 and 5.
#[doc(hidden)]
pub fn exact_decimal(number: &Number) -> Option<String> {
    if number.is_integer() {
        return Some(number.to_string());
    }
    let value = number.to_rational()?;
    // A denominator 2^a 5^b divides 10^k for every k from its number of bits on.
    let places = value.denom().bits();
    let power: BigInt = Pow::pow(BigInt::from(10), places);
    let (factor, remainder) = power.div_rem(value.denom());
    let digits = remainder
        .is_zero()
        .then(|| (value.numer().abs() * factor).to_string())?;
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if value.is_negative() { "-" } else { "" };
    Some(format!("{sign}{whole}.{}", fraction.trim_end_matches('0')))
}
