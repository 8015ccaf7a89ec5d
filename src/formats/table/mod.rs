//! Tables: CSV, TSV, text with spaces, and sheets.
//!
//! A table is read in steps that each settle one thing: [`split`] finds the cells, [`edge_header`] or
//! [`layout`] what they stand for, and [`marks`] how the numbers are written.

mod edge_columns;
mod edge_header;
mod edges;
pub(super) mod grid;
mod layout;
pub(super) mod marks;
mod matrix;
pub(super) mod names;
pub(super) mod source;
mod split;
mod times;
mod totals;

use edge_header::{Header, find_header};
use grid::Grid;
use marks::{Marks, is_weight};
use source::Cells;

use super::draft::{Context, Draft};
use super::error::{ReadError, Result};
use super::number::Entry;
use super::{Format, Labels};
use crate::plural::counted;

/// Whether a grid has the header of a list of edges.
pub(super) fn lists_edges(grid: &Grid) -> bool {
    find_header(grid).is_some_and(|header| header.fits(grid))
}

impl Cells {
    /// The matrix or the list of edges.
    pub(super) fn read(mut self, context: &mut Context<'_>) -> Result<Draft> {
        let semiring = self.extras.semiring;
        if !context.timed && !context.unweighted && find_header(&self.grid).is_none() {
            self.grid = times::as_numbers(self.grid, &mut context.notes)?;
        }
        context.notes.extend(self.grid.commented_row());
        let mut draft = match self.edge_header(context)? {
            Some(header) => edges::read(&self.grid, &header, semiring, context)?,
            None => {
                if context.options.labels.is_none() {
                    self.grid = layout::without_ids(self.grid, &mut context.notes)?;
                    self.grid = totals::without(self.grid, &mut context.notes)?;
                }
                matrix::read(&self.grid, semiring, context)?
            }
        };
        self.extras.apply(&mut draft, context)?;
        Ok(draft)
    }

    /// The columns of the edges, unless the table is a matrix.
    fn edge_header(&self, context: &mut Context<'_>) -> Result<Option<Header>> {
        let grid = &self.grid;
        let written = find_header(grid);
        if context.timed && written.is_none() && layout::matching_names(grid) > 1 {
            return Err(ReadError::new(
                "this is a matrix, which `mpx exact` reads; an event graph is a list of arcs",
            ));
        } else if context.timed {
            return Header::of_arcs(written, grid).map(Some);
        }
        if context.unweighted
            || context.options.format == Some(Format::Edges)
            || context.options.labels == Some(Labels::Ids)
        {
            if written.is_none()
                && context.unweighted
                && context.options.format.is_none()
                && self.is_like_matrix()
            {
                return Err(ReadError::new(super::draft::NOT_A_GRAPH));
            }
            return Ok(Some(
                written
                    .filter(|header| header.fits(grid))
                    .unwrap_or_else(|| Header::assumed(grid)),
            ));
        }
        let is_clear = written.as_ref().is_some_and(|header| header.is_clear);
        if context.options.labels.is_some() || layout::matching_names(grid) > usize::from(is_clear)
        {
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
            Some(header) if header.fits(grid) || (header.is_clear && !grid.is_spaced()) => {
                Ok(Some(header))
            }
            _ => {
                let header = Header::assumed(grid);
                // Four or more rows of three numbers are no matrix, unless the first names its nodes.
                let is_numbered = header.rows(grid).nth(3).is_some()
                    && header.has_graph_shape(grid)
                    && grid
                        .filled_rows(0)
                        .nth(4)
                        .or_else(|| grid.filled_rows(0).next().filter(|row| !row.is_counting()))
                        .is_some();
                if is_numbered {
                    context.notes.push(
                        "no header names the columns, so they are read as from, to and weight"
                            .into(),
                    );
                    return Ok(Some(header));
                }
                Ok(Some(header.below_short_title(grid))
                    .filter(|header| header.has_named_ends(grid)))
            }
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
                && layout::matching_names(&self.grid) > 0)
    }

    /// The entries of one row or one column, and the names beside or above them.
    pub(super) fn vector(self, context: &mut Context<'_>) -> Result<(Vec<Entry>, Vec<String>)> {
        let grid = &times::as_numbers(self.grid, &mut context.notes)?;
        let titles = grid
            .rows(0)
            .take_while(|row| !row.filled().any(|(_, cell)| is_weight(cell)))
            .count();
        let rows = grid.filled_rows(titles);
        let Some(first) = rows.clone().next() else {
            return Err(ReadError::new("the file holds no numbers"));
        };
        let margin = grid.margin(titles);
        let has_ids = context.options.labels == Some(Labels::Ids)
            && rows.clone().nth(1).is_some()
            && rows.clone().all(|row| row.end() == margin + 2);
        let is_named = has_ids || rows.clone().all(|row| !is_weight(row.cell(margin)));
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
                "a vector is one row or one column, but this table has {} of several cells; use --labels ids if the first column names the nodes, or --decimal comma for decimal commas",
                counted(rows.count(), "row")
            )));
        };
        let marks = Marks::of(cells.iter().copied(), grid.separator, context)?;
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
