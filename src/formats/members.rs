//! The members of a JSON object, each with its place, for the readers that give them a meaning.

use super::VERSION;
use super::draft::Draft;
use super::error::{ReadError, Result, quoted};
use super::number::parse_count;
use super::scanner::Scanner;
use crate::claims::{did_you_mean, nearest};

/// A value whose syntax is checked, and which is not yet read.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub(super) value: Scanner<'a>,
    /// The number of items, if it is a list.
    pub(super) length: usize,
}

impl Member<'_> {
    pub(super) fn fault(&self, cause: impl Into<String>) -> ReadError {
        self.value.error(cause)
    }

    pub(super) fn text(mut self) -> Result<String> {
        Ok(self.value.scalar("a text in double quotes")?.into_owned())
    }

    pub(super) fn count(mut self, key: &str) -> Result<usize> {
        let start = self.value;
        let text = self.value.scalar(&format!("a whole number for `{key}`"))?;
        parse_count(&text)
            .ok_or_else(|| start.error(format!("`{key}` is {}, not a whole number", quoted(&text))))
    }
}

/// The value of each of `keys` in the object at the cursor; `null` counts as left out.
///
/// The outer error is one of syntax. After the inner one, about a key, the cursor is past the object.
pub(super) fn members<'a, const N: usize>(
    scanner: &mut Scanner<'a>,
    keys: &[&str; N],
    wanted: &str,
) -> Result<Result<[Option<Member<'a>>; N]>> {
    let (mut found, mut seen, mut fault) = ([None; N], [false; N], None);
    scanner.object(wanted, |scanner, key, offset| {
        let value = *scanner;
        let length = scanner.skip_value(1)?;
        match keys.iter().position(|known| *known == key) {
            _ if fault.is_some() => {}
            None => {
                fault = Some(ReadError::at(
                    offset,
                    unknown("key", key, keys.iter().copied()),
                ))
            }
            Some(index) if seen[index] => {
                fault = Some(ReadError::at(
                    offset,
                    format!("the key `{key}` is given twice"),
                ))
            }
            Some(index) => {
                seen[index] = true;
                let is_null = matches!(scanner.since(value.offset()), "null" | "None");
                found[index] = (!is_null).then_some(Member { value, length });
            }
        }
        Ok(())
    })?;
    Ok(fault.map_or(Ok(found), Err))
}

/// Refuses a version of the format other than this one.
pub(super) fn check_schema(schema: Option<Member<'_>>) -> Result<()> {
    match schema {
        Some(schema) if schema.count("schema")? != VERSION => Err(schema.fault(format!(
            "this mpx reads schema {VERSION} only; the file may be from a later one"
        ))),
        _ => Ok(()),
    }
}

/// The cause for a name that is none of `known`, with the nearest of them.
pub(super) fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> String {
    let known: Vec<&str> = known.filter(|name| !name.starts_with('$')).collect();
    if nearest(name, known.clone()).is_some() || known.len() > 11 {
        format!(
            "unknown {kind} {}{}",
            quoted(name),
            did_you_mean(name, known)
        )
    } else {
        format!(
            "unknown {kind} {}; it must be one of {}",
            quoted(name),
            known.join(", ")
        )
    }
}

/// Reads the scalar at the cursor with `read`, and gives its error the place.
#[inline]
pub(super) fn placed<T>(
    scanner: &mut Scanner<'_>,
    wanted: &str,
    read: impl FnOnce(&str) -> std::result::Result<T, String>,
) -> Result<T> {
    let offset = scanner.offset();
    read(&scanner.scalar(wanted)?).map_err(|cause| ReadError::at(offset, cause))
}

/// The scalars of a list that must be as long as there are nodes.
pub(super) fn one_for_each_node<T>(
    mut list: Member<'_>,
    draft: &Draft,
    subject: &str,
    mut read: impl FnMut(&str) -> std::result::Result<T, String>,
) -> Result<Vec<T>> {
    if list.value.peek() == Some(b'[') {
        draft
            .check_length(subject, list.length)
            .map_err(|cause| list.fault(cause))?;
    }
    let mut items = Vec::with_capacity(list.length);
    list.value
        .list(&format!("{subject} in brackets"), |scanner, index| {
            let item = placed(scanner, "an entry", &mut read);
            items.push(
                item.map_err(|error| error.within(format!("entry {} of {subject}", index + 1)))?,
            );
            Ok(())
        })?;
    Ok(items)
}

/// Gives a draft the names of its nodes, and its own.
pub(super) fn read_names(
    labels: Option<Member<'_>>,
    name: Option<Member<'_>>,
    draft: &mut Draft,
) -> Result<()> {
    if let Some(labels) = labels {
        let names = one_for_each_node(labels, draft, "the list of labels", |text| {
            Ok(text.to_owned())
        })?;
        draft
            .set_labels(names)
            .map_err(|cause| labels.fault(cause))?;
    }
    draft.name = name
        .map(Member::text)
        .transpose()?
        .filter(|name| !name.is_empty());
    Ok(())
}
