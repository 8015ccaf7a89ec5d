//! The nearest start whose transient is at most K.
//!
//! For an irreducible matrix, the starts that settle by K solve A^(K+γ) ⊗ x = γ·rho + A^K ⊗ x, where γ is
//! `cyc_c`. They are closed under maxima and hold the eigenvectors, so there is a greatest one below any finite v.
//!
//! | file | finds it | for |
//! |---|---|---|
//! | `residuation` | by alternating residuation, on orbits of the sparse graph | K = 0, where one round is enough; and large graphs |
//! | `strategy` | by strategy iteration on the two powers, whatever the size of the weights | all others |

mod residuation;
mod strategy;

use crate::algebra::{Instance, Number};
use crate::budget::Budget;
use crate::{Analysis, BigInt, BigUint, Error, Quantity};

/// A start that settles in time. Its numbers are in the user's sign, in which a min-plus start is raised.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SettlingStart {
    /// No entry is above that of the instance's start, and the transient is at most the given one.
    pub start: Vec<Number>,
    /// The largest change of an entry.
    pub shift: Number,
    /// Whether it is proven to be the greatest such start, so that none with a smaller `shift` settles in time.
    /// It is false if the budget has ended first.
    pub is_nearest: bool,
}

/// The equation of the starts that settle by the step `by`.
struct Equation<'a> {
    matrix: &'a Instance,
    by: Number,
    /// γ.
    period: Number,
    /// γ·rho.
    growth: Number,
}

impl Analysis<'_> {
    /// The greatest start x ≤ v whose transient is at most `by`.
    ///
    /// For `by` = 0 it costs two orbits. Otherwise, on up to 400 nodes, it takes O(N³ log(`by`)) and a few
    /// iterations of O(N²); on more, four orbits for each round of residuation.
    ///
    /// ```
    /// use mpx_core::{Analysis, Instance, Options};
    /// // From (0, 0) the transient is 1001: that long, the loop of node 0 stays ahead of that of node 1.
    /// let instance = Instance::from_rows([[0, -1000], [-1000, 1]].map(|row| row.map(Into::into)))?;
    /// let settled = Analysis::new(&instance, &Options::default())?.settling_start(&3_u8.into())?;
    /// assert_eq!((settled.start, settled.shift), (vec![(-998).into(), 0.into()], 998.into()));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is reducible, or v is not finite.
    pub fn settling_start(&self, by: &BigUint) -> Result<SettlingStart, Error> {
        let matrix = self.instance();
        let given: Vec<Number> = (0..matrix.node_count())
            .map(|node| matrix.start(node))
            .collect();
        if !self.is_irreducible() {
            return Err(Error::Invalid("a start that settles needs an irreducible matrix, in which every node reaches every other".into()));
        }
        if let Some(node) = given.iter().position(|entry| !entry.is_finite()) {
            return Err(Error::Invalid(format!(
                "a start that settles needs a finite vector, and entry {} is not",
                node + 1
            )));
        }
        let component = &self.components()[0];
        let period = component
            .value(Quantity::CycC)
            .exact()
            .expect("cyc_c is always exact")
            .clone();
        let equation = Equation {
            matrix,
            by: BigInt::from(by.clone()).into(),
            growth: period.times(&component.rho()),
            period,
        };
        let has_settled = || {
            self.transient()
                .bounds()
                .is_some_and(|(_, most)| *most <= equation.by)
        };
        let (start, is_nearest) = match equation.by.is_zero() || !has_settled() {
            true => equation.solve(&given, &mut self.options().budget()),
            false => Some((given.clone(), true)),
        }
        .unwrap_or_else(|| match has_settled() {
            true => (given.clone(), true),
            // Any eigenvector has the transient 0.
            false => (lowered(component.eigenvector(), &given), false),
        });
        Ok(SettlingStart {
            shift: largest_excess(&given, &start),
            start: start
                .iter()
                .map(|entry| matrix.semiring().signed(entry))
                .collect(),
            is_nearest,
        })
    }
}

impl Equation<'_> {
    /// A solution below `given`, and whether it is the greatest.
    fn solve(&self, given: &[Number], budget: &mut Budget) -> Option<(Vec<Number>, bool)> {
        let by_strategy = (!self.by.is_zero()).then(|| {
            budget.lend(budget.left() / 2, |budget| {
                strategy::solve(self, given, budget)
            })
        });
        match by_strategy.flatten() {
            Some(greatest) => Some((greatest, true)),
            None => residuation::solve(self, given, budget),
        }
    }
}

/// The largest entry of `left` − `right`.
fn largest_excess(left: &[Number], right: &[Number]) -> Number {
    let differences = left
        .iter()
        .zip(right)
        .map(|(left, right)| left.minus(right));
    differences.fold(Number::NEG_INF, Number::max)
}

/// The `vector` plus the largest constant that keeps it below `limit`.
fn lowered(vector: Vec<Number>, limit: &[Number]) -> Vec<Number> {
    let excess = largest_excess(&vector, limit);
    vector.iter().map(|entry| entry.minus(&excess)).collect()
}
