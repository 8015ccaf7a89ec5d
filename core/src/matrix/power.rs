//! Powers and the Kleene star, by repeated squaring.
//!
//! Without a positive cycle, a heaviest walk of any length is a path, and has fewer than N edges.
//! (I ⊕ A)^k holds the heaviest walks of up to k edges, so squaring reaches A* after at most
//! log₂ N steps, and has reached it as soon as nothing changes.

use num_bigint::BigUint;

use super::{Matrix, limits};
use crate::budget::Interrupt;
use crate::walks::{Names, Walk, critical_cycle};
use crate::{Error, InstanceBuilder};

/// Why [`Matrix::star`] has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StarError {
    /// The star does not exist, because this cycle of largest mean has a positive weight.
    #[error("the star does not exist: the cycle {} has a positive weight", Names(None).walk(.0))]
    PositiveCycle(Walk),
    /// The work is past a limit.
    #[error(transparent)]
    Refused(#[from] Error),
}

impl Matrix {
    /// A^k, whose entries are the weights of the heaviest walks of k edges (Lemma 8). A⁰ is the
    /// identity. Takes at most 2·log₂ k products.
    ///
    /// # Errors
    /// If it is not square, a table would be too large, or the products need over 10^13 steps.
    pub fn power(&self, exponent: &BigUint) -> Result<Matrix, Error> {
        self.power_until(exponent, &Interrupt::default())
    }

    /// [`power`](Self::power), which ends soon after `interrupt` is raised.
    ///
    /// # Errors
    /// Also [`Error::OverBudget`] once it is raised.
    pub fn power_until(&self, exponent: &BigUint, interrupt: &Interrupt) -> Result<Matrix, Error> {
        self.check_square()?;
        let Some(squarings) = exponent.bits().checked_sub(1) else {
            return Matrix::identity(self.rows);
        };
        let mut products_left = squarings + exponent.count_ones() - 1;
        let mut power = self.clone();
        for place in (0..squarings).rev() {
            power = power.squared(products_left, interrupt)?;
            if exponent.bit(place) {
                power = power.otimes_until(self, interrupt)?;
            }
            products_left -= 1 + u64::from(exponent.bit(place));
        }
        Ok(power)
    }

    /// The Kleene star A* = I ⊕ A ⊕ A² ⊕ …, in O(N³·log N).
    ///
    /// # Errors
    /// A positive cycle if there is one, or the limits of [`power`](Self::power).
    ///
    /// ```
    /// use mpx_core::matrix::{Matrix, StarError};
    /// let a = Matrix::from_rows([[(-1).into(), 2.into()], [(-3).into(), (-1).into()]])?;
    /// assert_eq!(a.star()?, Matrix::from_rows([[0.into(), 2.into()], [(-3).into(), 0.into()]])?);
    /// let Err(StarError::PositiveCycle(cycle)) = Matrix::from_rows([[1.into()]])?.star() else {
    ///     panic!("the loop is positive")
    /// };
    /// assert_eq!(cycle.nodes(), [0, 0]);
    /// # Ok::<(), StarError>(())
    /// ```
    pub fn star(&self) -> Result<Matrix, StarError> {
        self.star_until(&Interrupt::default())
    }

    /// [`star`](Self::star), which ends soon after `interrupt` is raised.
    ///
    /// # Errors
    /// Also [`Error::OverBudget`] once it is raised.
    pub fn star_until(&self, interrupt: &Interrupt) -> Result<Matrix, StarError> {
        self.check_square()?;
        let mut builder = InstanceBuilder::new(self.rows.max(1));
        for (index, weight) in self.finite_entries() {
            builder.number_edge(index / self.rows, index % self.rows, weight);
        }
        if let Some((cycle, mean)) = critical_cycle(&builder.build()?)?
            && mean.sign().is_gt()
        {
            return Err(StarError::PositiveCycle(cycle));
        }
        let mut star = self.oplus(&Matrix::identity(self.rows)?)?;
        let squarings = self.rows.saturating_sub(1).next_power_of_two().ilog2();
        for left in (1..=squarings).rev() {
            let square = star.squared(left.into(), interrupt)?;
            if square == star {
                break;
            }
            star = square;
        }
        Ok(star)
    }

    /// The square, unless the products that are left would be too much work.
    fn squared(&self, products_left: u64, interrupt: &Interrupt) -> Result<Matrix, Error> {
        limits::check_work(self.rows, &self.spread, products_left)?;
        self.otimes_until(self, interrupt)
    }

    fn check_square(&self) -> Result<(), Error> {
        match self.shape() {
            (rows, columns) if rows == columns => Ok(()),
            (rows, columns) => Err(Error::Invalid(format!(
                "a {rows} × {columns} matrix has no powers: it is not square"
            ))),
        }
    }
}
