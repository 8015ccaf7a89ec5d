//! The heading of a column, taken apart into its name and its unit.

use super::roles::{Role, TOKENS};
use crate::formats::error::quoted;
use crate::formats::table::names::folded;
use crate::timing::{Notation, TimeUnit};

#[derive(Clone, Debug, Default)]
pub(in crate::formats) struct Heading {
    /// As it is written; empty for a column that has none.
    pub(in crate::formats) text: String,
    /// Without its unit, and without words that say nothing: `From Node ID` is `from`.
    pub(in crate::formats) name: String,
    /// The words of its name, in lower case.
    words: Vec<String>,
    /// The unit of time that it names, as `delay (min)`, `minutes` and `time [h:mm]` do.
    pub(in crate::formats) notation: Notation,
}

impl Heading {
    pub(in crate::formats) fn new(text: &str) -> Self {
        let (name, bracket) = text.split_once(['(', '[', '（']).unwrap_or((text, ""));
        let mut words = words_of(name);
        let mut notation = unit_in(bracket.trim_end_matches([')', ']', '）', ' ']));
        // Without brackets or `in`, a short symbol may be anything: `min` may be a minimum.
        let is_after_in = words.len() > 2 && words[words.len() - 2] == "in";
        let unit = words.last().filter(|word| {
            is_after_in || word.len() > 3 || (words.len() > 1 && word.ends_with(['s', 'c']))
        });
        if let Some(unit) = unit.and_then(|word| TimeUnit::named(word)) {
            notation.unit.get_or_insert(unit);
            words.truncate((words.len() - 1 - usize::from(is_after_in)).max(1));
        }
        let name = if words.is_empty() {
            folded(name)
        } else {
            words.concat()
        };
        let name = counted(&name).unwrap_or(name);
        let name = name.strip_suffix("id").unwrap_or(&name);
        let name = name
            .strip_suffix("node")
            .or_else(|| name.strip_prefix("edge"))
            .unwrap_or(name);
        Self {
            text: text.to_owned(),
            name: name.to_owned(),
            words,
            notation,
        }
    }

    /// Whether the name is among these, which spaces separate.
    pub(in crate::formats) fn is_one_of(&self, names: &str) -> bool {
        names.split(' ').any(|name| name == self.name)
    }

    /// Whether one of its words is among these.
    pub(in crate::formats) fn mentions(&self, words: &str) -> bool {
        words
            .split(' ')
            .any(|word| self.words.iter().any(|own| own == word))
    }

    /// How well the heading suits a role, if it does at all. The lower, the better.
    pub(in crate::formats) fn rank(&self, role: Role) -> Option<usize> {
        let has_word = || {
            let mut outer = self.words.first().into_iter().chain(self.words.last());
            outer.any(|word| role.words.split(' ').any(|known| known == word))
        };
        let group = role.headings.iter().position(|group| self.is_one_of(group));
        group.or_else(|| has_word().then_some(role.headings.len()))
    }

    /// The column as a message names it.
    pub(in crate::formats) fn shown(&self, column: usize) -> String {
        match self.text.is_empty() {
            true => format!("column {}", column + 1),
            false => quoted(&self.text),
        }
    }
}

/// The tokens that a name such as `numberoftrains` or `tokencount` counts.
fn counted(name: &str) -> Option<String> {
    let prefixes = "initial numberof num noof no nrof nr nb n anzahl".split(' ');
    let rests = prefixes.filter_map(|prefix| name.strip_prefix(prefix).map(str::to_owned));
    let mut rests = rests.chain(
        name.strip_suffix("count")
            .map(|one| format!("{}s", one.trim_end_matches('s'))),
    );
    rests.find(|rest| {
        TOKENS
            .headings
            .iter()
            .flat_map(|group| group.split(' '))
            .any(|word| word == rest)
    })
}

/// The words of `From station`, `from_stop` or `FromStop`.
fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars().take(200) {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(folded).collect()
}

/// The notation that `min`, `in seconds`, `h:mm` or `mm:ss` stands for.
pub(in crate::formats) fn unit_in(text: &str) -> Notation {
    let text = text.trim().to_lowercase();
    let mut notation = Notation::default();
    let last = text.rsplit([':', ' ']).next().unwrap_or_default();
    notation.clock_fields = if text.contains(':') { 2 } else { 0 };
    notation.unit = match last {
        "m" | "mm" if text.contains(':') => Some(TimeUnit::Minute),
        "ss" if text.contains(':') => Some(TimeUnit::Second),
        _ => TimeUnit::named(last.trim_end_matches('.')),
    };
    notation
}
