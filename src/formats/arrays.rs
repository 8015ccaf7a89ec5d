//! The named matrices and vectors of a script, a paper or a saved workspace.
//!
//! Such a file holds more than the system, so one rule picks from what it has: each square array is an
//! instance, a vector with a name such as `x0` is its x(0), and the rest is passed over with a note.

use super::draft::{Context, Draft, EMPTY_MATRIX, NOT_A_GRAPH, finite, wrong_row_length};
use super::error::{ReadError, Result, quoted};
use super::extras::Extras;
use super::limits::{MAX_CELLS, check_memory, grouped};
use super::number::Entry;
use crate::Semiring;
use crate::plural::counted;

/// Names under which people give x(0).
pub(super) const VECTORS: [&str; 8] = ["v", "x", "x0", "x_0", "x(0)", "v0", "vector", "start"];

#[derive(Clone, Default)]
pub(super) struct Array<'a> {
    pub(super) name: &'a str,
    /// Where it starts in the text.
    pub(super) offset: usize,
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// The entries row by row, each with its offset.
    pub(super) cells: Vec<(usize, Entry)>,
    /// For a sparse matrix, the row and the column of each cell.
    pub(super) places: Vec<(usize, usize)>,
    /// The semiring that its notation belongs to.
    pub(super) semiring: Option<Semiring>,
    /// Whether its rows are lists of their own, as in Python.
    pub(super) is_nested: bool,
    /// Whether its lines end in commas, so that they may be one list.
    pub(super) is_wrapped: bool,
    /// The first row of another length than the first.
    pub(super) ragged: Option<ReadError>,
    /// The cells in the rows that are complete.
    pub(super) complete: usize,
}

impl Array<'_> {
    pub(super) fn at(offset: usize) -> Self {
        Self {
            offset,
            ..Self::default()
        }
    }

    pub(super) fn push(&mut self, offset: usize, entry: Entry) -> Result<()> {
        if self.cells.len() == MAX_CELLS {
            let cause = format!(
                "the matrix has more than the limit of {} cells",
                grouped(MAX_CELLS)
            );
            return Err(ReadError::at(offset, cause));
        } else if self.cells.len() == self.cells.capacity() {
            check_memory(size_of_val(self.cells.as_slice())).map_err(ReadError::new)?;
        }
        self.cells.push((offset, entry));
        Ok(())
    }

    /// Ends a row, unless it has no cell yet.
    pub(super) fn end_row(&mut self) {
        let Some(&(offset, _)) = self.cells.get(self.complete) else {
            return;
        };
        let length = self.cells.len() - self.complete;
        if self.rows == 0 {
            self.columns = length;
        } else if length != self.columns && self.ragged.is_none() {
            let cause = wrong_row_length(self.rows, length, self.columns, 0);
            self.ragged = Some(ReadError::at(offset, cause));
        }
        (self.rows, self.complete) = (self.rows + 1, self.cells.len());
    }

    pub(super) fn push_row(&mut self, row: Self) -> Result<()> {
        row.cells
            .into_iter()
            .try_for_each(|(offset, entry)| self.push(offset, entry))?;
        self.end_row();
        Ok(())
    }

    /// Puts the cells, taken as one list, into this many rows. Their number divides that of the cells.
    pub(super) fn reshape(&mut self, rows: usize, is_by_column: bool) {
        let columns = self.cells.len() / rows;
        if is_by_column {
            let cell = |index: usize| self.cells[index % columns * rows + index / columns].clone();
            self.cells = (0..self.cells.len()).map(cell).collect();
        }
        (self.rows, self.columns, self.ragged, self.is_wrapped) = (rows, columns, None, false);
    }

    pub(super) fn is_square(&self) -> bool {
        self.rows == self.columns && self.rows > 0
    }

    pub(super) fn is_vector(&self) -> bool {
        let is_line = (self.rows == 1 || self.columns == 1) && self.ragged.is_none();
        self.places.is_empty() && (is_line || self.is_wrapped)
    }

    fn not_square(&self) -> ReadError {
        let (rows, columns) = (counted(self.rows, "row"), counted(self.columns, "column"));
        let hint = match self.columns {
            0 => return ReadError::at(self.offset, EMPTY_MATRIX),
            3 if self.is_nested => ". If each row is an edge, use --format edges",
            _ => "",
        };
        ReadError::at(
            self.offset,
            format!("the matrix is not square: it has {rows} and {columns}{hint}"),
        )
    }

    fn into_draft(self, semiring: Semiring, context: &mut Context<'_>) -> Result<Draft> {
        let semiring = match self.semiring {
            Some(own) if !context.options.min_plus && !context.options.max_plus => own,
            _ => semiring,
        };
        let mut draft = context
            .draft(semiring, self.rows, 0)
            .map_err(ReadError::new)?;
        for (index, (offset, entry)) in self.cells.into_iter().enumerate() {
            let dense = (index / self.rows, index % self.rows);
            let (row, column) = self.places.get(index).copied().unwrap_or(dense);
            finite(semiring, entry)
                .map_err(|cause| format!("this entry {cause}"))
                .and_then(|weight| context.add_edge(&mut draft, row, column, weight))
                .map_err(|cause| {
                    ReadError::at(offset, cause).within(format!(
                        "row {}, entry {}",
                        row + 1,
                        column + 1
                    ))
                })?;
        }
        Ok(draft)
    }

    fn start(self, draft: &mut Draft) -> Result<()> {
        draft
            .check_length("the vector", self.cells.len())
            .map_err(|cause| ReadError::at(self.offset, cause))?;
        let entry = |(offset, entry)| {
            finite(draft.semiring, entry)
                .map_err(|cause| ReadError::at(offset, format!("this entry {cause}")))
        };
        draft.vector = Some(self.cells.into_iter().map(entry).collect::<Result<_>>()?);
        Ok(())
    }
}

/// The instances among the arrays of a text. A vector belongs to the matrix before it, or else the next.
pub(super) fn instances(
    arrays: Vec<Array<'_>>,
    text: &str,
    context: &mut Context<'_>,
) -> Result<Vec<Result<Draft>>> {
    if context.unweighted {
        return Err(ReadError::new(format!(
            "{NOT_A_GRAPH}, such as {{\"nodes\": 2, \"edges\": [[1, 1], [2, 1]]}}"
        )));
    }
    let extras = Extras::of_text(text, context)?;
    let (mut drafts, mut vector, mut others) = (Vec::<(&str, Draft)>::new(), None, Vec::new());
    let mut start = "";
    for array in arrays {
        if VECTORS.contains(&array.name)
            && array.is_vector()
            && (array.cells.len() > 1 || !drafts.is_empty())
        {
            start = array.name;
            vector = Some(array);
        } else if let Some(error) = array.ragged {
            return Err(error);
        } else if array.is_square() {
            drafts.push((array.name, array.into_draft(extras.semiring, context)?));
        } else {
            others.push(array);
        }
        if let Some((_, draft)) = drafts.last_mut() {
            vector.take().map_or(Ok(()), |vector| vector.start(draft))?;
        }
    }
    let largest = others.iter().rev().max_by_key(|array| array.cells.len());
    match &mut drafts[..] {
        [] => {
            return Err(largest.map_or_else(
                || ReadError::new("there is no matrix in the file"),
                Array::not_square,
            ));
        }
        [(_, draft)] => extras.apply(draft, context)?,
        several => several.iter_mut().for_each(|(name, draft)| {
            draft.name = Some((*name).to_owned()).filter(|name| !name.is_empty())
        }),
    }
    if !start.is_empty() {
        context.description += &format!(", with x(0) from {}", quoted(start));
    }
    others.retain(|array| !array.cells.is_empty());
    let shown = |array: &Array<'_>| match array.name {
        "" => format!("a {}×{} array", array.rows, array.columns),
        name => format!("{} ({}×{})", quoted(name), array.rows, array.columns),
    };
    if !others.is_empty() {
        let shown: Vec<String> = others.iter().take(5).map(shown).collect();
        context.notes.push(format!(
            "what is not square is passed over: {}{}; a vector is x(0) if its name is `x0` or `v`",
            shown.join(", "),
            if others.len() > 5 { " and more" } else { "" }
        ));
    }
    Ok(drafts.into_iter().map(|(_, draft)| Ok(draft)).collect())
}

/// The entries of the one row or column that a text holds.
pub(super) fn vector(arrays: Vec<Array<'_>>) -> Result<Vec<Entry>> {
    let mut arrays = arrays.into_iter();
    match (arrays.next(), arrays.next()) {
        (None, _) => Err(ReadError::new("there is no vector in the file")),
        (_, Some(second)) => Err(ReadError::at(
            second.offset,
            "expected one vector, but more follows",
        )),
        (Some(array), _) if array.is_vector() => {
            Ok(array.cells.into_iter().map(|(_, entry)| entry).collect())
        }
        (Some(array), _) => Err(ReadError::at(
            array.offset,
            "a vector is one row or one column",
        )),
    }
}
