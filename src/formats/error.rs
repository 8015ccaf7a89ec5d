//! What is wrong with a file, and where.
//!
//! Readers record a byte offset, which costs nothing. Lines and columns are counted only once
//! something has gone wrong, in one pass for all the errors of a file.

use std::fmt;

/// Why a file, or one instance in it, cannot be read. It displays as `place: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    offset: Option<usize>,
    line: Option<usize>,
    /// From the outside in: `instance 3`, `column 17`, `matrix row 2`.
    place: Vec<String>,
    instance: Option<usize>,
    cause: String,
}

pub(super) type Result<T> = std::result::Result<T, ReadError>;

impl ReadError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            cause: cause.into(),
            ..Details::default()
        }))
    }

    /// Why the system gave no bytes, in words that are the same on every system.
    pub(crate) fn unreadable(error: std::io::Error) -> Self {
        use std::io;
        Self::new(match error.kind() {
            io::ErrorKind::NotFound => "cannot read: no such file".into(),
            io::ErrorKind::IsADirectory => {
                "cannot read: this is a folder; name the files in it".into()
            }
            kind => format!("cannot read: {kind}"),
        })
    }

    /// An error at a byte of the decoded text.
    pub(super) fn at(offset: usize, cause: impl Into<String>) -> Self {
        let mut error = Self::new(cause);
        error.0.offset = Some(offset);
        error
    }

    pub(super) fn on_line(line: usize, cause: impl Into<String>) -> Self {
        let mut error = Self::new(cause);
        error.0.line = Some(line);
        error
    }

    /// Names a part of the file that holds the place named so far.
    pub(super) fn within(mut self, part: impl Into<String>) -> Self {
        self.0.place.insert(0, part.into());
        self
    }

    /// Adds a sentence to the cause.
    pub(super) fn followed_by(mut self, advice: &str) -> Self {
        self.0.cause += &format!("; {advice}");
        self
    }

    /// The same in place of the advice on how to write no edge, for a table that is no graph.
    pub(super) fn with_advice(mut self, advice: &str) -> Self {
        let end = self.0.cause.find("; for no edge");
        self.0.cause.truncate(end.unwrap_or(usize::MAX));
        self.followed_by(advice)
    }

    pub(super) fn in_instance(mut self, number: usize) -> Self {
        self.0.instance = Some(number);
        self
    }

    /// The line of the fault, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instance = self.0.instance.map(|number| format!("instance {number}"));
        let line = self.0.line.map(|line| format!("line {line}"));
        let parts: Vec<&str> = instance
            .iter()
            .chain(&line)
            .chain(&self.0.place)
            .map(String::as_str)
            .collect();
        if !parts.is_empty() {
            write!(f, "{}: ", parts.join(", "))?;
        }
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for ReadError {}

/// Turns offsets into lines and columns, in linear time while they come in rising order.
pub(super) struct Locator<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text: text.as_bytes(),
            offset: 0,
            line: 1,
            column: 1,
        }
    }

    pub(super) fn line_and_column(&mut self, offset: usize) -> (usize, usize) {
        if offset < self.offset {
            (self.offset, self.line, self.column) = (0, 1, 1);
        }
        for index in self.offset..offset.min(self.text.len()) {
            match self.text[index] {
                b'\r' if self.text.get(index + 1) == Some(&b'\n') => {}
                b'\r' | b'\n' => (self.line, self.column) = (self.line + 1, 1),
                0x80..=0xBF => {}
                _ => self.column += 1,
            }
        }
        self.offset = offset;
        (self.line, self.column)
    }

    pub(super) fn locate(&mut self, error: &mut ReadError) {
        if let Some(offset) = error.0.offset.take() {
            let (line, column) = self.line_and_column(offset);
            error.0.line = Some(line);
            error.0.place.insert(0, format!("column {column}"));
        }
    }
}

/// A piece of a file as a message shows it: short, and with no control codes.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::from("`");
    for letter in text.chars().take(LONGEST) {
        match letter {
            '"' | '\'' | '\\' => shown.push(letter),
            _ => shown.extend(letter.escape_debug()),
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    shown + "`"
}
