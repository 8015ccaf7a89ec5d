//! Tells a list of edges from a matrix, and finds its columns.
//!
//! Three edges fill a square, so the shape does not tell. Only a header such as `from,to,weight` does,
//! or names in both of the first two columns.

use std::collections::HashSet;

use super::grid::{Grid, PREAMBLE, Row};
use super::marks::{is_time, is_weight};
use crate::formats::columns::Header;
use crate::formats::columns::heading::{Heading, unit_in};
use crate::formats::columns::roles::{Columns, DELAY, FROM, Role, TO};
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
/// The ends of the arcs of an event graph. In a matrix, an edge runs the other way.
const CAUSES: &str = "dependson dependency dependencies predecessor predecessors prerequisite \
                      prerequisites requires needs waitsfor follows cause vorgänger";
const EFFECTS: &str = "successor successors effect nachfolger";
/// A row with more cells belongs to a matrix.
const WIDEST: usize = 250;

/// What shows which columns hold the ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    /// `--columns`, or one of the [`CLEAR_ENDS`].
    Clear,
    /// One of the [`POSSIBLE_ENDS`].
    Possible,
    /// A word in each heading, as in `From station`.
    Words,
    /// Only that they come first.
    Order,
}

/// Where a list of edges has its ends, and the row at which the edges start.
pub(super) struct EdgeHeader {
    pub(super) header: Header,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) evidence: Evidence,
}

/// Whether no other row has one of this row's ends.
fn is_isolated(grid: &Grid, row: Row<'_>, ends: [usize; 2]) -> bool {
    let names = ends.map(|end| row.cell(end));
    let mut others = grid.filled_rows(0).filter(|other| other.line > row.line);
    others.all(|other| !ends.iter().any(|&end| names.contains(&other.cell(end))))
}

/// Whether a row has no ends and no numbers, as the row of units below a header.
fn is_units(row: Row<'_>, ends: [usize; 2]) -> bool {
    let is_end = |end| {
        row.given(end)
            .is_some_and(|cell| cell.contains(char::is_alphanumeric))
    };
    !ends.into_iter().any(is_end)
        && !row
            .filled()
            .any(|(_, cell)| cell.contains(char::is_numeric))
}

impl EdgeHeader {
    /// The header that names the ends, in one of the first rows or in the comment above them.
    pub(super) fn find(grid: &Grid, columns: &Columns) -> Option<Self> {
        let found =
            Header::candidates(grid, WIDEST).find_map(|header| Self::of(header, grid, columns))?;
        // `Weights from row to column` is a title, though it may have a word for each column.
        let is_sentence = grid.is_spaced()
            && found.header.headings.len() > 3
            && found.from.abs_diff(found.to) > 1;
        (!is_sentence || columns.of(FROM).is_some()).then_some(found)
    }

    fn of(header: Header, grid: &Grid, columns: &Columns) -> Option<Self> {
        let headings = &header.headings;
        let column = |name: &str| headings.iter().position(|heading| heading.name == name);
        let pair = |ends: &[(&str, &str)]| {
            ends.iter()
                .find_map(|(from, to)| column(from).zip(column(to)))
        };
        let told = |role| {
            header.named(
                columns
                    .of(role)
                    .filter(|name| parse_count(name).is_none())?,
            )
        };
        let only = |role| {
            let mut found =
                (0..headings.len()).filter(|&column| headings[column].rank(role).is_some());
            found.next().filter(|_| found.next().is_none())
        };
        let by_words = || {
            only(FROM)
                .zip(only(TO))
                .filter(|(from, to)| from != to && headings.len() > 2 && header.fits(grid))
        };
        let exactly = |role: Role| {
            headings
                .iter()
                .position(|heading| role.headings.iter().any(|names| heading.is_one_of(names)))
        };
        let clear = told(FROM).zip(told(TO)).or_else(|| pair(&CLEAR_ENDS));
        let clear = clear.or_else(|| exactly(FROM).zip(exactly(TO)).filter(|_| grid.is_in_memory));
        let ((from, to), evidence) = (clear.map(|ends| (ends, Evidence::Clear)))
            .or_else(|| Some((pair(&POSSIBLE_ENDS)?, Evidence::Possible)))
            .or_else(|| Some((by_words()?, Evidence::Words)))?;
        // Nodes may be called `source` and `sink`, so a row with a number may be an edge. But pandas
        // calls a column 0.
        let mut numbers = headings
            .iter()
            .map(|heading| &*heading.text)
            .filter(|text| !text.is_empty() && is_time(text))
            .peekable();
        let is_edge = |row: Row<'_>| row.filled().skip(2).any(|(_, cell)| is_time(cell));
        let is_header = numbers.peek().is_none()
            || (!grid
                .rows(0)
                .take(header.start.saturating_sub(1))
                .any(is_edge)
                && match evidence {
                    Evidence::Clear => true,
                    Evidence::Possible => numbers.all(|text| text == "0"),
                    _ => false,
                });
        is_header.then_some(Self {
            header,
            from,
            to,
            evidence,
        })
    }

    fn in_order(start: usize, from: usize, to: usize) -> Self {
        let header = Header {
            start,
            ..Header::default()
        };
        Self {
            header,
            from,
            to,
            evidence: Evidence::Order,
        }
    }

    /// The first two columns, where the first row is known to hold the headings.
    pub(super) fn below_first_row(grid: &Grid) -> Self {
        let header = Header::new(grid.row(0), 1);
        Self {
            header,
            ..Self::in_order(1, 0, 1)
        }
    }

    /// The columns from, to and weight in this order, below any lines that are no edges.
    pub(super) fn assumed(grid: &Grid) -> Self {
        let Some(last) = grid.filled_rows(0).next_back() else {
            return Self::in_order(0, 0, 1);
        };
        let from = last.filled().next().map_or(0, |(column, _)| column);
        let to = from + 1 + usize::from(matches!(last.cell(from + 1), "->" | "→" | "=>"));
        let is_numbered = |row: &Row<'_>| {
            parse_count(row.cell(from)).is_some() && parse_count(row.cell(to)).is_some()
        };
        let is_title = |row: &Row<'_>| {
            let cell = row.cell(to + 1);
            // `a,b,7 km` is an edge with a bad weight, if other rows have its ends.
            let has_word_for_weight = !is_time(cell)
                && is_time(last.cell(to + 1))
                && (!cell.contains(char::is_numeric) || is_isolated(grid, *row, [from, to]));
            !row.filled().any(|(_, cell)| is_time(cell))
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
        Self::in_order(start, from, to)
    }

    /// The same columns below a title that is too short to have a word in the place of the weight.
    /// An edge that has lost its weight looks alike, but its ends occur in other rows.
    pub(super) fn below_short_title(mut self, grid: &Grid) -> Self {
        let is_title = |row: &Row<'_>| {
            !row.filled().any(|(_, cell)| is_time(cell))
                && is_isolated(grid, *row, [self.from, self.to])
        };
        let titles = grid
            .rows(self.header.start)
            .take(PREAMBLE)
            .take_while(is_title);
        self.header.start += titles.count();
        self
    }

    /// The same columns below the row that is passed over last, if that has a heading for each. With
    /// `--columns` nothing is known of the order, so every leading row without a number is passed over.
    pub(super) fn with_headings(mut self, grid: &Grid, is_told: bool) -> Self {
        let titles = grid
            .rows(0)
            .take_while(|row| !row.filled().any(|(_, cell)| is_time(cell)))
            .count();
        if is_told && titles < grid.len() {
            self.header.start = self.header.start.max(titles);
        }
        let mut above = (0..self.header.start)
            .rev()
            .filter(|&row| !grid.row(row).is_empty());
        let index = above.find(|&row| row == 0 || !is_units(grid.row(row), [self.from, self.to]));
        let in_row = index.map(|index| Header::new(grid.row(index), index + 1));
        let in_comment = || {
            Some(Header::new(
                grid.comment.as_ref()?.row(0),
                self.header.start,
            ))
        };
        let names_time =
            |heading: &Heading| heading.rank(DELAY).is_some() || heading.notation.unit.is_some();
        // A sentence may have as many words as the table has columns.
        let is_sure = index.is_some() && !grid.is_spaced();
        let is_header = |header: &Header| {
            header
                .headings
                .get(self.to + 1)
                .is_some_and(|heading| !is_weight(&heading.text))
                && header.fits(grid)
                && (is_told || is_sure || header.headings.iter().any(names_time))
        };
        if let Some(header) = in_row.or_else(in_comment).filter(is_header) {
            self.header = header;
        }
        self
    }

    /// The same with an arc's cause first, if a heading such as `depends on` names one of its ends.
    pub(super) fn with_causes(self) -> Self {
        let column = |names| {
            self.header
                .headings
                .iter()
                .position(|heading| heading.is_one_of(names))
        };
        let other = |end| match end {
            _ if end == self.from => Some(self.to),
            _ if end == self.to => Some(self.from),
            _ => column("task event activity job"),
        };
        let ends = match (column(CAUSES), column(EFFECTS)) {
            (Some(cause), effect) => Some(cause).zip(effect.or_else(|| other(cause))),
            (None, effect) => effect.and_then(other).zip(effect),
        };
        match ends {
            Some((from, to)) => Self {
                from,
                to,
                evidence: Evidence::Words,
                ..self
            },
            None => self,
        }
    }

    /// Passes over a row of units below the header, gives each unit to its heading, and says so.
    pub(super) fn skip_units(&mut self, grid: &Grid) -> Option<String> {
        let index = (self.header.start..grid.len()).find(|&row| !grid.row(row).is_empty())?;
        let row = Some(grid.row(index)).filter(|&row| is_units(row, [self.from, self.to]))?;
        for (column, heading) in self.header.headings.iter_mut().enumerate() {
            let named = unit_in(row.cell(column).trim_matches(['(', ')', '[', ']']));
            heading.notation = if named.unit.is_some() {
                named
            } else {
                heading.notation
            };
        }
        self.header.start = index + 1;
        Some(format!(
            "{} has no ends and no numbers, and is passed over as a row of units",
            row.place()
        ))
    }

    fn rows<'a>(&self, grid: &'a Grid) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        self.header.rows(grid)
    }

    /// Whether the first column has only names and the second only numbers, as no two ends have.
    pub(super) fn has_unlike_ends(&self, grid: &Grid) -> bool {
        let is_unlike = |row: Row<'_>| !is_time(row.cell(self.from)) && is_time(row.cell(self.to));
        self.rows(grid).next().is_some() && self.rows(grid).all(is_unlike)
    }

    /// Whether most rows have two names and a weight, as no matrix has.
    pub(super) fn has_named_ends(&self, grid: &Grid) -> bool {
        let above = self
            .header
            .start
            .checked_sub(1)
            .map(|row| grid.row(row).cell(self.to + 1));
        let is_headed = above.is_some_and(|heading| Heading::new(heading).rank(DELAY).is_some());
        let is_edge = |row: &Row<'_>| {
            !is_time(row.cell(self.to))
                && !row.cell(self.from).is_empty()
                && (is_headed || row.end() == self.to + 2)
                && is_time(row.cell(self.to + 1))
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
            .rows(self.header.start.saturating_sub(1))
            .next()
            .filter(|_| self.evidence == Evidence::Order && !grid.is_in_memory)?;
        let (place, is_edge) = (row.place(), self.header.start == 0);
        let may_be_header = is_time(row.cell(self.to + 1)) && !row.cell(self.to + 1).is_empty();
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
        let has_weights = |row: Row<'_>| is_time(row.cell(self.from)) && is_time(row.cell(self.to));
        let named = self
            .header
            .headings
            .iter()
            .filter(|heading| !heading.text.is_empty());
        self.rows(grid).count() == named.count() && self.rows(grid).all(has_weights)
    }

    pub(super) fn has_numbered_ends(&self, grid: &Grid) -> bool {
        self.rows(grid).all(|row| {
            parse_count(row.cell(self.from)).is_some() && parse_count(row.cell(self.to)).is_some()
        })
    }
}
