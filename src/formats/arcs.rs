//! The delay and the tokens of an arc of an event graph, in whatever format it stands.

use super::draft::{Context, Draft, Unplaced};
use super::error::quoted;
use super::number::{Entry, parse_entry};
use crate::Number;
use crate::timing::{MAX_TOKENS, Notation};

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

    /// Reads a delay: a finite number, or a duration.
    pub(super) fn delay(&mut self, text: &str) -> Unplaced<Number> {
        finite_delay(self.time_below(Notation::default(), text)?, text)
    }
}

/// The delay that was read from `text`, which an arc cannot do without.
#[inline]
pub(super) fn finite_delay(entry: Entry, text: &str) -> Unplaced<Number> {
    match entry {
        Some(delay) if delay.is_finite() => Ok(delay),
        _ if text.is_empty() => Err("this arc has no delay".into()),
        _ => Err(format!(
            "{} is no finite delay; where there is no arc, list none",
            quoted(text)
        )),
    }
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
