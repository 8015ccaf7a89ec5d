//! What a format has no place for, kept in its comments.
//!
//! A table holds a matrix, but no vector or semiring; DIMACS holds no names. Comment lines above the
//! data, such as `# mpx-1 vector: 0 1/2`, carry them, so that a conversion loses nothing while other
//! programs still read the file. The lines hold no comma or quote, and so survive a spreadsheet.

use std::fmt::Write;

use super::VERSION;
use super::decode::{is_blank, lines};
use super::draft::{Context, Draft, Unplaced, semiring_named};
use super::error::{ReadError, Result, quoted};
use super::limits::MAX_NODES;
use crate::{Instance, Semiring};

/// The `mpx-1` lines of a file.
#[derive(Clone)]
pub(super) struct Extras {
    pub(super) semiring: Semiring,
    /// Each with its line.
    vector: Option<(usize, String)>,
    labels: Option<(usize, String)>,
}

impl Extras {
    /// Finds them among the comments with which a text starts.
    pub(super) fn of_text(text: &str, context: &Context<'_>) -> Result<Self> {
        let lines = lines(text)
            .map(|(_, line)| line.trim_matches(|letter| is_blank(letter) || letter == '"'));
        let comments = lines.take_while(|line| {
            line.is_empty()
                || line.starts_with(['#', '%', 'c', '/', '`'])
                || line.starts_with("sep=")
        });
        Self::of_lines((1..).zip(comments), context)
    }

    pub(super) fn of_lines<'a>(
        lines: impl Iterator<Item = (usize, &'a str)>,
        context: &Context<'_>,
    ) -> Result<Self> {
        let (mut declared, mut vector, mut labels, mut semiring_line) = (None, None, None, 1);
        for (number, line) in lines {
            let line = line
                .trim_start_matches(['#', '%', 'c', '/', ' '])
                .trim_end_matches([',', ';', '"', '\t', ' ']);
            let Some((version, (key, value))) = line
                .strip_prefix("mpx-")
                .and_then(|line| line.split_once(' '))
                .and_then(|(version, rest)| {
                    Some((version.parse::<usize>().ok()?, rest.split_once(':')?))
                })
            else {
                continue;
            };
            match key {
                "semiring" if version == VERSION => {
                    declared = Some(
                        semiring_named(value).map_err(|cause| ReadError::on_line(number, cause))?,
                    );
                    semiring_line = number;
                }
                "vector" if version == VERSION => vector = Some((number, value.to_owned())),
                "labels" if version == VERSION => labels = Some((number, value.to_owned())),
                _ => {
                    let cause = format!(
                        "this mpx does not know {}; the file may be from a later one",
                        quoted(line)
                    );
                    return Err(ReadError::on_line(number, cause));
                }
            }
        }
        let semiring = context
            .semiring(declared)
            .map_err(|cause| ReadError::on_line(semiring_line, cause))?;
        Ok(Self {
            semiring,
            vector,
            labels,
        })
    }

    /// Whether they have an entry for each node, by its number.
    pub(super) fn lists_nodes(&self) -> bool {
        self.vector.is_some() || self.labels.is_some()
    }

    /// Gives a draft the vector and the labels.
    pub(super) fn apply(&self, draft: &mut Draft, context: &mut Context<'_>) -> Result<()> {
        let words = |text| str::split_whitespace(text).take(MAX_NODES + 1);
        if let Some((line, text)) = &self.vector {
            let entry = |word| context.exact_weight(self.semiring, word);
            let vector = draft
                .check_length("the vector", words(text).count())
                .and_then(|()| words(text).map(entry).collect());
            draft.vector = Some(vector.map_err(|cause| ReadError::on_line(*line, cause))?);
        }
        if let Some((line, text)) = &self.labels {
            let labels: Unplaced<_> = words(text).map(unescaped).collect();
            labels
                .and_then(|labels| draft.set_labels(labels))
                .map_err(|cause| ReadError::on_line(*line, cause))?;
        }
        Ok(())
    }
}

/// The lines for an instance, without their comment marks. `with_labels` is for formats that hold none.
pub(super) fn lines_for(instance: &Instance, with_labels: bool) -> Vec<String> {
    let mut lines = Vec::new();
    let mut add = |key: &str, words: Vec<String>| {
        lines.push(format!("mpx-{VERSION} {key}: {}", words.join(" ")))
    };
    if instance.semiring() == Semiring::MinPlus {
        add("semiring", vec!["min-plus".into()]);
    }
    let start =
        || (0..instance.node_count()).map(|node| instance.semiring().signed(&instance.start(node)));
    if start().any(|entry| !entry.is_zero()) {
        add("vector", start().map(|entry| entry.to_string()).collect());
    }
    if let Some(labels) = instance.labels().filter(|_| with_labels) {
        add(
            "labels",
            labels.iter().map(|label| escaped(label)).collect(),
        );
    }
    lines
}

/// A label as one word: all but letters and digits as `%XX`, and the empty label as `%`.
fn escaped(label: &str) -> String {
    let mut word = String::from(if label.is_empty() { "%" } else { "" });
    for letter in label.chars() {
        if letter.is_alphanumeric() || matches!(letter, '_' | '.') {
            word.push(letter);
        } else {
            for byte in letter.encode_utf8(&mut [0; 4]).bytes() {
                _ = write!(word, "%{byte:02X}");
            }
        }
    }
    word
}

fn unescaped(word: &str) -> Unplaced<String> {
    let invalid = || format!("the label {} has an invalid %XX escape", quoted(word));
    let mut pieces = word.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces.filter(|_| word != "%") {
        let (code, rest) = piece.split_at_checked(2).ok_or_else(invalid)?;
        bytes.push(u8::from_str_radix(code, 16).map_err(|_| invalid())?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).map_err(|_| invalid())
}
