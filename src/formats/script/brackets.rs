//! Lists in brackets. Rows have brackets of their own, or else end at a semicolon or with their line.

use super::expression::{Evaluator, Value};
use crate::formats::arrays::Array;
use crate::formats::decode::is_blank;
use crate::formats::error::{ReadError, Result};
use crate::formats::scanner::Scanner;

impl<'a> Evaluator<'a, '_, '_> {
    /// Adds an entry to the open row, or a list as a row.
    pub(super) fn push(
        &mut self,
        array: &mut Array<'a>,
        value: Value<'a>,
        place: Scanner<'_>,
    ) -> Result<()> {
        let has_entries = !array.is_nested && !array.cells.is_empty();
        match value {
            Value::Array(row) if row.is_nested => Err(place.error("brackets are nested too deep: a matrix is a list of rows, and a row a list of weights")),
            Value::Array(row) if row.rows == 1 && !has_entries => {
                array.is_nested = true;
                array.push_row(*row)
            }
            Value::Array(row) if row.rows == 0 => Err(place.error("this row is empty")),
            _ if array.is_nested => Err(place.unexpected("a row in brackets, like the one before")),
            Value::Number(entry, _) => array.push(place.offset(), entry),
            Value::Text(text) => array.push(place.offset(), self.context.entry(&text).map_err(|cause| place.error(cause))?),
            _ => Err(place.unexpected("a weight (a matrix is not put together from blocks here)")),
        }
    }

    /// `[1 2; 3 4]`, `[[1, 2], [3, 4]]`, one row of the latter, or `(1 + 2)`.
    pub(super) fn list(&mut self, depth: usize) -> Result<Value<'a>> {
        self.lists += 1;
        let list = self.items(depth);
        self.lists -= 1;
        list
    }

    fn items(&mut self, depth: usize) -> Result<Value<'a>> {
        let start = self.scanner;
        let open = start.rest().as_bytes()[0];
        // In ASCII, `]` and `}` are two past their partners.
        let close = if open == b'(' { b')' } else { open + 2 };
        self.scanner.eat(open);
        let mut array = Array::at(start.offset());
        let (mut is_separated, mut is_wrapped, mut last_item) = (true, true, "");
        loop {
            let before = self.scanner.offset();
            let next = self.peek();
            let (item, gap) = (self.scanner, self.scanner.since(before));
            let is_new_line = gap.contains(['\n', '\r']) && next != Some(b',');
            // A line ends a row of a flat list. After a comma it may also be a long vector that goes on.
            if next == Some(b';') || (is_new_line && self.lists == 1 && open != b'(') {
                let is_broken = array.complete < array.cells.len() && next != Some(close);
                is_wrapped &= next != Some(b';') && (is_separated || !is_broken);
                array.end_row();
            }
            match next {
                None => return Err(unclosed(start, close)),
                _ if self.scanner.eat(close) => break,
                Some(b';') => is_separated = self.scanner.eat(b';'),
                Some(b',') if !is_separated => is_separated = self.scanner.eat(b','),
                Some(b'.') if item.rest().starts_with("...") => {
                    self.continuation()?;
                    is_separated = true;
                }
                _ if !is_separated
                    && !is_new_line
                    && array.is_nested
                    && last_item.contains(',')
                    && next == Some(open) =>
                {
                    return Err(item.error("a comma is missing between the rows; if these are Julia's columns, add it and use --transpose"));
                }
                _ if !is_separated
                    && !array.is_nested
                    && (gap.is_empty()
                        || (item.rest().starts_with(['+', '-'])
                            && item.rest()[1..].starts_with(is_blank))) =>
                {
                    return Err(item.unexpected(&format!("`,` or `{}`", char::from(close))));
                }
                _ => {
                    let place = |array: &Array<'_>| {
                        format!(
                            "row {}, entry {}",
                            array.rows + 1,
                            array.cells.len() - array.complete + 1
                        )
                    };
                    let is_entry = self.lists == 1
                        && open == b'['
                        && !matches!(next, Some(b'[' | b'(' | b'{'));
                    let value = self.expression(depth, open != b'(').map_err(|error| {
                        if is_entry {
                            error.within(place(&array))
                        } else {
                            error
                        }
                    })?;
                    if open == b'(' && array.cells.is_empty() && self.scanner.eat(b')') {
                        return Ok(value);
                    }
                    self.push(&mut array, value, item)?;
                    (is_separated, last_item) = (false, self.scanner.since(item.offset()));
                }
            }
        }
        array.end_row();
        array.is_wrapped = is_wrapped && !array.is_nested && array.rows > 1;
        Ok(Value::Array(Box::new(array)))
    }

    /// Moves past MATLAB's `...` and its line end. With more behind it, NumPy has left entries out there.
    pub(super) fn continuation(&mut self) -> Result<()> {
        if self
            .scanner
            .line()
            .split('%')
            .next()
            .is_some_and(|line| line.contains([',', ']']))
            || self.lists > 1
        {
            return Err(self.scanner.error("`...` stands for entries that were left out in printing; write the matrix with `np.savetxt`"));
        }
        self.scanner.skip_line();
        self.scanner.peek();
        Ok(())
    }
}

fn unclosed(start: Scanner<'_>, close: u8) -> ReadError {
    let count = |mark: u8| start.rest().bytes().filter(|&byte| byte == mark).count();
    start.error(match count(close) >= count(start.rest().as_bytes()[0]) {
        true => "this bracket is closed only inside a comment, which starts with `%`, `#` or `//`",
        false => "this bracket is never closed; is the file cut off?",
    })
}
