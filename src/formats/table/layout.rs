//! Where in a table the matrix is, and where its names are.
//!
//! A matrix is square, and that is the check on every guess: a row of weights mistaken for a title, or
//! a column for names, leaves a table that is not square, and so an error instead of another matrix.
//! Only names that look like weights escape this check, and those are refused unless a flag tells.

use super::edge_header::EdgeHeader;
use super::grid::{Grid, PREAMBLE, Row};
use super::marks::is_weight;
use super::names::{are_counting, are_distinct, folded, permutation};
use crate::formats::Labels;
use crate::formats::error::{ReadError, Result};
use crate::formats::number::parse_count;

/// What people write above a column of node numbers.
const CORNERS: [&str; 8] = ["", "node", "nodes", "id", "index", "from", "fromto", "ij"];

/// The parts of a table.
pub(super) struct Layout<'a> {
    /// The first row that may belong to the matrix.
    pub(super) start: usize,
    pub(super) header: Option<Header<'a>>,
    pub(super) label_column: Option<usize>,
}

pub(super) struct Header<'a> {
    pub(super) row: Row<'a>,
    pub(super) names: Vec<&'a str>,
    /// The column of the weights below the first name.
    pub(super) column: usize,
    /// Whether columns of remarks follow those of the nodes.
    pub(super) has_remarks: bool,
}

/// The number of weights and of words in a row, from `column` on.
fn census(row: Row<'_>, column: usize) -> (usize, usize) {
    let cells = row
        .filled()
        .filter(|(index, _)| *index >= column)
        .take(PREAMBLE);
    cells.fold((0, 0), |(weights, words), (_, cell)| {
        if is_weight(cell) {
            (weights + 1, words)
        } else {
            (weights, words + 1)
        }
    })
}

/// The cells of a row from `column` to its last filled one, if none is empty.
fn names_from(row: Row<'_>, column: usize) -> Option<Vec<&str>> {
    let names: Option<Vec<_>> = (column..row.end())
        .map(|column| Some(row.cell(column)).filter(|name| !name.is_empty()))
        .collect();
    names.filter(|names| !names.is_empty())
}

impl<'a> Layout<'a> {
    pub(super) fn of(grid: &'a Grid, labels: Option<Labels>) -> Result<Self> {
        match labels {
            Some(labels) => Self::as_told(grid, labels),
            None => match (Self::with_matching_names(grid)?, counted_side(grid)) {
                (Some(layout), _) => Ok(layout),
                (None, Some(labels)) => Self::as_told(grid, labels),
                (None, None) => Self::by_content(grid),
            },
        }
    }

    fn as_told(grid: &'a Grid, labels: Labels) -> Result<Self> {
        let width = grid.filled_rows(0).next_back().map_or(0, |row| row.width);
        let is_title = |row: &Row<'_>| {
            let is_word = row
                .filled()
                .next()
                .is_some_and(|(_, cell)| !is_weight(cell));
            match labels {
                Labels::None => is_word,
                Labels::Column => {
                    row.is_empty() || (!grid.is_sheet && row.width != width && is_word)
                }
                _ => row.is_empty() || (is_word && width > 2 && row.filled().count() == 1),
            }
        };
        let first = grid.rows(0).take_while(is_title).count();
        let start =
            first + usize::from(matches!(labels, Labels::Row | Labels::Both) && first < grid.len());
        let label_column =
            matches!(labels, Labels::Column | Labels::Both).then(|| grid.margin(start));
        let header = grid
            .rows(first)
            .next()
            .filter(|_| start > first)
            .map(|row| {
                let below = grid.filled_rows(start).next();
                Self::header_in(row, label_column, below)
                    .ok_or_else(|| row.error("a name is missing in this header"))
            });
        Ok(Self {
            start,
            header: header.transpose()?,
            label_column,
        })
    }

    /// A row as a header. Above a column of labels it has a corner cell, unless it is one cell short.
    fn header_in(
        row: Row<'a>,
        label_column: Option<usize>,
        below: Option<Row<'_>>,
    ) -> Option<Header<'a>> {
        let Some(labels) = label_column else {
            let (column, _) = row.filled().next()?;
            return Some(Header {
                row,
                names: names_from(row, column)?,
                column,
                has_remarks: false,
            });
        };
        let is_short = below
            .is_some_and(|below| row.lacks(below.width - 1) && row.width + 1 == below.width)
            && !row.cell(labels).is_empty();
        Some(Header {
            row,
            names: names_from(row, labels + usize::from(!is_short))?,
            column: labels + 1,
            has_remarks: false,
        })
    }

    /// The layout in which some row names the very nodes that the first column does below it.
    fn with_matching_names(grid: &'a Grid) -> Result<Option<Self>> {
        let Some(last) = grid.filled_rows(0).next_back() else {
            return Ok(None);
        };
        let column = last.filled().next().map_or(0, |(column, _)| column);
        let mut labelled_below = grid
            .rows(0)
            .filter(|row| !row.cell(column).is_empty())
            .count();
        // Below a row of weights, a header would be that of a second table.
        let titles = grid
            .rows(0)
            .take(PREAMBLE)
            .take_while(|row| !matches!(census(*row, 0), (2.., 0..=1)))
            .count();
        for (index, row) in grid.rows(0).take(titles + 1).enumerate() {
            labelled_below -= usize::from(!row.cell(column).is_empty());
            let header = Self::header_in(row, Some(column), Some(last))
                .filter(|header| header.names.len() >= labelled_below && labelled_below > 0);
            let Some(mut header) = header else { continue };
            header.has_remarks = header.names.len() > labelled_below;
            header.names.truncate(labelled_below);
            let labels: Vec<&str> = grid
                .rows(index + 1)
                .map(|row| row.cell(column))
                .filter(|label| !label.is_empty())
                .collect();
            // Remarks are words. Weights there, or nothing, would be the column of a row that was lost.
            let beyond = || {
                grid.rows(index + 1)
                    .map(|row| census(row, header.column + labels.len()))
            };
            let has_remarks = || {
                census(row, 0).0 == 0
                    && beyond().all(|(weights, _)| weights == 0)
                    && beyond().any(|(_, words)| words > 0)
            };
            if permutation(&header.names, &labels).is_none()
                || (header.has_remarks && !has_remarks())
            {
                continue;
            }
            let is_short = row.width < last.width && !grid.is_sheet;
            let has_word =
                !is_weight(row.cell(column)) || labels.iter().any(|label| !is_weight(label));
            if labels.iter().all(|label| is_weight(label))
                && (labels.len() == 1 || (is_short && labels.len() == 2 && !are_counting(&labels)))
            {
                continue;
            }
            if !has_word && !is_short {
                // Below an empty corner, numbers that match are names, or the weights of a symmetric matrix.
                let rows = || grid.filled_rows(index + 1);
                let is_full = rows().all(|row| {
                    names_from(row, column).is_some_and(|cells| cells.len() > labels.len())
                });
                let is_symmetric = || {
                    rows().enumerate().all(|(from, row)| {
                        rows().take(from).enumerate().all(|(to, other)| {
                            row.cell(column + 1 + to) == other.cell(column + 1 + from)
                        })
                    })
                };
                let are_ids = header.names == labels
                    && labels.iter().all(|label| parse_count(label).is_some());
                match row.cell(column) {
                    // pandas counts from 0.
                    "" if are_ids && labels[0] == "0" && are_counting(&labels) => {}
                    "" if are_counting(&labels)
                        || (header.names == labels && is_full)
                        || (are_ids && !is_symmetric()) =>
                    {
                        return Err(row.error(
                            "this row and the first column are ambiguous: they are node names with --labels both, and weights with --labels none",
                        ));
                    }
                    _ => continue,
                }
            }
            // Rows of units have no label, and no weights.
            let units = grid
                .rows(index + 1)
                .take_while(|row| row.cell(column).is_empty() && census(*row, 0).0 == 0)
                .count();
            return Ok(Some(Self {
                start: index + 1 + units,
                header: Some(header),
                label_column: Some(column),
            }));
        }
        Ok(None)
    }

    /// The layout as the kinds of cells show it: words above and to the left, weights in the rest.
    fn by_content(grid: &'a Grid) -> Result<Self> {
        let is_data =
            |row: &Row<'_>| matches!(census(*row, 0), (weights @ 1.., words) if words <= weights);
        let sample: Vec<Row<'_>> = grid
            .filled_rows(0)
            .rev()
            .take(PREAMBLE)
            .filter(is_data)
            .collect();
        let Some(&last) = sample.first() else {
            return Err(no_weights(grid));
        };
        let margin = sample
            .iter()
            .filter_map(|row| row.filled().next())
            .map(|(column, _)| column)
            .min()
            .unwrap_or(0);
        let has_label = |row: &Row<'_>| !is_weight(row.cell(margin));
        let mut label_column = (sample.iter().filter(|row| has_label(row)).count() * 2
            > sample.len())
        .then_some(margin);
        let is_first = |row: Row<'_>| match label_column {
            Some(_) => {
                is_data(&row)
                    && has_label(&row)
                    && (grid.is_sheet || row.width == last.width || census(row, 0).0 > 1)
            }
            None => row.filled().next().is_some_and(|(_, cell)| is_weight(cell)),
        };
        let first = grid.rows(0).position(is_first).unwrap_or(0);
        // Details of an export, such as `Rows,3`, may stand above the header.
        let is_detail = |row: &Row<'_>| label_column.is_some() && census(*row, 0).0 <= 1;
        let end = first
            + grid
                .rows(first)
                .take(PREAMBLE)
                .take_while(is_detail)
                .count();
        let below = grid.rows(first).find(is_data);
        let as_header = |index: usize| {
            let header = Self::header_in(grid.row(index), label_column, below)?;
            let is_sentence = header
                .names
                .last()
                .is_some_and(|name| name.ends_with([':', '=']));
            let has_words = header.names.iter().filter(|name| !is_weight(name)).count() * 2
                > header.names.len();
            let is_named = has_words
                || (label_column.is_some()
                    && index < first
                    && (header.row.cell(margin).is_empty() || header.row.width < last.width));
            let widest = sample.iter().map(Row::end).max().unwrap_or(0);
            let end = header.column + header.names.len();
            let covers = header.column <= margin + 1 && end >= widest && !last.lacks(end - 1);
            // One word above wider rows is a title.
            let is_title = header.names.len() == 1 && last.width > end;
            (is_named && covers && !is_sentence && !is_title && are_distinct(&header.names))
                .then_some((index, header))
        };
        // R's `write.table` numbers the rows, and has no cell above those numbers.
        let numbered = first
            .checked_sub(1)
            .map(|index| grid.row(index))
            .filter(|row| {
                label_column.is_none()
                    && row.lacks(last.width - 1)
                    && row.width + 1 == last.width
                    && census(*row, 0).0 == 0
            });
        if let Some(header) = numbered.and_then(|row| Self::header_in(row, Some(0), Some(last))) {
            let numbers: Vec<&str> = grid
                .rows(first)
                .map(|row| row.cell(0))
                .take(last.width)
                .collect();
            if numbers.len() > 1 && numbers.len() == header.names.len() && are_counting(&numbers) {
                return Ok(Self {
                    start: first,
                    header: Some(header),
                    label_column: Some(0),
                });
            }
        }
        let mut above = (end.saturating_sub(PREAMBLE)..end).rev();
        if let Some((index, mut header)) = above.find_map(as_header) {
            let units = grid
                .rows(index + 1)
                .take_while(|row| {
                    census(*row, label_column.map_or(0, |column| column + 1)).1 > 0
                        && census(*row, 0).0 == 0
                })
                .count();
            let start = index + 1 + units;
            let firsts: Vec<&str> = grid
                .filled_rows(start)
                .map(|row| row.cell(margin))
                .collect();
            if label_column.is_none()
                && header.column + header.names.len() == margin + 1 + firsts.len()
            {
                // Numbers for names: a header that leaves their corner empty, or calls it `node`.
                let is_corner = CORNERS.contains(&folded(header.row.cell(margin)).as_str());
                if is_corner && firsts.iter().all(|cell| !cell.is_empty()) {
                    header.names.drain(..margin + 1 - header.column);
                    (header.column, label_column) = (margin + 1, Some(margin));
                }
            }
            if label_column.is_some() || header.column <= margin {
                return Ok(Self {
                    start,
                    header: Some(header),
                    label_column,
                });
            }
        }
        // Empty rows, or rows with only a label, may be nodes without edges.
        let may_be_node = |row: &Row<'_>| match label_column {
            Some(column) => row.is_empty() || (row.end() == column + 1 && !row.lacks(column + 1)),
            None => row.is_empty(),
        };
        let bare = (0..first)
            .rev()
            .map(|index| grid.row(index))
            .take_while(may_be_node)
            .count();
        // A spreadsheet pads its title, and the gap below it, to the width of the table.
        let is_padded = |row: Row<'_>| !row.lacks(last.width - 1);
        let follows_title =
            label_column.is_none() && bare < first && is_padded(grid.row(first - bare - 1));
        Ok(Self {
            start: if follows_title { first } else { first - bare },
            header: None,
            label_column,
        })
    }
}

/// The side on which pandas' 0, 1, 2, … make a table of numbers one row or column larger than a square.
fn counted_side(grid: &Grid) -> Option<Labels> {
    let (first, rows) = (grid.filled_rows(0).next()?, grid.filled_rows(0).count());
    let column = || {
        grid.filled_rows(0)
            .map(|row| row.cell(0))
            .collect::<Vec<_>>()
    };
    // With three columns, the rows may be edges.
    match first.cell(0) == "0"
        && rows.min(first.width) > 1
        && !(first.width == 3 && (rows == 2 || EdgeHeader::assumed(grid).has_graph_shape(grid)))
    {
        true if rows == first.width + 1
            && first.filled().count() == first.width
            && first.is_counting() =>
        {
            Some(Labels::Row)
        }
        true if rows + 1 == first.width && are_counting(&column()) => Some(Labels::Column),
        _ => None,
    }
}

/// The table without a column of ids before that of the names, such as the index of pandas.
pub(super) fn without_ids(grid: Grid, notes: &mut Vec<String>) -> Result<Grid> {
    let is_led_by_id =
        |row: &Row<'_>| parse_count(row.cell(0)).is_some() && !is_weight(row.cell(1));
    let rows = grid.filled_rows(0).rev().take_while(is_led_by_id).count();
    let is_header = |row: Row<'_>| census(row, 0).0 == 0;
    if rows < 2 || !grid.filled_rows(0).rev().nth(rows).is_some_and(is_header) {
        return Ok(grid);
    }
    notes.push("the first column is passed over as ids, and the second names the nodes".into());
    let blank = |column, _: &str| (column == 0).then(String::new);
    grid.rewritten((usize::MAX, usize::MAX), blank)
}

fn no_weights(grid: &Grid) -> ReadError {
    let Some(row) = grid.filled_rows(0).next_back() else {
        return ReadError::new("the table is empty: a system needs at least one node");
    };
    let (column, cell) = row
        .filled()
        .rfind(|(_, cell)| !is_weight(cell))
        .unwrap_or((0, ""));
    let cause = format!(
        "there are no rows of weights: {} is not a number. If this is no table, name its format with --format",
        crate::formats::error::quoted(cell)
    );
    row.cell_error(column, cause)
}

/// How many nodes both a row and the first column name. No list of edges does that for more than one.
pub(super) fn matching_names(grid: &Grid) -> usize {
    let layout = Layout::with_matching_names(grid).ok().flatten();
    layout
        .and_then(|layout| layout.header)
        .map_or(0, |header| header.names.len())
}
