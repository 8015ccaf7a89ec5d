//! The names of nodes in a table.
//!
//! A header need not list the nodes in the order of the rows. Where both carry names, columns are
//! matched to rows by name, since reading them by position would silently give another matrix.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use crate::formats::decode::head;
use crate::formats::draft::Unplaced;
use crate::formats::error::quoted;
use crate::formats::number::is_failure;

/// A name with its accents joined to their letters, so that what looks alike is alike.
pub(in crate::formats) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || unicode_normalization::is_nfc(name) {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(name.nfc().collect())
    }
}

/// A name without the differences that a slip of the hand makes: case, width, spaces, punctuation.
pub(in crate::formats) fn folded(name: &str) -> String {
    let letters: String = name
        .nfkc()
        .filter(|letter| letter.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect();
    if letters.is_empty() {
        name.to_owned()
    } else {
        letters
    }
}

pub(in crate::formats) fn are_distinct(names: &[&str]) -> bool {
    let mut seen = HashSet::new();
    names.iter().all(|name| seen.insert(name))
}

/// For each column, the row of the same name, if there is one.
fn rows_by_name(columns: &[&str], rows: &[&str]) -> Vec<Option<usize>> {
    let by = |key: fn(&str) -> String| {
        let index: HashMap<String, usize> = rows.iter().map(|name| key(name)).zip(0..).collect();
        let found: Vec<_> = columns
            .iter()
            .map(|name| index.get(&key(name)).copied())
            .collect();
        (index.len() == rows.len(), found)
    };
    let (_, exact) = by(|name| composed(name).into_owned());
    match exact.contains(&None).then(|| by(folded)) {
        Some((true, loose)) => loose,
        _ => exact,
    }
}

/// For each column the row of the same name, if both have the same names, each once.
pub(in crate::formats) fn permutation(columns: &[&str], rows: &[&str]) -> Option<Vec<usize>> {
    let order: Vec<usize> = rows_by_name(columns, rows)
        .into_iter()
        .collect::<Option<_>>()?;
    (columns.len() == rows.len() && order.iter().collect::<HashSet<_>>().len() == rows.len())
        .then_some(order)
}

/// For each column its node. Names that do not match are taken by position, unless others contradict that.
pub(in crate::formats) fn column_nodes(
    columns: &[&str],
    rows: &[&str],
    notes: &mut Vec<String>,
) -> Unplaced<Vec<usize>> {
    if let Some(order) = permutation(columns, rows) {
        return Ok(order);
    }
    let found = rows_by_name(columns, rows);
    let stranger = found
        .iter()
        .position(Option::is_none)
        .map(|column| quoted(columns[column]));
    if found
        .iter()
        .enumerate()
        .any(|(column, row)| row.is_some_and(|row| row != column))
    {
        return Err(match stranger {
            Some(name) => {
                format!("the columns are not in the order of the rows, and no row is named {name}")
            }
            None => "two columns or two rows have the same name".into(),
        });
    }
    // Where some names match, those that do not are other nodes, unless they are only spelt otherwise.
    let is_other =
        |&column: &usize| found[column].is_none() && !are_alike(columns[column], rows[column]);
    if let Some(column) = (0..columns.len())
        .find(is_other)
        .filter(|_| found.iter().any(Option::is_some))
    {
        return Err(format!(
            "the rows and columns name different nodes: no row is named {}, and no column {}. Give each node a row and a column, or list the edges as from,to,weight",
            quoted(columns[column]),
            quoted(rows[column])
        ));
    }
    if let Some(name) = stranger {
        notes.push(format!("no row is named {name} as in the header, so the columns are taken in the order of the rows"));
    }
    Ok((0..columns.len()).collect())
}

/// Whether one name is the other shortened, or with a letter added, lost, moved or accented.
fn are_alike(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|name| folded(head(name, 100)));
    let digits = |name: &str| name.replace(|letter: char| !letter.is_numeric(), "");
    let shorter = one.chars().count().min(other.chars().count());
    // `Gate C` and `Gate D` differ in one letter too.
    let is_replaced = one.len() == other.len() && strsim::hamming(&one, &other) == Ok(1);
    let is_near = one.starts_with(&other)
        || other.starts_with(&one)
        || strsim::damerau_levenshtein(&one, &other) <= (shorter / 2).min(2);
    shorter >= 3 && digits(&one) == digits(&other) && is_near && !is_replaced
}

/// Refuses a name that stands for a failure, and notes one that may stand for a missing value.
pub(in crate::formats) fn check_names<'a>(
    mut names: impl Iterator<Item = &'a str> + Clone,
    notes: &mut Vec<String>,
) -> Unplaced<()> {
    if let Some(name) = names.clone().find(|name| is_failure(name)) {
        return Err(format!(
            "{} is a spreadsheet's placeholder for a missing result, not the name of a node",
            quoted(name)
        ));
    }
    let is_missing = |name: &&str| {
        ["nan", "na", "n/a", "<na>", "nat", "null", "none"]
            .iter()
            .any(|word| name.eq_ignore_ascii_case(word))
    };
    notes.extend(names.find(is_missing).map(|name| {
        format!(
            "{} is read as the name of a node; if it marks a missing value, mend its rows",
            quoted(name)
        )
    }));
    Ok(())
}

/// Whether the names count up from 0 or from 1.
pub(in crate::formats) fn are_counting(names: &[&str]) -> bool {
    [0_usize, 1].iter().any(|&first| {
        names
            .iter()
            .zip(first..)
            .all(|(name, number)| name.parse() == Ok(number))
    })
}
