//! Instances in every format, exactly.
//!
//! No weight is ever rounded: one that a format cannot hold is written as a fraction, or refused. What
//! a format has no place for goes into its comments. Last, the result is read back and compared with
//! the instance, so that a file that would be understood otherwise is never handed out.

pub(super) mod events;
pub(super) mod json;
mod numbers;
mod sdf3;
mod table;

use std::fmt::Write as _;

use crate::algebra::input_form::{user_edges, user_rows};
use json::{document_to_json, document_to_json_line};
use numbers::{as_double, decimal, no_edge, plain};
use table::{Table, workbook};

use super::error::quoted;
use super::limits::{MAX_CELLS, grouped};
use super::{Document, Format, ReadOptions, extras, read};
use crate::plural::counted;
use crate::{Error, Instance, Number};

/// A file, ready to be stored.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// Its contents.
    pub bytes: Vec<u8>,
    /// What the format left out.
    pub notes: Vec<String>,
}

/// Writes documents so that [`read`] gives the same weights, vector, semiring and labels. Only JSON
/// also keeps the name, `expect` and `why`. The time is linear in the size of the result.
///
/// ```
/// use mpx::formats::{Format, ReadOptions, read, write};
///
/// let documents = read("A = [3 1/3; -Inf 0.25];", &ReadOptions::default())?.into_documents()?;
/// assert_eq!(write(&documents, Format::Csv)?.bytes, b"3,1/3\n-inf,0.25\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the format cannot hold the documents exactly: several of them outside JSON, 1/3 in Matrix
/// Market, or a matrix with more cells than the limit.
pub fn write(documents: &[Document], format: Format) -> Result<Written, Error> {
    let attempt = |names_in_cells| {
        let bytes = match (format, documents) {
            (Format::Json, [document]) => document_to_json(document).into_bytes(),
            (Format::Json, _) => documents
                .iter()
                .map(document_to_json_line)
                .collect::<String>()
                .into_bytes(),
            (_, [Document { instance, .. }]) => write_instance(instance, format, names_in_cells)?,
            _ => {
                return Err(Error::Invalid(format!(
                    "only JSON holds {}; other formats hold one",
                    counted(documents.len(), "instance")
                )));
            }
        };
        check_reading(&bytes, documents).map(|()| bytes)
    };
    // Names such as `from` or `Total` would give a table another meaning, and go into its comments.
    let has_names = documents
        .iter()
        .any(|document| document.instance.labels().is_some());
    let bytes = attempt(true).or_else(|error| {
        if has_names {
            attempt(false)
        } else {
            Err(error)
        }
    })?;
    let has_checks = documents
        .iter()
        .any(|document| document.expect.is_some() || document.why.is_some());
    let note = (has_checks && format != Format::Json)
        .then(|| "`expect` and `why` are left out: only JSON holds them".into());
    Ok(Written {
        bytes,
        notes: note.into_iter().collect(),
    })
}

fn check_reading(bytes: &[u8], documents: &[Document]) -> Result<(), Error> {
    let again = read(bytes, &ReadOptions::default()).and_then(super::Reading::into_documents);
    let again = again.map_err(|error| {
        Error::TooLarge(format!("mpx could not read the result again: {error}"))
    })?;
    let is_same = |(again, document): (&Document, &Document)| {
        is_same_system(&again.instance, &document.instance)
    };
    match again.len() == documents.len() && again.iter().zip(documents).all(is_same) {
        true => Ok(()),
        false => Err(Error::Invalid(
            "this format cannot hold the system exactly; JSON can".into(),
        )),
    }
}

fn is_same_system(a: &Instance, b: &Instance) -> bool {
    (a.semiring(), a.labels(), a.node_count()) == (b.semiring(), b.labels(), b.node_count())
        && user_edges(a).eq(user_edges(b))
        && (0..a.node_count()).all(|node| a.start(node) == b.start(node))
}

fn write_instance(
    instance: &Instance,
    format: Format,
    names_in_cells: bool,
) -> Result<Vec<u8>, Error> {
    let nodes = instance.node_count();
    let is_dense = !matches!(
        format,
        Format::Dimacs | Format::Mtx | Format::Edges | Format::Xlsx | Format::Dot
    );

    if is_dense && (nodes + 1).saturating_mul(nodes + 1) > MAX_CELLS {
        return Err(Error::TooLarge(format!(
            "a matrix of {nodes} nodes has more than the limit of {} cells; write it as edges, dimacs, mtx or json",
            grouped(MAX_CELLS)
        )));
    }
    let names = table::plain_names(instance).filter(|_| names_in_cells);
    Ok(match format {
        Format::Xlsx => return workbook(instance, names),
        Format::Dimacs => dimacs(instance),
        Format::Mtx => matrix_market(instance)?,
        Format::Edges => Table::of_edges(instance, names).into_text(','),
        Format::Tsv => Table::of_matrix(instance, names).into_text('\t'),
        Format::Text => Table::of_matrix(instance, names).into_text(' '),
        Format::Matlab => matlab(instance),
        Format::Python => python(instance),
        Format::Latex => latex(instance),
        Format::Dot => dot(instance),
        Format::Csv | Format::Json => Table::of_matrix(instance, names).into_text(','),
    }
    .into_bytes())
}

fn comments(instance: &Instance, mark: &str) -> String {
    extras::lines_for(instance, true)
        .iter()
        .map(|line| format!("{mark} {line}\n"))
        .collect()
}

fn dimacs(instance: &Instance) -> String {
    let is_word = |name: &&str| {
        name.starts_with(char::is_alphabetic)
            && name
                .chars()
                .all(|letter| letter.is_alphanumeric() || "-_.".contains(letter))
    };
    let name = instance
        .name()
        .filter(is_word)
        .filter(|name| !super::number::is_entry(name))
        .unwrap_or("mpx");
    let mut text = comments(instance, "c")
        + &format!(
            "p {name} {} {}\n",
            instance.node_count(),
            instance.edge_count()
        );
    for (from, to, weight) in user_edges(instance) {
        _ = writeln!(text, "a {} {} {}", from + 1, to + 1, plain(&weight));
    }
    text
}

fn matrix_market(instance: &Instance) -> Result<String, Error> {
    let is_integer =
        user_edges(instance).all(|(_, _, weight)| matches!(weight.as_small(), Some((_, 1))));
    let (nodes, field) = (
        instance.node_count(),
        if is_integer { "integer" } else { "real" },
    );
    let mut text = format!(
        "%%MatrixMarket matrix coordinate {field} general\n% An absent entry is no edge.\n{}{nodes} {nodes} {}\n",
        comments(instance, "%"),
        instance.edge_count()
    );
    for (from, to, weight) in user_edges(instance) {
        let (from, to) = (from + 1, to + 1);
        let weight = decimal(&weight).ok_or_else(|| {
            Error::Invalid(format!("Matrix Market holds only decimals, and the weight {} of the edge {from} → {to} is none; every other format holds it", quoted(&weight.to_string())))
        })?;
        _ = writeln!(text, "{from} {to} {weight}");
    }
    Ok(text)
}

/// The rows as text, with `entry` for each weight and `infinity` for no edge.
fn rows(
    instance: &Instance,
    marks: [&str; 2],
    infinity: &str,
    mut entry: impl FnMut(&Number) -> String,
) -> String {
    let none = no_edge(instance, infinity);
    let row = |row: Vec<Option<Number>>| {
        let entries = row
            .iter()
            .map(|weight| weight.as_ref().map_or_else(|| none.clone(), &mut entry));
        entries.collect::<Vec<_>>().join(marks[0])
    };
    user_rows(instance)
        .map(row)
        .collect::<Vec<_>>()
        .join(marks[1])
}

fn matlab(instance: &Instance) -> String {
    let rows = rows(instance, [" ", ";\n     "], "Inf", plain);
    format!("{}A = [{rows}];\n", comments(instance, "%"))
}

/// A formula that needs no package. It shows the vector, which therefore has no comment.
fn latex(instance: &Instance) -> String {
    let entry = |number: &Number| {
        let text = number.to_string().replace("inf", "\\infty");
        let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
        size.split_once('/').map_or(text.clone(), |(top, bottom)| {
            format!("{sign}\\frac{{{top}}}{{{bottom}}}")
        })
    };
    let array = |columns: usize, body: String| {
        format!(
            "\\left(\\begin{{array}}{{{}}}\n    {body}\n  \\end{{array}}\\right)",
            "r".repeat(columns)
        )
    };
    let nodes = instance.node_count();
    let matrix = array(
        nodes,
        rows(instance, [" & ", " \\\\\n    "], "\\infty", entry),
    );
    let start: Vec<String> = (0..nodes)
        .map(|node| entry(&instance.semiring().signed(&instance.start(node))))
        .collect();
    let comments: String = comments(instance, "%")
        .split_inclusive('\n')
        .filter(|line| !line.contains(" vector: "))
        .collect();
    format!(
        "{comments}\\[\n  A = {matrix},\n  \\qquad v = {}\n\\]\n",
        array(1, start.join(" \\\\ "))
    )
}

/// Graphviz takes only whole numbers for `weight`, and draws a `label`.
fn dot(instance: &Instance) -> String {
    let mut text = comments(instance, "//") + "digraph {\n";
    (1..=instance.node_count()).for_each(|node| _ = writeln!(text, "  {node};"));
    for (from, to, weight) in user_edges(instance) {
        _ = writeln!(
            text,
            "  {} -> {} [label=\"{}\"];",
            from + 1,
            to + 1,
            plain(&weight)
        );
    }
    text + "}\n"
}

fn python(instance: &Instance) -> String {
    let mut has_fractions = false;
    let entry = |number: &Number| {
        let exact = if number.is_integer() {
            decimal(number)
        } else {
            as_double(number)
        };
        has_fractions |= exact.is_none();
        exact.unwrap_or_else(|| format!("Fraction({})", number.to_string().replace('/', ", ")))
    };
    let rows = rows(instance, [", ", "],\n     ["], "inf", entry);
    let fractions = if has_fractions {
        "from fractions import Fraction\n"
    } else {
        ""
    };
    format!(
        "{}{fractions}from math import inf\n\nA = [[{rows}]]\n",
        comments(instance, "#")
    )
}
