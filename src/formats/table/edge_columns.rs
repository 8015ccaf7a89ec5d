//! What the columns beside the ends of an edge hold: its weight, its direction, or nothing of use.

use super::edge_header::{Header, TOKENS, WEIGHTS};
use super::grid::{Grid, Row};
use super::marks::is_weight;
use crate::formats::arcs::clock;
use crate::formats::draft::Context;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number::parse_entry;

/// What `column_name` leaves of the names of columns that only number or sort the edges.
const NO_WEIGHTS: [&str; 14] = [
    "", "index", "idx", "key", "no", "nr", "number", "unnamed0", "row", "arc", "link", "line",
    "type", "directed",
];

impl Header {
    /// Whether a column such as Gephi's `Type` says that the edge of a row runs both ways.
    pub(super) fn is_undirected(&self, row: Row<'_>) -> bool {
        let says = |column: usize, words: &[&str]| {
            let cell = (row.cell(column)).trim_matches(['.', '(', ')', '[', ']']);
            words.iter().any(|word| cell.eq_ignore_ascii_case(word))
        };
        self.others
            .iter()
            .any(|&(column, ref name)| match name.as_str() {
                "directed" | "isdirected" => says(column, &["false", "no", "0", "undirected"]),
                "undirected" | "bidirectional" => says(column, &["true", "yes", "1"]),
                _ => {
                    says(column, &["undirected", "bidirectional", "ungerichtet"])
                        || (name.starts_with("dir") || name == "type")
                            && says(column, &["both", "mutual"])
                }
            })
    }

    /// Whether a row whose weight is not wanted has a written mark for no edge in its place.
    pub(super) fn says_no_edge(&self, row: Row<'_>) -> bool {
        let cell = self
            .others
            .iter()
            .find(|(_, name)| name == WEIGHTS[0])
            .map_or("", |(column, _)| row.cell(*column));
        !cell.is_empty()
            && parse_entry(cell).is_ok_and(|entry| entry.is_none_or(|weight| !weight.is_finite()))
    }

    /// The row with the names of the columns, unless they stand in a comment or nowhere.
    fn titles<'a>(&self, grid: &'a Grid) -> Option<Row<'a>> {
        let index = self.start.checked_sub(1).filter(|_| self.is_written)?;
        Some(grid.row(index))
    }

    fn counts_rows(&self, grid: &Grid, column: usize) -> bool {
        let cells = self.rows(grid).map(|row| row.cell(column).parse::<usize>());
        let counts_from = |first| {
            cells
                .clone()
                .zip(first..)
                .all(|(cell, number)| cell == Ok(number))
        };
        cells.clone().nth(1).is_some() && (0..2).any(counts_from)
    }

    /// Whether a column of an unknown name may hold the weights: it has numbers, and they are no ids.
    fn may_hold_weights(&self, grid: &Grid, column: usize, name: &str) -> bool {
        let title = self.titles(grid).map_or("", |row| row.cell(column));
        let is_id = NO_WEIGHTS.contains(&name)
            || ["_id", " id", "Id", "ID", "-id", ".id"]
                .iter()
                .any(|end| title.ends_with(end))
            || (column < self.from && self.counts_rows(grid, column));
        let is_tokens = TOKENS.contains(&name) && !name.starts_with("transit");
        let is_number = |cell: &str| !cell.is_empty() && (is_weight(cell) || clock(cell).is_some());
        let has_numbers = || self.rows(grid).any(|row| is_number(row.cell(column)));
        !is_id && !is_tokens && (self.others.len() == 1 || has_numbers())
    }

    /// The column `weight`, or else the only one with a like name, or else the only one that may hold weights.
    pub(super) fn weight_column(
        &self,
        grid: &Grid,
        context: &mut Context<'_>,
    ) -> Result<Option<usize>> {
        if context.unweighted {
            return Ok(None);
        }
        let is_of_rank = |rank, &(column, ref name): &(usize, String)| match rank {
            0 => name == WEIGHTS[0],
            1 => WEIGHTS.contains(&&**name),
            _ => self.may_hold_weights(grid, column, name),
        };
        let of_rank = |rank| {
            self.others
                .iter()
                .filter(move |other| is_of_rank(rank, other))
        };
        let rank = (0..2)
            .find(|&rank| of_rank(rank).next().is_some())
            .unwrap_or(2);
        let candidates: Vec<_> = of_rank(rank).collect();
        let [&(column, ref name)] = candidates[..] else {
            let cause = match (candidates.is_empty(), context.timed) {
                (false, true) => {
                    "several columns could hold the delays; name the columns `delay` and `tokens`"
                }
                (false, false) => {
                    "several columns could hold the weights; name one of them `weight`"
                }
                (true, true) => "the arcs have no delays; add a column `delay`",
                (true, false) => {
                    "the edges have no weights: no column holds them. Add a column `weight`, or give one that name. A graph without weights is for `mpx reversal`"
                }
            };
            return Err(self
                .titles(grid)
                .map_or_else(|| ReadError::new(cause), |row| row.error(cause)));
        };
        let title = quoted(self.titles(grid).map_or(name, |row| row.cell(column)));
        let has_tokens = self
            .others
            .iter()
            .any(|other| other.0 != column && TOKENS.contains(&&*other.1));
        let is_count =
            || rank == 2 && self.rows(grid).nth(2).is_some() && self.counts_rows(grid, column);
        let remark = match () {
            _ if has_tokens && !context.timed => Some(
                "; the tokens are not used, so every edge counts as one step; `mpx timing` uses them",
            ),
            _ if self.others.len() > 1 => Some("; other columns are not used"),
            _ => is_count().then_some(", though it only counts the rows"),
        };
        context
            .notes
            .extend(remark.map(|remark| format!("the weights are in the column {title}{remark}")));
        if self.is_written {
            context.description += &format!(", weights from {title}");
        }
        Ok(Some(column))
    }
}
