//! What `simulate`, `power`, `star`, `cycles` and `walk` share: one answer for each instance of a
//! file, as text or as a line of JSON that is written while it is computed.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

pub(super) use super::count::{parse_count, parse_small_count};
use super::input::{InputArgs, shown};
use super::output::{printable, report_error, stdout};
use super::{Exit, Failure};
use crate::report::json;
use crate::walks::Names;
use crate::{Instance, Number, Semiring};

type Out = BufWriter<io::Stdout>;

#[derive(clap::Args)]
pub(super) struct Batch {
    /// The instances, in any format that `mpx exact` reads; - is standard input
    file: PathBuf,
    /// Print one line of JSON for each instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
}

impl Batch {
    /// Answers for each instance. One that fails is reported, and the others still run.
    pub(super) fn for_each(
        &self,
        answer: impl Fn(&mut Sheet<'_>) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let documents = self.input.load_each(&self.file);
        let (several, mut out, mut exit) = (documents.len() > 1, stdout(), Exit::Done);
        for (number, document) in (1..).zip(documents) {
            let outcome = document.and_then(|document| {
                let instance = &document.instance;
                let mut sheet = Sheet {
                    instance,
                    json: self.json,
                    file: &self.file,
                    out: &mut out,
                };
                if several && !self.json {
                    let gap = if number > 1 { "\n" } else { "" };
                    write!(sheet.out, "{gap}")?;
                    sheet.line(format_args!(
                        "instance {number} {}",
                        instance.name().unwrap_or_default()
                    ))?;
                }
                answer(&mut sheet).map_err(|failure| match failure {
                    Failure::Message(cause) if several => {
                        Failure::new(format!("{}: instance {number}: {cause}", shown(&self.file)))
                    }
                    Failure::Message(cause) => {
                        Failure::new(format!("{}: {cause}", shown(&self.file)))
                    }
                    other => other,
                })
            });
            out.flush()?;
            match outcome {
                Ok(()) => {}
                Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
                Err(failure) => {
                    report_error(&failure);
                    exit = Exit::BadInput;
                }
            }
        }
        Ok(exit)
    }
}

/// Where the answer for one instance goes.
pub(super) struct Sheet<'a> {
    pub(super) instance: &'a Instance,
    pub(super) json: bool,
    file: &'a Path,
    pub(super) out: &'a mut Out,
}

impl<'a> Sheet<'a> {
    pub(super) fn for_json(instance: &'a Instance, file: &'a Path, out: &'a mut Out) -> Self {
        Sheet {
            instance,
            json: true,
            file,
            out,
        }
    }

    pub(super) fn names(&self) -> Names<'a> {
        Names(self.instance.labels())
    }

    pub(super) fn is_min_plus(&self) -> bool {
        self.instance.semiring() == Semiring::MinPlus
    }

    /// A number of the max-plus system in the user's sign.
    pub(super) fn signed(&self, number: &Number) -> Number {
        self.instance.semiring().signed(number)
    }

    /// Writes a line of text that may hold names from the file.
    pub(super) fn line(&mut self, text: impl Display) -> io::Result<()> {
        writeln!(self.out, "{}", printable(text.to_string().trim_end()))
    }

    /// Starts the JSON object with the fields that every answer has, and then `fields`.
    pub(super) fn open(&mut self, fields: Value) -> io::Result<()> {
        write!(self.out, r#"{{"schema":1,"name":"#)?;
        json::nullable(self.out, self.instance.name(), json::string)?;
        write!(self.out, r#","file":"#)?;
        json::string(self.out, &self.file.to_string_lossy())?;
        let semiring = if self.is_min_plus() {
            "min-plus"
        } else {
            "max-plus"
        };
        self.write_fields(json!({"nodes": self.instance.node_count(), "semiring": semiring}))?;
        if let Some(labels) = self.instance.labels() {
            self.list("labels", labels.iter(), |out, label| {
                json::string(out, label)
            })?;
        }
        self.write_fields(fields)
    }

    /// Ends the JSON object with `fields`.
    pub(super) fn close(&mut self, fields: Value) -> io::Result<()> {
        self.write_fields(fields)?;
        writeln!(self.out, "}}")
    }

    fn write_fields(&mut self, fields: Value) -> io::Result<()> {
        let mut members = fields.as_object().into_iter().flatten();
        members.try_for_each(|(key, value)| write!(self.out, ",\"{key}\":{value}"))
    }

    /// Writes a field whose list is produced item by item.
    pub(super) fn list<T>(
        &mut self,
        key: &str,
        items: impl Iterator<Item = T>,
        write_item: impl FnMut(&mut Out, T) -> io::Result<()>,
    ) -> io::Result<()> {
        write!(self.out, r#","{key}":"#)?;
        json::array(self.out, items, write_item)
    }

    /// Writes a field that is a list of vectors, in the user's sign.
    pub(super) fn vectors(
        &mut self,
        key: &str,
        vectors: impl Iterator<Item: IntoIterator<Item = Number>>,
    ) -> io::Result<()> {
        let semiring = self.instance.semiring();
        self.list(key, vectors, |out, vector| {
            json::array(out, vector, |out, number| {
                json::number(out, &semiring.signed(&number))
            })
        })
    }

    /// Writes a row of a table: each cell flush right in its width, and then `remark`.
    pub(super) fn row(
        &mut self,
        cells: impl Iterator<Item = (String, usize)>,
        remark: &str,
    ) -> io::Result<()> {
        for (index, (text, width)) in cells.enumerate() {
            let text = printable(&text);
            let padding = width.saturating_sub(cell_width(&text)) + if index == 0 { 0 } else { 2 };
            write!(self.out, "{:padding$}{text}", "")?;
        }
        self.line(format_args!("  {remark}"))
    }
}

/// The columns that a cell takes. A very long one sticks out, so as not to widen the others.
pub(super) fn cell_width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text).min(80)
}

/// Nodes as JSON, from 1.
pub(super) fn json_nodes(nodes: &[usize]) -> Value {
    nodes.iter().map(|node| node + 1).collect()
}
