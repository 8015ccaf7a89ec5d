//! Max-plus matrices of integers, written out in full.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{MOST_NODES, whole};
use crate::{Checked, Effort, Int, Refusal, System};

/// `None` is −∞.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Matrix {
    pub(super) rows: Vec<Vec<Option<Int>>>,
}

impl std::ops::Index<(usize, usize)> for Matrix {
    type Output = Option<Int>;

    fn index(&self, (row, column): (usize, usize)) -> &Option<Int> {
        &self.rows[row][column]
    }
}

impl Matrix {
    pub(super) fn new(
        rows: usize,
        columns: usize,
        entry: impl Fn(usize, usize) -> Option<Int>,
    ) -> Matrix {
        let row = |i| (0..columns).map(|j| entry(i, j)).collect();
        Matrix {
            rows: (0..rows).map(row).collect(),
        }
    }

    pub(super) fn of(system: &System) -> Checked<Matrix> {
        if system.node_count() > MOST_NODES {
            return Err(Refusal::TooLarge(
                "the definitions are followed on up to 500 nodes",
            ));
        }
        let mut matrix = Matrix::new(system.node_count(), system.node_count(), |_, _| None);
        for edge in &system.edges {
            matrix.rows[edge.from][edge.to] = Some(edge.weight.clone());
        }
        Ok(matrix)
    }

    /// The number of rows.
    pub(super) fn size(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn identity(size: usize) -> Matrix {
        Matrix::new(size, size, |i, j| (i == j).then(|| 0.into()))
    }

    /// A square matrix with each finite entry changed or dropped.
    pub(super) fn map(&self, entry: impl Fn(usize, usize, &Int) -> Option<Int>) -> Matrix {
        Matrix::new(self.size(), self.size(), |i, j| {
            entry(i, j, self[(i, j)].as_ref()?)
        })
    }

    /// A − `mean`, times the denominator of `mean`.
    pub(super) fn less(&self, mean: &BigRational) -> Matrix {
        let [above, below] = [mean.numer(), mean.denom()].map(|part| Int::from(part.clone()));
        self.map(|_, _, weight| Some(&(weight * &below) - &above))
    }

    /// ⊕.
    pub(super) fn plus(&self, other: &Matrix) -> Matrix {
        let columns = self.rows.first().map_or(0, Vec::len);
        Matrix::new(self.size(), columns, |i, j| {
            (&self[(i, j)]).max(&other[(i, j)]).clone()
        })
    }

    /// ⊗.
    pub(super) fn times(&self, other: &Matrix, effort: &Effort) -> Checked<Matrix> {
        let columns = other.rows.first().map_or(0, Vec::len);
        let cost = other.rows.iter().flatten().flatten().map(Int::cost).max();
        effort.spend(self.size() * (columns + other.size()), 20)?;
        let mut product = Matrix::new(self.size(), columns, |_, _| None);
        for (row, sums) in self.rows.iter().zip(&mut product.rows) {
            for (first, rest) in row.iter().zip(&other.rows) {
                let Some(first) = first else { continue };
                effort.spend(columns, 5 * first.cost().max(cost.unwrap_or(1)))?;
                for (best, second) in sums.iter_mut().zip(rest) {
                    let sum = second.as_ref().map(|second| first + second);
                    if sum > *best {
                        *best = sum;
                    }
                }
            }
        }
        Ok(product)
    }

    pub(super) fn power(&self, exponent: &BigInt, effort: &Effort) -> Checked<Matrix> {
        let mut places = (0..exponent.bits()).rev();
        places.try_fold(Matrix::identity(self.size()), |half, place| {
            let square = half.times(&half, effort)?;
            if exponent.bit(place) {
                self.times(&square, effort)
            } else {
                Ok(square)
            }
        })
    }

    /// The Kleene star of a matrix without a positive cycle: some heaviest walk is a path.
    pub(super) fn star(&self, effort: &Effort) -> Checked<Matrix> {
        self.plus(&Matrix::identity(self.size()))
            .power(&self.size().into(), effort)
    }

    pub(super) fn diagonal(&self) -> impl Iterator<Item = &Option<Int>> {
        (0..self.size()).map(|node| &self[(node, node)])
    }

    /// The largest mean of a cycle, which is that of a closed walk of at most N edges.
    pub(super) fn largest_mean(&self, effort: &Effort) -> Checked<Option<BigRational>> {
        let (mut power, mut largest) = (Matrix::identity(self.size()), None);
        for length in 1..=self.size() {
            power = self.times(&power, effort)?;
            let heaviest = power.diagonal().flatten().max();
            largest = largest.max(heaviest.map(|weight| whole(weight) / BigInt::from(length)));
        }
        Ok(largest)
    }

    /// Of a matrix whose largest cycle mean is 0, the edges that its `star` closes to a walk of weight 0.
    pub(super) fn critical_edges(&self, star: &Matrix) -> Matrix {
        self.map(|i, j, weight| {
            (weight + star[(j, i)].as_ref()? == 0.into()).then(|| weight.clone())
        })
    }
}

/// The least n ≥ 0 at which the n-th powers of the `bases` meet a condition that, once it holds, holds for ever.
pub(super) fn first_power<const K: usize>(
    bases: [&Matrix; K],
    effort: &Effort,
    holds: impl Fn(&[Matrix]) -> Checked<bool>,
) -> Checked<BigInt> {
    let product = |left: &[Matrix], right: &[Matrix]| -> Checked<Vec<Matrix>> {
        left.iter()
            .zip(right)
            .map(|(left, right)| left.times(right, effort))
            .collect()
    };
    let mut failing = Vec::from(bases.map(|base| Matrix::identity(base.size())));
    if holds(&failing)? {
        return Ok(0.into());
    }
    // The powers 1, 2, 4, … that fail. They are all kept, so their memory is paid for as work.
    let (mut squares, mut next) = (Vec::new(), Vec::from(bases.map(Matrix::clone)));
    while !holds(&next)? {
        effort.spend(K * next[0].size().pow(2), 1000)?;
        let square = product(&next, &next)?;
        squares.push(std::mem::replace(&mut next, square));
    }
    // The last power that fails is built up from its highest binary digit.
    let mut last = BigInt::default();
    for (place, square) in squares.iter().enumerate().rev() {
        let later = product(&failing, square)?;
        if !holds(&later)? {
            failing = later;
            last.set_bit(place as u64, true);
        }
    }
    Ok(last + 1)
}
