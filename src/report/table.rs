//! Aligned columns for a terminal.
//!
//! Widths are measured before colour is added, and in display cells, so that colour and wide
//! characters leave the columns straight.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::tally::Tally;
use crate::Status;

pub(crate) const BOLD: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dimmed();
pub(super) const ALARM: Style = AnsiColor::Red.on_default().bold();

/// A cell wider than this sticks out, so that it does not widen all the other rows.
const WIDEST: usize = 44;

/// Printable text with a style.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(super) text: String,
    style: Style,
    /// The status that the style stands for, if any.
    pub(super) status: Option<Status>,
}

impl Cell {
    pub(crate) fn styled(text: impl Into<String>, style: Style) -> Cell {
        Cell {
            text: text.into(),
            style,
            status: None,
        }
    }

    fn judged(text: impl Into<String>, status: Status) -> Cell {
        Cell {
            status: Some(status),
            ..Cell::styled(text, status_style(status))
        }
    }
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Cell {
        Cell::styled(text, Style::new())
    }
}

pub(super) fn status_style(status: Status) -> Style {
    match status {
        Status::Violated => ALARM,
        Status::Rounding => AnsiColor::Yellow.on_default().bold(),
        Status::Tight => AnsiColor::Cyan.on_default(),
        Status::Holds => AnsiColor::Green.on_default(),
        _ => FAINT,
    }
}

/// A status in its colour. A violation is in capitals, to stand out without colour too.
pub(crate) fn status_cell(status: Status) -> Cell {
    let name = if status == Status::Violated {
        "VIOLATED"
    } else {
        status.name()
    };
    Cell::judged(name, status)
}

/// What went wrong among some claims, in the colour of the worst.
pub(super) fn tally_cell(tally: &Tally) -> Cell {
    Cell::judged(tally.in_short(), tally.overall())
}

/// Rows of cells under an optional heading.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub(super) rows: Vec<Vec<Cell>>,
    /// The columns that are set flush right.
    pub(super) numeric: std::ops::Range<usize>,
}

impl Table {
    /// A table with this heading, in which the columns `numeric` are set flush right.
    pub(crate) fn new<T: Into<String>>(
        heading: impl IntoIterator<Item = T>,
        numeric: std::ops::Range<usize>,
    ) -> Table {
        let heading = heading
            .into_iter()
            .map(|text| Cell::styled(text, BOLD))
            .collect();
        Table {
            rows: vec![heading],
            numeric,
        }
    }

    pub(crate) fn push(&mut self, row: Vec<Cell>) {
        self.rows.push(row);
    }

    /// Writes each row on a line that starts with `indent`.
    pub(crate) fn write(&self, out: &mut impl Write, indent: &str) -> io::Result<()> {
        let mut widths = vec![0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = Some(cell.text.width())
                    .filter(|&own| own <= WIDEST)
                    .unwrap_or(0)
                    .max(*width);
            }
        }
        for row in &self.rows {
            out.write_all(indent.as_bytes())?;
            // Spaces are written only before text, so that no line ends in them.
            let mut spaces = 0;
            for (column, (Cell { text, style, .. }, width)) in row.iter().zip(&widths).enumerate() {
                let padding = width.saturating_sub(text.width());
                let before = if self.numeric.contains(&column) {
                    padding
                } else {
                    0
                };
                spaces += before;
                if !text.is_empty() {
                    write!(out, "{:spaces$}{style}{text}{style:#}", "")?;
                    spaces = 0;
                }
                spaces += padding - before + 2;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// Writes printable `text` in lines of at most 96 characters, where it has spaces to break at.
pub(crate) fn paragraph(out: &mut impl Write, style: Style, text: &str) -> io::Result<()> {
    let mut line = String::new();
    for word in text.split(' ') {
        if !line.is_empty() && line.width() + word.width() >= 96 {
            writeln!(out, "{style}{}{style:#}", line.trim_end())?;
            line.clear();
        }
        line.extend([word, " "]);
    }
    writeln!(out, "{style}{}{style:#}", line.trim_end())
}
