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

/// What other authors call a quantity, and its name here.
const SYNONYMS: [(&str, &str); 3] = [("lambda", "rho"), ("λ", "rho"), ("ρ", "rho")];

/// The name most like `typed`, if one is near enough to be meant: at most a third of its letters differ, or `typed` is
/// its beginning. Case counts only to break ties.
pub fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.chars().take(CONTEXT).collect();
    let folded = typed.to_lowercase();
    let distance = |name: &str| {
        let lower = name.to_lowercase();
        let edits = strsim::damerau_levenshtein(&folded, &lower);
        if SYNONYMS.contains(&(&folded, name)) {
            Some(0)
        } else if folded.len() >= 3 && lower.starts_with(&folded) {
            Some(edits.min(1))
        } else {
            (3 * edits <= folded.len().max(lower.len())).then_some(edits)
        }
    };
    let near = names
        .into_iter()
        .filter_map(|name| Some((distance(name)?, strsim::levenshtein(&typed, name), name)));
    near.min_by_key(|&(edits, exact_edits, _)| (edits, exact_edits))
        .map(|(.., name)| name)
}

/// The end of a sentence about an unknown name: "; did you mean `NAME`?", or a full stop if none is near.
pub fn did_you_mean<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    nearest(typed, names).map_or(".".into(), |name| format!("; did you mean `{name}`?"))
}
