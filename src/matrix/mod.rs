//! Dense max-plus matrices with exact entries: ⊕, ⊗, powers and the Kleene star.
//!
//! A matrix is held as its largest entry and, scaled to integers, how far each entry lies below it.
//! A product adds the largest entries apart, so the kernel sees only the two spreads, and runs at
//! the narrowest width that holds their sum. The powers of an irreducible matrix have a bounded
//! spread, so even A^(10^30) is computed in machine words.

mod limits;
mod power;

use std::borrow::Cow;

pub use power::StarError;

use crate::algebra::kernel::Shape;
use crate::algebra::{Integers, Scalar, Width, common_denominator, with_width};
use crate::{Error, Instance, Number, Weight};

/// A square max-plus matrix. Rows and columns are indices from 0.
///
/// ```
/// use mpx::matrix::Matrix;
/// let a = Matrix::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]])?;
/// assert_eq!(a.otimes(&a)?.entry(0, 1), 11.into());
/// assert_eq!(a.power(&2u8.into())?.oplus(&a)?, a.otimes(&a)?);
/// # Ok::<(), mpx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix {
    size: usize,
    /// An entry is `top + cell/scale`, and a finite cell lies between `-spread` and 0.
    cells: Integers,
    top: Number,
    scale: Number,
    spread: Number,
}

impl Matrix {
    /// The matrix of `instance`; for a min-plus system, the negated one that it holds.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the dense table would take more than 128 MiB. The same limit holds for
    /// the result of every operation.
    pub fn from_instance(instance: &Instance) -> Result<Matrix, Error> {
        let size = instance.node_count();
        Matrix::from_entries(size, || {
            let edges = instance.graph().edges().enumerate();
            edges.map(|(edge, (tail, head))| (tail * size + head, instance.edge_weight(edge)))
        })
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    /// If it is empty, not square or too large.
    pub fn from_rows<Row: AsRef<[Weight]>>(rows: impl AsRef<[Row]>) -> Result<Matrix, Error> {
        Matrix::from_instance(&Instance::from_rows(rows)?)
    }

    /// The unit of ⊗, with 0 on the diagonal and −∞ off it.
    ///
    /// # Errors
    /// If it is too large.
    pub fn identity(size: usize) -> Result<Matrix, Error> {
        Matrix::from_entries(size, || {
            (0..size).map(|node| (node * size + node, Number::ZERO))
        })
    }

    /// The matrix with, at each row-major index, the largest of the finite entries given for it.
    fn from_entries<I>(size: usize, entries: impl Fn() -> I) -> Result<Matrix, Error>
    where
        I: Iterator<Item = (usize, Number)>,
    {
        limits::check_memory(size, &Number::ZERO)?;
        let values = || entries().map(|(_, value)| value);
        let top = values().max().unwrap_or(Number::ZERO);
        let scale = common_denominator(
            values().map(|value| value.minus(&top).denominator()),
            size * size,
        )?;
        let spread = values()
            .min()
            .map_or(Number::ZERO, |least| top.minus(&least).times(&scale));
        limits::check_memory(size, &spread)?;
        let cells = with_width!(Width::holding(&spread), T => {
            let mut cells = vec![T::BOTTOM; size * size];
            for (index, value) in entries() {
                let cell = T::from_number(&value.minus(&top).times(&scale));
                if cell > cells[index] {
                    cells[index] = cell;
                }
            }
            T::pack(cells)
        });
        Ok(Matrix {
            size,
            cells,
            top,
            scale,
            spread,
        })
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The entry `A[row][column]`; −∞ also outside the matrix.
    pub fn entry(&self, row: usize, column: usize) -> Weight {
        match row.max(column) < self.size {
            true => Weight::of(&self.number(row * self.size + column)),
            false => Weight::NegInf,
        }
    }

    /// The entries of one row.
    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = Number> + '_ {
        (row * self.size..(row + 1) * self.size).map(|index| self.number(index))
    }

    fn number(&self, index: usize) -> Number {
        self.cells.get(index).over(&self.scale).plus(&self.top)
    }

    fn finite_entries(&self) -> impl Iterator<Item = (usize, Number)> + '_ {
        let finite = (0..self.size * self.size).filter(|&index| self.cells.get(index).is_finite());
        finite.map(|index| (index, self.number(index)))
    }

    /// λ ⊗ A: `amount` added to every entry, in constant time.
    pub fn shifted(mut self, amount: &crate::BigRational) -> Matrix {
        self.top = self.top.plus(&amount.clone().into());
        self
    }

    /// A ⊕ B, the entrywise maximum, in O(N²).
    ///
    /// # Errors
    /// If the sizes differ, or the result is too large.
    pub fn oplus(&self, other: &Matrix) -> Result<Matrix, Error> {
        self.check_size(other.size)?;
        Matrix::from_entries(self.size, || {
            self.finite_entries().chain(other.finite_entries())
        })
    }

    /// A ⊗ B, with `(A ⊗ B)[i][j] = max_k (A[i][k] + B[k][j])`, in O(N³) on all cores.
    ///
    /// # Errors
    /// If the sizes differ, or the result is too large.
    pub fn otimes(&self, other: &Matrix) -> Result<Matrix, Error> {
        self.check_size(other.size)?;
        let scale = self.scale.lcm(&other.scale);
        let (own_factor, other_factor) = (scale.over(&self.scale), scale.over(&other.scale));
        let bound = self
            .spread
            .times(&own_factor)
            .plus(&other.spread.times(&other_factor));
        limits::check_memory(self.size, &bound)?;
        let shape = Shape {
            rows: self.size,
            inner: self.size,
            columns: self.size,
        };
        let (cells, largest, spread) = with_width!(Width::holding(&bound), T => {
            let (left, right) = (self.cells_times::<T>(&own_factor), other.cells_times::<T>(&other_factor));
            below_largest(T::product(&left, &right, shape))
        });
        let top = self.top.plus(&other.top).plus(&largest.over(&scale));
        Ok(Matrix {
            size: self.size,
            cells,
            top,
            scale,
            spread,
        })
    }

    /// A ⊗ x, in O(N²).
    ///
    /// # Errors
    /// If `vector` does not have one entry for each column.
    pub fn apply(&self, vector: &[Weight]) -> Result<Vec<Weight>, Error> {
        self.check_size(vector.len())?;
        let vector: Vec<Number> = vector.iter().cloned().map(Number::from).collect();
        let entry = |row| {
            self.row(row)
                .zip(&vector)
                .map(|(a, x)| a.plus(x))
                .fold(Number::NEG_INF, Number::max)
        };
        Ok((0..self.size).map(|row| Weight::of(&entry(row))).collect())
    }

    /// The cells times `factor`, at a width that holds them.
    fn cells_times<T: Scalar>(&self, factor: &Number) -> Cow<'_, [T]> {
        match T::unpack(&self.cells) {
            Some(cells) if *factor == Number::ONE => Cow::Borrowed(cells),
            _ => (0..self.size * self.size)
                .map(|index| T::from_number(&self.cells.get(index).times(factor)))
                .collect(),
        }
    }

    fn check_size(&self, other: usize) -> Result<(), Error> {
        match self.size {
            size if size == other => Ok(()),
            size => Err(Error::Invalid(format!(
                "the sizes differ: {size} and {other}"
            ))),
        }
    }
}

/// Subtracts the largest cell from all, and returns it and the spread with them.
fn below_largest<T: Scalar>(mut cells: Vec<T>) -> (Integers, Number, Number) {
    let finite = || cells.iter().filter(|cell| cell.is_finite()).cloned();
    let (least, largest) = finite()
        .min()
        .zip(finite().max())
        .unwrap_or((T::ZERO, T::ZERO));
    for cell in cells.iter_mut().filter(|cell| cell.is_finite()) {
        *cell = cell.minus(&largest);
    }
    (
        T::pack(cells),
        largest.to_number(),
        largest.minus(&least).to_number(),
    )
}

/// Matrices are equal when their entries are.
impl PartialEq for Matrix {
    fn eq(&self, other: &Matrix) -> bool {
        self.size == other.size && (0..self.size).all(|row| self.row(row).eq(other.row(row)))
    }
}

impl Eq for Matrix {}
