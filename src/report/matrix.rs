//! A power or the star of an instance's matrix.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::terminal::Columns;
use crate::lists::List;
use crate::matrix::Matrix;
use crate::{Instance, Number};

/// What `mpx power` and `mpx star` print: a matrix with the labels and the sign of its instance. It
/// serializes as a list of rows.
#[derive(Clone, Copy, Debug)]
pub struct MatrixTable<'a> {
    instance: &'a Instance,
    matrix: &'a Matrix,
}

impl<'a> MatrixTable<'a> {
    /// `matrix` is max-plus, and has a row for each node of `instance`.
    pub fn new(instance: &'a Instance, matrix: &'a Matrix) -> MatrixTable<'a> {
        MatrixTable { instance, matrix }
    }

    fn row(&self, row: usize) -> impl Iterator<Item = Number> {
        let entries = self.matrix.row(row);
        entries.map(|entry| self.instance.semiring().signed(&entry))
    }

    /// Writes a table that mpx can read again.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let entries = |row| self.row(row).map(|entry| entry.to_string());
        let size = self.instance.node_count();
        write_matrix(out, size, self.instance.labels(), entries)
    }
}

impl Serialize for MatrixTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows = 0..self.instance.node_count();
        serializer.collect_seq(rows.map(|row| List(move || self.row(row))))
    }
}

/// Writes a square matrix in straight columns, with any labels above it and to its left.
pub(super) fn write_matrix<I: Iterator<Item = String>>(
    out: &mut impl Write,
    size: usize,
    labels: Option<&[String]>,
    entries: impl Fn(usize) -> I,
) -> io::Result<()> {
    let heading = labels.map(|labels| [&[String::new()], labels].concat());
    let row = |row: usize| {
        let label = labels.map(|labels| labels[row].clone());
        Vec::from_iter(label.into_iter().chain(entries(row)))
    };
    let table = || heading.clone().into_iter().chain((0..size).map(row));
    let columns = Columns::measure(table());
    table().try_for_each(|row| columns.write(out, row, ""))
}
