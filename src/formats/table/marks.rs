//! Decimal commas and grouped thousands.
//!
//! `1,5` and `1.234,5` can only have a decimal comma, `1.5` and `1,234.5` only a decimal point, but
//! `1,234` may have either. So all the weights of a table are looked at first: those with one reading
//! settle the mark, and a file in which they do not is refused.

use std::borrow::Cow;

use super::grid::Row;
use crate::formats::DecimalMark::{self, Comma, Point};
use crate::formats::draft::Context;
use crate::formats::error::{Result, quoted};
use crate::formats::number::{is_entry, sign, tidy};
use crate::formats::{Separator, Time};

/// Marks that group thousands and nothing else: no-break and thin spaces, and the Swiss apostrophe.
const GROUPERS: [char; 5] = ['\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// Whether a cell is meant as a weight, with either mark. An empty cell is.
pub(in crate::formats) fn is_weight(cell: &str) -> bool {
    is_entry(cell) || reading(cell, Comma).is_some() || reading(cell, Point).is_some()
}

/// Whether a cell is meant as a weight or as a duration.
pub(in crate::formats) fn is_time(cell: &str) -> bool {
    is_weight(cell) || Time::duration(cell).is_some()
}

/// A number that has the decimal mark `mark`, rewritten with a point and without groups.
pub(in crate::formats) fn reading(cell: &str, mark: DecimalMark) -> Option<String> {
    let (decimal, grouper) = if mark == Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    let cell = tidy(cell);
    let (negative, unsigned) = sign(&cell);
    let (whole, places) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    let mut groups = whole.split(|letter| letter == grouper || GROUPERS.contains(&letter));
    let mut number = String::from(if negative { "-" } else { "" });
    let first = groups.next()?;
    number.push_str(first);
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    for group in groups {
        let is_group = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && group.len() == 3
            && is_digits(group);
        number.push_str(is_group.then_some(group)?);
    }
    if whole.len() < unsigned.len() {
        number.push('.');
        number.push_str(places);
    }
    // `3,` and `,4` are what a wrong separator leaves.
    let is_whole = is_digits(first) && !first.is_empty() && !unsigned.ends_with(',');
    (is_whole && !number.contains('/') && is_entry(&number)).then_some(number)
}

/// How the weights of one table are written.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Marks(DecimalMark);

type Cell<'a> = (Row<'a>, usize);

impl Marks {
    /// Tells the mark from the cells that are weights.
    pub(in crate::formats) fn of<'a>(
        cells: impl Iterator<Item = Cell<'a>> + Clone,
        separator: Option<Separator>,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        if let Some(mark) = context.options.decimal {
            return Ok(Self(mark));
        }
        let text = |(row, column): Cell<'a>| row.cell(column);
        let has_commas = cells.clone().any(|cell| text(cell).contains([',', '，']));
        if !has_commas && separator != Some(Separator::Semicolon) {
            return Ok(Self(Point));
        }
        // The first cell of each kind: only a point, only a comma, like 1.234, like 1,234.
        let [mut point, mut comma, mut open_point, mut open_comma] = [None; 4];
        for cell in cells.filter(|&cell| text(cell).contains([',', '.', '，', '．'])) {
            let first = match (reading(text(cell), Point), reading(text(cell), Comma)) {
                (Some(_), None) => &mut point,
                (None, Some(_)) => &mut comma,
                (Some(_), Some(_)) if text(cell).contains(['.', '．']) => &mut open_point,
                (Some(_), Some(_)) => &mut open_comma,
                (None, None) => continue,
            };
            first.get_or_insert(cell);
        }
        let ambiguous = |cell: Cell<'a>| {
            let value = |mark| reading(text(cell), mark).unwrap_or_default();
            let cause = format!(
                "{} is ambiguous: it is {} with --decimal point, and {} with --decimal comma",
                quoted(text(cell)),
                value(Point),
                value(Comma)
            );
            cell.0.cell_error(cell.1, cause)
        };
        match (point, comma, open_point, open_comma) {
            (Some(point), Some(comma), ..) => Err(comma.0.cell_error(comma.1, format!(
                "{} has a decimal comma, but {} on {} has a decimal point; write all weights in one way",
                quoted(text(comma)), quoted(text(point)), point.0.place()
            ))),
            (None, Some(_), Some(open), _) | (_, None, _, Some(open)) => Err(ambiguous(open)),
            (None, Some(_), None, _) => Ok(Self(Comma)),
            (None, None, Some(open), None) => {
                let shown = quoted(text(open));
                context.notes.push(format!("{shown} is read with a decimal point; if points group thousands, use --decimal comma"));
                Ok(Self(Point))
            }
            (_, None, _, None) => Ok(Self(Point)),
        }
    }

    /// The cell with a decimal point and no groups.
    #[inline]
    pub(in crate::formats) fn plain<'a>(
        self,
        cell: &'a str,
    ) -> std::result::Result<Cow<'a, str>, String> {
        let is_plain = |byte: u8| {
            byte < 128 && !matches!(byte, b',' | b'\'') && (byte != b'.' || self.0 == Point)
        };
        if cell.bytes().all(is_plain) {
            return Ok(Cow::Borrowed(cell));
        }
        let (name, other) = if self.0 == Point {
            ("point", Comma)
        } else {
            ("comma", Point)
        };
        match reading(cell, self.0) {
            Some(number) => Ok(Cow::Owned(number)),
            None if reading(cell, other).is_some() => Err(format!(
                "{} is not a number with a decimal {name}; see --decimal",
                quoted(cell)
            )),
            None => Ok(Cow::Borrowed(cell)),
        }
    }
}
