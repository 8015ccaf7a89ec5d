//! Dense max-plus matrices with exact entries: ⊕, ⊗, powers, the Kleene star and residuation.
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
use crate::budget::work;
use crate::{Error, Instance, Interrupt, Number, Weight};

/// A product is computed in bands of rows of about this much work, but with enough rows for all cores.
const BAND_WORK: u64 = 1 << 32;
const LEAST_BAND: usize = 128;

/// A max-plus matrix. Rows and columns are indices from 0.
///
/// ```
/// use mpx_core::matrix::Matrix;
/// let a = Matrix::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]])?;
/// assert_eq!(a.otimes(&a)?.entry(0, 1), 11.into());
/// assert_eq!(a.power(&2u8.into())?.oplus(&a)?, a.otimes(&a)?);
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix {
    rows: usize,
    columns: usize,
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
        Matrix::from_entries((size, size), || {
            let edges = instance.graph().edges().enumerate();
            edges.map(|(edge, (tail, head))| (tail * size + head, instance.edge_weight(edge)))
        })
    }

    /// The square matrix with these rows.
    ///
    /// # Errors
    /// If it is empty, not square or too large.
    pub fn from_rows<Row: AsRef<[Weight]>>(rows: impl AsRef<[Row]>) -> Result<Matrix, Error> {
        Matrix::from_instance(&Instance::from_rows(rows)?)
    }

    /// The matrix with these rows, which need not be square.
    ///
    /// # Errors
    /// If it is empty, ragged or too large, or an entry is +∞.
    pub fn from_numbers<Row: AsRef<[Number]>>(rows: impl AsRef<[Row]>) -> Result<Matrix, Error> {
        let rows = || rows.as_ref().iter().map(Row::as_ref);
        let columns = rows().next().map_or(0, <[_]>::len);
        for (place, row) in (1..).zip(rows()) {
            if row.len() != columns {
                let found = row.len();
                return Err(Error::Invalid(format!(
                    "row {place} has {found} entries, but row 1 has {columns}"
                )));
            }
            if row.contains(&Number::INF) {
                return Err(Error::Invalid(format!("row {place} has the entry +inf")));
            }
        }
        if columns == 0 {
            return Err(Error::Invalid("the matrix is empty".into()));
        }
        Matrix::from_entries((rows().len(), columns), || {
            rows()
                .flatten()
                .cloned()
                .enumerate()
                .filter(|(_, entry)| entry.is_finite())
        })
    }

    /// The unit of ⊗, with 0 on the diagonal and −∞ off it.
    ///
    /// # Errors
    /// If it is too large.
    pub fn identity(size: usize) -> Result<Matrix, Error> {
        Matrix::from_entries((size, size), || {
            (0..size).map(|node| (node * size + node, Number::ZERO))
        })
    }

    /// The matrix with, at each row-major index, the largest of the finite entries given for it.
    fn from_entries<I>(
        (rows, columns): (usize, usize),
        entries: impl Fn() -> I,
    ) -> Result<Matrix, Error>
    where
        I: Iterator<Item = (usize, Number)>,
    {
        limits::check_memory((rows, columns), &Number::ZERO)?;
        let values = || entries().map(|(_, value)| value);
        let top = values().max().unwrap_or(Number::ZERO);
        let scale = common_denominator(
            values().map(|value| value.minus(&top).denominator()),
            rows * columns,
        )?;
        let spread = values()
            .min()
            .map_or(Number::ZERO, |least| top.minus(&least).times(&scale));
        limits::check_memory((rows, columns), &spread)?;
        let cells = with_width!(Width::holding(&spread), T => {
            let mut cells = vec![T::BOTTOM; rows * columns];
            for (index, value) in entries() {
                let cell = T::from_number(&value.minus(&top).times(&scale));
                if cell > cells[index] {
                    cells[index] = cell;
                }
            }
            T::pack(cells)
        });
        Ok(Matrix {
            rows,
            columns,
            cells,
            top,
            scale,
            spread,
        })
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.rows
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// The entry `A[row][column]`; −∞ also outside the matrix.
    pub fn entry(&self, row: usize, column: usize) -> Weight {
        match row < self.rows && column < self.columns {
            true => Weight::of(&self.number(row * self.columns + column)),
            false => Weight::NegInf,
        }
    }

    /// The entries of one row; none if there is no such row.
    pub fn row(&self, row: usize) -> impl Iterator<Item = Number> + '_ {
        let columns = if row < self.rows { self.columns } else { 0 };
        (0..columns).map(move |column| self.number(row * self.columns + column))
    }

    fn number(&self, index: usize) -> Number {
        self.cells.get(index).over(&self.scale).plus(&self.top)
    }

    fn finite_entries(&self) -> impl Iterator<Item = (usize, Number)> + '_ {
        let finite =
            (0..self.rows * self.columns).filter(|&index| self.cells.get(index).is_finite());
        finite.map(|index| (index, self.number(index)))
    }

    /// The matrix with rows and columns exchanged.
    pub fn transposed(&self) -> Matrix {
        let (rows, columns) = self.shape();
        let order = (0..columns)
            .flat_map(|column| (0..rows).map(move |row| (row * columns + column) as u32));
        Matrix {
            rows: columns,
            columns: rows,
            cells: self.cells.select(&order.collect::<Vec<_>>()),
            top: self.top.clone(),
            scale: self.scale.clone(),
            spread: self.spread.clone(),
        }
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
        check_sizes(self.rows, other.rows)?;
        check_sizes(self.columns, other.columns)?;
        Matrix::from_entries(self.shape(), || {
            self.finite_entries().chain(other.finite_entries())
        })
    }

    /// A ⊗ B, with `(A ⊗ B)[i][j] = max_k (A[i][k] + B[k][j])`, in O(N³) on all cores.
    ///
    /// # Errors
    /// If `other` does not have a row for each column, or the result is too large.
    pub fn otimes(&self, other: &Matrix) -> Result<Matrix, Error> {
        self.otimes_until(other, &Interrupt::default())
    }

    /// [`otimes`](Self::otimes), which looks at `interrupt` between bands of rows.
    ///
    /// # Errors
    /// Also [`Error::OverBudget`] once it is raised.
    pub fn otimes_until(&self, other: &Matrix, interrupt: &Interrupt) -> Result<Matrix, Error> {
        check_sizes(self.columns, other.rows)?;
        let scale = self.scale.lcm(&other.scale);
        let (own_factor, other_factor) = (scale.over(&self.scale), scale.over(&other.scale));
        let bound = self
            .spread
            .times(&own_factor)
            .plus(&other.spread.times(&other_factor));
        let (rows, inner, columns) = (self.rows, self.columns, other.columns);
        for table in [self.shape(), other.shape(), (rows, columns)] {
            limits::check_memory(table, &bound)?;
        }
        let row_work = work([inner as u64, columns as u64, Width::cost(&bound)]);
        let band = ((BAND_WORK / row_work.max(1)) as usize).max(LEAST_BAND);
        let (cells, largest, spread) = with_width!(Width::holding(&bound), T => {
            let (left, right) = (self.cells_times::<T>(&own_factor), other.cells_times::<T>(&other_factor));
            let mut product = Vec::new();
            for first in (0..rows).step_by(band) {
                if interrupt.is_raised() {
                    return Err(Error::OverBudget("the work was interrupted".into()));
                }
                let rows = band.min(rows - first);
                let part = T::product(&left[first * inner..][..rows * inner], &right, Shape { rows, inner, columns });
                if first == 0 { product = part } else { product.extend(part) }
            }
            below_largest(product)
        });
        let top = self.top.plus(&other.top).plus(&largest.over(&scale));
        Ok(Matrix {
            rows,
            columns,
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
        check_sizes(self.columns, vector.len())?;
        let vector: Vec<Number> = vector.iter().cloned().map(Number::from).collect();
        let entry = |row| {
            self.row(row)
                .zip(&vector)
                .map(|(a, x)| a.plus(x))
                .fold(Number::NEG_INF, Number::max)
        };
        Ok((0..self.rows).map(|row| Weight::of(&entry(row))).collect())
    }

    /// The greatest x with A ⊗ x ≤ b, which has `x[j] = min_i (b[i] − A[i][j])` over the finite entries
    /// of column j, or +∞ if it has none. If A ⊗ x = b has a solution, this is one. O(N²).
    ///
    /// ```
    /// use mpx_core::{Number, matrix::Matrix};
    /// let a = Matrix::from_numbers([[2, 3], [4, 1], [0, 0]].map(|row| row.map(Number::from)))?;
    /// assert_eq!(a.greatest_subsolution(&[6, 7, 9].map(Number::from))?, [3.into(), 3.into()]);
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `bound` does not have one entry for each row.
    pub fn greatest_subsolution(&self, bound: &[Number]) -> Result<Vec<Number>, Error> {
        check_sizes(self.rows, bound.len())?;
        let mut solution = vec![Number::INF; self.columns];
        for (index, entry) in self.finite_entries() {
            let most = &mut solution[index % self.columns];
            *most = bound[index / self.columns].minus(&entry).min(most.clone());
        }
        Ok(solution)
    }

    /// The cells times `factor`, at a width that holds them.
    fn cells_times<T: Scalar>(&self, factor: &Number) -> Cow<'_, [T]> {
        match T::unpack(&self.cells) {
            Some(cells) if *factor == Number::ONE => Cow::Borrowed(cells),
            _ => (0..self.rows * self.columns)
                .map(|index| T::from_number(&self.cells.get(index).times(factor)))
                .collect(),
        }
    }
}

fn check_sizes(one: usize, other: usize) -> Result<(), Error> {
    match one == other {
        true => Ok(()),
        false => Err(Error::Invalid(format!(
            "the sizes differ: {one} and {other}"
        ))),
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
        self.shape() == other.shape() && (0..self.rows).all(|row| self.row(row).eq(other.row(row)))
    }
}

impl Eq for Matrix {}
