//! What the powers of a matrix define. Once an equation between powers holds, multiplying it by A keeps it, so
//! its first power is found by bisection. With `rho` taken off, `cyc_c` serves as the period: where the
//! equation is found to hold it is one, and every period gives the same transient.

use num_bigint::BigInt;

use super::matrix::{Matrix, first_power};
use super::{Definitions, Spectrum, cyclicity};
use crate::{Checked, Effort, Int, System};

/// Up to this many powers are quicker to step through one by one.
const MOST_STEPS: u32 = 10_000;

fn pattern(graph: &System) -> Checked<Matrix> {
    Ok(Matrix::of(graph)?.map(|_, _, _| Some(0.into())))
}

/// The length of a shortest cycle of a graph that has one.
pub(super) fn girth(graph: &System, effort: &Effort) -> Checked<usize> {
    let edges = pattern(graph)?;
    let (mut walks, mut length) = (edges.clone(), 1);
    while walks.diagonal().all(Option::is_none) {
        (walks, length) = (edges.times(&walks, effort)?, length + 1);
    }
    Ok(length)
}

/// One past the last multiple of the cyclicity that is the length of no closed walk at some node.
pub(super) fn exploration_penalty(graph: &System, effort: &Effort) -> Checked<usize> {
    let (edges, period) = (pattern(graph)?, cyclicity(graph));
    let step = edges.power(&period.into(), effort)?;
    let (mut walks, mut length, mut penalty) = (Matrix::identity(edges.size()), 0, 0);
    loop {
        let longer = step.times(&walks, effort)?;
        if longer == walks {
            return Ok(penalty);
        }
        (walks, length) = (longer, length + period);
        if walks.diagonal().any(Option::is_none) {
            penalty = length + 1;
        }
    }
}

/// A length k, which is 1 or at most `most`, such that stepᵐ ⊗ `from` is linear in m from 0 to k; and its end.
///
/// Let X(m) be the line through the first two. `step` ⊗ X(m) is convex in m, so if it meets the line X(m + 1) at
/// m = 0, 1 and k − 1, it lies on it in between.
fn linear_run(
    step: &Matrix,
    from: &Matrix,
    most: &BigInt,
    effort: &Effort,
) -> Checked<(BigInt, Matrix)> {
    let next = step.times(from, effort)?;
    let line = |m: &BigInt| {
        let m = Int::from(m.clone());
        next.map(|i, j, second| {
            from[(i, j)]
                .as_ref()
                .map(|first| first + &(&(second - first) * &m))
        })
    };
    let mut length = BigInt::from(1);
    // An entry that turns finite, or stops being so, is on no line.
    if line(&0.into()) != *from || line(&length) != next {
        return Ok((length, next));
    }
    loop {
        let twice: BigInt = &length * 2;
        if twice > *most || step.times(&line(&(&twice - 1)), effort)? != line(&twice) {
            let end = line(&length);
            return Ok((length, end));
        }
        length = twice;
    }
}

impl Definitions<'_> {
    /// The start as a column, in the unit of [`Spectrum::level`].
    pub(super) fn start(&self, spectrum: &Spectrum) -> Matrix {
        let (start, factor) = (&self.system.start, Int::from(spectrum.mean.denom().clone()));
        Matrix::new(start.len(), 1, |node, _| {
            Some(start[node].as_ref()? * &factor)
        })
    }

    /// The first n at which what is `seen` of Aⁿ is the same a period later.
    fn first_repeat(
        &self,
        spectrum: &Spectrum,
        seen: impl Fn(&Matrix) -> Checked<Matrix>,
    ) -> Checked<BigInt> {
        let (level, effort) = (&spectrum.level, self.effort);
        let period = level.power(&spectrum.cyclicity(), effort)?;
        first_power([level], effort, |power| {
            Ok(seen(&power[0])? == seen(&period.times(&power[0], effort)?)?)
        })
    }

    pub(super) fn matrix_transient(&self, spectrum: &Spectrum) -> Checked<BigInt> {
        self.first_repeat(spectrum, |power| Ok(power.clone()))
    }

    /// Rows keep repeating under a product on the right, and columns under one on the left.
    pub(super) fn critical_transient(&self, spectrum: &Spectrum) -> Checked<BigInt> {
        let is_seen = |i: usize, j: usize| spectrum.is_critical[i] || spectrum.is_critical[j];
        self.first_repeat(spectrum, |power| {
            Ok(power.map(|i, j, weight| is_seen(i, j).then(|| weight.clone())))
        })
    }

    /// The nodes are doubled. A walk from the second copy must reach a critical node, and then goes on in the first.
    pub(super) fn onset(&self, spectrum: &Spectrum) -> Checked<BigInt> {
        let (size, start) = (spectrum.level.size(), self.start(spectrum));
        let is_due = |node: usize| node >= size && !spectrum.is_critical[node - size];
        let doubled = Matrix::new(2 * size, 2 * size, |i, j| {
            spectrum.level[(i % size, j % size)]
                .clone()
                .filter(|_| is_due(i) == (j >= size))
        });
        let start = Matrix::new(2 * size, 1, |i, _| {
            start[(i % size, 0)].clone().filter(|_| !is_due(i))
        });
        first_power([&doubled], self.effort, |power| {
            let weights = power[0].times(&start, self.effort)?;
            Ok(weights.rows[..size] == weights.rows[size..])
        })
    }

    /// In the unit of [`Spectrum::level`]. It goes through the powers until they have repeated for a period.
    pub(super) fn mu(&self, spectrum: &Spectrum) -> Checked<Int> {
        let (level, effort) = (&spectrum.level, self.effort);
        let first = self.finite("B_ms")?.to_integer();
        let end = self
            .finite("matrix_transient")?
            .to_integer()
            .max(first.clone())
            + spectrum.cyclicity();
        // Along the residues modulo the lcm of all cycle lengths, the entries soon change in long linear runs.
        let stride = match &end - &first > MOST_STEPS.into() {
            true => self.finite("p")?.to_integer(),
            false => 1.into(),
        };
        let (step, mut widest) = (level.power(&stride, effort)?, Int::from(0));
        let range = |row: &Vec<Option<Int>>| {
            Some(row.iter().flatten().max()? - row.iter().flatten().min()?)
        };
        let mut residue = BigInt::default();
        while residue < stride {
            let mut exponent = &first + &residue;
            let mut power = level.power(&exponent, effort)?;
            // On a linear run the range of a row is convex, so it is largest at an end.
            loop {
                widest = power.rows.iter().filter_map(range).fold(widest, Ord::max);
                if exponent >= end {
                    break;
                }
                let (length, later) =
                    linear_run(&step, &power, &((&end - &exponent) / &stride), effort)?;
                (exponent, power) = (exponent + length * &stride, later);
            }
            residue += 1;
        }
        Ok(widest)
    }

    pub(super) fn mu_transient(&self, spectrum: &Spectrum) -> Checked<BigInt> {
        let mu = self.finite("mu")? * &self.system.scale * spectrum.mean.denom();
        let (size, low) = (spectrum.level.size(), Int::from(-mu.to_integer()));
        let starts = Matrix::new(size, size, |i, j| {
            Some(if i == j { 0.into() } else { low.clone() })
        });
        self.first_repeat(spectrum, |power| power.times(&starts, self.effort))
    }
}
