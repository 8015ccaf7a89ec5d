//! Tables that list edges.
//!
//! Where every end is a whole number, that number is the node; otherwise the ends are names, and the
//! nodes are numbered as they first appear. One pass over the ends decides which, and a second reads.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Table;
use super::edge_header::Header;
use super::grid::Grid;
use super::marks::Marks;
use super::names::{composed, folded};
use crate::formats::arcs::tokens;
use crate::formats::decode::is_comment;
use crate::formats::draft::{Context, Draft};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number::{is_entry, parse_count};
use crate::plural::counted;
use crate::{Number, Semiring};

pub(super) fn read(
    table: &Table,
    header: &Header,
    semiring: Semiring,
    context: &mut Context<'_>,
) -> Result<Draft> {
    let grid = &table.grid;
    let rows = header.rows(grid);
    let weight = header.weight_column(grid, context)?;
    context.describe(true, table.place());
    let marks = Marks::of(
        rows.clone().flat_map(|row| {
            weight
                .into_iter()
                .chain(header.tokens)
                .map(move |column| (row, column))
        }),
        table.separator,
        context,
    )?;
    let mut draft = context
        .draft(semiring, 0, grid.len())
        .map_err(ReadError::new)?;
    let mut nodes = Nodes::of(header, grid)?;
    if context.timed && !header.is_written {
        context.notes.push(
            "no header names the columns, so they are read as from, to, delay and tokens".into(),
        );
    } else if context.timed && header.tokens.is_none() {
        context
            .notes
            .push("no column is named `tokens`, so every arc has one token".into());
    }
    for row in rows {
        if row.end() > header.end()
            && (header.is_written || !context.unweighted || row.end() > header.end() + 1)
        {
            let hint = if header.is_written {
                "than the header; put quotes around a name or number that has the separator in it"
            } else if context.timed {
                "than from, to, delay and tokens"
            } else {
                "than from, to and weight"
            };
            return Err(row.error(format!("this row has more cells {hint}")));
        }
        let mut node = |column| {
            let node = nodes
                .index(row.cell(column))
                .map_err(|cause| row.cell_error(column, cause))?;
            context
                .grow(&mut draft, node.saturating_add(1))
                .map_err(|cause| row.cell_error(column, cause))?;
            Ok(node)
        };
        let (from, to) = (node(header.from)?, node(header.to)?);
        match weight {
            Some(column) if context.timed => {
                let delay = marks
                    .plain(row.cell(column))
                    .and_then(|text| context.delay(&text));
                let delay = delay.map_err(|cause| row.cell_error(column, cause))?;
                let tokens = header.tokens.map_or(Ok(1), |column| {
                    let count = marks.plain(row.cell(column)).and_then(|text| tokens(&text));
                    count.map_err(|cause| row.cell_error(column, cause))
                })?;
                context
                    .arc(&mut draft, (from, to), delay, tokens)
                    .map_err(|cause| row.error(cause))?
            }
            Some(column) if row.lacks(column) => {
                return Err(row.error("this edge has no weight: a row is from, to, weight"));
            }
            Some(column) => marks
                .plain(row.cell(column))
                .and_then(|text| context.edge(&mut draft, from, to, &text))
                .map_err(|cause| row.cell_error(column, cause))?,
            None if header.says_no_edge(row) => {}
            None => context
                .add_edge(&mut draft, from, to, Some(Number::ZERO))
                .map_err(|cause| row.error(cause))?,
        }
    }
    if draft.nodes == 0 {
        return Err(ReadError::new(
            "the list of edges is empty: a system needs at least one node",
        ));
    }
    draft.labels = nodes.into_labels(draft.nodes, &mut context.notes);
    Ok(draft)
}

enum Nodes<'a> {
    /// The number of the first node: 0 or 1.
    Numbered(usize),
    Named(HashMap<Cow<'a, str>, usize>),
}

impl<'a> Nodes<'a> {
    fn of(header: &Header, grid: &'a Grid) -> Result<Self> {
        let (mut first, mut stray) = (1, None);
        for (row, column) in header
            .rows(grid)
            .flat_map(|row| [(row, header.from), (row, header.to)])
        {
            let cell = row.cell(column);
            match parse_count(cell) {
                Some(number) => first = first.min(number),
                None if is_entry(cell) => _ = stray.get_or_insert((row, column)),
                None => return Ok(Self::Named(HashMap::new())),
            }
        }
        match stray {
            Some((row, column)) if !row.cell(column).is_empty() => Err(row.cell_error(
                column,
                format!(
                    "{} is not a node number or a name",
                    quoted(row.cell(column))
                ),
            )),
            _ => Ok(Self::Numbered(first)),
        }
    }

    fn index(&mut self, cell: &'a str) -> std::result::Result<usize, &'static str> {
        match self {
            _ if cell.is_empty() => Err("an end of this edge is missing"),
            Self::Numbered(first) => parse_count(cell)
                .map(|number| number - *first)
                .ok_or("this is not a node number"),
            Self::Named(indices) => {
                let next = indices.len();
                Ok(*indices.entry(composed(cell)).or_insert(next))
            }
        }
    }

    fn into_labels(self, count: usize, notes: &mut Vec<String>) -> Option<Vec<String>> {
        match self {
            Self::Numbered(1) => None,
            Self::Numbered(_) => {
                notes.push("the file numbers its nodes from 0, so its node 0 is node 1 here, with the name `0`".into());
                Some((0..count).map(|number| number.to_string()).collect())
            }
            Self::Named(indices) => {
                let mut labels = vec![String::new(); count];
                for (name, index) in indices {
                    labels[index] = name.into_owned();
                }
                notes.extend(likely_slip(&labels));
                Some(labels)
            }
        }
    }
}

/// A note on names that may be one node mistyped.
fn likely_slip(labels: &[String]) -> Option<String> {
    if let Some(label) = labels.iter().find(|label| is_comment(label)) {
        return Some(format!(
            "a line that starts with {} is a comment; put this name in quotes",
            quoted(label)
        ));
    }
    let mut seen = HashMap::new();
    if let Some((first, second)) = labels
        .iter()
        .find_map(|label| Some((seen.insert(folded(label), label)?, label)))
    {
        return Some(format!(
            "{} and {} are read as different nodes",
            quoted(first),
            quoted(second)
        ));
    }
    let numbers = labels
        .iter()
        .filter(|label| parse_count(label).is_some())
        .count();
    let name = labels
        .iter()
        .find(|label| parse_count(label).is_none())
        .filter(|_| numbers * 2 >= labels.len())?;
    Some(format!(
        "{} is no number, so all {} are read as names, in the order in which they appear",
        quoted(name),
        counted(labels.len(), "node")
    ))
}
