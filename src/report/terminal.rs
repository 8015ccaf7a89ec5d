//! Aligned columns, wrapped paragraphs and colour, for a terminal.
//!
//! Widths are measured before colour is added, and in display cells, so that colour and wide
//! characters leave the columns straight.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::escape::{printable, shortened, without_middle};
use crate::Status;

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const FAINT: Style = Style::new().dimmed();
pub(crate) const ALARM: Style = AnsiColor::Red.on_default().bold();

/// The screen that a short report fits.
pub(crate) const COLUMNS: usize = 80;
pub(crate) const LINES: usize = 24;
/// The least number of columns before the text of a fact.
pub(crate) const MARGIN: usize = 13;

/// How a report for people is set. Start from the default, which is short and plain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// Whether nothing that is selected is cut.
    pub verbose: bool,
    /// The columns that the table of many instances may take.
    pub width: usize,
    /// Whether the text has a terminal's colour codes.
    pub colour: bool,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout {
            verbose: false,
            width: COLUMNS,
            colour: false,
        }
    }
}

impl Layout {
    /// A writer that drops colour codes, unless they are wanted.
    pub(crate) fn styled<W: Write>(&self, out: W) -> impl Write + use<W> {
        Styled {
            out,
            colour: self.colour,
            in_code: false,
        }
    }
}

struct Styled<W> {
    out: W,
    colour: bool,
    in_code: bool,
}

impl<W: Write> Write for Styled<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.colour {
            return self.out.write(bytes);
        }
        // Users' text is printable, so each escape starts a code of ours, which ends at an `m`.
        let end = if self.in_code { b'm' } else { 0x1b };
        let found = memchr::memchr(end, bytes);
        if !self.in_code {
            self.out.write_all(&bytes[..found.unwrap_or(bytes.len())])?;
        }
        self.in_code ^= found.is_some();
        Ok(found.map_or(bytes.len(), |place| place + 1))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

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
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Cell {
        Cell::styled(text, Style::new())
    }
}

fn status_style(status: Status) -> Style {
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
    let text = match status {
        Status::Violated => "VIOLATED",
        _ => status.name(),
    };
    Cell {
        status: Some(status),
        ..Cell::styled(text, status_style(status))
    }
}

/// Rows of cells under an optional heading.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub(super) rows: Vec<Vec<Cell>>,
    /// The columns that are set flush right.
    pub(super) numeric: Range<usize>,
}

impl Table {
    /// A cell wider than this sticks out, so that it does not widen all the other rows.
    const WIDEST: usize = 44;

    /// A table with this heading, in which the columns `numeric` are set flush right.
    pub(crate) fn new<T: Into<String>>(
        heading: impl IntoIterator<Item = T>,
        numeric: Range<usize>,
    ) -> Table {
        let heading = heading.into_iter().map(|text| Cell::styled(text, BOLD));
        Table {
            rows: vec![heading.collect()],
            numeric,
        }
    }

    pub(crate) fn push(&mut self, row: Vec<Cell>) {
        self.rows.push(row);
    }

    /// For each column, the width of its widest cell that has at most `most`.
    fn widths(&self, most: usize) -> Vec<usize> {
        let mut widths = vec![0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in self.rows.iter().flat_map(|row| row.iter().enumerate()) {
            if cell.text.width() <= most {
                widths[column] = cell.text.width().max(widths[column]);
            }
        }
        widths
    }

    pub(super) fn width(&self) -> usize {
        let widths = self
            .widths(usize::MAX)
            .into_iter()
            .filter(|&width| width > 0);
        widths
            .map(|width| width + 2)
            .sum::<usize>()
            .saturating_sub(2)
    }

    /// Cuts the names in one column, as far as they can bear, so that the rows fit in `width`.
    pub(crate) fn fit(&mut self, column: usize, width: usize) {
        let excess = self.width().saturating_sub(width);
        let room = self.widths(usize::MAX)[column].saturating_sub(excess);
        for cell in self.rows.iter_mut().filter_map(|row| row.get_mut(column)) {
            cell.text = without_middle(&cell.text, room.max(12));
        }
    }

    /// Drops the last columns until the rows fit in `width`.
    pub(super) fn drop_columns_past(&mut self, width: usize) {
        while self.width() > width {
            let kept = self.rows[0].len() - 1;
            self.rows.iter_mut().for_each(|row| row.truncate(kept));
        }
    }

    /// Writes each row on a line that starts with `indent`.
    pub(crate) fn write(&self, out: &mut impl Write, indent: &str) -> io::Result<()> {
        let fits = indent.len() + self.width() <= 2 * COLUMNS;
        let widths = self.widths(if fits { usize::MAX } else { Table::WIDEST });
        for row in &self.rows {
            out.write_all(indent.as_bytes())?;
            // Spaces are written only before text, so that no line ends in them.
            let mut spaces = 0;
            for (column, (Cell { text, style, .. }, &width)) in row.iter().zip(&widths).enumerate()
            {
                let padding = width.saturating_sub(text.width());
                let before = padding * usize::from(self.numeric.contains(&column));
                if text.is_empty() {
                    spaces += if width == 0 { 0 } else { width + 2 };
                } else {
                    write!(out, "{:1$}{style}{text}{style:#}", "", spaces + before)?;
                    spaces = padding - before + 2;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// Flush-right columns for more rows than memory would hold, which are measured and then written.
pub(crate) struct Columns(Vec<usize>);

impl Columns {
    pub(crate) fn measure(rows: impl Iterator<Item: IntoIterator<Item = String>>) -> Columns {
        let mut widths = Vec::new();
        for (column, text) in rows.flat_map(|row| row.into_iter().enumerate()) {
            widths.resize(widths.len().max(column + 1), 0);
            // A very long cell sticks out, so as not to widen the others.
            widths[column] = text.width().min(COLUMNS).max(widths[column]);
        }
        Columns(widths)
    }

    /// Writes one row, and then `remark`.
    pub(crate) fn write(
        &self,
        out: &mut impl Write,
        row: impl IntoIterator<Item = String>,
        remark: &str,
    ) -> io::Result<()> {
        for (column, (text, width)) in row.into_iter().zip(&self.0).enumerate() {
            let text = printable(&text);
            let padding = width.saturating_sub(text.width()) + if column == 0 { 0 } else { 2 };
            write!(out, "{:padding$}{text}", "")?;
        }
        writeln!(out, "{remark}")
    }
}

/// Writes rows as they are computed, in columns as wide as the first rows need. `onset` is the
/// place of the row from which they are "steady" or the like.
pub(crate) fn write_listing(
    out: &mut impl Write,
    heading: Vec<String>,
    mut rows: impl Iterator<Item = Vec<String>>,
    onset: Option<(u64, &str)>,
) -> io::Result<()> {
    const MEASURED_CELLS: usize = 10_000;
    let first = Vec::from_iter(rows.by_ref().take(MEASURED_CELLS.div_ceil(heading.len())));
    let columns = Columns::measure([&heading].into_iter().chain(&first).cloned());
    columns.write(out, heading, "")?;
    for (place, row) in (0..).zip(first.into_iter().chain(rows)) {
        let remark = onset.filter(|onset| onset.0 == place);
        let remark = remark.map(|(_, word)| format!("  ← {word} from here"));
        columns.write(out, row, &remark.unwrap_or_default())?;
    }
    Ok(())
}

/// Printable `text` in lines of at most `width` cells, where it has spaces to break at. Its own line ends stay.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for (place, word) in text
        .split('\n')
        .flat_map(|line| line.split(' ').enumerate())
    {
        match lines.last_mut() {
            Some(line) if place > 0 && line.width() + word.width() < width => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Each fact beside its name, wrapped to the screen.
pub(crate) fn fact_lines(facts: &[(impl AsRef<str>, String)]) -> Vec<String> {
    let names = facts.iter().map(|(name, _)| name.as_ref().len() + 2);
    let (margin, mut lines) = (names.fold(MARGIN, usize::max), Vec::new());
    for (name, text) in facts {
        for (place, line) in wrapped(text, COLUMNS - margin).into_iter().enumerate() {
            let name = if place == 0 { name.as_ref() } else { "" };
            lines.push(format!("{BOLD}{name:margin$}{BOLD:#}{line}"));
        }
    }
    lines
}

/// Writes those lines after an empty one.
pub(crate) fn write_facts(out: &mut impl Write, facts: &[(&str, String)]) -> io::Result<()> {
    writeln!(out, "\n{}", fact_lines(facts).join("\n"))
}

/// Writes printable `text`, wrapped to the screen.
pub(crate) fn paragraph(out: &mut impl Write, style: Style, text: &str) -> io::Result<()> {
    let lines = wrapped(text, COLUMNS);
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{style}{line}{style:#}"))
}

/// The longest of `list(1)`, `list(2)`, … that fits in `width`, where `list(k)` shows k items.
pub(crate) fn fitting(width: usize, list: impl Fn(usize) -> String) -> String {
    if width == usize::MAX {
        return list(width);
    }
    let mut texts = (1..=width / 3).rev().map(&list);
    let found = texts.find(|text| text.width() <= width);
    found.unwrap_or_else(|| {
        // A cut through a number would show another number, so its last word is dropped whole.
        let cut = shortened(&list(1), width);
        let kept = cut.trim_end_matches(|c: char| c.is_ascii_digit() || "…-/".contains(c));
        format!("{kept}…")
    })
}
