//! Instances as tables, in text or in a sheet.
//!
//! No cell is left empty, and only plain names stand in cells. So no reader has to guess at the
//! layout, and no name from a user's file becomes a formula in a spreadsheet.

use super::numbers::{as_double, no_edge, plain};
use crate::algebra::input_form::{user_edges, user_rows};
use crate::formats::extras;
use crate::formats::limits::are_sparse;
use crate::formats::number::is_entry;
use crate::formats::xlsx::{self, CELL_LENGTH, Cell, SHEET_ROWS};
use crate::{Error, Instance, Number};

/// A cell of a table that is being written.
enum Field<'a> {
    Name(&'a str),
    Weight(Option<Number>),
}

pub(super) struct Table<'a> {
    instance: &'a Instance,
    comments: Vec<String>,
    rows: Box<dyn Iterator<Item = Vec<Field<'a>>> + 'a>,
}

/// The labels, if each starts with a letter, so that none is a formula or a comment, and holds no separator.
pub(super) fn plain_names(instance: &Instance) -> Option<&[String]> {
    let is_plain = |name: &String| {
        name.starts_with(char::is_alphabetic)
            && !is_entry(name)
            && name
                .chars()
                .all(|letter| letter.is_alphanumeric() || "-_. ".contains(letter))
    };
    instance
        .labels()
        .filter(|labels| labels.iter().all(is_plain))
}

impl<'a> Table<'a> {
    pub(super) fn of_matrix(instance: &'a Instance, names: Option<&'a [String]>) -> Self {
        let header = names.map(|names| {
            std::iter::once("")
                .chain(names.iter().map(String::as_str))
                .map(Field::Name)
                .collect()
        });
        let rows = user_rows(instance).enumerate().map(move |(node, row)| {
            names
                .map(|names| Field::Name(&names[node]))
                .into_iter()
                .chain(row.into_iter().map(Field::Weight))
                .collect()
        });
        Self {
            instance,
            comments: extras::lines_for(instance, names.is_none()),
            rows: Box::new(header.into_iter().chain(rows)),
        }
    }

    /// Rows without an edge bring in the nodes that would else be missing, or come in another order,
    /// and show that sparse numbers are no names.
    pub(super) fn of_edges(instance: &'a Instance, names: Option<&'a [String]>) -> Self {
        let nodes = instance.node_count();
        let mut seen = 0;
        for node in instance.graph().edges().flat_map(|(from, to)| [from, to]) {
            seen = match names {
                Some(_) if node > seen => break,
                _ => seen.max(node + 1),
            };
        }
        let is_sparse = names.is_none() && are_sparse(nodes, instance.edge_count());
        let declared = if seen == nodes && !is_sparse {
            0..0
        } else if names.is_some() {
            0..nodes
        } else {
            nodes - 1..nodes
        };
        let end = move |node: usize| {
            names.map_or(Field::Weight(Some((node + 1).into())), |names| {
                Field::Name(&names[node])
            })
        };
        let edges = declared
            .map(|node| (node, node, None))
            .chain(user_edges(instance).map(|(from, to, weight)| (from, to, Some(weight))));
        let rows =
            edges.map(move |(from, to, weight)| vec![end(from), end(to), Field::Weight(weight)]);
        let header = ["from", "to", "weight"].map(Field::Name).into();
        Self {
            instance,
            comments: extras::lines_for(instance, names.is_none()),
            rows: Box::new(std::iter::once(header).chain(rows)),
        }
    }

    pub(super) fn into_text(self, separator: char) -> String {
        let mut text: String = self
            .comments
            .iter()
            .map(|line| format!("# {line}\n"))
            .collect();
        let none = no_edge(self.instance, "inf");
        let cell = |field| match field {
            Field::Name(name) if separator == ' ' && (name.is_empty() || name.contains(' ')) => {
                format!("\"{name}\"")
            }
            Field::Name(name) => name.to_owned(),
            Field::Weight(weight) => weight.as_ref().map_or_else(|| none.clone(), plain),
        };
        for row in self.rows {
            text += &row
                .into_iter()
                .map(cell)
                .collect::<Vec<_>>()
                .join(&separator.to_string());
            text.push('\n');
        }
        text
    }
}

/// A sheet with the matrix, or with the edges if the matrix is large and mostly empty.
pub(super) fn workbook(instance: &Instance, names: Option<&[String]>) -> Result<Vec<u8>, Error> {
    let nodes = instance.node_count();
    let is_dense = nodes <= 100 || (nodes <= 2000 && instance.edge_count() * 3 >= nodes * nodes);
    let table = if is_dense {
        Table::of_matrix(instance, names)
    } else {
        Table::of_edges(instance, names)
    };
    let declared = if instance.labels().is_some() {
        nodes
    } else {
        1
    };
    let has_room = is_dense || instance.edge_count() + declared + table.comments.len() < SHEET_ROWS;
    if !has_room
        || table
            .comments
            .iter()
            .any(|line| line.len() + 2 > CELL_LENGTH)
    {
        return Err(Error::TooLarge("a sheet has no room for so many edges, or so long a vector; write it as edges, dimacs or json".into()));
    }
    let cell = |field| match field {
        Field::Name(name) => Cell::Text(name.into()),
        Field::Weight(None) => Cell::Text(no_edge(instance, "inf")),
        // Spreadsheets keep 15 digits of a number when they save it.
        Field::Weight(Some(weight)) => match as_double(&weight)
            .filter(|text| text.trim_matches(['-', '0', '.']).replace('.', "").len() <= 15)
        {
            Some(number) => Cell::Number(number),
            None => Cell::Text(plain(&weight)),
        },
    };
    let comments = table
        .comments
        .iter()
        .map(|line| vec![Cell::Text(format!("# {line}"))]);
    xlsx::write(comments.chain(table.rows.map(|row| row.into_iter().map(cell).collect())))
        .map_err(|error| Error::Invalid(format!("cannot pack the workbook: {error}")))
}
