//! The delay and the tokens of an arc of an event graph, in whatever format it stands.

use std::num::NonZeroU64;

use super::draft::{Context, Draft, Unplaced};
use super::error::quoted;
use super::number::{Entry, parse_entry};
use crate::Number;
use crate::timing::{MAX_TOKENS, Notation};

impl Context<'_> {
    /// Adds the arc `from → to`, with the results of [`delay`](Self::delay) and [`tokens`](Self::tokens).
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

    /// Reads the tokens of an arc, in the parts in which the draft counts them. An arc that has none given
    /// has one.
    #[inline]
    pub(super) fn tokens(&mut self, draft: &mut Draft, text: &str) -> Unplaced<u64> {
        let is_fraction =
            |tokens: &Number| tokens.is_finite() && !tokens.is_integer() && tokens.sign().is_gt();
        let fraction = || {
            parse_entry(text)
                .ok()?
                .filter(is_fraction)
                .filter(|_| self.options.fractional_tokens)
        };
        let tokens = match if text.is_empty() {
            Ok(1)
        } else {
            count(text, "the tokens of an arc are")
        } {
            Ok(whole) if draft.token_parts == NonZeroU64::MIN => return Ok(whole),
            Ok(whole) => whole.into(),
            Err(cause) => fraction().ok_or(cause)?,
        };
        let within_limit = |parts: Number| {
            parts.as_count().filter(|&parts| parts <= MAX_TOKENS).ok_or_else(|| {
                format!("with {}, the tokens over their common denominator are past the limit of 10^18", quoted(text))
            })
        };
        // A new denominator at least doubles the parts, so the arcs before it are seldom counted again.
        let parts = Number::from(draft.token_parts.get());
        let finer = tokens.times(&parts).denominator();
        if finer != Number::ONE {
            draft.token_parts = within_limit(parts.times(&finer))?
                .try_into()
                .unwrap_or(NonZeroU64::MIN);
            for earlier in &mut draft.tokens {
                *earlier = within_limit(finer.times(&(*earlier).into()))?;
            }
        }
        within_limit(tokens.times(&draft.token_parts.get().into()))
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
