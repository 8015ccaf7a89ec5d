//! Matrices as people paste them from MATLAB, Octave, Scilab, Julia, Python, NumPy and Mathematica.
//!
//! This is no interpreter. It knows assignments, brackets, and the calls that only wrap a value, such
//! as `np.array(…)`. Whatever else could change the matrix (`2*[…]`, `[…]'`, `A(1,2) = 5`) is refused
//! rather than skipped.

use std::borrow::Cow;
use std::collections::HashMap;

use super::draft::{Context, Draft, EMPTY_MATRIX, NOT_A_GRAPH, finite};
use super::error::{ReadError, Result, counted, quoted};
use super::extras::Extras;
use super::json::check_instance_count;
use super::limits::{MAX_DEPTH, MAX_NODES};
use super::number::{Entry, is_entry};
use super::scanner::Scanner;
use crate::Semiring;

/// Calls and types that leave a matrix as it is, without the module before them.
const WRAPPERS: [&str; 18] = [
    "array", "asarray", "matrix", "Matrix", "mat", "tensor", "MP", "maxplus", "#", "double", "sym",
    "Float64", "Int", "Int64", "Rational", "Real", "Any", "BigFloat",
];
/// Calls that leave a number as it is, or divide two.
const NUMBER_WRAPPERS: [&str; 9] = [
    "float", "float64", "int", "int64", "int32", "Decimal", "Fraction", "Rational", "MP",
];
/// The first words of lines that set nothing.
const PREAMBLES: [&str; 6] = ["import", "from", "using", "clear", "clc", "format"];
/// Names under which a script gives x(0).
const VECTORS: [&str; 7] = ["v", "x", "x0", "x_0", "v0", "vector", "start"];

/// Where the entries of a literal go: its row, its column, and the entry with its text.
type Sink<'s, 'c> =
    dyn FnMut(&mut Context<'c>, usize, usize, Entry) -> std::result::Result<(), String> + 's;

struct Reader<'a> {
    scanner: Scanner<'a>,
    /// What `e = -Inf` and the like have defined.
    constants: HashMap<&'a str, Cow<'a, str>>,
    /// The rows that are complete, and the length of the first.
    rows: usize,
    columns: usize,
    /// Whether the rows are lists of their own.
    is_nested: bool,
}

/// Every matrix of the text. A vector named `v` or `x0` belongs to the matrix before it, or else the next.
pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Vec<Result<Draft>>> {
    if context.unweighted {
        return Err(ReadError::new(format!(
            "{NOT_A_GRAPH}, such as {{\"nodes\": 2, \"edges\": [[1, 1], [2, 1]]}}"
        )));
    }
    let extras = Extras::of_text(text, context)?;
    let mut reader = Reader::new(text, 0);
    let (mut drafts, mut vector) = (Vec::<(&str, Draft)>::new(), None);
    while let Some((name, start)) = reader.next_literal()? {
        let is_vector =
            VECTORS.contains(&name) && (!drafts.is_empty() || reader.has_vector_shape(context));
        if is_vector {
            vector = Some((start, reader.vector(Some(extras.semiring), context)?));
        } else {
            drafts.push((name, reader.matrix(extras.semiring, context)?));
            check_instance_count(drafts.len())?;
        }
        if let Some((_, draft)) = drafts.last_mut()
            && let Some((start, entries)) = vector.take()
        {
            draft
                .check_length("the vector", entries.len())
                .map_err(|cause| start.error(cause))?;
            draft.vector = Some(entries);
        }
    }
    match &mut drafts[..] {
        [] => return Err(ReadError::new("there is no matrix in the file")),
        [(_, draft)] => extras.apply(draft, context)?,
        several => several.iter_mut().for_each(|(name, draft)| {
            draft.name = Some((*name).to_owned()).filter(|name| !name.is_empty())
        }),
    }
    Ok(drafts.into_iter().map(|(_, draft)| Ok(draft)).collect())
}

/// The entries of a text that holds one row or one column.
pub(super) fn read_vector(
    text: &str,
    offset: usize,
    context: &mut Context<'_>,
) -> Result<Vec<Entry>> {
    let mut reader = Reader::new(text, offset);
    reader.next_literal()?;
    let entries = reader.vector(None, context)?;
    match reader.next_literal()? {
        None => Ok(entries),
        Some((_, start)) => Err(start.error("expected one vector, but more follows")),
    }
}

/// A name without the module before it.
fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, offset: usize) -> Self {
        Self {
            scanner: Scanner::new(text, offset),
            constants: HashMap::new(),
            rows: 0,
            columns: 0,
            is_nested: false,
        }
    }

    /// Moves to the next literal, and gives the name that it is assigned to and its place.
    fn next_literal(&mut self) -> Result<Option<(&'a str, Scanner<'a>)>> {
        loop {
            while self.scanner.eat(b';')
                || self.scanner.eat_text(">>>")
                || self.scanner.eat_text(">>")
                || self.scanner.eat_text("-->")
                || self.scanner.eat_text("julia>")
            {}
            if self.scanner.peek().is_none() {
                return Ok(None);
            }
            let start = self.scanner;
            let name = self.scanner.word();
            if PREAMBLES.contains(&name) && !self.scanner.rest().trim_start().starts_with('=') {
                let line = self
                    .scanner
                    .rest()
                    .split(['\n', '\r', ';'])
                    .next()
                    .unwrap_or_default();
                self.scanner.eat_text(line);
                continue;
            }
            self.scanner.peek();
            if name.is_empty()
                || !(self.scanner.eat_text("=")
                    || self.scanner.eat_text(":=")
                    || self.scanner.eat_text("<-"))
            {
                self.scanner = start;
                return Ok(Some(("", start)));
            }
            self.scanner.peek();
            let mut ahead = self.scanner;
            let word = ahead.word();
            let is_number = !word.is_empty() && is_entry(word) && !ahead.rest().starts_with('[');
            let is_wrapped = NUMBER_WRAPPERS.contains(&last_part(word.trim_start_matches('-')))
                && ahead.eat(b'(')
                && ahead.peek() != Some(b'[');
            if !is_number && !is_wrapped {
                return Ok(Some((name, self.scanner)));
            }
            let value = self.scalar(0)?;
            self.end_statement()?;
            self.constants.insert(name, value);
            check_instance_count(self.constants.len())?;
        }
    }

    fn end_statement(&mut self) -> Result<()> {
        let before = self.scanner.offset();
        match self.scanner.peek() {
            Some(b'\'' | b'.')
                if self
                    .scanner
                    .rest()
                    .trim_start_matches('.')
                    .starts_with(['\'', 'T']) =>
            {
                Err(self
                    .scanner
                    .error("a transpose is not applied here; delete it and use --transpose"))
            }
            None | Some(b';') => Ok(()),
            _ if self.scanner.since(before).contains(['\n', '\r']) => Ok(()),
            _ => Err(self
                .scanner
                .unexpected("the end of the statement (a file holds numbers, not formulas)")),
        }
    }

    fn has_vector_shape(&mut self, context: &Context<'_>) -> bool {
        let (start, mut trial) = (self.scanner, Context::new(context.options, false));
        let is_read = self
            .value(0, None, &mut trial, &mut |_, _, _, _| Ok(()))
            .is_ok();
        self.scanner = start;
        is_read && (self.rows == 1) != (self.columns == 1)
    }

    fn matrix(&mut self, semiring: Semiring, context: &mut Context<'_>) -> Result<Draft> {
        let start = self.scanner;
        let mut draft = context.draft(semiring, 0, 0).map_err(ReadError::new)?;
        self.value(
            0,
            Some(semiring),
            context,
            &mut |context, row, column, weight| context.add_edge(&mut draft, row, column, weight),
        )?;
        self.end_statement()?;
        let shape = format!(
            "{} and {}",
            counted(self.rows, "row"),
            counted(self.columns, "column")
        );
        match self.columns {
            0 => Err(EMPTY_MATRIX.into()),
            size if size == self.rows => context.grow(&mut draft, size).map(|()| draft),
            3 if self.is_nested => Err(format!("the matrix is not square: it has {shape}. Edges go in {{\"nodes\": N, \"edges\": […]}}")),
            _ => Err(format!("the matrix is not square: it has {shape}")),
        }
        .map_err(|cause| start.error(cause))
    }

    fn vector(
        &mut self,
        semiring: Option<Semiring>,
        context: &mut Context<'_>,
    ) -> Result<Vec<Entry>> {
        let (start, mut entries) = (self.scanner, Vec::new());
        self.value(0, semiring, context, &mut |_, _, _, entry| {
            entries.push(entry);
            if entries.len() > MAX_NODES {
                Err("the vector is longer than the limit on nodes".into())
            } else {
                Ok(())
            }
        })?;
        // A row and a column are the same vector.
        _ = self.scanner.eat_text("'")
            || self.scanner.eat_text(".'")
            || self.scanner.eat_text(".T");
        self.end_statement()?;
        if self.rows > 1 && self.columns > 1 {
            Err(start.error("a vector is one row or one column"))
        } else {
            Ok(entries)
        }
    }

    /// Reads a literal with the calls around it.
    fn value<'c>(
        &mut self,
        depth: usize,
        semiring: Option<Semiring>,
        context: &mut Context<'c>,
        sink: &mut Sink<'_, 'c>,
    ) -> Result<()> {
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
            return self.brackets(0, semiring, context, sink);
        }
        self.value(depth + 1, semiring, context, sink)?;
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
    fn brackets<'c>(
        &mut self,
        depth: usize,
        semiring: Option<Semiring>,
        context: &mut Context<'c>,
        sink: &mut Sink<'_, 'c>,
    ) -> Result<()> {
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
                self.brackets(depth + 1, semiring, context, sink)?;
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
        // In a flat literal a line ends a row, unless it ends in a comma and no row has ended otherwise.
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
                || (is_new_line && !(follows_comma && semiring.is_none()));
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
                    let entry = context.entry(&text).and_then(|entry| match semiring {
                        Some(semiring) => finite(semiring, entry)
                            .map_err(|cause| format!("{} {cause}", quoted(&text))),
                        None => Ok(entry),
                    });
                    let place = || format!("row {}, entry {}", self.rows + 1, length + 1);
                    entry
                        .and_then(|entry| sink(context, self.rows, length, entry))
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

    fn end_row(&mut self, length: usize) -> std::result::Result<(), String> {
        if self.rows > 0 && length != self.columns {
            return Err(super::draft::wrong_row_length(
                self.rows,
                length,
                self.columns,
                0,
            ));
        }
        (self.rows, self.columns) = (self.rows + 1, length);
        Ok(())
    }

    /// The text of one entry, without the quotes or the call around it.
    fn scalar(&mut self, depth: usize) -> Result<Cow<'a, str>> {
        let start = self.scanner;
        let mut text = self.scanner.scalar("a weight or a closing bracket")?;
        if let Cow::Borrowed(word) = text
            && let Some(number) = word.strip_suffix("...").filter(|number| !number.is_empty())
        {
            self.scanner = start;
            self.scanner.eat_text(number);
            text = Cow::Borrowed(number);
        }
        let (sign, name) = text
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
            value.clone()
        } else {
            return Ok(text);
        };
        Ok(match super::number::sign(&value) {
            _ if sign.is_empty() => value,
            (true, size) => size.to_owned().into(),
            (false, size) => format!("-{size}").into(),
        })
    }
}
