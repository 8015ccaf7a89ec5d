//! Decimals that stand for doubles.
//!
//! Ties decide the critical graph, and `np.savetxt` writes 0.3 as `2.999999999999999889e-01`. The
//! shortest decimal that gives the same double is what its author typed, whenever they typed at most
//! 15 digits. That reading is right only for numbers that were doubles, so it is taken only when every
//! weight of a file is what `%.18e` prints for one.

use super::number::{Decimal, Entry, parse_entry, sign, tidy};
use super::options::Floats;

/// Reads the weights of one file, and records which kinds it has met.
#[derive(Debug)]
pub(super) struct FloatRule {
    floats: Floats,
    met_double: bool,
    met_other: bool,
}

impl FloatRule {
    pub(super) fn new(floats: Floats) -> Self {
        Self {
            floats,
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

    pub(super) fn parse(&mut self, text: &str) -> Result<Entry, String> {
        if self.floats == Floats::Shortest {
            return shortest(text)
                .map_or_else(|| parse_entry(text), |decimal| parse_entry(&decimal?));
        }
        if self.floats == Floats::Auto
            && text.len() >= 24
            && let Some(decimal) = printed_double(text)
        {
            self.met_double = true;
            return parse_entry(&decimal);
        }
        let entry = parse_entry(text)?;
        self.met_other |= entry.as_ref().is_some_and(crate::Number::is_finite);
        Ok(entry)
    }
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
        let text = super::error::quoted(text);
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
