//! A table of data whose rows are computed as they are written, and its form in CSV.
//!
//! A plotting program cannot read `9/2`, and a decimal is not exact, so each column of quantities
//! comes twice: exact under its name, and later in the row as a decimal under `NAME.approx`.

use std::io::{self, Write};

use super::datum::Datum;
use crate::report::escape;
use crate::report::wording::decimal;
use crate::timing::{Notation, exact_decimal};
use crate::{Number, Value};

/// The most items of a list in a cell. Some readers refuse a cell of more than 128 kB.
const ITEMS: usize = 200;

/// A table of a report. It yields its rows, each with a cell for each column.
pub struct Rows<'a> {
    pub(crate) heading: Vec<Heading>,
    pub(crate) rows: Box<dyn Iterator<Item = Vec<Datum<'a>>> + 'a>,
    /// Whether its columns depend on the input, so that it shares no heading with another's table.
    pub(crate) stands_alone: bool,
    /// Whether CSV has its times as decimals where those are exact.
    pub(crate) is_decimal: bool,
}

/// The name of a column, and whether CSV adds its decimals.
#[derive(Clone)]
pub(crate) struct Heading {
    pub(crate) name: String,
    pub(crate) has_decimals: bool,
    /// Whether the decimals of the columns up to this one follow it, and not the last of the row.
    pub(crate) ends_block: bool,
}

impl Heading {
    pub(crate) fn new(name: impl Into<String>, has_decimals: bool) -> Heading {
        Heading {
            name: name.into(),
            has_decimals,
            ends_block: false,
        }
    }
}

impl<'a> Rows<'a> {
    /// A table with the columns `keys`, which say what a row is about, and then the `quantities`.
    pub(crate) fn new(
        keys: &[impl AsRef<str>],
        quantities: &[&str],
        rows: impl IntoIterator<Item = Vec<Datum<'a>>, IntoIter: 'a>,
    ) -> Rows<'a> {
        let keys = keys.iter().map(|name| (name.as_ref(), false));
        let names = keys.chain(quantities.iter().map(|&name| (name, true)));
        let heading = names.map(|(name, has_decimals)| Heading::new(name, has_decimals));
        Rows {
            heading: heading.collect(),
            rows: Box::new(rows.into_iter()),
            stands_alone: false,
            is_decimal: false,
        }
    }

    /// A table with a column for each event, say. Its CSV has no columns but these.
    pub(crate) fn grid(
        corner: &str,
        columns: impl IntoIterator<Item = String>,
        rows: impl IntoIterator<Item = Vec<Datum<'a>>, IntoIter: 'a>,
    ) -> Rows<'a> {
        let names = Vec::from_iter([corner.to_owned()].into_iter().chain(columns));
        Rows {
            stands_alone: true,
            ..Rows::new(&names, &[], rows)
        }
    }

    /// For a grid, which has no columns of decimals beside its times. They are decimals unless the input
    /// has bare whole numbers and fractions.
    pub(crate) fn in_notation(mut self, notation: Notation) -> Rows<'a> {
        self.is_decimal = notation != Notation::default();
        self
    }

    /// The names of the columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.heading.iter().map(|column| column.name.as_str())
    }

    /// The first line of the CSV.
    pub(crate) fn csv_heading(&self) -> String {
        let (mut line, mut name) = (String::new(), String::new());
        for block in self.heading.split_inclusive(|column| column.ends_block) {
            for column in block {
                line.extend([&escape::csv(&column.name), ","]);
            }
            for column in block.iter().filter(|column| column.has_decimals) {
                name.replace_range(.., &column.name);
                name.push_str(".approx");
                line.extend([&escape::csv(&name), ","]);
            }
        }
        line.pop();
        line + "\n"
    }

    /// A datum as the text of one cell.
    pub(super) fn cell(datum: Datum<'_>, label: &dyn Fn(usize) -> String) -> String {
        let exact = |value: &Value, _| value.bounds().map_or(String::new(), |_| value.to_string());
        datum.into_cell(label, &exact, ITEMS)
    }

    /// Writes the lines below the heading.
    pub(crate) fn write_csv(
        self,
        out: &mut impl Write,
        label: &dyn Fn(usize) -> String,
    ) -> io::Result<()> {
        for row in self.rows {
            let mut decimals = String::new();
            for (place, (cell, column)) in row.into_iter().zip(&self.heading).enumerate() {
                if column.has_decimals {
                    decimals.push(',');
                    decimals.extend(plottable(&cell));
                }
                out.write_all(if place == 0 { b"" } else { b"," })?;
                // Only text needs guarding: the sign of a number is no formula.
                match cell {
                    Datum::Time(Value::Exact(time)) if self.is_decimal => {
                        let text = exact_decimal(&time).unwrap_or_else(|| time.to_string());
                        out.write_all(text.as_bytes())?;
                    }
                    Datum::Count(Value::Exact(number))
                    | Datum::Time(Value::Exact(number))
                    | Datum::Number(Value::Exact(number)) => write!(out, "{number}")?,
                    _ => out.write_all(escape::csv(&Rows::cell(cell, label)).as_bytes())?,
                }
                if column.ends_block {
                    out.write_all(std::mem::take(&mut decimals).as_bytes())?;
                }
            }
            writeln!(out, "{decimals}")?;
        }
        Ok(())
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Vec<Datum<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.rows.next()
    }
}

fn plottable(cell: &Datum<'_>) -> Option<String> {
    let number: &Number = match cell {
        Datum::Count(value) | Datum::Time(value) | Datum::Number(value) => value.exact()?,
        Datum::Integer(size) => return Some(size.to_string()),
        _ => return None,
    };
    number.is_finite().then(|| match number.approximate() {
        double if (1e-5..1e15).contains(&double.abs()) || number.is_zero() => double.to_string(),
        _ => decimal(number, 15),
    })
}
