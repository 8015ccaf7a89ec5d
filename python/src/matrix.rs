//! The dense matrix. The library's is max-plus, so a min-plus one is held negated.

use mpx::matrix::{self, StarError};
use mpx::{BigInt, Number, Semiring};
use pyo3::prelude::*;

use crate::errors::{NoStarError, Result, invalid};
use crate::job::Job;
use crate::numbers::{Object, Reader, Weight, items};
use crate::system::System;
use crate::threads::released;

/// As many entries as the library's largest table has.
const MAX_ENTRIES: usize = 32 << 20;

#[pyclass(frozen, module = "mpx._core")]
pub struct Matrix(matrix::Matrix, Semiring);

#[pymethods]
impl Matrix {
    #[new]
    fn new(rows: &Object<'_>, min_plus: bool) -> Result<Matrix> {
        let (mut reader, mut entries) = (Reader::new(min_plus), Vec::new());
        let (_, columns) = reader.matrix(rows, |_, _, entry| entries.push(entry))?;
        Matrix::build(rows.py(), entries, columns, reader)
    }

    /// From (row, column, entry), with no edge elsewhere.
    #[staticmethod]
    fn from_entries(given: &Object<'_>, shape: (usize, usize), min_plus: bool) -> Result<Matrix> {
        let ((rows, columns), mut reader) = (shape, Reader::new(min_plus));
        if rows.saturating_mul(columns) > MAX_ENTRIES {
            return Err(mpx::Error::TooLarge(format!(
                "a dense {rows} × {columns} matrix is too large"
            ))
            .into());
        }
        let mut entries = vec![reader.no_edge(); rows * columns];
        for entry in given.try_iter()? {
            let (i, j, entry): (usize, usize, Object<'_>) = entry?.extract()?;
            if i >= rows || j >= columns {
                return Err(invalid(format!("entry [{i}][{j}] lies outside the matrix")));
            }
            entries[i * columns + j] = reader.weight(&entry, format_args!("entry [{i}][{j}]"))?;
        }
        Matrix::build(given.py(), entries, columns, reader)
    }

    #[staticmethod]
    fn of(py: Python<'_>, system: &System) -> Result<Matrix> {
        released(py, || {
            Ok(Matrix(
                matrix::Matrix::from_instance(&system.instance)?,
                system.instance.semiring(),
            ))
        })
    }

    #[getter]
    fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    #[getter]
    fn min_plus(&self) -> bool {
        self.1 == Semiring::MinPlus
    }

    fn entry(&self, row: usize, column: usize) -> Weight {
        self.signed(self.0.entry(row, column).into())
    }

    fn row(&self, row: usize) -> Vec<Weight> {
        self.0.row(row).map(|entry| self.signed(entry)).collect()
    }

    fn rows(&self) -> Vec<Vec<Weight>> {
        (0..self.0.size()).map(|row| self.row(row)).collect()
    }

    fn transposed(&self) -> Matrix {
        Matrix(self.0.transposed(), self.1)
    }

    fn equals(&self, other: &Matrix) -> bool {
        self.1 == other.1 && self.0 == other.0
    }

    fn oplus(&self, py: Python<'_>, other: &Matrix) -> Result<Matrix> {
        released(py, || Ok(Matrix(self.0.oplus(self.alike(other)?)?, self.1)))
    }

    fn otimes(&self, py: Python<'_>, job: &Job, other: &Matrix) -> Result<Matrix> {
        released(py, || {
            let product = self.0.otimes_until(self.alike(other)?, &job.interrupt)?;
            Ok(Matrix(product, self.1))
        })
    }

    fn power(&self, py: Python<'_>, job: &Job, exponent: BigInt) -> Result<Matrix> {
        let exponent = exponent
            .to_biguint()
            .ok_or_else(|| invalid("the exponent of a matrix cannot be negative"))?;
        released(py, || {
            Ok(Matrix(
                self.0.power_until(&exponent, &job.interrupt)?,
                self.1,
            ))
        })
    }

    fn star(&self, py: Python<'_>, job: &Job) -> Result<Matrix> {
        released(py, || match self.0.star_until(&job.interrupt) {
            Ok(star) => Ok(Matrix(star, self.1)),
            Err(StarError::PositiveCycle(cycle)) => {
                let sign = if self.min_plus() {
                    "negative"
                } else {
                    "positive"
                };
                let message = format!(
                    "the star does not exist: the cycle {:?} has a {sign} weight",
                    cycle.nodes()
                );
                Err(NoStarError::new_err(message).into())
            }
            Err(StarError::Refused(error)) => Err(error.into()),
            Err(other) => Err(invalid(other)),
        })
    }

    fn shifted(&self, amount: &Object<'_>) -> Result<Matrix> {
        let amount = self
            .1
            .signed(&Reader::default().number(amount, "the amount")?)
            .to_rational();
        Ok(Matrix(
            self.0
                .clone()
                .shifted(&amount.ok_or_else(|| invalid("the amount must be finite"))?),
            self.1,
        ))
    }

    fn subsolution(&self, py: Python<'_>, bound: &Object<'_>) -> Result<Vec<Weight>> {
        let (mut reader, mut entries) = (Reader::new(self.min_plus()), Vec::new());
        for (index, entry) in items(bound, "b")?.enumerate() {
            entries.push(
                self.1
                    .signed(&reader.number(&entry?, format_args!("entry [{index}] of b"))?),
            );
        }
        reader.finish(py)?;
        let solution = released(py, || Ok(self.0.greatest_subsolution(&entries)?))?;
        Ok(solution
            .into_iter()
            .map(|entry| self.signed(entry))
            .collect())
    }

    fn __getnewargs__(&self) -> (Vec<Vec<Weight>>, bool) {
        (self.rows(), self.min_plus())
    }
}

impl Matrix {
    fn build(
        py: Python<'_>,
        mut entries: Vec<Number>,
        columns: usize,
        reader: Reader,
    ) -> Result<Matrix> {
        let semiring = reader.semiring;
        reader.finish(py)?;
        released(py, || {
            entries
                .iter_mut()
                .for_each(|entry| *entry = semiring.signed(entry));
            let rows: Vec<_> = entries.chunks(columns.max(1)).collect();
            Ok(Matrix(matrix::Matrix::from_numbers(rows)?, semiring))
        })
    }

    fn signed(&self, number: Number) -> Weight {
        Weight(self.1.signed(&number))
    }

    fn alike<'a>(&self, other: &'a Matrix) -> Result<&'a matrix::Matrix> {
        (self.1 == other.1)
            .then_some(&other.0)
            .ok_or_else(|| invalid("one matrix is max-plus and the other min-plus"))
    }
}
