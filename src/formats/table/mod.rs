//! Tables: CSV, TSV, text with spaces, and sheets.
//!
//! A table is read in steps that each settle one thing: [`split`] finds the cells, [`edge_header`] or
//! [`layout`] what they stand for, and [`marks`] how the numbers are written.

mod edge_header;
mod edges;
pub(super) mod grid;
mod layout;
mod marks;
mod matrix;
pub(super) mod names;
mod split;

use edge_header::{Header, find_header};
use grid::Grid;
use marks::{Marks, is_weight};

use super::draft::{Context, Draft};
use super::error::{ReadError, Result, quoted};
use super::extras::Extras;
use super::number::Entry;
use super::{Format, Separator, xlsx};
use crate::plural::counted;

/// The rows in which titles and headers are looked for.
const PREAMBLE: usize = 50;

pub(super) struct Table {
    grid: Grid,
    /// `None` for a sheet.
    separator: Option<Separator>,
    extras: Extras,
}

impl Table {
    pub(super) fn of_text(text: &str, context: &Context<'_>) -> Result<Self> {
        let extras = Extras::of_text(text, context)?;
        let (grid, separator) = split::split(text, context.options)?;
        Ok(Self {
            grid,
            separator: Some(separator),
            extras,
        })
    }

    pub(super) fn of_cells(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
        context: &Context<'_>,
    ) -> Result<Self> {
        let mut grid = Grid::default();
        for (line, row) in (1..).zip(rows) {
            row.into_iter()
                .try_for_each(|cell| grid.push_cell(cell.as_ref()))?;
            grid.end_row(line)?;
        }
        Ok(Self {
            grid,
            separator: None,
            extras: Extras::of_text("", context)?,
        })
    }

    /// What holds the table, as a description names it.
    fn place(&self) -> &'static str {
        match self.separator {
            Some(Separator::Comma | Separator::Semicolon) => "CSV",
            Some(Separator::Tab) => "TSV",
            None if self.grid.is_sheet => "a workbook",
            _ => "a table",
        }
    }

    /// Runs `read` on the first sheet, and names that sheet if there are others.
    pub(super) fn with_sheet<'c, T>(
        bytes: &[u8],
        context: &mut Context<'c>,
        read: impl FnOnce(Self, &mut Context<'c>) -> Result<T>,
    ) -> Result<T> {
        let xlsx::Sheet {
            grid,
            name,
            comments,
        } = xlsx::read(bytes, context.options.floats, context.timed)?;
        let extras = Extras::of_lines(
            comments.iter().map(|(line, text)| (*line, text.as_str())),
            context,
        )?;
        let result = read(
            Self {
                grid,
                separator: None,
                extras,
            },
            context,
        );
        let Some(name) = name else { return result };
        context
            .notes
            .push(format!("only the first sheet, {}, is read", quoted(&name)));
        result.map_err(|error| error.within(format!("the first sheet, {}", quoted(&name))))
    }

    /// The matrix or the list of edges.
    pub(super) fn read(self, context: &mut Context<'_>) -> Result<Draft> {
        let semiring = self.extras.semiring;
        let mut draft = match self.edge_header(context)? {
            Some(header) => edges::read(&self, &header, semiring, context)?,
            None => matrix::read(&self, semiring, context)?,
        };
        self.extras.apply(&mut draft, context)?;
        Ok(draft)
    }

    /// The columns of the edges, unless the table is a matrix.
    fn edge_header(&self, context: &Context<'_>) -> Result<Option<Header>> {
        let grid = &self.grid;
        let written = find_header(grid);
        if context.timed {
            return Header::of_arcs(written, grid).map(Some);
        }
        if context.unweighted || context.options.format == Some(Format::Edges) {
            if written.is_none() && context.options.format.is_none() && self.is_like_matrix() {
                return Err(ReadError::new(super::draft::NOT_A_GRAPH));
            }
            return Ok(Some(
                written
                    .filter(|header| header.fits(grid))
                    .unwrap_or_else(|| Header::assumed(grid)),
            ));
        }
        if context.options.labels.is_some() || layout::has_matching_names(grid) {
            return Ok(None);
        }
        match written {
            Some(header)
                if !header.is_clear
                    && header.may_be_matrix(grid)
                    && header.has_numbered_ends(grid) =>
            {
                Err(ReadError::new(
                    "the table is ambiguous: it is a list of edges with --format edges, and a matrix below the names of its nodes with --labels row",
                ))
            }
            Some(header) if !header.is_clear && header.may_be_matrix(grid) => Ok(None),
            Some(header)
                if header.fits(grid)
                    || (header.is_clear && self.separator != Some(Separator::Space)) =>
            {
                Ok(Some(header))
            }
            _ => Ok(Some(Header::assumed(grid)).filter(|header| header.has_named_ends(grid))),
        }
    }

    /// Whether a table without a header is an adjacency matrix, or has its nodes' names on both sides.
    fn is_like_matrix(&self) -> bool {
        let size = self.grid.filled_rows(0).count();
        let is_bit = |(_, cell)| matches!(cell, "0" | "1");
        let is_adjacency = size > 2
            && self
                .grid
                .filled_rows(0)
                .all(|row| row.end() == size && row.filled().all(is_bit));
        is_adjacency
            || (self.grid.filled_rows(0).any(|row| row.end() > 2)
                && layout::has_matching_names(&self.grid))
    }

    /// The entries of one row or one column, and the names beside or above them.
    pub(super) fn vector(self, context: &mut Context<'_>) -> Result<(Vec<Entry>, Vec<String>)> {
        let grid = &self.grid;
        let titles = grid
            .rows(0)
            .take_while(|row| !row.filled().any(|(_, cell)| is_weight(cell)))
            .count();
        let rows = grid.filled_rows(titles);
        let Some(first) = rows.clone().next() else {
            return Err(ReadError::new("the file holds no numbers"));
        };
        let margin = grid.margin(titles);
        let is_named = rows.clone().all(|row| !is_weight(row.cell(margin)));
        let left = margin + usize::from(is_named);
        let (cells, names): (Vec<_>, Vec<&str>) = if rows.clone().all(|row| row.end() <= left + 1) {
            let last = rows.clone().next_back().map_or(0, |row| row.line);
            let rows = grid
                .rows(titles)
                .filter(|row| row.line <= last && !(is_named && row.is_empty()));
            (
                rows.clone().map(|row| (row, left)).collect(),
                rows.filter(|_| is_named)
                    .map(|row| row.cell(margin))
                    .collect(),
            )
        } else if rows.clone().count() == 1 {
            let left = if is_named || grid.is_sheet { left } else { 0 };
            let header = grid
                .filled_rows(0)
                .take_while(|row| row.line < first.line)
                .last()
                .filter(|row| row.end() >= first.end());
            let columns = left..header.map_or(first.end(), |header| header.end());
            (
                columns.clone().map(|column| (first, column)).collect(),
                header
                    .into_iter()
                    .flat_map(|row| columns.clone().map(move |column| row.cell(column)))
                    .collect(),
            )
        } else {
            return Err(first.error(format!(
                "a vector is one row or one column, but this table has {} of several cells; if they have decimal commas, use --decimal comma",
                counted(rows.count(), "row")
            )));
        };
        let marks = Marks::of(cells.iter().copied(), self.separator, context)?;
        let entry = |(row, column): (grid::Row<'_>, usize)| {
            marks
                .plain(row.cell(column))
                .and_then(|text| context.entry(&text))
                .map_err(|cause| row.cell_error(column, cause))
        };
        Ok((
            cells.into_iter().map(entry).collect::<Result<_>>()?,
            names.into_iter().map(str::to_owned).collect(),
        ))
    }
}

/// Whether these names can stand in the cells of a table, and be read as the same names again.
///
/// Each starts with a letter, so that none is a formula or a comment, and holds no separator.
pub(super) fn are_plain_names(names: &[String]) -> bool {
    let is_word = |word: &str| {
        !word.is_empty()
            && word
                .chars()
                .all(|letter| letter.is_alphanumeric() || "-_.".contains(letter))
    };
    let is_plain = |name: &str| {
        // Alone at the start of a line, `p` would begin a DIMACS file.
        let is_special = |word: &str| {
            word.eq_ignore_ascii_case("p")
                || edge_header::is_end_name(word)
                || matrix::is_total(word)
        };
        // Numbers inside names must not outvote the weights when the separator is told.
        let numbers = name.split(' ').filter(|word| is_weight(word)).count();
        name.starts_with(char::is_alphabetic)
            && !is_weight(name)
            && name.split(' ').all(is_word)
            && !is_special(name)
            && numbers < names.len().min(2)
    };
    names.iter().all(|name| is_plain(name))
}
