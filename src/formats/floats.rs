//! Decimals that stand for doubles.
//!
//! Ties decide the critical graph, and `np.savetxt` writes 0.3 as `2.999999999999999889e-01`. The
//! shortest decimal that gives the same double is what its author typed, whenever they typed at most
//! 15 digits. That reading is right only for numbers that were doubles, so it is taken only when every
//! weight of a file is what `%.18e` prints for one.
//!
//! No reading undoes the rounding errors of a computation, as in `0.1 + 0.2`. Their only trace is a
//! decimal that uses all the digits of a double, so every such decimal gets a note.

use super::error::{ReadError, quoted};
use super::number::{Decimal, Entry, parse_entry, sign, tidy};
use super::options::Floats;
use crate::Number;

/// The shortest decimal that gives a double, so that 0.3 is 3/10. The infinities stay.
///
/// # Errors
/// For NaN, with what to write in its place.
pub fn shortest_decimal(double: f64) -> Result<Number, ReadError> {
    let entry = parse_entry(&format!("{double:e}")).map_err(ReadError::new)?;
    Ok(entry.unwrap_or(Number::NEG_INF))
}

/// The warning that a file of these doubles would get: that rounding errors in them may decide the
/// result. It names no remedy, since that depends on where the doubles come from.
///
/// ```
/// assert!(mpx::formats::float_noise([0.3, 1e20]).is_none());
/// assert!(mpx::formats::float_noise([0.3, 0.1 + 0.2]).is_some());
/// ```
pub fn float_noise(doubles: impl IntoIterator<Item = f64>) -> Option<String> {
    // A multiple of 1/16 below 10^9 has at most 13 digits, and needs no printing.
    let may_be_long = |double: &f64| (double * 16.0).fract() != 0.0 || double.abs() > 1e9;
    let mut texts = doubles
        .into_iter()
        .filter(may_be_long)
        .map(|double| double.to_string());
    texts.find_map(|text| noise_in(&text))
}

/// The warning for a decimal that is no integer and has as many digits as programs print of a double.
fn noise_in(text: &str) -> Option<String> {
    let decimal = Decimal::split(sign(&tidy(text)).1)
        .map(|decimal| format!("{}{}", decimal.whole, decimal.places))?;
    let digits = decimal.trim_matches('0').len();
    let is_long = (15..=19).contains(&digits) && !parse_entry(text).ok()??.is_integer();
    is_long.then(|| {
        format!(
            "{} looks like a float with rounding noise, and is taken exactly. Ties decide the result, so even its {digits}th digit can decide it",
            quoted(text)
        )
    })
}

/// A number rounded to decimal places, a half away from zero.
fn rounded(number: &Number, places: u8) -> Number {
    let unit = Number::from(10).power(places.into());
    let size = number
        .abs()
        .times(&unit)
        .plus(&Number::fraction(1, 2))
        .floor()
        .over(&unit);
    if *number < Number::ZERO {
        size.negated()
    } else {
        size
    }
}

/// Reads the weights of one file, and records which kinds it has met.
#[derive(Debug)]
pub(super) struct FloatRule {
    floats: Floats,
    round: Option<u8>,
    met_double: bool,
    met_other: bool,
    /// The note on the first weight that may hold rounding noise.
    noise: Option<String>,
}

impl FloatRule {
    pub(super) fn new(floats: Floats, round: Option<u8>) -> Self {
        Self {
            floats,
            round,
            noise: None,
            met_double: false,
            met_other: false,
        }
    }

    /// Whether some weight was read as a double because of its form alone.
    pub(super) fn met_double(&self) -> bool {
        self.met_double
    }

    /// Whether some weight was in another form, so that the file did not come from `np.savetxt`.
    pub(super) fn met_other(&self) -> bool {
        self.met_other
    }

    /// Records a weight of at most 15 digits that a reader has read by itself; both readings agree on it.
    #[inline]
    pub(super) fn meet_short(&mut self) {
        self.met_other = true;
    }

    pub(super) fn note(&mut self) -> Option<String> {
        self.noise.take()
    }

    pub(super) fn parse(&mut self, text: &str) -> Result<Entry, String> {
        let short = match self.floats {
            Floats::Shortest => shortest(text).transpose()?,
            Floats::Auto if text.len() >= 24 => printed_double(text),
            _ => None,
        };
        let text = short.as_deref().unwrap_or(text);
        let entry = parse_entry(text)?;
        let Some(number) = entry.as_ref().filter(|number| number.is_finite()) else {
            return Ok(entry);
        };
        self.met_double |= short.is_some() && self.floats == Floats::Auto;
        self.met_other |= short.is_none();
        match self.round {
            Some(places) if !tidy(text).contains('/') => return Ok(Some(rounded(number, places))),
            None if text.len() > 15 && self.noise.is_none() => {
                self.noise = noise_note(text, number)
            }
            _ => {}
        }
        Ok(entry)
    }
}

/// The warning on rounding noise in a weight, with the flags that remove it.
#[cold]
fn noise_note(text: &str, number: &Number) -> Option<String> {
    let mut note = noise_in(text)? + "; --round 9 rounds every decimal to 9 places";
    // Octave and `%.17g` print more digits than the double needs.
    let double: f64 = tidy(text).parse().ok()?;
    if shortest_decimal(double).is_ok_and(|short| short != *number) {
        note += &format!(", and --floats shortest reads this one as {double}");
    }
    Some(note)
}

/// The shortest decimal with the same double as `text`, or `None` if that is no decimal.
pub(super) fn shortest(text: &str) -> Option<Result<String, String>> {
    let tidied = tidy(text);
    let (negative, unsigned) = sign(&tidied);
    let decimal = Decimal::split(unsigned)?;
    let double: f64 = unsigned.parse().ok()?;
    let is_zero = decimal
        .whole
        .bytes()
        .chain(decimal.places.bytes())
        .all(|digit| digit == b'0');
    Some(if double.is_finite() && (double != 0.0 || is_zero) {
        Ok(format!("{:e}", if negative { -double } else { double }))
    } else {
        let text = quoted(text);
        Err(format!(
            "{text} is outside the range of a double; --floats digits reads it as written"
        ))
    })
}

/// The shortest decimal for a text that `%.18e` prints for a double, or that equals that decimal.
fn printed_double(text: &str) -> Option<String> {
    let tidied = tidy(text);
    let (negative, unsigned) = sign(&tidied);
    let Decimal {
        whole,
        places,
        exponent,
    } = Decimal::split(unsigned)?;
    if whole.len() != 1
        || places.len() != 18
        || exponent.len() < 3
        || !exponent.starts_with(['+', '-'])
    {
        return None;
    }
    let double: f64 = unsigned.parse().ok()?;
    let is_written = |printed: &str| {
        Decimal::split(printed).is_some_and(|printed| {
            printed.whole == whole
                && printed.places.trim_end_matches('0') == places.trim_end_matches('0')
                && printed.exponent.parse::<i32>() == exponent.parse()
        })
    };
    let short = format!("{double:e}");
    (is_written(&short) || is_written(&format!("{double:.18e}")))
        .then(|| if negative { format!("-{short}") } else { short })
}
