//! The matrix in a table.
//!
//! An empty cell is no edge, so an empty row may be a node without edges or a gap that someone left,
//! and an empty column may be a node or a stray separator. The matrix is square, which decides nearly
//! always; where it does not, the table is refused.

use std::collections::HashSet;

use super::edge_header::EdgeHeader;
use super::grid::{Grid, Row};
use super::layout::Layout;
use super::marks::{Marks, is_weight};
use super::names::{are_counting, are_distinct, check_names, column_nodes, composed};
use crate::Semiring;
use crate::formats::Separator;
use crate::formats::draft::{Context, Draft, EMPTY_MATRIX};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number::{parse_count, parse_entry};
use crate::plural::counted;

/// The rows of the nodes, and the column of the first node.
struct Square<'a> {
    rows: Vec<Row<'a>>,
    column: usize,
}

pub(super) fn read(grid: &Grid, semiring: Semiring, context: &mut Context<'_>) -> Result<Draft> {
    let mut layout = Layout::of(grid, context.options.labels)?;
    layout.start += usize::from(is_size_line(grid, &layout));
    let square =
        square(grid, &layout).map_err(|error| first_bad_cell(grid, &layout).unwrap_or(error))?;
    if context.options.labels.is_none() {
        check_numbered(grid, &layout, &square, context)?;
    }
    note_guesses(grid, &layout, &square, &mut context.notes);
    let Square { rows, column } = square;
    let size = rows.len();
    let names = match (&layout.header, layout.label_column) {
        (Some(_), Some(_)) => ", with named rows and columns",
        (Some(_), None) => ", with named columns",
        (None, Some(_)) => ", with named rows",
        (None, None) => ", without names",
    };
    context.describe(false, &format!("{}{names}", grid.place));
    let mut draft = context.draft(semiring, size, 0).map_err(ReadError::new)?;
    let row_names = layout
        .label_column
        .map(|column| rows.iter().map(|row| row.cell(column)).collect::<Vec<_>>());
    // Rows that are merely numbered have the names of the header.
    let is_numbered = |names: &Vec<&str>| {
        are_counting(names)
            && layout
                .header
                .as_ref()
                .is_some_and(|header| !header.names.iter().any(|name| is_weight(name)))
    };
    let row_names = row_names.filter(|names| !is_numbered(names));
    let nodes = match (&layout.header, &row_names) {
        (Some(header), Some(names)) => column_nodes(&header.names, names, &mut context.notes)
            .map_err(|cause| header.row.error(cause))?,
        _ => (0..size).collect(),
    };
    let cells = rows
        .iter()
        .flat_map(|&row| (column..row.width.min(column + size)).map(move |column| (row, column)));
    let marks = Marks::of(cells, grid.separator, context)?;
    for (from, row) in rows.iter().enumerate() {
        for (index, cell) in row
            .filled()
            .filter(|(index, _)| (column..column + size).contains(index))
        {
            let to = nodes[index - column];
            let edge = marks
                .plain(cell)
                .and_then(|text| context.edge(&mut draft, from, to, &text));
            edge.map_err(|cause| row.cell_error(index, cause))?;
        }
    }
    if let Some(names) = row_names.or(layout.header.map(|header| header.names)) {
        check_names(names.iter().copied(), &mut context.notes).map_err(ReadError::new)?;
        let labels = names
            .iter()
            .map(|name| composed(name).into_owned())
            .collect();
        draft.set_labels(labels).map_err(ReadError::new)?;
    }
    Ok(draft)
}

/// Whether the matrix follows a line with its size alone, as programs write it.
fn is_size_line(grid: &Grid, layout: &Layout<'_>) -> bool {
    let mut rows = grid.rows(layout.start);
    let size = rows
        .next()
        .filter(|row| row.width == 1 && !grid.is_sheet)
        .and_then(|row| parse_count(row.cell(0)));
    size.is_some_and(|size| {
        size > 1 && rows.clone().count() == size && rows.all(|row| row.width == size)
    })
}

fn square<'a>(grid: &'a Grid, layout: &Layout<'a>) -> Result<Square<'a>> {
    let filled = grid.filled_rows(layout.start);
    let Some(first) = filled.clone().next() else {
        return Err(ReadError::new(EMPTY_MATRIX));
    };
    let (count, all) = (filled.clone().count(), grid.len() - layout.start);
    let end = filled.clone().map(|row| row.end()).max().unwrap_or(0);
    let left = layout
        .header
        .as_ref()
        .map(|header| header.column)
        .or(layout.label_column.map(|column| column + 1));
    let widths = filled.clone().map(|row| row.width);
    let width = if grid.is_sheet {
        widths.max()
    } else {
        widths.min()
    }
    .unwrap_or(0);
    if width < end
        && !layout
            .header
            .as_ref()
            .is_some_and(|header| header.has_remarks)
    {
        let odd = filled
            .clone()
            .find(|row| row.width != first.width)
            .unwrap_or(first);
        let cause = format!(
            "the matrix is ragged: this row has {}, but {} has {}",
            counted(odd.width, "cell"),
            first.place(),
            first.width
        );
        return Err(odd.error(cause + separator_hint(grid)));
    }
    let not_square = |columns: usize| {
        let (shape, hint) = (
            format!(
                "{} and {}",
                counted(count, "row"),
                counted(columns, "column")
            ),
            shape_hint(grid, layout, count, columns),
        );
        first.error(format!("the matrix is not square: it has {shape}{hint}"))
    };
    let (column, size) = match (&layout.header, left) {
        (Some(header), _) => {
            let size = header.names.len();
            let is_outside = |row: &Row<'_>| {
                (row.end() > header.column + size && !header.has_remarks)
                    || row.lacks(header.column + size - 1)
            };
            if let Some(row) = filled.clone().find(is_outside) {
                return Err(row.error(format!(
                    "this row does not fit the header on {}, which names {}",
                    header.row.place(),
                    counted(size, "node")
                )));
            }
            (header.column, size)
        }
        (None, Some(left)) if count + left == width => (left, count),
        (None, Some(left)) => {
            let titles = filled.clone().take_while(|row| row.end() <= left).count();
            let size = (count - titles).max(end.saturating_sub(left));
            if size > count || left + size > width || size == 0 {
                return Err(not_square(end.saturating_sub(left)));
            }
            let rows = filled.skip(count - size).collect();
            return labelled(Square { rows, column: left }, left - 1);
        }
        (None, None) => {
            let margin = grid.margin(layout.start);
            let above = grid.rows(layout.start).take_while(Row::is_empty).count();
            let span = all
                - above
                - grid
                    .rows(layout.start)
                    .rev()
                    .take_while(Row::is_empty)
                    .count();
            let size = count.max(end);
            match () {
                _ if all == width && (!grid.is_sheet || grid.is_bounded) => (0, all),
                _ if grid.is_sheet && span == end - margin => {
                    let rows = grid.rows(layout.start + above).take(span);
                    return Ok(Square {
                        rows: rows.collect(),
                        column: margin,
                    });
                }
                _ if size <= all && size <= width => (0, size),
                _ if count == end - margin => (margin, count),
                _ => return Err(not_square(end)),
            }
        }
    };
    match layout.label_column {
        Some(labels) if count == size => labelled(
            Square {
                rows: filled.collect(),
                column,
            },
            labels,
        ),
        None if (count..=all).contains(&size) => Ok(Square {
            rows: with_empty_rows(grid, layout.start, size - count)?,
            column,
        }),
        _ => Err(not_square(size)),
    }
}

fn labelled(square: Square<'_>, column: usize) -> Result<Square<'_>> {
    match square.rows.iter().find(|row| row.cell(column).is_empty()) {
        Some(row) => Err(row.cell_error(column, "this row has no name, but the others have")),
        None => Ok(square),
    }
}

/// The filled rows, and `wanted` of the empty ones if it makes no difference which.
fn with_empty_rows(grid: &Grid, start: usize, wanted: usize) -> Result<Vec<Row<'_>>> {
    let empty = (start..grid.len()).filter(|&index| grid.row(index).is_empty());
    let (count, first, last) = (
        empty.clone().count(),
        empty.clone().next().unwrap_or(0),
        empty.clone().next_back().unwrap_or(0),
    );
    if wanted > 0 && wanted < count && last + 1 - first > count {
        return Err(grid.row(first).error(
            "the empty rows are ambiguous: some are nodes without edges and some are gaps; write -inf in the rows of nodes",
        ));
    }
    let last_kept = empty.take(wanted).last();
    let kept = (start..grid.len())
        .filter(|&index| !grid.row(index).is_empty() || Some(index) <= last_kept);
    Ok(kept.map(|index| grid.row(index)).collect())
}

/// A word among the weights, which explains a wrong shape better than the shape does.
fn first_bad_cell(grid: &Grid, layout: &Layout<'_>) -> Option<ReadError> {
    let left = layout.label_column.map_or(0, |column| column + 1);
    let width = grid.filled_rows(layout.start).next().map(|row| row.width);
    let is_like_data =
        |row: &Row<'_>| Some(row.width) == width && row.filled().any(|(_, cell)| is_weight(cell));
    let above = layout
        .start
        .checked_sub(1)
        .filter(|_| layout.header.is_none())
        .map(|index| grid.row(index))
        .filter(is_like_data);
    above
        .into_iter()
        .chain(grid.rows(layout.start))
        .find_map(|row| {
            let (column, cell) = row
                .filled()
                .find(|(column, cell)| *column >= left && !is_weight(cell))?;
            Some(row.cell_error(column, parse_entry(cell).err()?))
        })
}

fn separator_hint(grid: &Grid) -> &'static str {
    match grid.separator {
        Some(Separator::Comma) => {
            ". If a comma stands inside a number, quote that number, or name the --separator and the --decimal mark"
        }
        Some(Separator::Tab) => ". If several tabs line up the columns, use --separator space",
        _ => "",
    }
}

fn shape_hint(grid: &Grid, layout: &Layout<'_>, rows: usize, columns: usize) -> &'static str {
    let is_bare = layout.header.is_none() && layout.label_column.is_none();
    let first_row: Vec<&str> = grid
        .filled_rows(layout.start)
        .take(1)
        .flat_map(Row::filled)
        .map(|(_, cell)| cell)
        .collect();
    let first_column: Vec<&str> = grid
        .filled_rows(layout.start)
        .map(|row| row.cell(0))
        .take(columns)
        .collect();
    match () {
        _ if is_bare
            && columns > rows
            && layout.start > 0
            && grid.row(layout.start - 1).is_empty() =>
        {
            ". The empty row above it is ambiguous: if that is a node, write -inf in it"
        }
        _ if rows == 1 && columns == 2 && grid.separator == Some(Separator::Comma) && is_bare => {
            ". If this is one number, use --decimal comma, or --separator space --decimal point where the comma groups thousands"
        }
        _ if is_bare && rows == columns + 1 && are_counting(&first_row) => {
            ". If the first row names the nodes, use --labels row"
        }
        _ if columns == rows + 1
            && rows > 1
            && layout.label_column.is_none()
            && are_counting(&first_column) =>
        {
            ". If the first column names the nodes, use --labels column (or both); if each row is an edge, --format edges"
        }
        _ if columns == 3 && layout.label_column.is_none() => {
            ". If each row is an edge, add the header from,to,weight or use --format edges"
        }
        _ if layout.header.is_some() && layout.label_column.is_some() => {
            ". Give each node a row and a column, or list the edges as from,to,weight"
        }
        _ if grid.is_sheet => {
            ". A sheet does not show an empty last row or column: write -inf in one of its cells"
        }
        _ if columns > rows => separator_hint(grid),
        _ => "",
    }
}

/// Looks for node numbers in the first row and column, whichever way they were taken.
fn check_numbered(
    grid: &Grid,
    layout: &Layout<'_>,
    square: &Square<'_>,
    context: &mut Context<'_>,
) -> Result<()> {
    let (size, corner) = (square.rows.len(), square.column);
    if layout.header.is_some() || layout.label_column.is_some() {
        // Unless a word stands above them, numbers for names are a guess.
        let first = layout
            .header
            .as_ref()
            .map_or(square.rows[0], |header| header.row);
        if first.filled().all(|(_, cell)| is_weight(cell)) && first.width == square.rows[0].width {
            context.notes.push("the first row or column counts the nodes, so it is read as their names; --labels none reads weights there".into());
        }
        return Ok(());
    } else if size < 3 {
        return Ok(());
    }
    let column: Vec<&str> = square.rows.iter().map(|row| row.cell(corner)).collect();
    // Whether a row goes on with distinct whole numbers, half of which are in the first column too.
    let has_ids = |row: Row<'_>, column: &[&str]| {
        let ids: Vec<&str> = (1..size).map(|index| row.cell(corner + index)).collect();
        let known: HashSet<_> = column.iter().collect();
        ids.iter().chain(column).all(|id| parse_count(id).is_some())
            && are_distinct(&ids)
            && are_distinct(column)
            && ids.iter().filter(|id| known.contains(id)).count() * 2 >= ids.len()
    };
    let shares_ends = || {
        let heads: HashSet<&str> = square.rows.iter().map(|row| row.cell(corner + 1)).collect();
        heads
            .iter()
            .chain(&column)
            .all(|end| parse_count(end).is_some())
            && heads.iter().filter(|head| column.contains(head)).count() > 1
    };
    let above = layout.start.checked_sub(1).map(|index| grid.row(index));
    if let Some(row) = above.filter(|row| row.end() == corner + size && has_ids(*row, &column)) {
        return Err(row.error(format!(
            "this row and the first column look like node names, but of {} and {}; add what is missing, or list the edges as from,to,weight",
            counted(size - 1, "column"),
            counted(size, "row")
        )));
    } else if column[0].is_empty() && has_ids(square.rows[0], &column[1..]) {
        context.notes.push("the first row and column are read as weights; if they name the nodes, use --labels both".into());
    } else if size == 3
        && context.options.format.is_none()
        && (shares_ends() || EdgeHeader::assumed(grid).has_graph_shape(grid))
    {
        context.notes.push("three rows of three numbers are read as a matrix; if each is from, to and weight, use --format edges".into());
    }
    Ok(())
}

/// Says what was decided where another reading is conceivable.
fn note_guesses(
    grid: &Grid,
    layout: &Layout<'_>,
    Square { rows, column }: &Square<'_>,
    notes: &mut Vec<String>,
) {
    if let Some(node) = rows.iter().position(Row::is_empty) {
        notes.push(format!(
            "{} is empty, and is read as node {}, which no edge leaves",
            rows[node].place(),
            node + 1
        ));
    }
    if *column > 0 && layout.header.is_none() && layout.label_column.is_none() {
        let corner = format!("column {} of {}", column + 1, rows[0].place());
        notes.push(format!("the matrix is taken to start in {corner}; if the empty columns before it are nodes, write -inf in them"));
    }
    if layout
        .header
        .as_ref()
        .is_some_and(|header| header.has_remarks)
    {
        notes.push("the columns after those of the nodes hold only words, and are not used".into());
    }
    let header_line = layout.header.as_ref().map(|header| header.row.line);
    let mut skipped = grid
        .rows(0)
        .take(layout.start)
        .filter(|row| Some(row.line) != header_line);
    if let Some((row, cell)) =
        skipped.find_map(|row| Some((row, row.filled().find(|(_, cell)| is_weight(cell))?.1)))
    {
        notes.push(format!(
            "{}, with the number {}, is taken as a title and not as part of the matrix",
            row.place(),
            quoted(cell)
        ));
    }
}
