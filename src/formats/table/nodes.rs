//! The nodes at the ends of a list of edges.
//!
//! Where every end is a whole number, that number is the node, unless the numbers are far sparser than
//! the list, as station codes are. Otherwise the ends are names, and the nodes are numbered as they first
//! appear. One pass over the ends decides which.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::grid::{Grid, Row};
use super::names::{check_names, composed, folded};
use crate::formats::Labels;
use crate::formats::decode::is_comment;
use crate::formats::draft::Context;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits::{MAX_NODES, are_sparse};
use crate::formats::number::{is_entry, parse_count};
use crate::plural::counted;

/// The most nodes of a sparse list that keeps its numbers for looking as if mpx had written it.
const MAX_STORED: usize = 100_000;

pub(super) enum Nodes<'a> {
    /// The number of the first node, 0 or 1, and for each node whether a row has it.
    Numbered(usize, Vec<bool>),
    /// The node of each number so far, and each as it was first written.
    Coded(HashMap<usize, usize>, Vec<String>),
    /// The nodes so far, and whether they are names although they may be numbers.
    Named(HashMap<Cow<'a, str>, usize>, bool),
}

impl<'a> Nodes<'a> {
    pub(super) fn of(
        grid: &Grid,
        rows: impl Iterator<Item = Row<'a>> + Clone,
        [from, to]: [usize; 2],
        has_own_header: bool,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        // A graph has only the nodes that it declares, so numbers are kept only if they leave no gap.
        let declared: HashSet<_> = grid
            .nodes
            .iter()
            .filter_map(|node| parse_count(node))
            .collect();
        let counts_from =
            |first| (first..first + grid.nodes.len()).all(|node| declared.contains(&node));
        let has_gaps = !grid.has_numbered_nodes && !(0..2).any(counts_from);
        if has_gaps || grid.is_in_memory || context.options.labels == Some(Labels::Ids) {
            return Ok(Self::Named(HashMap::new(), true));
        }
        let (mut first, mut last, mut stray, mut is_padded) =
            (usize::from(!declared.contains(&0)), 0, None, false);
        let ends = rows.clone().flat_map(|row| [(row, from), (row, to)]);
        for (row, column) in ends.clone() {
            let cell = row.cell(column);
            is_padded |= cell.len() > 1 && cell.starts_with('0');
            match parse_count(cell) {
                Some(number) => (first, last) = (first.min(number), last.max(number)),
                None if is_entry(cell) => _ = stray.get_or_insert((row, column)),
                None => return Ok(Self::Named(HashMap::new(), false)),
            }
        }
        if let Some((row, column)) = stray.filter(|(row, column)| !row.cell(*column).is_empty()) {
            let cell = quoted(row.cell(column));
            let cause =
                format!("{cell} is not a node number or a name; --labels ids takes it as a name");
            return Err(row.cell_error(column, cause));
        }
        // mpx itself shows that it means numbers by a row that has only the last node, and no edge.
        let declares_last = |row: Row<'_>| {
            [from, to]
                .iter()
                .all(|&end| parse_count(row.cell(end)) == Some(last))
                && row
                    .filled()
                    .any(|(_, cell)| cell.trim_start_matches('-') == "inf")
        };
        // The first releases wrote no such row, and their lists must open whole.
        let numbers = |row: Row<'_>| [from, to].map(|end| parse_count(row.cell(end)));
        let may_be_stored =
            has_own_header && last <= MAX_STORED && rows.clone().map(numbers).is_sorted();
        let are_numbers = may_be_stored
            || grid.has_numbered_nodes
            || !grid.nodes.is_empty()
            || context.options.labels == Some(Labels::None);
        let are_names = !are_numbers
            && are_sparse(last, rows.clone().count())
            && !rows.clone().any(declares_last);
        if is_padded {
            context
                .notes
                .extend(two_spellings(ends.map(|(row, column)| row.cell(column))));
        }
        context.description += match are_names {
            true => ", whose numbers are names",
            false if may_be_stored && are_sparse(last, rows.clone().count()) => {
                ", whose numbers count the nodes"
            }
            false => "",
        };
        Ok(match (are_names, last) {
            (false, _) => Self::Numbered(first, Vec::new()),
            // These have too many digits to count.
            (true, usize::MAX) => Self::Named(HashMap::new(), true),
            (true, _) => Self::Coded(HashMap::new(), Vec::new()),
        })
    }

    #[inline]
    pub(super) fn index(&mut self, cell: &'a str) -> std::result::Result<usize, &'static str> {
        let number = || parse_count(cell).ok_or("this is not a node number");
        match self {
            Self::Numbered(first, is_used) => {
                let node = number()? - *first;
                // A number past the limit is refused by the caller.
                if node <= MAX_NODES {
                    is_used.resize(is_used.len().max(node + 1), false);
                    is_used[node] = true;
                }
                Ok(node)
            }
            Self::Coded(indices, labels) => Ok(*indices.entry(number()?).or_insert_with(|| {
                labels.push(cell.to_owned());
                labels.len() - 1
            })),
            Self::Named(indices, _) => {
                let next = indices.len();
                Ok(*indices.entry(composed(cell)).or_insert(next))
            }
        }
    }

    pub(super) fn into_labels(self, notes: &mut Vec<String>) -> Result<Option<Vec<String>>> {
        match self {
            Self::Numbered(first, is_used) => {
                if let unused @ 1.. = is_used.iter().filter(|is_used| !**is_used).count() {
                    notes.push(format!(
                        "the ends are read as node numbers, so there are {}, of which {unused} occur in no row; if they are only names, use --labels ids",
                        counted(is_used.len(), "node")
                    ));
                }
                if first == 1 {
                    return Ok(None);
                }
                notes.push("the file numbers its nodes from 0, so its node 0 is node 1 here, with the name `0`".into());
                Ok(Some(
                    (0..is_used.len())
                        .map(|number| number.to_string())
                        .collect(),
                ))
            }
            Self::Coded(_, labels) => Ok(Some(labels)),
            Self::Named(indices, are_ids) => {
                let mut labels = vec![String::new(); indices.len()];
                for (name, index) in indices {
                    labels[index] = name.into_owned();
                }
                notes.extend((!are_ids).then(|| likely_slip(&labels)).flatten());
                check_names(labels.iter().map(String::as_str), notes).map_err(ReadError::new)?;
                Ok(Some(labels))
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
