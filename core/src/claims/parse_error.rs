//! A mistake in an expression, shown with a caret.

use std::fmt;

use unicode_width::UnicodeWidthStr;

/// How many characters are shown on either side of the mistake.
const CONTEXT: usize = 60;

/// A mistake in the text of a claim or a condition.
///
/// It prints as the cause, the text, and a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    before: String,
    after: String,
    column: usize,
    cause: String,
}

impl ParseError {
    /// A mistake at byte `at` of `text`.
    pub(super) fn new(text: &str, at: usize, cause: impl Into<String>) -> ParseError {
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let preceding = text[..at].chars().count();
        let skipped = preceding.saturating_sub(CONTEXT);
        let mut before: String = text[..at].chars().skip(skipped).map(shown).collect();
        if skipped > 0 {
            before.insert(0, '…');
        }
        let mut after: String = text[at..].chars().take(CONTEXT).map(shown).collect();
        if text[at..].chars().nth(CONTEXT).is_some() {
            after.push('…');
        }
        ParseError {
            before,
            after,
            column: preceding + 1,
            cause: cause.into(),
        }
    }

    /// The place of the mistake, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ParseError {
            before,
            after,
            column,
            cause,
        } = self;
        write!(
            f,
            "column {column}: {cause}\n  {before}{after}\n  {}^",
            " ".repeat(before.width())
        )
    }
}

impl std::error::Error for ParseError {}

/// The name most like `typed`, for "did you mean". Case counts only to break ties.
pub fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.chars().take(CONTEXT).collect();
    let folded = typed.to_lowercase();
    names.into_iter().min_by_key(|name| {
        let lower = name.to_lowercase();
        let abbreviated = folded.len() >= 3 && lower.starts_with(&folded);
        let distance = strsim::damerau_levenshtein(&folded, &lower);
        (
            if abbreviated {
                distance.min(1)
            } else {
                distance
            },
            strsim::levenshtein(&typed, name),
        )
    })
}
