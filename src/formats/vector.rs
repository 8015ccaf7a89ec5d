//! An initial vector that comes apart from its matrix: typed as a list, or in a file of its own.

use super::detect::detect;
use super::draft::{Context, finite, start_vector};
use super::error::{Locator, ReadError, Result};
use super::number::Entry;
use super::reading::with_float_rule;
use super::scanner::Scanner;
use super::table::names;
use super::table::source::{Cells, Source, is_workbook, text_of};
use super::time::{Time, joined};
use super::{Format, Labels, ReadOptions, arrays, latex, script};
use crate::plural::counted;
use crate::timing::Notation;
use crate::{Number, Semiring};

/// A start x(0), as `--vector` reads it. What a reader guesses or drops is added to `notes`.
#[derive(Clone, Debug)]
pub struct Vector {
    /// In the user's sign.
    entries: Vec<Option<Time>>,
    /// The node of each entry, if the file names them.
    names: Vec<String>,
}

impl Vector {
    /// Reads a list as it is typed on a command line: `0,1/2,3`, `0 1/2 3` or `[0; 1/2; 3]`.
    ///
    /// # Errors
    /// If an entry is no weight.
    pub fn from_list(list: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Self> {
        let list = list.trim();
        let list = list
            .strip_prefix(['[', '('])
            .and_then(|list| list.strip_suffix([']', ')']))
            .unwrap_or(list);
        let texts: Vec<&str> = match [';', ','].into_iter().find(|&mark| list.contains(mark)) {
            Some(mark) => list.split(mark).collect(),
            None => list.split_whitespace().collect(),
        };
        Self::read(options, notes, |context| {
            let entry = |(number, text): (usize, &&str)| {
                context
                    .time(text.trim())
                    .map_err(|cause| ReadError::new(cause).within(format!("entry {number}")))
            };
            Ok((
                ((1..).zip(&texts)).map(entry).collect::<Result<_>>()?,
                Vec::new(),
            ))
        })
    }

    /// Reads one row or one column: of a table, of a script, in LaTeX, or the `vector` of a JSON object.
    ///
    /// # Errors
    /// If the file holds no such vector.
    pub fn from_file(bytes: &[u8], options: &ReadOptions, notes: &mut Vec<String>) -> Result<Self> {
        // The flags about the layout speak of the matrix's file, but ids are ids in both.
        let options = &ReadOptions {
            floats: options.floats,
            round: options.round,
            decimal: options.decimal,
            labels: options.labels.filter(|&labels| labels == Labels::Ids),
            ..ReadOptions::default()
        };
        Self::read(options, notes, |context| {
            if is_workbook(bytes, options) {
                return Source::Bytes(bytes).read(context, &|_| false, Cells::vector);
            }
            let text = text_of(bytes, context)?;
            let entries = match detect(&text) {
                Some(Format::Json) => vector_of_object(&text, context),
                Some(Format::Matlab) => script::read(&text, 0, context).and_then(arrays::vector),
                Some(Format::Latex) => latex::vector(&text, context),
                Some(_) => Err(ReadError::new(
                    "this file holds a matrix; a vector is one row or one column of numbers",
                )),
                None => return Cells::of_text(&text, context, &|_| false)?.vector(context),
            };
            entries
                .map(|entries| {
                    (
                        entries
                            .into_iter()
                            .map(|entry| entry.map(Time::from))
                            .collect(),
                        Vec::new(),
                    )
                })
                .map_err(|mut error| {
                    Locator::new(&text).locate(&mut error);
                    error
                })
        })
    }

    fn read(
        options: &ReadOptions,
        notes: &mut Vec<String>,
        read: impl Fn(&mut Context<'_>) -> Result<(Vec<Option<Time>>, Vec<String>)>,
    ) -> Result<Self> {
        let (context, (entries, names)) = with_float_rule(options, false, read)?;
        notes.extend(context.notes);
        Ok(Self { entries, names })
    }

    /// The same start with its durations in the unit of a system that is written in `notation`, and what
    /// a report should say if that unit is assumed: plain weights beside `6:30:00` are taken as seconds.
    ///
    /// # Errors
    /// As [`Time::beside`].
    pub fn beside(&self, mut notation: Notation) -> Result<(Self, Option<String>)> {
        let own = self.notation();
        let is_plain = notation.unit.is_none() && notation.clock_fields == 0;
        let is_alike = |time: &Time| {
            time.notation()
                .unit
                .is_none_or(|unit| Some(unit) == own.unit)
        };
        let has_one_unit = own.clock_fields > 0 || self.entries.iter().flatten().all(is_alike);
        let assumed = own.unit.filter(|_| is_plain && has_one_unit);
        notation.unit = notation.unit.or(assumed);
        let convert = |time: &Time| time.beside(notation).map(Time::from);
        let entries = self
            .entries
            .iter()
            .map(|entry| entry.as_ref().map(convert).transpose());
        let vector = Self {
            entries: entries.collect::<Result<_>>()?,
            names: self.names.clone(),
        };
        let remark = |unit| {
            format!(
                "The start counts in {unit}, and so do the plain numbers of the system, unless --unit names their unit."
            )
        };
        Ok((vector, assumed.map(remark)))
    }

    fn notation(&self) -> Notation {
        self.entries
            .iter()
            .flatten()
            .map(Time::notation)
            .fold(Notation::default(), joined)
    }

    /// x(0) of a system, in the max-plus sign. Where both name their nodes, the names decide the order.
    ///
    /// # Errors
    /// If the lengths or the names differ, or an entry is the infinity that the semiring lacks.
    pub fn ordered(
        &self,
        nodes: usize,
        labels: Option<&[String]>,
        semiring: Semiring,
    ) -> Result<Vec<Number>> {
        if self.entries.len() != nodes {
            let (entries, nodes) = (counted(self.entries.len(), "entry"), counted(nodes, "node"));
            return Err(ReadError::new(format!(
                "the vector has {entries}, but the system has {nodes}"
            )));
        }
        let order = match labels {
            Some(labels) if !self.names.is_empty() => {
                let [labels, own] = [labels, &self.names]
                    .map(|names| names.iter().map(String::as_str).collect::<Vec<_>>());
                names::permutation(&labels, &own).ok_or_else(|| {
                    ReadError::new("the names in the vector are not those of the system's nodes")
                })?
            }
            _ => (0..nodes).collect(),
        };
        let notation = self.notation();
        let entry = |index: usize| {
            finite(
                semiring,
                self.entries[index]
                    .clone()
                    .map(|time| time.within(notation)),
            )
            .map_err(|cause| ReadError::new(format!("entry {} of the vector {cause}", index + 1)))
        };
        let entries = order.into_iter().map(entry).collect::<Result<_>>()?;
        Ok(start_vector(semiring, entries))
    }
}

fn vector_of_object(text: &str, context: &mut Context<'_>) -> Result<Vec<Entry>> {
    let mut entries = None;
    Scanner::new(text, 0).object("an object with a `vector`", |scanner, key, _| {
        let start = scanner.offset();
        scanner.skip_value(1)?;
        if key == "vector" {
            entries = Some(arrays::vector(script::read(
                &text[..scanner.offset()],
                start,
                context,
            )?)?);
        }
        Ok(())
    })?;
    entries.ok_or_else(|| ReadError::new("this JSON object has no `vector`"))
}
