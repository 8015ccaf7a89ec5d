//! Instances in every format, exactly.
//!
//! No weight is ever rounded: one that a format cannot hold is written as a fraction, or refused. What
//! a format has no place for goes into its comments. Last, the result is read back and compared with
//! the instance, so that a file that would be understood otherwise is never handed out.

use std::fmt::Write as _;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};

use super::error::{counted, quoted};
use super::limits::{MAX_BYTES, MAX_CELLS, MAX_DIGITS, grouped};
use super::table::{are_plain_names, names::composed};
use super::write_json::{join, user_edges, user_rows, write_document};
use super::xlsx::{self, CELL_LENGTH, Cell, SHEET_ROWS};
use super::{Document, Format, ReadOptions, extras, floats, read};
use crate::{Error, Instance, Number, Semiring};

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
    // The longest mark for no edge, with its separator, has six bytes.
    if is_dense && (nodes + 1).saturating_mul(nodes + 1) > MAX_CELLS.min(MAX_BYTES / 6) {
        return Err(Error::TooLarge(format!(
            "a matrix of {nodes} nodes has more than the limit of {} cells; write it as edges, dimacs, mtx or json",
            grouped(MAX_CELLS)
        )));
    }
    Ok(match format {
        Format::Xlsx => return workbook(instance),
        Format::Dimacs => dimacs(instance),
        Format::Mtx => matrix_market(instance)?,
        Format::Edges => Table::of_edges(instance).to_text(','),
        Format::Tsv => Table::of_matrix(instance).to_text('\t'),
        Format::Text => Table::of_matrix(instance).to_text(' '),
        Format::Matlab => matlab(instance),
        Format::Python => python(instance),
        Format::Csv | Format::Json => Table::of_matrix(instance).to_text(','),
    }
    .into_bytes())
}

/// A number as a decimal, if it has one that ends within the limit on digits.
fn decimal(number: &Number) -> Option<String> {
    if number.is_integer() {
        return Some(number.to_string());
    }
    let value = number.to_rational()?;
    // A denominator 2^a 5^b divides 10^k for every k from its number of bits on.
    let places = value.denom().bits();
    let power: BigInt = Pow::pow(BigInt::from(10), places);
    let (factor, remainder) = power.div_rem(value.denom());
    let digits = remainder
        .is_zero()
        .then(|| (value.numer().abs() * factor).to_string())?;
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let text = format!(
        "{}{whole}.{}",
        if value.is_negative() { "-" } else { "" },
        fraction.trim_end_matches('0')
    );
    (text.len() <= MAX_DIGITS).then_some(text)
}

/// A decimal where there is one, since more programs read those; else a fraction.
fn plain(number: &Number) -> String {
    decimal(number).unwrap_or_else(|| number.to_string())
}

/// The number as a decimal that a double gives back unchanged.
fn as_double(number: &Number) -> Option<String> {
    decimal(number).filter(|text| matches!(floats::shortest(text), Some(Ok(short)) if super::parse_number(&short).as_ref() == Ok(number)))
}

fn no_edge(instance: &Instance, infinity: &str) -> String {
    format!(
        "{}{infinity}",
        if instance.semiring() == Semiring::MaxPlus {
            "-"
        } else {
            ""
        }
    )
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

/// A cell of a table that is being written.
enum Field<'a> {
    Name(&'a str),
    Weight(Option<Number>),
}

struct Table<'a> {
    instance: &'a Instance,
    comments: Vec<String>,
    rows: Box<dyn Iterator<Item = Vec<Field<'a>>> + 'a>,
}

impl<'a> Table<'a> {
    /// The labels, if they can stand in cells: a name such as `=1+1` or `7` goes into the comments.
    fn names(instance: &'a Instance) -> Option<&'a [String]> {
        instance.labels().filter(|labels| {
            are_plain_names(labels) && labels.iter().all(|label| composed(label) == **label)
        })
    }

    fn of_matrix(instance: &'a Instance) -> Self {
        let names = Self::names(instance);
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

    /// Rows without an edge bring in the nodes that would else be missing, or come in another order.
    fn of_edges(instance: &'a Instance) -> Self {
        let (names, nodes) = (Self::names(instance), instance.node_count());
        let mut seen = 0;
        for node in instance.graph().edges().flat_map(|(from, to)| [from, to]) {
            seen = match names {
                Some(_) if node > seen => break,
                _ => seen.max(node + 1),
            };
        }
        let declared = if seen == nodes {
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

    fn to_text(self, separator: char) -> String {
        let mut text: String = self
            .comments
            .iter()
            .map(|line| format!("# {line}\n"))
            .collect();
        let none = no_edge(self.instance, "inf");
        for row in self.rows {
            join(
                &mut text,
                separator.encode_utf8(&mut [0; 4]),
                row,
                |text, field| match field {
                    Field::Name(name)
                        if separator == ' ' && (name.is_empty() || name.contains(' ')) =>
                    {
                        _ = write!(text, "\"{name}\"")
                    }
                    Field::Name(name) => text.push_str(name),
                    Field::Weight(weight) => {
                        text.push_str(&weight.as_ref().map_or_else(|| none.clone(), plain))
                    }
                },
            );
            text.push('\n');
        }
        text
    }
}

/// A sheet with the matrix, or with the edges if the matrix is large and mostly empty.
fn workbook(instance: &Instance) -> Result<Vec<u8>, Error> {
    let nodes = instance.node_count();
    let is_dense = nodes <= 100 || (nodes <= 2000 && instance.edge_count() * 3 >= nodes * nodes);
    let table = if is_dense {
        Table::of_matrix(instance)
    } else {
        Table::of_edges(instance)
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
