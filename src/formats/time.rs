//! Times as people write them: `90`, `1:30`, `0:01:30`, `5 min`, `1h05`.
//!
//! A system counts all its times in one unit, which its [`Notation`] records. A time from a flag or
//! from a second file is converted to that unit, or refused if that would take a guess.

use std::fmt;
use std::str::FromStr;

use super::error::{ReadError, quoted};
use super::number::{is_date, parse_entry, parse_number, sign, tidy};
use crate::Number;
use crate::timing::Notation;
use crate::timing::TimeUnit::{self, Day, Hour, Minute, Second};

/// A number or a duration, before the unit of its system is known.
///
/// ```
/// use mpx::formats::{ReadOptions, Time, read_event_graphs};
///
/// let table = "from,to,delay (s)\na,a,45\n";
/// let graph = read_event_graphs(table, &ReadOptions::default())?.graphs.remove(0)?;
/// assert_eq!("2 min".parse::<Time>()?.beside(graph.notation())?, 120.into());
/// # Ok::<(), mpx::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Time {
    /// Counted in `written.unit`, or in the last field of a clock.
    amount: Number,
    written: Notation,
}

impl From<Number> for Time {
    fn from(amount: Number) -> Self {
        Self::new(amount, None, 0)
    }
}

/// Reads a number, which may be infinite, or a duration.
impl FromStr for Time {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        match Self::duration(text) {
            Some(time) => Ok(time),
            None if is_like_clock(text) => Err(ReadError::new(not_a_clock(text))),
            None => Ok(Self::number(parse_number(text)?, text)),
        }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written.show(&self.amount))
    }
}

impl Time {
    fn new(amount: Number, unit: Option<TimeUnit>, clock_fields: u8) -> Self {
        let mut written = Notation::default();
        (written.unit, written.clock_fields) = (unit, clock_fields);
        Self { amount, written }
    }

    /// A bare number, with the text that it was read from.
    #[inline]
    pub(super) fn number(amount: Number, text: &str) -> Self {
        let mut time = Self::from(amount);
        time.written.is_decimal = !time.amount.is_integer() && !text.contains('/');
        time
    }

    /// The duration that a text is, if it is one.
    #[inline]
    pub(super) fn duration(text: &str) -> Option<Self> {
        if text.len() > 60 || text.bytes().all(|byte| byte < b':') {
            return None;
        }
        let text = tidy(text);
        // pandas and Python put days before a clock, and give a sign to the days alone.
        if let Some((days, rest)) = text.split_once(" day")
            && let Some(time) = clock(rest.trim_start_matches(['s', ',', ' ']))
        {
            let days = Day.convert(&i64::from(days.parse::<i32>().ok()?).into(), Second);
            let time = time.of_day();
            let amount = time.written.unit?.convert(&time.amount, Second);
            return Some(Self::new(amount.plus(&days), Some(Second), 3));
        }
        clock(&text).or_else(|| with_units(&text))
    }

    /// The same time, where two fields are hours and minutes, as in a timetable.
    pub(crate) fn of_day(mut self) -> Self {
        if self.written.clock_fields == 2 {
            self.written.unit.get_or_insert(Minute);
        }
        self
    }

    /// The same time below a heading that names a unit, as `delay (s)` or `delay (h:mm)` does.
    pub(super) fn below(mut self, heading: Notation) -> Self {
        let unit = match (self.written.clock_fields, heading.unit) {
            // Below `min`, the minutes may be either field of `1:30`.
            (2, Some(Minute)) if heading.clock_fields == 0 => None,
            (2, unit) => unit.map(last_field),
            (_, unit) => unit,
        };
        self.written.unit = self.written.unit.or(unit);
        self
    }

    /// How many of its own unit, or of its last field, this time is.
    pub fn amount(&self) -> &Number {
        &self.amount
    }

    /// How this time is written.
    pub(crate) fn notation(&self) -> Notation {
        self.written
    }

    /// Whether this is a number without a unit, other than those that are the same in every unit.
    pub(super) fn is_bare(&self) -> bool {
        let Notation {
            unit, clock_fields, ..
        } = self.written;
        unit.is_none() && clock_fields == 0 && self.amount.is_finite() && !self.amount.is_zero()
    }

    /// This time in the unit of a notation that it has [`joined`].
    pub(crate) fn within(self, notation: Notation) -> Number {
        let own = match self.written.clock_fields {
            2 => self.written.unit.or(notation.unit.map(last_field)),
            _ => self.written.unit,
        };
        match own.zip(notation.unit) {
            Some((own, unit)) if own != unit => own.convert(&self.amount, unit),
            _ => self.amount,
        }
    }

    /// This time in the unit of a system that is written in `notation`. A bare number is in that unit.
    ///
    /// # Errors
    /// If the system's unit is not known, or this time could be hours and minutes as well as minutes and
    /// seconds. The message says what settles it.
    pub fn beside(&self, notation: Notation) -> Result<Number, ReadError> {
        let cause = match (self.written.unit, notation.unit) {
            (Some(_), None) if !self.amount.is_zero() && notation.clock_fields == 2 => format!(
                "`{self}` cannot be set beside the system's times with two fields: those are hours and minutes with --unit min, and minutes and seconds with --unit s"
            ),
            (Some(_), None) if !self.amount.is_zero() => format!(
                "`{self}` has a unit, but the system's times have none; name theirs, as with --unit min or --unit s"
            ),
            (None, Some(_))
                if self.written.clock_fields == 2
                    && notation.clock_fields == 3
                    && !self.amount.is_zero() =>
            {
                let [long, short] = [self.amount.times(&60.into()), self.amount.clone()]
                    .map(|seconds| Self::new(seconds, Some(Second), 3));
                format!(
                    "`{self}` is ambiguous beside the system's times with three fields; write `{long}` or `{short}`"
                )
            }
            _ => return Ok(self.clone().within(notation)),
        };
        Err(ReadError::new(cause))
    }
}

/// Reads the name of a unit, as `--unit` takes it.
pub fn parse_unit(name: &str) -> Result<TimeUnit, ReadError> {
    let unknown = || {
        format!(
            "{} is no unit of time; there are d, h, min, s, ms, us, ns and ps",
            quoted(name)
        )
    };
    TimeUnit::named(name).ok_or_else(|| ReadError::new(unknown()))
}

/// The notation of times that are written in these two ways: they count in the shorter unit.
pub(crate) fn joined(mut one: Notation, other: Notation) -> Notation {
    one.unit = one.unit.into_iter().chain(other.unit).min();
    one.clock_fields = one.clock_fields.max(other.clock_fields);
    one.is_decimal |= other.is_decimal;
    one
}

/// What the second of two fields counts, among times in this unit.
fn last_field(unit: TimeUnit) -> TimeUnit {
    unit.clamp(Second, Minute)
}

/// Whether a text is meant as a time with colons.
pub(super) fn is_like_clock(text: &str) -> bool {
    text.contains([':', '：']) && !is_date(text)
}

pub(super) fn not_a_clock(text: &str) -> String {
    let text = quoted(text);
    format!("{text} is not a time such as 1:30 or 0:01:30, with minutes and seconds below 60")
}

/// An unsigned number with a decimal point or comma, or a fraction.
fn amount(text: &str) -> Option<Number> {
    let is_plain =
        text.starts_with(|letter: char| letter.is_ascii_digit()) && !text.contains(['e', 'E']);
    parse_entry(&is_plain.then(|| text.replace(',', "."))?).ok()?
}

/// Two or three fields in base 60, of which the last may have a fraction. `:24` is `0:24`.
fn clock(text: &str) -> Option<Time> {
    let (negative, unsigned) = sign(text);
    let (leading, last) = unsigned.rsplit_once(':')?;
    let whole = |field: &str| field.parse::<u32>().ok().filter(|_| !field.contains('+'));
    let (sixties, unit, fields) = match leading.split_once(':') {
        Some((hours, minutes)) => {
            let minutes = whole(minutes).filter(|&count| count < 60)?;
            (
                u64::from(whole(hours)?) * 60 + u64::from(minutes),
                Some(Second),
                3,
            )
        }
        None if leading.is_empty() => (0, None, 2),
        None => (whole(leading)?.into(), None, 2),
    };
    let size = amount(last)
        .filter(|last| *last < 60.into())?
        .plus(&(sixties * 60).into());
    Some(Time::new(
        if negative { size.negated() } else { size },
        unit,
        fields,
    ))
}

/// Numbers with ever shorter units: `5 min`, `1h 30m`, or `1h05`, whose last unit goes without saying.
fn with_units(text: &str) -> Option<Time> {
    let (negative, mut rest) = sign(text);
    let mut total: Option<(Number, TimeUnit)> = None;
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, after) = after.split_at(after.find(char::is_numeric).unwrap_or(after.len()));
        let (digits, before) = (digits.trim(), total.as_ref().map(|total| total.1));
        let unit = match (word.trim_end_matches([' ', '.']), before) {
            // `m` alone may be metres.
            ("m", _) if before.is_some() || !after.is_empty() => Minute,
            ("", Some(Hour)) if digits.len() == 2 => Minute,
            ("", Some(Minute)) if digits.len() == 2 => Second,
            (word, _) => TimeUnit::named(word)?,
        };
        // The comma of `1,500 s` may group thousands.
        let is_open = digits
            .split_once(',')
            .is_some_and(|(_, places)| places.len() == 3);
        let part =
            amount(digits).filter(|_| !is_open && before.is_none_or(|before| before > unit))?;
        let sum = total.map_or(Number::ZERO, |(sum, before)| before.convert(&sum, unit));
        (total, rest) = (Some((sum.plus(&part), unit)), after);
    }
    let (size, unit) = total?;
    Some(Time::new(
        if negative { size.negated() } else { size },
        Some(unit),
        0,
    ))
}
