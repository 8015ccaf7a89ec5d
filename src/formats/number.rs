//! One entry of a matrix, as people write it.
//!
//! A decimal is read from its digits, so 0.1 is 1/10. Most entries are short, and become a pair of
//! machine integers without any allocation; only the rest are tidied and read as big integers.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

use super::error::{ReadError, quoted};
use super::limits::{MAX_DIGITS, MAX_EXPONENT, grouped};
use crate::Number;

/// An entry before the semiring gives the infinities a meaning. `None` is no edge in either
/// semiring: an empty cell, `null`, `ε`.
pub(super) type Entry = Option<Number>;

const ABSENT: [&str; 11] = [
    "", ".", "null", "none", "nothing", "eps", "epsilon", "ε", "ϵ", "𝜀", "ɛ",
];
const INFINITE: [&str; 3] = ["inf", "infinity", "∞"];
const PREFIXES: [&str; 5] = ["%", "np.", "numpy.", "math.", "\\"];
const MISSING: [&str; 4] = ["na", "n/a", "missing", "#n/a"];
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#div/0!", "#name?", "#null!", "#num!", "#ref!", "#value!", "#spill!",
];

/// What stands in a table for a formula of a sheet whose result is not known.
pub(super) const UNCOMPUTED: &str = "=formula";

/// What stands in a table for an attribute that an edge lacks.
pub(super) const NOT_GIVEN: &str = "=missing";

/// Why a text is no entry.
enum Fault {
    /// It may be a name or a title.
    Text,
    /// It is meant as an entry; the words follow the quoted text.
    Refused(String),
}

/// Reads a number as files have it: an integer, a decimal (from its digits), `7/3`, `1e30`, `-inf`
/// or `inf`. The marks for no edge, such as `null` and `eps`, give −∞.
///
/// # Errors
/// If the text is no number, or is past the limit on digits or on the exponent.
pub fn parse_number(text: &str) -> Result<Number, ReadError> {
    match parse_entry(text) {
        Ok(None) if text.trim().is_empty() => Err(ReadError::new("a number is missing")),
        entry => entry
            .map(|entry| entry.unwrap_or(Number::NEG_INF))
            .map_err(ReadError::new),
    }
}

/// Reads an entry with a decimal point; the error is the cause, in words.
pub(super) fn parse_entry(text: &str) -> Result<Entry, String> {
    parse(text).map_err(|fault| match fault {
        Fault::Text if text == NOT_GIVEN => "this edge is missing an attribute that other edges have".into(),
        Fault::Text if text == "e" => "`e` is not a number; if it is the unit of the semiring, write 0".into(),
        Fault::Text if is_date(text) => format!("{} is a date. A spreadsheet turns a typed 1/2 into one: type '1/2 with an apostrophe, or format the cell as a number", quoted(text)),
        Fault::Refused(_) if text == UNCOMPUTED => "this formula has no stored result, or only the placeholder 0; recalculate the workbook in a spreadsheet program and save it again".into(),
        Fault::Text => format!(
            "{} is not a number, a fraction such as 7/3, or -inf",
            quoted(text)
        ),
        Fault::Refused(words) => format!("{} {words}", quoted(text)),
    })
}

pub(super) fn is_date(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'1' | b'2', _, _, _, b'-', _, _, b'-', _, _, ..]
    )
}

/// Whether a cell is a spreadsheet's sign of a failure, in any language: `#N/A`, `#WERT!`, `#####`.
pub(super) fn is_failure(text: &str) -> bool {
    let code = text
        .strip_prefix('#')
        .filter(|code| !code.contains(|letter: char| letter.is_lowercase() || letter == ' '));
    text == UNCOMPUTED
        || code.is_some_and(|code| {
            code.ends_with(['!', '?'])
                || code.starts_with("N/")
                || code.starts_with("###")
                || code == "NV"
        })
}

/// Reads a count or a node number, also as a program that has only floats writes it: `3.0`.
#[inline]
pub(super) fn parse_count(text: &str) -> Option<usize> {
    if let Ok(count) = text.parse() {
        return Some(count);
    }
    let number = parse(text).ok()??;
    // What is too large to count is past every limit.
    let count = || {
        number
            .as_count()
            .and_then(|count| count.try_into().ok())
            .unwrap_or(usize::MAX)
    };
    (number.is_integer() && number >= Number::ZERO).then(count)
}

/// Whether a text is meant as an entry, even as one that is refused, rather than as a name.
pub(super) fn is_entry(text: &str) -> bool {
    // No big number is built merely to classify a cell.
    let text = tidy(text);
    let unsigned = sign(&text).1;
    let is_decimal = |part| Decimal::split(part).is_some();
    is_decimal(unsigned)
        || halves(unsigned)
            .is_some_and(|(top, bottom)| is_decimal(top) && is_decimal(sign(bottom).1))
        || !matches!(word(&text), Err(Fault::Text))
}

fn parse(text: &str) -> Result<Entry, Fault> {
    if let Some(number) = short_decimal(text.as_bytes()) {
        return Ok(Some(number));
    }
    let text = tidy(text);
    let (negative, unsigned) = sign(&text);
    let (numerator, denominator) = if let Some(decimal) = Decimal::split(unsigned) {
        if let Some((top, bottom)) = decimal.small(negative) {
            return Ok(Some(Number::fraction(top, bottom)));
        }
        decimal.fraction()?
    } else if let Some((top, bottom)) = halves(unsigned) {
        let (bottom_negative, bottom) = sign(bottom);
        let (Some(top), Some(bottom)) = (Decimal::split(top), Decimal::split(bottom)) else {
            return word(&text);
        };
        if let (Some((top, 1)), Some((bottom @ 1.., 1))) =
            (top.small(negative != bottom_negative), bottom.small(false))
        {
            return Ok(Some(Number::fraction(top, bottom)));
        }
        let ((a, b), (c, d)) = (top.fraction()?, bottom.fraction()?);
        if c.is_zero() {
            return Err(Fault::Refused("has a zero denominator".into()));
        }
        (if bottom_negative { -a * d } else { a * d }, b * c)
    } else {
        return word(&text);
    };
    let numerator = if negative { -numerator } else { numerator };
    // Reducing by a denominator of one would still cost a quadratic binary gcd.
    Ok(Some(if denominator.is_one() {
        numerator.into()
    } else {
        reduced(numerator, denominator).into()
    }))
}

/// A fraction in lowest terms. A few steps of Euclid first spare the binary gcd its slow case, in which
/// one number is far longer than the other, as in `1e-9999`.
fn reduced(numerator: BigInt, denominator: BigInt) -> BigRational {
    let (mut long, mut short) = (numerator.clone(), denominator.clone());
    for _ in 0..3 {
        if !short.is_zero() {
            (long, short) = (short.clone(), long % short);
        }
    }
    let divisor = long.gcd(&short);
    BigRational::new_raw(numerator / &divisor, denominator / divisor)
}

/// `-12` or `3.25` of at most 18 characters: nearly every entry of nearly every file.
#[inline]
fn short_decimal(text: &[u8]) -> Option<Number> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    if digits.len() > 18 || !digits.first()?.is_ascii_digit() {
        return None;
    }
    let (mut numerator, mut point) = (0_i64, None);
    for (index, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => numerator = numerator * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(index),
            _ => return None,
        }
    }
    let numerator = if digits.len() < text.len() {
        -numerator
    } else {
        numerator
    };
    Some(match point {
        None => numerator.into(),
        Some(point) => Number::fraction(
            numerator.into(),
            10_i128.pow((digits.len() - 1 - point) as u32),
        ),
    })
}

/// White space, and the invisible marks that copying from a page or joining files leaves behind.
/// Also the pieces of tall brackets, with which SymPy frames a matrix.
pub(super) fn is_blank(letter: char) -> bool {
    letter.is_whitespace()
        || matches!(
            letter,
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}' | '⎛'..='⎦'
        )
}

/// Trims, and replaces the typographic minus signs and full-width forms by ASCII.
pub(super) fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_matches(is_blank);
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let plain = |letter| match letter {
        '\u{2010}'..='\u{2013}' | '−' | '﹣' => '-',
        '⁄' | '∕' => '/',
        '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
        _ => letter,
    };
    // TropicalNumbers.jl prints a subscript after each number.
    Cow::Owned(
        text.trim_end_matches(['ₜ', 'ₛ'])
            .chars()
            .map(plain)
            .collect(),
    )
}

/// Whether a text is negative, and the text without its sign.
pub(super) fn sign(text: &str) -> (bool, &str) {
    match text.as_bytes().first() {
        Some(&mark @ (b'-' | b'+')) => (mark == b'-', text[1..].trim_start()),
        _ => (false, text),
    }
}

/// The halves of `7/3`, or of Julia's `7//3`.
fn halves(text: &str) -> Option<(&str, &str)> {
    let (top, bottom) = text.split_once('/')?;
    Some((
        top.trim_end(),
        bottom.strip_prefix('/').unwrap_or(bottom).trim_start(),
    ))
}

fn word(text: &str) -> Result<Entry, Fault> {
    if text.len() > 20 {
        return Err(Fault::Text);
    }
    let lower = if text
        .bytes()
        .all(|byte| byte < 128 && !byte.is_ascii_uppercase())
    {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.to_lowercase())
    };
    let (negative, unsigned) = sign(&lower);
    let bare = PREFIXES
        .iter()
        .find_map(|prefix| unsigned.strip_prefix(prefix))
        .unwrap_or(unsigned);
    if ABSENT.contains(&&*lower) {
        Ok(None)
    } else if INFINITE.contains(&bare) {
        Ok(Some(if negative {
            Number::NEG_INF
        } else {
            Number::INF
        }))
    } else if matches!(unsigned, "%0" | "%eps") {
        Err(Fault::Refused(
            "may be a constant of Scilab or a comment of MATLAB; for no edge write -%inf".into(),
        ))
    } else if bare == "nan" || MISSING.contains(&unsigned) {
        let kind = if bare == "nan" {
            "is NaN, not a weight"
        } else {
            "marks a missing value, not a weight"
        };
        Err(Fault::Refused(format!("{kind}; for no edge write -inf")))
    } else if SPREADSHEET_ERRORS.contains(&bare) || text == UNCOMPUTED {
        Err(Fault::Refused(
            "is a spreadsheet's error value, not a weight".into(),
        ))
    } else {
        Err(Fault::Text)
    }
}

/// The parts of an unsigned decimal such as `12.5e-3`, all of them digits.
pub(super) struct Decimal<'a> {
    pub(super) whole: &'a str,
    pub(super) places: &'a str,
    /// With its sign; empty if there is none.
    pub(super) exponent: &'a str,
}

impl<'a> Decimal<'a> {
    pub(super) fn split(text: &'a str) -> Option<Self> {
        let digits =
            |text: &'a str| text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let (whole, rest) = digits(text);
        let (places, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
        let exponent = if rest.is_empty() {
            rest
        } else {
            rest.strip_prefix(['e', 'E'])?
        };
        let (size, rest_of_exponent) =
            digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent));
        let complete = rest.is_empty() || (!size.is_empty() && rest_of_exponent.is_empty());
        (complete && whole.len() + places.len() > 0).then_some(Self {
            whole,
            places,
            exponent,
        })
    }

    /// The digits without zeros at the end of the places, and the power of ten that multiplies them.
    fn digits_and_power(&self) -> Option<(impl Iterator<Item = u8>, i64)> {
        let exponent: i64 = if self.exponent.is_empty() {
            0
        } else {
            self.exponent.parse().ok()?
        };
        let places = self.places.trim_end_matches('0');
        let digits = self
            .whole
            .bytes()
            .chain(places.bytes())
            .map(|byte| byte - b'0');
        (exponent.unsigned_abs() <= MAX_EXPONENT as u64)
            .then(|| (digits, exponent - places.len() as i64))
    }

    fn small(&self, negative: bool) -> Option<(i128, i128)> {
        let (mut digits, power) = self.digits_and_power()?;
        let size = digits.try_fold(0_i128, |size, digit| {
            size.checked_mul(10)?.checked_add(digit.into())
        })?;
        let numerator = if negative { -size } else { size };
        let factor = 10_i128.checked_pow(power.unsigned_abs().try_into().ok()?)?;
        Some(match power {
            0.. => (numerator.checked_mul(factor)?, 1),
            _ => (numerator, factor),
        })
    }

    fn fraction(&self) -> Result<(BigInt, BigInt), Fault> {
        if self.whole.len() + self.places.len() > MAX_DIGITS {
            return Err(Fault::Refused(format!(
                "has more than the limit of {} digits",
                grouped(MAX_DIGITS)
            )));
        }
        let (digits, power) = self.digits_and_power().ok_or_else(|| {
            Fault::Refused(format!(
                "has an exponent past the limit of ±{}",
                grouped(MAX_EXPONENT)
            ))
        })?;
        let digits: Vec<u8> = digits.collect();
        let size = BigInt::from_radix_be(num_bigint::Sign::Plus, &digits, 10).ok_or(Fault::Text)?;
        let factor: BigInt = Pow::pow(BigInt::from(10), power.unsigned_abs());
        Ok(if power < 0 {
            (size, factor)
        } else {
            (size * factor, BigInt::from(1))
        })
    }
}
