//! What a reading says of the columns of its table.

use std::fmt;

use crate::formats::error::quoted;

/// The columns that a reading took and those that it left out: each by its heading, or else by its number.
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
