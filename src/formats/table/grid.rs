//! The cells of a table, before anything is known of their meaning.
//!
//! All cells share one string, so a table of thirty million cells costs four bytes for each beyond
//! its text. Text files and workbooks both become a grid, and so share every rule that follows.

use std::collections::HashMap;

use crate::formats::Separator;
use crate::formats::decode::is_blank;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits::{MAX_CELLS, MAX_ROWS, check_memory, grouped};
use crate::formats::number::NOT_GIVEN;

/// The rows in which titles and headers are looked for.
pub(in crate::formats) const PREAMBLE: usize = 50;

#[derive(Clone, Default)]
pub(in crate::formats) struct Grid {
    text: String,
    /// Where each cell ends in `text`.
    cell_ends: Vec<u32>,
    /// For each row, its line in the file and where it ends in `cell_ends`.
    rows: Vec<(u32, u32)>,
    /// The last comment above the first row, where `np.savetxt` puts a header.
    pub(in crate::formats) comment: Option<Box<Grid>>,
    /// For each width, the line and the first cell of a comment that may be a row, such as `#1,a,7`.
    pub(in crate::formats) commented: HashMap<usize, (usize, String)>,
    /// `None` unless the cells come from lines of text.
    pub(in crate::formats) separator: Option<Separator>,
    /// Whether the columns are the attributes of records, so that their numbers mean nothing in the file.
    pub(in crate::formats) is_records: bool,
    /// The nodes that a graph declares apart from its edges, in their order.
    pub(in crate::formats) nodes: Vec<String>,
    /// Whether the ends of edges are node numbers, however sparse.
    pub(in crate::formats) has_numbered_nodes: bool,
    /// What holds the table, as a description names it.
    pub(in crate::formats) place: &'static str,
    /// Whether this is a sheet, whose cells have names like B3 and whose rows go on for ever.
    pub(in crate::formats) is_sheet: bool,
    /// Whether this is a table in a program's memory, whose rows count from 1 below its headings.
    pub(in crate::formats) is_in_memory: bool,
    /// Whether times with two fields are known to be hours and minutes, as a sheet's time cells are.
    pub(in crate::formats) has_minutes: bool,
    /// Whether a sheet says that it uses a square from A1, so that empty rows and columns in it count.
    pub(in crate::formats) is_bounded: bool,
}

impl Grid {
    /// An empty grid for the cells of a text of this length.
    pub(in crate::formats) fn for_text(length: usize) -> Result<Self> {
        check_memory(length).map_err(ReadError::new)?;
        Ok(Self {
            text: String::with_capacity(length),
            ..Self::default()
        })
    }

    /// Adds a cell, trimmed, to the row that is being built.
    #[inline]
    pub(in crate::formats) fn push_cell(&mut self, cell: &str) -> Result<()> {
        self.text.push_str(cell.trim_matches(is_blank));
        if self.cell_ends.len() >= MAX_CELLS {
            return Err(too_many_cells());
        }
        push(&mut self.cell_ends, self.text.len() as u32)
    }

    pub(in crate::formats) fn end_row(&mut self, line: usize) -> Result<()> {
        if self.rows.len() >= MAX_ROWS {
            return Err(ReadError::new(format!(
                "the table has more than the limit of {} rows",
                grouped(MAX_ROWS)
            )));
        }
        push(&mut self.rows, (line as u32, self.cell_ends.len() as u32))
    }

    /// Whether spaces separate the cells, so that a sentence is a row of words.
    pub(in crate::formats) fn is_spaced(&self) -> bool {
        self.separator == Some(Separator::Space)
    }

    /// The note on a comment that has the shape of the table's rows.
    pub(in crate::formats) fn commented_row(&self) -> Option<String> {
        let (line, start) = self
            .commented
            .get(&self.filled_rows(0).next_back()?.width)?;
        Some(format!(
            "line {line} has the shape of an edge or a row of weights, but is passed over as a comment; to keep it, put {} in quotes",
            quoted(start)
        ))
    }

    /// The rows before the line `end` and the cells before the column `width`, each as `change` gives it
    /// from its column and its text.
    pub(in crate::formats) fn rewritten(
        self,
        (end, width): (usize, usize),
        change: impl Fn(usize, &str) -> Option<String>,
    ) -> Result<Self> {
        let mut cells = Self::default();
        for row in self.rows(0).filter(|row| row.line < end) {
            for column in 0..row.width.min(width) {
                let cell = row.cell(column);
                cells.push_cell(change(column, cell).as_deref().unwrap_or(cell))?;
            }
            cells.end_row(row.line)?;
        }
        Ok(Self {
            text: cells.text,
            cell_ends: cells.cell_ends,
            rows: cells.rows,
            ..self
        })
    }

    pub(in crate::formats) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(in crate::formats) fn row(&self, index: usize) -> Row<'_> {
        let first = index
            .checked_sub(1)
            .map_or(0, |before| self.rows[before].1 as usize);
        let (line, end) = self.rows[index];
        Row {
            grid: self,
            first,
            width: end as usize - first,
            line: line as usize,
        }
    }

    /// The cell in a line of the file; empty if there is none.
    pub(in crate::formats) fn cell_at(&self, line: usize, column: usize) -> &str {
        let index = self.rows.binary_search_by_key(&line, |row| row.0 as usize);
        index.map_or("", |index| self.row(index).cell(column))
    }

    /// The rows from `start` on.
    pub(in crate::formats) fn rows(
        &self,
        start: usize,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (start..self.len()).map(|index| self.row(index))
    }

    /// The rows from `start` on that hold anything.
    pub(in crate::formats) fn filled_rows(
        &self,
        start: usize,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        self.rows(start).filter(|row| !row.is_empty())
    }

    /// The first column that holds anything, from the row `start` on.
    pub(in crate::formats) fn margin(&self, start: usize) -> usize {
        self.rows(start)
            .filter_map(|row| row.filled().next())
            .map(|(column, _)| column)
            .min()
            .unwrap_or(0)
    }

    fn cell_start(&self, cell: usize) -> usize {
        cell.checked_sub(1)
            .map_or(0, |before| self.cell_ends[before] as usize)
    }
}

#[inline]
fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    if list.len() == list.capacity() {
        check_memory(size_of_val(list.as_slice())).map_err(ReadError::new)?;
    }
    list.push(item);
    Ok(())
}

#[cold]
pub(in crate::formats) fn too_many_cells() -> ReadError {
    ReadError::new(format!(
        "the table has more than the limit of {} cells",
        grouped(MAX_CELLS)
    ))
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    grid: &'a Grid,
    first: usize,
    /// The number of cells, empty ones included.
    pub(in crate::formats) width: usize,
    pub(crate) line: usize,
}

impl<'a> Row<'a> {
    /// The cell in a column; empty past the end of the row.
    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &'a str {
        if column >= self.width {
            return "";
        }
        let cell = self.first + column;
        &self.grid.text[self.grid.cell_start(cell)..self.grid.cell_ends[cell] as usize]
    }

    /// The cell in a column, unless it is empty or stands for a value that is missing.
    #[inline]
    pub(in crate::formats) fn given(&self, column: usize) -> Option<&'a str> {
        let cell = self.cell(column);
        let is_missing = cell == NOT_GIVEN || (self.grid.is_in_memory && cell == "nan");
        (!cell.is_empty() && !is_missing).then_some(cell)
    }

    /// The cells that hold anything, with their columns.
    pub(in crate::formats) fn filled(
        self,
    ) -> impl DoubleEndedIterator<Item = (usize, &'a str)> + Clone {
        (0..self.width)
            .map(move |column| (column, self.cell(column)))
            .filter(|(_, cell)| !cell.is_empty())
    }

    /// Whether the cells are 0, 1, 2, … or 1, 2, 3, …, as the names that programs give to columns.
    pub(in crate::formats) fn is_counting(&self) -> bool {
        (0..2).any(|first: usize| {
            (first..)
                .zip(self.filled())
                .all(|(number, (_, cell))| cell.parse() == Ok(number))
        })
    }

    pub(in crate::formats) fn is_empty(&self) -> bool {
        self.grid.cell_start(self.first) == self.grid.cell_start(self.first + self.width)
    }

    /// The column after the last one that holds anything.
    pub(in crate::formats) fn end(&self) -> usize {
        self.filled()
            .next_back()
            .map_or(0, |(column, _)| column + 1)
    }

    /// Whether the row stops before `column`, as only a row of text can.
    pub(in crate::formats) fn lacks(&self, column: usize) -> bool {
        !self.grid.is_sheet && column >= self.width
    }

    /// The row as a message names it.
    pub(crate) fn place(&self) -> String {
        if self.grid.is_in_memory && self.grid.is_records {
            return format!(
                "the edge {} → {}",
                quoted(self.cell(0)),
                quoted(self.cell(1))
            );
        }
        format!(
            "{} {}",
            if self.grid.is_sheet || self.grid.is_in_memory {
                "row"
            } else {
                "line"
            },
            self.line
        )
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> ReadError {
        if self.line == 0 {
            ReadError::new(cause)
        } else if self.grid.is_sheet || self.grid.is_in_memory {
            ReadError::new(cause).within(self.place())
        } else {
            ReadError::on_line(self.line, cause)
        }
    }

    pub(crate) fn cell_error(&self, column: usize, cause: impl Into<String>) -> ReadError {
        if self.grid.is_sheet {
            ReadError::new(cause).within(format!("cell {}", cell_name(self.line, column)))
        } else if self.grid.is_in_memory {
            let heading = quoted(self.grid.row(0).cell(column));
            ReadError::new(cause)
                .within(format!("column {heading}"))
                .within(self.place())
        } else if self.grid.is_records {
            self.error(cause)
        } else {
            ReadError::on_line(self.line, cause).within(format!("column {}", column + 1))
        }
    }
}

/// `B3` for line 3 and the column of index 1.
pub(in crate::formats) fn cell_name(line: usize, column: usize) -> String {
    let (mut name, mut rest) = (line.to_string(), column + 1);
    while rest > 0 {
        name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    name
}
