//! Tells a list of edges from a matrix, and finds its columns.
//!
//! Three edges fill a square, so the shape does not tell. Only a header such as `from,to,weight` does,
//! or names in both of the first two columns.

use std::collections::HashSet;

use super::grid::{Grid, PREAMBLE, Row};
use super::marks::is_weight;
use super::names::folded;
use crate::formats::arcs::clock;
use crate::formats::error::{ReadError, Result};
use crate::formats::number::parse_count;

/// Names for the two ends that no matrix would give its nodes.
#[rustfmt::skip]
const CLEAR_ENDS: [(&str, &str); 16] = [
    ("from", "to"), ("source", "target"), ("source", "destination"), ("source", "dest"),
    ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("origin", "destination"), ("tail", "head"),
    ("row", "col"), ("row", "column"), ("level0", "level1"), ("var1", "var2"), ("von", "nach"),
    ("de", "vers"), ("origen", "destino"),
];
/// Names that may as well be those of nodes.
#[rustfmt::skip]
const POSSIBLE_ENDS: [(&str, &str); 5] = [
    ("i", "j"), ("u", "v"), ("start", "end"), ("node1", "node2"), ("source", "sink"),
];
pub(super) const WEIGHTS: [&str; 12] = [
    "weight", "w", "weights", "gewicht", "poids", "peso", "value", "cost", "delay", "duration",
    "time", "length",
];
#[rustfmt::skip]
pub(super) const TOKENS: [&str; 13] = [
    "tokens", "token", "initialtokens", "marking", "initialmarking", "transit", "transittime",
    "marken", "jetons", "numtokens", "ntokens", "numberoftokens", "tokencount",
];

/// Where a list of edges has its columns, and the row at which the edges start.
pub(super) struct Header {
    pub(super) start: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    /// Only an event graph has this column.
    pub(super) tokens: Option<usize>,
    /// The other columns, with their names.
    pub(super) others: Vec<(usize, String)>,
    pub(super) is_clear: bool,
    /// Whether the file names its columns, so that a row may not have more cells than they.
    pub(super) is_written: bool,
}

/// The header of a list of edges, in one of the first rows or in the comment above them.
pub(super) fn find_header(grid: &Grid) -> Option<Header> {
    let in_rows = grid
        .rows(0)
        .take(PREAMBLE)
        .zip(1..)
        .find_map(|(row, start)| Header::of(row, start));
    let in_comment =
        || Header::of(grid.comment.as_ref()?.row(0), 0).filter(|header| header.fits(grid));
    // `Weights from row to column` is a title, though it may have a word for each column.
    let is_sentence = |header: &Header| {
        grid.is_spaced() && header.others.len() > 1 && header.from.abs_diff(header.to) > 1
    };
    in_rows
        .or_else(in_comment)
        .filter(|header| !is_sentence(header))
}

/// A column's name without its unit, and without words that say nothing: `From Node ID`, `weight (min)`.
fn column_name(cell: &str) -> String {
    let name = folded(cell.split(['(', '[', '（']).next().unwrap_or(cell));
    let name = name.strip_suffix("id").unwrap_or(&name);
    let name = name
        .strip_suffix("node")
        .or_else(|| name.strip_prefix("edge"))
        .unwrap_or(name);
    name.to_owned()
}

/// Whether no other row has one of this row's ends.
fn is_isolated(grid: &Grid, row: Row<'_>, ends: [usize; 2]) -> bool {
    let names = ends.map(|end| row.cell(end));
    let mut others = grid.filled_rows(0).filter(|other| other.line > row.line);
    others.all(|other| !ends.iter().any(|&end| names.contains(&other.cell(end))))
}

impl Header {
    fn of(row: Row<'_>, start: usize) -> Option<Self> {
        let mut others: Vec<_> = row
            .filled()
            .take(PREAMBLE)
            .map(|(column, cell)| (column, column_name(cell)))
            .collect();
        let column = |wanted: &str| {
            others
                .iter()
                .find(|(_, name)| name == wanted)
                .map(|(column, _)| *column)
        };
        let find = |ends: &[(&str, &str)]| {
            ends.iter()
                .find_map(|(from, to)| column(from).zip(column(to)))
        };
        let clear = find(&CLEAR_ENDS);
        let (from, to) = clear.or_else(|| find(&POSSIBLE_ENDS))?;
        others.retain(|(column, _)| ![from, to].contains(column));
        Some(Self {
            start,
            from,
            to,
            tokens: None,
            others,
            is_clear: clear.is_some(),
            is_written: true,
        })
    }

    /// The columns from, to and weight in this order, below any lines that are no edges.
    pub(super) fn assumed(grid: &Grid) -> Self {
        let Some(last) = grid.filled_rows(0).next_back() else {
            return Self {
                start: 0,
                from: 0,
                to: 1,
                tokens: None,
                others: Vec::new(),
                is_clear: true,
                is_written: false,
            };
        };
        let from = last.filled().next().map_or(0, |(column, _)| column);
        let to = from + 1 + usize::from(matches!(last.cell(from + 1), "->" | "→" | "=>"));
        let is_numbered = |row: &Row<'_>| {
            parse_count(row.cell(from)).is_some() && parse_count(row.cell(to)).is_some()
        };
        let is_title = |row: &Row<'_>| {
            let cell = row.cell(to + 1);
            // `a,b,7 min` is an edge with a bad weight, if other rows have its ends.
            let has_word_for_weight = !is_weight(cell)
                && is_weight(last.cell(to + 1))
                && (!cell.contains(char::is_numeric) || is_isolated(grid, *row, [from, to]));
            !row.filled().any(|(_, cell)| is_weight(cell))
                && (is_numbered(&last) || has_word_for_weight || row.is_empty())
        };
        // pandas calls a column 0 unless it is told a name, and three columns 0, 1 and 2.
        let is_header = |row: &Row<'_>| match row.cell(to + 1) {
            "0" => !is_numbered(row) && grid.len() > 2 && is_isolated(grid, *row, [from, to]),
            "2" => row.is_counting() && !is_numbered(&last),
            _ => false,
        };
        let start = grid.rows(0).take_while(is_title).count();
        let start = start + usize::from(grid.rows(start).next().is_some_and(|row| is_header(&row)));
        // `a b` above `1 2` is a header only if all the rest are numbers.
        let all_numbered = || grid.filled_rows(start).all(|row| is_numbered(&row));
        let start = if last.end() > to + 1 || all_numbered() {
            start
        } else {
            0
        };
        Self {
            start,
            from,
            to,
            tokens: None,
            others: vec![(to + 1, "weight".into())],
            is_clear: true,
            is_written: false,
        }
    }

    /// The same columns below a title that is too short to have a word in the place of the weight.
    /// An edge that has lost its weight looks alike, but its ends occur in other rows.
    pub(super) fn below_short_title(mut self, grid: &Grid) -> Self {
        let is_title = |row: &Row<'_>| {
            !row.filled().any(|(_, cell)| is_weight(cell))
                && is_isolated(grid, *row, [self.from, self.to])
        };
        let titles = grid.rows(self.start).take(PREAMBLE).take_while(is_title);
        self.start += titles.count();
        self
    }

    /// The columns of an event graph: those that are `written`, or from, to, delay and tokens.
    pub(super) fn of_arcs(written: Option<Self>, grid: &Grid) -> Result<Self> {
        if let Some(mut header) = written.filter(|header| !grid.is_spaced() || header.fits(grid)) {
            // `transit time` beside `tokens` is the delay, so the names have an order.
            let named = |wanted: &&str| header.others.iter().position(|(_, name)| name == wanted);
            let place = TOKENS
                .iter()
                .find_map(named)
                .filter(|_| header.others.len() > 1);
            header.tokens = place.map(|place| header.others.remove(place).0);
            if header.others.iter().any(|(_, name)| name == TOKENS[0]) {
                return Err(ReadError::new(
                    "the table needs one column `delay` and at most one column `tokens`",
                ));
            }
            return Ok(header);
        }
        let mut header = Self::assumed(grid).below_short_title(grid);
        let (delay, tokens) = (header.to + 1, header.to + 2);
        header.tokens = Some(tokens);
        // A row whose delay is a time holds no number, and yet is no title.
        let is_title = |row: &Row<'_>| clock(row.cell(delay)).is_none();
        header.start = grid.rows(0).take(header.start).take_while(is_title).count();
        let is_misplaced = |(column, cell)| {
            let name = column_name(cell);
            (TOKENS.contains(&name.as_str()) && column != tokens)
                || (WEIGHTS.contains(&name.as_str()) && column != delay)
        };
        match grid
            .rows(0)
            .take(header.start)
            .filter(|row| !row.is_empty())
            .last()
        {
            Some(row)
                if row.end() > delay && row.filled().any(is_misplaced) && !grid.is_spaced() =>
            {
                Err(row.error("name the columns `from`, `to`, `delay` and `tokens`"))
            }
            _ => Ok(header),
        }
    }

    pub(super) fn rows<'a>(
        &self,
        grid: &'a Grid,
    ) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        grid.filled_rows(self.start)
    }

    /// The column after the last named one.
    pub(super) fn end(&self) -> usize {
        self.others
            .iter()
            .map(|(column, _)| *column)
            .chain(self.tokens)
            .fold(self.from.max(self.to), usize::max)
            + 1
    }

    /// Whether the first row below has the header's shape, so that the header is no sentence.
    pub(super) fn fits(&self, grid: &Grid) -> bool {
        self.rows(grid)
            .next()
            .is_none_or(|row| !row.lacks(self.end() - 1) && row.end() <= self.end())
    }

    /// Whether most rows have two names and a weight, as no matrix has.
    pub(super) fn has_named_ends(&self, grid: &Grid) -> bool {
        let is_edge = |row: &Row<'_>| {
            !is_weight(row.cell(self.to))
                && !row.cell(self.from).is_empty()
                && row.end() == self.to + 2
                && is_weight(row.cell(self.to + 1))
        };
        2 * self.rows(grid).filter(is_edge).count() > self.rows(grid).count()
    }

    /// Whether the rows are two node numbers and a weight, with no pair twice, and the numbers leave no
    /// gap or all occur at both ends. Rows of a matrix seldom do that.
    pub(super) fn has_graph_shape(&self, grid: &Grid) -> bool {
        let (mut pairs, mut tails, mut heads) = (HashSet::new(), HashSet::new(), HashSet::new());
        for row in self.rows(grid) {
            let ends = parse_count(row.cell(self.from)).zip(parse_count(row.cell(self.to)));
            match ends.filter(|_| row.end() == self.to + 2 && row.filled().count() == 3) {
                Some((tail, head)) if pairs.insert((tail, head)) => {
                    _ = (tails.insert(tail), heads.insert(head))
                }
                _ => return false,
            }
        }
        let (nodes, last) = (tails.union(&heads).count(), tails.union(&heads).max());
        tails == heads || (last.is_some_and(|&last| last <= nodes) && !tails.is_disjoint(&heads))
    }

    /// The note on a first row that may as well be a header, or an edge.
    pub(super) fn first_row_note(&self, grid: &Grid) -> Option<String> {
        let row = grid
            .rows(self.start.saturating_sub(1))
            .next()
            .filter(|_| !self.is_written)?;
        let (place, is_edge) = (row.place(), self.start == 0);
        let may_be_header = is_weight(row.cell(self.to + 1)) && !row.cell(self.to + 1).is_empty();
        let is_isolated = || is_isolated(grid, row, [self.from, self.to]);
        match is_edge {
            false if may_be_header || !is_isolated() => Some(format!(
                "{place} is read as a header; if it is an edge, write from,to,weight above it"
            )),
            false
                if !row.is_empty() && row.end() <= self.to + 1 && !self.has_numbered_ends(grid) =>
            {
                Some(format!(
                    "{place} has no weight, and is passed over as a title"
                ))
            }
            true if may_be_header
                && grid.len() > 2
                && parse_count(row.cell(self.from)).is_none()
                && is_isolated() =>
            {
                Some(format!(
                    "{place} is read as an edge, though no other row has its ends; if it is a header, make it from,to,weight"
                ))
            }
            _ => None,
        }
    }

    /// Whether the numbers below could as well be a matrix, with a node for each named column.
    pub(super) fn may_be_matrix(&self, grid: &Grid) -> bool {
        let has_weights =
            |row: Row<'_>| is_weight(row.cell(self.from)) && is_weight(row.cell(self.to));
        self.rows(grid).count() == self.others.len() + 2 && self.rows(grid).all(has_weights)
    }

    pub(super) fn has_numbered_ends(&self, grid: &Grid) -> bool {
        self.rows(grid).all(|row| {
            parse_count(row.cell(self.from)).is_some() && parse_count(row.cell(self.to)).is_some()
        })
    }
}
