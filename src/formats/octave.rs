//! What Octave's `save` writes: each variable below comments that give its name, type and size.

use super::arrays::Array;
use super::decode::{head, is_blank, lines};
use super::draft::Context;
use super::error::{ReadError, Result, quoted};
use super::number::parse_count;
use crate::plural::counted;

/// The key and the value of a line such as `# type: matrix`.
fn field(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_matches(|letter| is_blank(letter) || "\",;".contains(letter));
    let (key, value) = line.strip_prefix(['#', '%'])?.split_once(':')?;
    Some((key.trim(), value.trim()))
}

/// Whether a text has Octave's comments, and is more than one dense matrix, which is a table.
pub(super) fn is_workspace(text: &str) -> bool {
    let fields = |text| lines(text).filter_map(|(_, line)| field(line));
    let has = |wanted: &str| fields(head(text, 1000)).any(|(key, _)| key == wanted);
    let is_octave = has("name")
        && has("type")
        && (has("rows") || has("ndims") || head(text, 100).contains("Octave"));
    is_octave
        && !fields(text)
            .filter(|(key, _)| ["type", "ndims"].contains(key))
            .eq([("type", "matrix")])
}

pub(super) fn read<'a>(text: &'a str, context: &mut Context<'_>) -> Result<Vec<Array<'a>>> {
    let mut variables: Vec<Variable<'a>> = Vec::new();
    for (offset, line) in lines(text) {
        match (field(line), variables.last_mut()) {
            (Some(("name", name)), _) => variables.push(Variable {
                array: Array {
                    name,
                    ..Array::at(offset)
                },
                ..Variable::default()
            }),
            (Some(("type", kind)), Some(last)) => last.kind = kind.trim_start_matches("global "),
            (Some(("ndims", _)), Some(last)) => last.kind = "array that is listed by column",
            (Some((key, count)), Some(last)) => {
                let index = ["rows", "columns", "nnz"]
                    .iter()
                    .position(|known| *known == key);
                index.inspect(|&index| last.sizes[index] = parse_count(count).unwrap_or(0));
            }
            (None, Some(last)) if !line.trim_start().starts_with(['#', '%', '`']) => {
                last.read_line(offset, line, context)?
            }
            _ => {}
        }
    }
    let (arrays, others): (Vec<_>, Vec<_>) = variables.into_iter().partition(Variable::is_read);
    if let Some(Variable { array, kind, .. }) = others.first() {
        let subject = format!("{} has Octave's type {}", quoted(array.name), quoted(kind));
        if arrays.is_empty() {
            return Err(ReadError::at(
                array.offset,
                subject + ", which mpx does not read; save `full(double(A))`",
            ));
        }
        context
            .notes
            .push(subject + ", and is passed over like all that is no matrix");
    }
    context.describe(false, "Octave's text format");
    arrays
        .into_iter()
        .map(|variable| variable.finish(context))
        .collect()
}

#[derive(Default)]
struct Variable<'a> {
    array: Array<'a>,
    kind: &'a str,
    /// The rows, columns and stored entries that the comments promise.
    sizes: [usize; 3],
}

impl<'a> Variable<'a> {
    fn is_read(&self) -> bool {
        matches!(self.kind, "matrix" | "float matrix" | "sparse matrix")
    }

    fn read_line(&mut self, offset: usize, line: &str, context: &mut Context<'_>) -> Result<()> {
        let mut words = line
            .split(|letter| is_blank(letter) || ",;\"".contains(letter))
            .filter(|word| !word.is_empty());
        let fault = |cause| ReadError::at(offset, cause);
        if self.kind == "sparse matrix" && words.clone().next().is_some() {
            let mut index = |size| {
                words
                    .next()
                    .and_then(parse_count)
                    .filter(|index| (1..=size).contains(index))
            };
            let place = index(self.sizes[0])
                .zip(index(self.sizes[1]))
                .filter(|_| words.clone().count() == 1);
            let (row, column) = place.ok_or_else(|| {
                fault(format!(
                    "expected `row column weight` inside the matrix, but found {}",
                    quoted(line)
                ))
            })?;
            self.array.places.push((row - 1, column - 1));
        }
        for word in
            words.filter(|_| matches!(self.kind, "matrix" | "float matrix" | "sparse matrix"))
        {
            self.array
                .push(offset, context.entry(word).map_err(fault)?)?;
        }
        self.array.end_row();
        Ok(())
    }

    fn finish(mut self, context: &mut Context<'_>) -> Result<Array<'a>> {
        let ([rows, columns, stored], found) = (self.sizes, self.array.cells.len());
        let is_sparse = self.kind == "sparse matrix";
        let promised = if is_sparse {
            stored
        } else {
            rows.saturating_mul(columns)
        };
        if found != promised {
            let cause = format!(
                "{} should have {}, but has {found}",
                quoted(self.array.name),
                counted(promised, "entry")
            );
            return Err(ReadError::at(self.array.offset, cause));
        } else if is_sparse {
            context.notes.push(format!(
                "{} is a sparse matrix, so an entry that it does not store is no edge, and not 0",
                quoted(self.array.name)
            ));
        }
        (self.array.rows, self.array.columns) = (rows, columns);
        Ok(self.array)
    }
}
