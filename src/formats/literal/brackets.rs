//! What stands to the right of `A =`: brackets, entries, and the calls around them.
//!
//! One grammar serves all the languages, since they clash only in how rows are marked: by brackets of
//! their own, or else by semicolons and line ends. Entries go straight to their sink, with no tree.

use std::borrow::Cow;

use super::{NUMBER_WRAPPERS, Reader, last_part};
use crate::Semiring;
use crate::formats::draft::{Context, Unplaced, wrong_row_length};
use crate::formats::error::Result;
use crate::formats::limits::MAX_DEPTH;
use crate::formats::number::{Entry, sign};

/// Calls and types that leave a matrix as it is, without the module before them.
const WRAPPERS: [&str; 18] = [
    "array", "asarray", "matrix", "Matrix", "mat", "tensor", "MP", "maxplus", "#", "double", "sym",
    "Float64", "Int", "Int64", "Rational", "Real", "Any", "BigFloat",
];

/// What a literal is read for.
pub(super) struct Target<'t, 'c> {
    /// `None` for a vector whose system is not yet known.
    pub(super) semiring: Option<Semiring>,
    pub(super) context: &'t mut Context<'c>,
    pub(super) sink: &'t mut Sink<'t, 'c>,
}

/// Takes each entry with its row and column.
type Sink<'t, 'c> = dyn FnMut(&mut Context<'c>, usize, usize, Entry) -> Unplaced<()> + 't;

impl Target<'_, '_> {
    fn take(&mut self, row: usize, column: usize, text: &str) -> Unplaced<()> {
        let entry = match self.semiring {
            Some(semiring) => self.context.weight(semiring, text)?,
            None => self.context.entry(text)?,
        };
        (self.sink)(self.context, row, column, entry)
    }
}

impl<'a> Reader<'a> {
    /// Reads a literal with the calls around it.
    pub(super) fn value(&mut self, depth: usize, target: &mut Target<'_, '_>) -> Result<()> {
        (self.rows, self.columns, self.is_nested) = (0, 0, false);
        self.scanner.peek();
        let start = self.scanner;
        let name = self.scanner.word();
        if depth >= MAX_DEPTH {
            return Err(start.too_deep());
        }
        if !name.is_empty() && !WRAPPERS.contains(&last_part(name)) {
            return Err(
                start.unexpected("a matrix in brackets (a file holds numbers, not formulas)")
            );
        }
        if !name.is_empty() && self.scanner.eat_text("{") {
            // Julia's `Rational{Int64}[…]`.
            self.scanner.word();
            self.scanner.expect(b'}', "`}`")?;
        }
        if name.is_empty() || !self.scanner.eat(b'(') {
            return self.brackets(0, target);
        }
        self.value(depth + 1, target)?;
        while self.scanner.eat(b',') && self.scanner.peek() != Some(b')') {
            let option = self.scanner;
            let is_type = self.scanner.word() == "dtype" && self.scanner.eat(b'=');
            self.scanner = if is_type { self.scanner } else { option };
            let kind = self.scanner.scalar("a dtype")?;
            if !["float", "int", "double", "object"]
                .iter()
                .any(|known| last_part(&kind).starts_with(known))
            {
                return Err(option.unexpected("`)` or a dtype"));
            }
        }
        self.scanner.expect(b')', "`)`")
    }

    /// Reads `[1 2; 3 4]` or `[[1, 2], [3, 4]]`, or at depth 1 one row of the latter.
    fn brackets(&mut self, depth: usize, target: &mut Target<'_, '_>) -> Result<()> {
        let Some((open, close)) = [(b'[', b']'), (b'{', b'}'), (b'(', b')')]
            .into_iter()
            .find(|(open, _)| self.scanner.peek() == Some(*open))
        else {
            return Err(self.scanner.unexpected(if depth == 0 {
                "a matrix in brackets"
            } else {
                "a row in brackets, like the one before"
            }));
        };
        if depth > 1 {
            let is_past_limit = self
                .scanner
                .rest()
                .bytes()
                .filter(|byte| !byte.is_ascii_whitespace())
                .take_while(|&byte| byte == open)
                .nth(MAX_DEPTH - depth)
                .is_some();
            return Err(if is_past_limit {
                self.scanner.too_deep()
            } else {
                self.scanner.error("brackets are nested too deep: a matrix is a list of rows, and a row a list of weights")
            });
        }
        self.scanner.eat(open);
        if matches!(self.scanner.peek(), Some(b'[' | b'{' | b'(')) {
            self.is_nested = true;
            while !self.scanner.eat(close) {
                let start = self.scanner.offset();
                self.brackets(depth + 1, target)?;
                let (has_commas, end) = (
                    self.scanner.since(start).contains(','),
                    self.scanner.offset(),
                );
                let is_separated = self.scanner.eat(b',')
                    || self.scanner.eat(b';')
                    || self.scanner.since(end).contains(['\n', '\r']);
                if has_commas && !is_separated && self.scanner.peek() == Some(open) {
                    return Err(self.scanner.error("a comma is missing between the rows; if these are Julia's columns, add it and use --transpose"));
                }
            }
            return Ok(());
        }
        // In a flat literal a line ends a row, but a vector's line may end in a comma and go on.
        let (mut row_start, mut length, mut may_separate) = (self.scanner, 0, false);
        loop {
            let before = self.scanner.offset();
            let next = self.scanner.peek();
            let follows_comma = !may_separate && length > 0;
            let is_new_line = depth == 0
                && self.scanner.since(before).contains(['\n', '\r'])
                && next != Some(b',');
            let ends_row = next == Some(close)
                || (depth == 0 && next == Some(b';'))
                || (is_new_line && !(follows_comma && target.semiring.is_none()));
            if ends_row && (length > 0 || depth > 0) {
                self.end_row(length)
                    .map_err(|cause| row_start.error(cause))?;
                (length, may_separate) = (0, false);
            }
            match next {
                _ if self.scanner.eat(close) => return Ok(()),
                Some(b';') if depth == 0 => _ = self.scanner.eat(b';'),
                Some(b',') if may_separate => may_separate = !self.scanner.eat(b','),
                Some(b'.') if self.scanner.rest().starts_with("...") => self.continuation(depth)?,
                _ => {
                    let start = self.scanner;
                    row_start = if length == 0 { start } else { row_start };
                    let text = self.scalar(0)?;
                    let place = || format!("row {}, entry {}", self.rows + 1, length + 1);
                    target
                        .take(self.rows, length, &text)
                        .map_err(|cause| start.error(cause).within(place()))?;
                    (length, may_separate) = (length + 1, true);
                }
            }
        }
    }

    /// Moves past MATLAB's `...` and its line end. In nested lists, NumPy has left entries out there.
    fn continuation(&mut self, depth: usize) -> Result<()> {
        if depth > 0
            || self.scanner.rest()[3..]
                .split(['\n', '\r', '%'])
                .next()
                .is_some_and(|rest| rest.contains([',', ']']))
        {
            return Err(self.scanner.error("`...` stands for entries that were left out in printing; write the matrix with `np.savetxt`"));
        }
        self.scanner.skip_line();
        self.scanner.peek();
        Ok(())
    }

    fn end_row(&mut self, length: usize) -> Unplaced<()> {
        if self.rows > 0 && length != self.columns {
            return Err(wrong_row_length(self.rows, length, self.columns, 0));
        }
        (self.rows, self.columns) = (self.rows + 1, length);
        Ok(())
    }

    /// The text of one entry, without the quotes or the call around it.
    pub(super) fn scalar(&mut self, depth: usize) -> Result<Cow<'a, str>> {
        let start = self.scanner;
        let mut text = self.scanner.scalar("a weight or a closing bracket")?;
        if let Cow::Borrowed(word) = text
            && let Some(number) = word.strip_suffix("...").filter(|number| !number.is_empty())
        {
            self.scanner = start;
            self.scanner.eat_text(number);
            text = Cow::Borrowed(number);
        }
        let (minus, name) = text
            .strip_prefix('-')
            .map_or(("", &*text), |name| ("-", name));
        let value = if self.scanner.rest().starts_with('(')
            && NUMBER_WRAPPERS.contains(&last_part(name))
            && depth < MAX_DEPTH
        {
            self.scanner.eat(b'(');
            let mut value = self.scalar(depth + 1)?;
            if matches!(last_part(name), "Fraction" | "Rational") && self.scanner.eat(b',') {
                value = format!("{value}/{}", self.scalar(depth + 1)?).into();
            }
            self.scanner.expect(b')', "`)`")?;
            value
        } else if let Some(value) = self.constants.get(name) {
            value.clone().into()
        } else {
            return Ok(text);
        };
        Ok(match sign(&value) {
            _ if minus.is_empty() => value,
            (true, size) => size.to_owned().into(),
            (false, size) => format!("-{size}").into(),
        })
    }
}
