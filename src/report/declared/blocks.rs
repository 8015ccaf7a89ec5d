//! The pieces of a report for people, which the text and the page each set in their own way.

use std::io::{self, Write};

use super::datum::Datum;
use super::rows::Rows;
use crate::report::escape::printable;
use crate::report::terminal::{COLUMNS, Table, wrapped};
use crate::report::wording::{decimal, time_within, value_within};
use crate::timing::Notation;
use crate::{Number, Value};

/// The rows of a table that nobody has named, and the most on a page.
const FEW_ROWS: usize = 12;
const PAGE_ROWS: usize = 200;

/// A piece of a report. Facts are gathered at its top, and the rest follows in order.
pub(crate) enum Block<'a> {
    /// A result beside its name. One without a name goes on from the one before.
    Fact(&'static str, String),
    /// In this and the next three, each line of the text starts a line of the report.
    Paragraph(String),
    /// A paragraph that the page sets off, one that is faint, and one that is red.
    Verdict(String),
    Caveat(String),
    Alarm(String),
    /// The title of a part of the report, and its facts.
    Section(String, Vec<(&'static str, String)>),
    /// A table under a sentence, which may be empty.
    Table(String, Table),
    /// A table that the page shows once this word is clicked. The text has none.
    Folded(&'static str, Table),
    /// Pictures side by side, as HTML. The text has none, so draw them only if [`View::is_page`].
    Figures(Vec<String>),
    /// Lines that are written as they are computed. They come first, so that the answer stays on
    /// the screen. The page has none.
    Listing(Listing<'a>),
}

type Listing<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

impl Block<'_> {
    /// The lines that a paragraph takes in the text, with the empty one before it. Other blocks count 0.
    pub(crate) fn lines(&self) -> usize {
        match self {
            Block::Paragraph(text)
            | Block::Verdict(text)
            | Block::Caveat(text)
            | Block::Alarm(text) => 1 + wrapped(text, COLUMNS).len(),
            _ => 0,
        }
    }
}

pub(crate) fn fact<'a>(name: &'static str, text: impl Into<String>) -> Block<'a> {
    Block::Fact(name, text.into())
}

/// The room that the words have, and how they write numbers.
#[derive(Clone, Copy)]
pub(crate) struct View {
    pub(crate) is_page: bool,
    pub(crate) verbose: bool,
    /// The characters to which a list in a fact is cut.
    pub(crate) width: usize,
    /// The most characters of a number, past which it is rounded and marked so.
    pub(crate) digits: usize,
    /// What the facts have left of the screen. Only [`Declared::blocks`](super::Declared::blocks) is told.
    pub(crate) lines_left: usize,
    pub(crate) notation: Notation,
}

impl View {
    /// The same with numbers short enough for a sentence or a table.
    pub(crate) fn short(self) -> View {
        View { digits: 14, ..self }
    }

    /// A time, as the input writes its times.
    pub(crate) fn time(&self, time: &Number) -> String {
        time_within(time, self.notation, self.digits)
    }

    /// The same for what may be an interval, or absent.
    pub(crate) fn time_value(&self, time: &Value) -> String {
        match time {
            Value::Exact(time) => self.time(time),
            Value::Interval { min, max } => format!("[{}, {}]", self.time(min), self.time(max)),
            absent => absent.to_string(),
        }
    }

    /// A time that leads a fact: a fraction comes with its decimal form, as in "20/19 ≈ 1.053".
    pub(crate) fn headline(&self, time: &Number) -> String {
        match self.time(time) {
            text if text.contains('/') && !text.contains(':') => {
                format!("{text} ≈ {}", decimal(time, 4))
            }
            text => text,
        }
    }

    /// Any datum in words.
    pub(crate) fn cell(&self, datum: Datum<'_>, label: &dyn Fn(usize) -> String) -> String {
        let quantity = |value: &Value, is_time| match is_time {
            true => self.time_value(value),
            false => value_within(value, self.digits),
        };
        match datum {
            Datum::Bool(truth) => if truth { "yes" } else { "no" }.to_owned(),
            _ => printable(&datum.into_cell(label, &quantity, self.width / 6)).into_owned(),
        }
    }

    /// The rows that a table shows, if `--only` names its field or if not.
    pub(crate) fn most_rows(&self, is_named: bool) -> usize {
        match self.verbose || is_named {
            true if self.is_page => PAGE_ROWS,
            true => usize::MAX,
            false => FEW_ROWS,
        }
    }

    /// The first `most` rows under a sentence, and one that says so if there are more.
    pub(crate) fn table<'a>(
        &self,
        sentence: &str,
        mut rows: Rows<'_>,
        most: usize,
        label: &dyn Fn(usize) -> String,
    ) -> Vec<Block<'a>> {
        let names = rows.columns().map(|name| printable(name).replace('_', " "));
        let mut table = Table::new(names, rows.heading.len()..rows.heading.len());
        for row in rows.by_ref().take(most) {
            // The columns after the last one of names are set flush right.
            let is_name = |cell: &Datum<'_>| matches!(cell, Datum::Text(_) | Datum::Node(_));
            table.numeric.start = row.iter().rposition(is_name).map_or(0, |last| last + 1);
            table.push(Vec::from_iter(
                row.into_iter().map(|cell| self.cell(cell, label).into()),
            ));
        }
        let rest = format!("These are the first {most} rows; --verbose or --csv gives all.");
        let mut blocks = vec![Block::Table(sentence.to_owned(), table)];
        blocks.extend(rows.next().map(|_| Block::Paragraph(rest)));
        blocks
    }
}
