//! Instances in every format, exactly.
//!
//! No weight is ever rounded: one that a format cannot hold is written as a fraction, or refused. What
//! a format has no place for goes into its comments. Last, the result is read back and compared with
//! the instance, so that a file that would be understood otherwise is never handed out.

pub(super) mod json;
mod numbers;
mod table;

use std::fmt::Write as _;

use json::{join, user_edges, user_rows, write_document};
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
    let bytes = match (format, documents) {
        (Format::Json, _) => {
            let mut text = String::new();
            documents
                .iter()
                .for_each(|document| write_document(&mut text, document, documents.len() == 1));
            text.into_bytes()
        }
        (_, [Document { instance, .. }]) => write_instance(instance, format)?,
        _ => {
            return Err(Error::Invalid(format!(
                "only JSON holds {}; other formats hold one",
                counted(documents.len(), "instance")
            )));
        }
    };
    let again = read(&bytes, &ReadOptions::default()).and_then(super::Reading::into_documents);
    let again = again.map_err(|error| {
        Error::TooLarge(format!("mpx could not read the result again: {error}"))
    })?;
    if again.len() != documents.len()
        || !again
            .iter()
            .zip(documents)
            .all(|(again, document)| is_same_system(&again.instance, &document.instance))
    {
        return Err(Error::Invalid(
            "this format cannot hold the system exactly; JSON can".into(),
        ));
    }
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

fn is_same_system(a: &Instance, b: &Instance) -> bool {
    (a.semiring(), a.labels(), a.node_count()) == (b.semiring(), b.labels(), b.node_count())
        && user_edges(a).eq(user_edges(b))
        && (0..a.node_count()).all(|node| a.start(node) == b.start(node))
}

fn write_instance(instance: &Instance, format: Format) -> Result<Vec<u8>, Error> {
    let nodes = instance.node_count();
    let is_dense = !matches!(
        format,
        Format::Dimacs | Format::Mtx | Format::Edges | Format::Xlsx
    );

    if is_dense && (nodes + 1).saturating_mul(nodes + 1) > MAX_CELLS {
        return Err(Error::TooLarge(format!(
            "a matrix of {nodes} nodes has more than the limit of {} cells; write it as edges, dimacs, mtx or json",
            grouped(MAX_CELLS)
        )));
    }
    Ok(match format {
        Format::Xlsx => return workbook(instance),
        Format::Dimacs => dimacs(instance),
        Format::Mtx => matrix_market(instance)?,
        Format::Edges => Table::of_edges(instance).into_text(','),
        Format::Tsv => Table::of_matrix(instance).into_text('\t'),
        Format::Text => Table::of_matrix(instance).into_text(' '),
        Format::Matlab => matlab(instance),
        Format::Python => python(instance),
        Format::Csv | Format::Json => Table::of_matrix(instance).into_text(','),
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

fn matlab(instance: &Instance) -> String {
    let (mut text, none) = (comments(instance, "%") + "A = [", no_edge(instance, "Inf"));
    join(&mut text, ";\n     ", user_rows(instance), |text, row| {
        join(text, " ", row, |text, entry| {
            text.push_str(&entry.as_ref().map_or_else(|| none.clone(), plain))
        });
    });
    text + "];\n"
}

fn python(instance: &Instance) -> String {
    let (mut rows, none, mut has_fractions) = (String::new(), no_edge(instance, "inf"), false);
    let mut entry = |number: Number| {
        let exact = if number.is_integer() {
            decimal(&number)
        } else {
            as_double(&number)
        };
        has_fractions |= exact.is_none();
        exact.unwrap_or_else(|| format!("Fraction({})", number.to_string().replace('/', ", ")))
    };
    join(&mut rows, "],\n     [", user_rows(instance), |text, row| {
        join(text, ", ", row, |text, weight| {
            text.push_str(&weight.map_or_else(|| none.clone(), &mut entry))
        });
    });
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
