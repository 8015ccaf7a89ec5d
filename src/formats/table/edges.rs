//! Tables that list edges.
//!
//! Where every end is a whole number, that number is the node; otherwise the ends are names, and the
//! nodes are numbered as they first appear. One pass over the ends decides which, and a second reads.

use std::borrow::Cow;
use std::collections::HashMap;

use super::edge_header::Header;
use super::grid::Grid;
use super::marks::Marks;
use super::names::{check_names, composed, folded};
use super::times;
use crate::formats::Labels;
use crate::formats::arcs::tokens;
use crate::formats::decode::is_comment;
use crate::formats::draft::{Context, Draft};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number::{is_entry, parse_count};
use crate::plural::counted;
use crate::{Number, Semiring};

pub(super) fn read(
    grid: &Grid,
    header: &Header,
    semiring: Semiring,
    context: &mut Context<'_>,
) -> Result<Draft> {
    let rows = header.rows(grid);
    context.describe(true, grid.place);
    let weight = header.weight_column(grid, context)?;
    context.notes.extend(header.first_row_note(grid));
    let time = weight
        .filter(|_| !context.timed)
        .and_then(|column| rows.clone().find_map(|row| times::note(row.cell(column))));
    let marks = Marks::of(
        rows.clone().flat_map(|row| {
            weight
                .into_iter()
                .chain(header.tokens)
                .map(move |column| (row, column))
        }),
        grid.separator,
        context,
    )?;
    let mut draft = context
        .draft(semiring, 0, grid.len())
        .map_err(ReadError::new)?;
    let are_ids = grid.has_ids || context.options.labels == Some(Labels::Ids);
    let mut nodes = match are_ids {
        true => Nodes::Named(HashMap::new()),
        false => Nodes::of(header, grid, &mut context.notes)?,
    };
    let (mut is_used, mut undirected) = (Vec::new(), 0);
    if context.timed && !header.is_written {
        context.notes.push(
            "no header names the columns, so they are read as from, to, delay and tokens".into(),
        );
    } else if context.timed && header.tokens.is_none() {
        context
            .notes
            .push("no column is named `tokens`, so every arc has one token".into());
    } else if let Some(column) = header.tokens
        && let Some(row) = rows.clone().find(|row| row.cell(column).is_empty())
    {
        context.notes.push(format!(
            "an arc whose tokens are left empty has one, as on {}; for none, write 0",
            row.place()
        ));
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
                .map_err(|cause| {
                    row.cell_error(
                        column,
                        cause + "; if its numbers are only names, use --labels ids",
                    )
                })?;
            is_used.resize(draft.nodes, false);
            is_used[node] = true;
            Ok(node)
        };
        let (from, to) = (node(header.from)?, node(header.to)?);
        let is_undirected = from != to && header.is_undirected(row);
        undirected += usize::from(is_undirected);
        for (from, to) in [(from, to), (to, from)]
            .into_iter()
            .take(1 + usize::from(is_undirected))
        {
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
                Some(column) => match time {
                    Some(_) => times::as_number(row.cell(column)),
                    None => marks.plain(row.cell(column)),
                }
                .and_then(|text| context.edge(&mut draft, from, to, &text))
                .map_err(|cause| row.cell_error(column, cause))?,
                None if header.says_no_edge(row) => {}
                None => context
                    .add_edge(&mut draft, from, to, Some(Number::ZERO))
                    .map_err(|cause| row.error(cause))?,
            }
        }
    }
    if draft.nodes == 0 {
        return Err(ReadError::new(
            "the list of edges is empty: a system needs at least one node",
        ));
    }
    context.notes.extend(time);
    if undirected > 0 {
        context.remarks.is_undirected = true;
        context.notes.push(format!(
            "the file marks {} as undirected, and each is read in both directions",
            counted(undirected, "edge")
        ));
    }
    if let unused @ 1.. = is_used.iter().filter(|is_used| !**is_used).count() {
        context.notes.push(format!(
            "the ends are read as node numbers, so there are {}, of which {unused} occur in no row; if they are only names, use --labels ids",
            counted(draft.nodes, "node")
        ));
    }
    draft.labels = nodes.into_labels(draft.nodes, are_ids, &mut context.notes);
    check_names(
        draft.labels.iter().flatten().map(String::as_str),
        &mut context.notes,
    )
    .map_err(ReadError::new)?;
    Ok(draft)
}

enum Nodes<'a> {
    /// The number of the first node: 0 or 1.
    Numbered(usize),
    Named(HashMap<Cow<'a, str>, usize>),
}

impl<'a> Nodes<'a> {
    fn of(header: &Header, grid: &'a Grid, notes: &mut Vec<String>) -> Result<Self> {
        let (mut first, mut stray, mut is_padded) = (1, None, false);
        let ends = (header.rows(grid)).flat_map(|row| [(row, header.from), (row, header.to)]);
        for (row, column) in ends.clone() {
            let cell = row.cell(column);
            is_padded |= cell.len() > 1 && cell.starts_with('0');
            match parse_count(cell) {
                Some(number) => first = first.min(number),
                None if is_entry(cell) => _ = stray.get_or_insert((row, column)),
                None => return Ok(Self::Named(HashMap::new())),
            }
        }
        if is_padded {
            notes.extend(two_spellings(ends.map(|(row, column)| row.cell(column))));
        }
        match stray {
            Some((row, column)) if !row.cell(column).is_empty() => Err(row.cell_error(
                column,
                format!(
                    "{} is not a node number or a name; --labels ids takes it as a name",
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

    fn into_labels(
        self,
        count: usize,
        are_ids: bool,
        notes: &mut Vec<String>,
    ) -> Option<Vec<String>> {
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
                notes.extend(likely_slip(&labels).filter(|_| !are_ids));
                Some(labels)
            }
        }
    }
}

/// A note on ends such as `01` and `1`, which are one number but may be two names.
fn two_spellings<'a>(mut ends: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut spellings = HashMap::new();
    ends.find_map(|end| {
        let first = *spellings.entry(parse_count(end)?).or_insert(end);
        (first != end).then(|| {
            format!(
                "{} and {} are read as one node; if they are different names, use --labels ids",
                quoted(first),
                quoted(end)
            )
        })
    })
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
