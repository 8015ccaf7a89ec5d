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
mod nodes;
pub(super) mod source;
mod split;
mod times;
mod totals;

use edge_header::{EdgeHeader, Evidence};
use grid::Grid;
use marks::{Marks, is_time};
use source::Cells;

use super::columns::heading::Heading;
use super::columns::roles::{FROM, TO};
use super::draft::{Context, Draft};
use super::error::{ReadError, Result};
use super::{Format, Labels, ReadOptions, Time};
use crate::plural::counted;
use crate::timing::TimeUnit;

/// Whether a grid has the header of a list of edges.
pub(super) fn lists_edges(options: &ReadOptions) -> impl Fn(&Grid) -> bool {
    |grid| EdgeHeader::find(grid, &options.columns).is_some_and(|found| found.header.fits(grid))
}

impl Cells {
    /// The matrix or the list of edges.
    pub(super) fn read(mut self, context: &mut Context<'_>) -> Result<Draft> {
        let semiring = self.extras.semiring;
        self.grid.has_numbered_nodes |= self.extras.lists_nodes();
        context.notes.extend(self.grid.commented_row());
        let mut draft = match self.edge_header(context)? {
            Some(header) => edges::read(self.grid, header, semiring, context)?,
            None => {
                let mut grid = times::as_numbers(self.grid, context)?;
                if context.options.labels.is_none() {
                    grid = layout::without_ids(grid, &mut context.notes)?;
                    grid = totals::without(grid, &mut context.notes)?;
                }
                matrix::read(&grid, semiring, context)?
            }
        };
        self.extras.apply(&mut draft, context)?;
        Ok(draft)
    }

    /// The columns of the ends, if the headings or `--columns` name them.
    pub(super) fn end_columns(&self, context: &Context<'_>) -> Option<[usize; 2]> {
        let (grid, columns) = (&self.grid, &context.options.columns);
        let told =
            || (!columns.is_empty() && grid.len() > 0).then(|| EdgeHeader::below_first_row(grid));
        let is_list =
            |found: &EdgeHeader| found.evidence == Evidence::Clear || !found.may_be_matrix(grid);
        let header = EdgeHeader::find(grid, columns)
            .filter(is_list)
            .or_else(told)?
            .with_roles(grid, context)
            .ok()?;
        Some([header.column(FROM)?, header.column(TO)?])
    }

    /// The columns of the edges, unless the table is a matrix.
    fn edge_header(&self, context: &mut Context<'_>) -> Result<Option<EdgeHeader>> {
        let (grid, options) = (&self.grid, context.options);
        let is_told = !options.columns.is_empty();
        let written = EdgeHeader::find(grid, &options.columns);
        let is_clear = written
            .as_ref()
            .is_some_and(|found| found.evidence == Evidence::Clear);
        // Below a clear header, a row of another shape is a fault of that row.
        let is_usable =
            |found: &EdgeHeader| found.header.fits(grid) || (is_clear && !grid.is_spaced());
        let in_order = |found: EdgeHeader| Ok(Some(found.with_headings(grid, is_told)));
        let is_list = options.format == Some(Format::Edges) || options.labels == Some(Labels::Ids);
        if context.timed || context.unweighted || is_list || is_told || grid.is_in_memory {
            let is_open = written.is_none() && !is_told;
            return match written
                .filter(|found| is_usable(found) || (context.timed && !grid.is_spaced()))
            {
                Some(found) => Ok(Some(found)),
                None if is_open && context.timed && layout::matching_names(grid) > 1 => {
                    Err(ReadError::new(
                        "this is a matrix, which `mpx exact` reads; an event graph is a list of arcs",
                    ))
                }
                None if is_open
                    && context.unweighted
                    && options.format.is_none()
                    && self.is_like_matrix() =>
                {
                    Err(ReadError::new(super::draft::NOT_A_GRAPH))
                }
                None if is_open && grid.is_in_memory && !context.timed => Err(ReadError::new(
                    "the table is not square, and no headings name the ends of a list of edges; name them with --columns from=COLUMN,to=COLUMN",
                )),
                None if grid.is_in_memory => Ok(Some(EdgeHeader::below_first_row(grid))),
                None if context.timed => {
                    in_order(EdgeHeader::assumed(grid).below_short_title(grid))
                }
                None => in_order(EdgeHeader::assumed(grid)),
            };
        }
        if options.labels.is_some() || layout::matching_names(grid) > usize::from(is_clear) {
            return Ok(None);
        }
        match written {
            Some(found) if found.evidence == Evidence::Possible && found.may_be_matrix(grid) => {
                match found.has_numbered_ends(grid) {
                    true => Err(ReadError::new(
                        "the table is ambiguous: it is a list of edges with --format edges, and a matrix below the names of its nodes with --labels row",
                    )),
                    false => Ok(None),
                }
            }
            Some(found) if found.evidence == Evidence::Words && found.may_be_matrix(grid) => {
                Ok(None)
            }
            Some(found) if is_usable(&found) => Ok(Some(found)),
            _ => {
                let found = EdgeHeader::assumed(grid);
                // Four or more rows of three numbers are no matrix, unless the first names its nodes.
                let is_numbered = found.header.rows(grid).nth(3).is_some()
                    && found.has_graph_shape(grid)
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
                    return in_order(found);
                }
                let found = found.below_short_title(grid);
                match found.has_named_ends(grid) {
                    true => in_order(found),
                    false => Ok(None),
                }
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
    pub(super) fn vector(
        self,
        context: &mut Context<'_>,
    ) -> Result<(Vec<Option<Time>>, Vec<String>)> {
        let grid = &self.grid;
        let titles = grid
            .rows(0)
            .take_while(|row| !row.filled().any(|(_, cell)| is_time(cell)))
            .count();
        let rows = grid.filled_rows(titles);
        let Some(first) = rows.clone().next() else {
            return Err(ReadError::new("the file holds no numbers"));
        };
        let margin = grid.margin(titles);
        let has_ids = context.options.labels == Some(Labels::Ids)
            && rows.clone().nth(1).is_some()
            && rows.clone().all(|row| row.end() == margin + 2);
        let is_named = has_ids || rows.clone().all(|row| !is_time(row.cell(margin)));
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
        // The heading above a column may name its unit.
        let above = grid
            .rows(0)
            .take(titles)
            .filter(|row| !row.is_empty())
            .last();
        let entry = |(row, column): (grid::Row<'_>, usize)| {
            let mut heading = Heading::new(above.map_or("", |row| row.cell(column))).notation;
            if grid.has_minutes && row.cell(column).contains(':') {
                (heading.unit, heading.clock_fields) = (Some(TimeUnit::Minute), 2);
            }
            marks
                .plain(row.cell(column))
                .and_then(|text| context.time(&text))
                .map(|time| time.map(|time| time.below(heading)))
                .map_err(|cause| row.cell_error(column, cause))
        };
        Ok((
            cells.into_iter().map(entry).collect::<Result<_>>()?,
            names.into_iter().map(str::to_owned).collect(),
        ))
    }
}
