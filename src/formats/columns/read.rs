//! What a reading says of the columns of its table.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::formats::error::quoted;

/// The columns that a reading took and those that it left out: each by its heading, or else by its number.
///
/// In JSON it is an object with a key for each role, and the list `left_out`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnsRead {
    /// Each role with its column, from left to right.
    pub taken: Vec<(&'static str, String)>,
    /// The columns on which no result depends.
    pub left_out: Vec<String>,
}

/// Writes a list such as `` `from`, `to`, `minutes` as `delay`; left out: `crew` ``.
impl fmt::Display for ColumnsRead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |name: &String| match name.parse::<usize>() {
            Ok(number) => format!("column {number}"),
            Err(_) => quoted(name),
        };
        let pair = |(role, name): &(&str, String)| match name.eq_ignore_ascii_case(role) {
            true => shown(name),
            false => format!("{} as `{role}`", shown(name)),
        };
        f.write_str(&self.taken.iter().map(pair).collect::<Vec<_>>().join(", "))?;
        if !self.left_out.is_empty() {
            write!(
                f,
                "; left out: {}",
                self.left_out
                    .iter()
                    .map(shown)
                    .collect::<Vec<_>>()
                    .join(", ")
            )?;
        }
        Ok(())
    }
}

impl Serialize for ColumnsRead {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (role, name) in &self.taken {
            map.serialize_entry(role, name)?;
        }
        map.serialize_entry("left_out", &self.left_out)?;
        map.end()
    }
}
