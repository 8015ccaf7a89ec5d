//! Matrices as people paste them from MATLAB, Octave, Scilab, Julia, Python, NumPy and Mathematica.
//!
//! This is no interpreter. It knows assignments, brackets, and the calls that only wrap a value, such
//! as `np.array(…)`. Whatever else could change the matrix (`2*[…]`, `[…]'`, `A(1,2) = 5`) is refused
//! rather than skipped.

mod brackets;

use std::collections::HashMap;

use brackets::Target;

use super::draft::{Context, Draft, EMPTY_MATRIX, NOT_A_GRAPH};
use super::error::{ReadError, Result};
use super::extras::Extras;
use super::json::check_instance_count;
use super::limits::MAX_NODES;
use super::number::{Entry, is_entry};
use super::scanner::Scanner;
use crate::Semiring;
use crate::plural::counted;

/// Calls that leave a number as it is, or divide two.
const NUMBER_WRAPPERS: [&str; 9] = [
    "float", "float64", "int", "int64", "int32", "Decimal", "Fraction", "Rational", "MP",
];
/// The first words of lines that set nothing.
const PREAMBLES: [&str; 8] = [
    "import", "from", "using", "clear", "clc", "format", "print", "disp",
];
/// What a console shows before its input.
const PROMPTS: [&str; 4] = [">>>", ">>", "-->", "julia>"];
/// Names under which a script gives x(0).
const VECTORS: [&str; 7] = ["v", "x", "x0", "x_0", "v0", "vector", "start"];

struct Reader<'a> {
    scanner: Scanner<'a>,
    /// What `e = -Inf` and the like have defined.
    constants: HashMap<&'a str, String>,
    /// The rows that are complete, and the length of the first.
    rows: usize,
    columns: usize,
    /// Whether the rows are lists of their own.
    is_nested: bool,
    /// Whether nothing has been read yet.
    is_at_top: bool,
}

/// Every matrix of the text. A vector named `v` or `x0` belongs to the matrix before it, or else the next.
pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Vec<Result<Draft>>> {
    if context.unweighted {
        return Err(ReadError::new(format!(
            "{NOT_A_GRAPH}, such as {{\"nodes\": 2, \"edges\": [[1, 1], [2, 1]]}}"
        )));
    }
    let extras = Extras::of_text(text, context)?;
    context.describe(false, "brackets, row by row");
    let mut reader = Reader::new(text, 0);
    let (mut drafts, mut vector) = (Vec::<(&str, Draft)>::new(), None);
    while let Some((name, start)) = reader.next_literal(context)? {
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
    reader.next_literal(context)?;
    let entries = reader.vector(None, context)?;
    match reader.next_literal(context)? {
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
            is_at_top: true,
        }
    }

    /// Moves to the next literal, and gives the name that it is assigned to and its place.
    fn next_literal(
        &mut self,
        context: &mut Context<'_>,
    ) -> Result<Option<(&'a str, Scanner<'a>)>> {
        loop {
            while self.scanner.eat(b';')
                || PROMPTS.iter().any(|prompt| self.scanner.eat_text(prompt))
            {}
            if self.scanner.peek().is_none() {
                return Ok(None);
            }
            if std::mem::take(&mut self.is_at_top) && self.skip_title() {
                continue;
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
            let value = context
                .entry(&self.scalar(0)?)
                .map_err(|cause| start.error(cause))?;
            let value = value.map_or("null".into(), |number| number.to_string());
            self.end_statement()?;
            self.constants.insert(name, value);
            check_instance_count(self.constants.len())?;
        }
    }

    /// Moves past a line of words with no bracket, assignment or arithmetic in it.
    fn skip_title(&mut self) -> bool {
        let line = self
            .scanner
            .rest()
            .split(['\n', '\r'])
            .next()
            .unwrap_or_default();
        let is_title = line.starts_with(char::is_alphabetic)
            && !line.contains(['=', '<', '[', '{', '*', '+'])
            && !line.trim_end().ends_with('(');
        is_title && self.scanner.eat_text(line)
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
            .value(
                0,
                &mut Target {
                    semiring: None,
                    context: &mut trial,
                    sink: &mut |_, _, _, _| Ok(()),
                },
            )
            .is_ok();
        self.scanner = start;
        is_read && (self.rows == 1) != (self.columns == 1)
    }

    fn matrix(&mut self, semiring: Semiring, context: &mut Context<'_>) -> Result<Draft> {
        let start = self.scanner;
        let mut draft = context.draft(semiring, 0, 0).map_err(ReadError::new)?;
        let mut target = Target {
            semiring: Some(semiring),
            context,
            sink: &mut |context, row, column, weight| {
                context.add_edge(&mut draft, row, column, weight)
            },
        };
        self.value(0, &mut target)?;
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
        let mut target = Target {
            semiring,
            context,
            sink: &mut |_, _, _, entry| {
                entries.push(entry);
                if entries.len() > MAX_NODES {
                    Err("the vector is longer than the limit on nodes".into())
                } else {
                    Ok(())
                }
            },
        };
        self.value(0, &mut target)?;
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
}
