//! The delay and the tokens of an arc of an event graph, in whatever format it stands.

use super::draft::{Context, Draft, Unplaced};
use super::error::quoted;
use super::number::{is_date, parse_entry, sign, tidy};
use crate::Number;
use crate::timing::MAX_TOKENS;

const CLOCK_NOTE: &str = "delays with colons are counted in the unit of their last field";
const MIXED_NOTE: &str = "delays have both two and three fields, so those with two are minutes and \
                          seconds, not hours and minutes";

impl Context<'_> {
    /// Adds the arc `from → to`, with the results of [`delay`](Self::delay) and [`tokens`].
    pub(super) fn arc(
        &mut self,
        draft: &mut Draft,
        (from, to): (usize, usize),
        delay: Number,
        tokens: u64,
    ) -> Unplaced<()> {
        draft.tokens.push(tokens);
        self.add_edge(draft, from, to, Some(delay))
    }

    /// Reads a delay: a finite number, or a time such as `1:30` or `0:01:30`, which are both 90.
    pub(super) fn delay(&mut self, text: &str) -> Unplaced<Number> {
        if !text.contains([':', '：']) || is_date(text) {
            return match self.entry(text)? {
                Some(delay) if delay.is_finite() => Ok(delay),
                _ if text.is_empty() => Err("this arc has no delay".into()),
                _ => Err(format!(
                    "{} is no finite delay; where there is no arc, list none",
                    quoted(text)
                )),
            };
        }
        let delay = duration(text).or_else(|| clock(text)).ok_or_else(|| {
            let text = quoted(text);
            format!(
                "{text} is not a time such as 1:30 or 0:01:30, with minutes and seconds below 60"
            )
        })?;
        let has_hours = text.matches([':', '：']).count() == 2;
        if !std::mem::replace(&mut self.clock_forms[usize::from(has_hours)], true) {
            let text = quoted(text);
            self.notes.push(match self.clock_forms {
                [true, true] => format!("{MIXED_NOTE}: {text} is {delay}"),
                _ => format!("{CLOCK_NOTE}: {text} is {delay}"),
            });
        }
        Ok(delay)
    }
}

/// The length of `1:30`, `0:01:30`, or pandas' `0 days 00:01:30`.
pub(super) fn duration(cell: &str) -> Option<Number> {
    cell.find(':')?;
    let (days, time) = cell.split_once(" days ").unwrap_or(("0", cell));
    Some(clock(time)?.plus(&(i64::from(days.parse::<i32>().ok()?) * 86_400).into()))
}

/// Two or three fields in base 60, of which the last may have a fraction.
pub(super) fn clock(text: &str) -> Option<Number> {
    let text = tidy(text);
    let (negative, unsigned) = sign(&text);
    let (leading, last) = unsigned.rsplit_once(':')?;
    let whole = |field: &str| field.parse::<u32>().ok().filter(|_| !field.contains('+'));
    let sixties = match leading.split_once(':') {
        Some((hours, minutes)) => {
            u64::from(whole(hours)?) * 60 + u64::from(whole(minutes).filter(|&count| count < 60)?)
        }
        None => whole(leading)?.into(),
    };
    let is_short = last.len() < 24 && last.starts_with(|letter: char| letter.is_ascii_digit());
    let last = (is_short && !last.contains(['e', 'E'])).then(|| last.replace(',', "."))?;
    let last = parse_entry(&last).ok()??;
    let size = (last < 60.into()).then(|| last.plus(&(sixties * 60).into()))?;
    Some(if negative { size.negated() } else { size })
}

/// Reads the tokens of an arc. One that has none given has one.
pub(super) fn tokens(text: &str) -> Unplaced<u64> {
    match text {
        "" => Ok(1),
        _ => count(text, "the tokens of an arc are"),
    }
}

/// Reads a number of tokens. The error starts with `subject`.
pub(super) fn count(text: &str, subject: &str) -> Unplaced<u64> {
    let fault = match parse_entry(text) {
        Ok(Some(count)) if count.is_finite() => match count.as_count() {
            Some(count @ ..=MAX_TOKENS) => return Ok(count),
            _ if count < Number::ZERO => "is negative",
            _ if !count.is_integer() => "is a fraction",
            _ => "is past the limit of 10^18",
        },
        _ => "is not a number",
    };
    Err(format!(
        "{subject} a whole number, 0 or more, but {} {fault}",
        quoted(text)
    ))
}
