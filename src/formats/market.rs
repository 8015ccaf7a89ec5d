//! Matrix Market files.
//!
//! In the coordinate form an entry that is not listed is no edge, where linear algebra would have 0.
//! The array form lists every entry, column by column. A symmetric file lists one triangle, and a
//! skew-symmetric one leaves out the diagonal too, which in the array form is 0.

use super::decode::{is_blank, is_comment, lines};
use super::draft::{Context, Draft, EMPTY_MATRIX, NOT_A_GRAPH, Unplaced, too_many_edges};
use super::error::{ReadError, Result, quoted};
use super::extras::Extras;
use super::limits::MAX_EDGES;
use super::number::{Entry, parse_count};
use crate::plural::counted;
use crate::{Number, Semiring};

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    is_array: bool,
    is_pattern: bool,
    symmetry: Symmetry,
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_blank).filter(|word| !word.is_empty())
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Draft> {
    let extras = Extras::of_text(text, context)?;
    let mut lines = (1..)
        .zip(lines(text))
        .map(|(number, (_, line))| (number, line))
        .filter(|(_, line)| words(line).next().is_some() && !line.starts_with("```"));
    let (mut number, line) = lines.next().unwrap_or((1, ""));
    let banner =
        Banner::of(line, context.unweighted).map_err(|cause| ReadError::on_line(number, cause))?;
    context.describe(!banner.is_array, "Matrix Market");
    let mut lines = lines.filter(|(_, line)| !is_comment(line));
    let (size_line, line) = lines.next().ok_or_else(|| {
        ReadError::on_line(number, "the file is cut off before the size of the matrix")
    })?;
    number = size_line;
    let (mut draft, promised) = banner
        .draft(line, (extras.semiring, text.len()), context)
        .map_err(|cause| ReadError::on_line(number, cause))?;
    let size = draft.nodes;
    let first_row = |column| match banner.symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => column,
        Symmetry::Skew => column + 1,
    };
    let mut places =
        (0..size).flat_map(|column| (first_row(column)..size).map(move |row| (row, column)));
    let mut found = 0;
    for (line_number, line) in lines {
        (number, found) = (line_number, found + 1);
        let entry = match found > promised {
            true => Err(format!(
                "there are more entries than the {promised} that line {size_line} promises"
            )),
            false => {
                banner.read_entry(line, places.next().unwrap_or_default(), &mut draft, context)
            }
        };
        entry.map_err(|cause| ReadError::on_line(number, cause))?;
    }
    if found < promised {
        let cause = format!(
            "the file is cut off: line {size_line} promises {}, but it ends after {found}",
            counted(promised, "entry")
        );
        return Err(ReadError::on_line(number, cause));
    }
    if banner.is_array && banner.symmetry == Symmetry::Skew {
        (0..size)
            .try_for_each(|node| context.add_edge(&mut draft, node, node, Some(Number::ZERO)))
            .map_err(ReadError::new)?;
    }
    extras.apply(&mut draft, context)?;
    Ok(draft)
}

impl Banner {
    fn of(line: &str, unweighted: bool) -> Unplaced<Self> {
        let words: Vec<String> =
            words(line.trim_start_matches(|letter| letter == '%' || is_blank(letter)))
                .take(6)
                .map(str::to_lowercase)
                .collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let [
            "matrixmarket",
            "matrix",
            form @ ("coordinate" | "array"),
            field,
            symmetry,
        ] = words[..]
        else {
            return Err(
                "expected a first line such as `%%MatrixMarket matrix coordinate real general`"
                    .into(),
            );
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            _ => {
                return Err(format!(
                    "unknown symmetry {}; it is general, symmetric or skew-symmetric",
                    quoted(symmetry)
                ));
            }
        };
        match field {
            _ if unweighted && form == "array" => Err(NOT_A_GRAPH.into()),
            "pattern" if !unweighted => Err(
                "a `pattern` matrix has no weights. A graph without weights is for `mpx reversal`"
                    .into(),
            ),
            "real" | "double" | "integer" | "unsigned-integer" | "pattern" => Ok(Self {
                is_array: form == "array",
                is_pattern: field == "pattern",
                symmetry,
            }),
            _ => Err(format!(
                "weights are real or integer, not {}",
                quoted(field)
            )),
        }
    }

    /// The draft for the line of sizes, and the number of entries that must follow.
    fn draft(
        &self,
        line: &str,
        (semiring, file_size): (Semiring, usize),
        context: &mut Context<'_>,
    ) -> Unplaced<(Draft, usize)> {
        let sizes: Option<Vec<usize>> = words(line).take(4).map(parse_count).collect();
        let (rows, columns, listed) = match (sizes.as_deref(), self.is_array) {
            (Some(&[rows, columns]), true) => (rows, columns, 0),
            (Some(&[rows, columns, entries]), false) => (rows, columns, entries),
            (_, true) => {
                return Err(format!(
                    "expected `rows columns`, but found {}",
                    quoted(line)
                ));
            }
            (_, false) => {
                return Err(format!(
                    "expected `rows columns entries`, but found {}",
                    quoted(line)
                ));
            }
        };
        let draft = context.draft(semiring, rows, listed.min(file_size / 4))?;
        let promised = match self.symmetry {
            _ if rows != columns => {
                return Err(format!(
                    "the matrix is not square: it has {} and {}",
                    counted(rows, "row"),
                    counted(columns, "column")
                ));
            }
            _ if rows == 0 => return Err(EMPTY_MATRIX.into()),
            _ if listed > MAX_EDGES => return Err(too_many_edges()),
            _ if !self.is_array => listed,
            Symmetry::General => rows.saturating_mul(rows),
            Symmetry::Symmetric => rows.saturating_mul(rows + 1) / 2,
            Symmetry::Skew => rows.saturating_mul(rows - 1) / 2,
        };
        Ok((draft, promised))
    }

    /// Reads one line. `place` is where the array form puts it.
    fn read_entry(
        &self,
        line: &str,
        place: (usize, usize),
        draft: &mut Draft,
        context: &mut Context<'_>,
    ) -> Unplaced<()> {
        let mut words = words(line);
        let ((row, column), text) = match (
            std::array::from_fn(|_| words.next()),
            self.is_array,
            self.is_pattern,
        ) {
            ([Some(text), None, None, None], true, _) => (place, text),
            ([Some(row), Some(column), Some(text), None], false, false) => {
                ((draft.node(row)?, draft.node(column)?), text)
            }
            ([Some(row), Some(column), None, None], false, true) => {
                ((draft.node(row)?, draft.node(column)?), "0")
            }
            (_, true, _) => return Err(format!("expected one weight, but found {}", quoted(line))),
            (_, _, true) => {
                return Err(format!("expected `row column`, but found {}", quoted(line)));
            }
            _ => {
                return Err(format!(
                    "expected `row column weight`, but found {}",
                    quoted(line)
                ));
            }
        };
        let weight = context.weight(draft.semiring, text)?;
        let mirrored: Entry = match self.symmetry {
            Symmetry::General => None,
            _ if row == column => None,
            // A long number that is stored twice counts twice against the limit.
            Symmetry::Symmetric => context.weight(draft.semiring, text)?,
            Symmetry::Skew => context
                .weight(draft.semiring, text)?
                .map(|weight| weight.negated()),
        };
        context.add_edge(draft, row, column, weight)?;
        context.add_edge(draft, column, row, mirrored)
    }
}
