//! The dual simplex method on a dense tableau, in floats. It only suggests: see `branch`.
//!
//! Each variable has two finite bounds, and so does each row, which counts as one more variable.
//! Any basis is then dual feasible once each nonbasic variable sits at the bound that its reduced
//! cost prefers. So one tableau serves a whole search tree, whose nodes differ only in bounds.

use super::program::{Bounds, Program};
use crate::budget::Budget;

/// A bound may be missed by this much.
pub(super) const TOLERANCE: f64 = 1e-6;
const SMALLEST_PIVOT: f64 = 1e-7;
/// What is left of an entry that has cancelled.
const ROUNDING: f64 = 1e-11;

pub(super) struct Simplex {
    /// Row by row: each basic variable as a combination of the nonbasic ones.
    tableau: Vec<f64>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    reduced_costs: Vec<f64>,
    /// Devex estimates of the squared length of each row.
    weights: Vec<f64>,
    /// Of each variable: its largest coefficient, by which its bounds and value are divided.
    scales: Vec<f64>,
    values: Vec<f64>,
    ranges: Vec<(f64, f64)>,
    /// The largest cost, by which the reduced costs are divided.
    cost_scale: f64,
    pub pivots: usize,
}

/// Multipliers of variables, in the units of the program.
pub(super) enum Multipliers {
    /// The reduced costs of the last basis, which is optimal unless the method stalled.
    Dual(Vec<(usize, f64)>),
    /// A combination that is 0 by the rows, yet seems to be above 0 everywhere within the bounds.
    Infeasible(Vec<(usize, f64)>),
}

impl Simplex {
    /// The basis of all rows. `ceiling` is the cost near which bounds must be good to a unit.
    pub(super) fn new(program: &Program, ceiling: i128) -> Simplex {
        let (columns, variables) = (program.costs.len(), program.bounds.len());
        let nonbasic: Vec<usize> = program.free_columns().collect();
        let mut scales = vec![1.0; variables];
        let mut tableau = vec![0.0; program.rows.len() * nonbasic.len()];
        for (row, sum) in program.rows.iter().enumerate() {
            let scale = sum.iter().map(|term| term.1).max().unwrap_or(1) as f64;
            scales[columns + row] = scale;
            for (column, factor) in sum {
                if let Ok(place) = nonbasic.binary_search(column) {
                    tableau[row * nonbasic.len() + place] = *factor as f64 / scale;
                }
            }
        }
        // Equal costs make the method stall. Lowering each a little keeps the duals feasible.
        let cost_scale = program.costs.iter().copied().max().unwrap_or(1) as f64;
        let spread = (0.01 / ceiling as f64).min(1e-4);
        let lowered = |&column: &usize| {
            let share = (column as f64 * std::f64::consts::SQRT_2).fract();
            program.costs[column] as f64 / cost_scale * (1.0 - spread * share)
        };
        Simplex {
            tableau,
            basic: (columns..variables).collect(),
            reduced_costs: nonbasic.iter().map(lowered).collect(),
            nonbasic,
            weights: vec![1.0; program.rows.len()],
            scales,
            values: vec![0.0; variables],
            ranges: vec![(0.0, 0.0); variables],
            cost_scale,
            pivots: 0,
        }
    }

    pub(super) fn value(&self, variable: usize) -> f64 {
        self.values[variable] * self.scales[variable]
    }

    /// Pivots until these bounds hold, or cannot.
    pub(super) fn solve(&mut self, bounds: &[Bounds], budget: &mut Budget) -> Multipliers {
        for ((range, bounds), scale) in self.ranges.iter_mut().zip(bounds).zip(&self.scales) {
            *range = (bounds.low as f64 / scale, bounds.high as f64 / scale);
        }
        for column in 0..self.nonbasic.len() {
            let variable = self.nonbasic[column];
            let ((low, high), cost) = (self.ranges[variable], self.reduced_costs[column]);
            let stays_high = cost <= ROUNDING && self.values[variable] >= high;
            let bound = if cost < -ROUNDING || stays_high {
                high
            } else {
                low
            };
            self.shift(column, bound - self.values[variable], budget);
            self.values[variable] = bound;
        }
        for _ in 0..10 * bounds.len() {
            let Some((row, bound)) = self.leaving() else {
                break;
            };
            if !budget.afford(6 * bounds.len() as u64) {
                budget.charge(u64::MAX);
                break;
            }
            let variable = self.basic[row];
            let change = bound - self.values[variable];
            let Some(column) = self.entering(row, change.signum()) else {
                let others = self.nonbasic.iter().zip(self.row(row));
                let terms = others.map(|(&other, entry)| (other, -entry));
                let terms = terms.chain([(variable, 1.0)]);
                return Multipliers::Infeasible(self.unscaled(terms, change.signum()));
            };
            self.shift(column, change / self.row(row)[column], budget);
            self.values[variable] = bound;
            self.pivot(row, column, budget);
        }
        let costs = self.reduced_costs.iter().copied();
        Multipliers::Dual(self.unscaled(self.nonbasic.iter().copied().zip(costs), self.cost_scale))
    }

    fn unscaled(&self, terms: impl Iterator<Item = (usize, f64)>, by: f64) -> Vec<(usize, f64)> {
        let terms = terms.filter(|term| term.1 != 0.0);
        terms
            .map(|(at, y)| (at, y * by / self.scales[at]))
            .collect()
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.tableau[row * self.nonbasic.len()..][..self.nonbasic.len()]
    }

    /// Moves a nonbasic variable, and the basic ones with it.
    fn shift(&mut self, column: usize, by: f64, budget: &mut Budget) {
        if by != 0.0 {
            budget.charge(2 * self.basic.len() as u64);
            self.values[self.nonbasic[column]] += by;
            for (row, &variable) in self.basic.iter().enumerate() {
                self.values[variable] += by * self.tableau[row * self.nonbasic.len() + column];
            }
        }
    }

    /// The row that is furthest outside its bounds for its length, and the bound that it misses.
    fn leaving(&self) -> Option<(usize, f64)> {
        let (mut worst, mut found) = (0.0, None);
        for (row, &variable) in self.basic.iter().enumerate() {
            let (value, (low, high)) = (self.values[variable], self.ranges[variable]);
            let miss = (low - value).max(value - high);
            if miss * self.scales[variable] > TOLERANCE / 4.0
                && miss * miss > worst * self.weights[row]
            {
                worst = miss * miss / self.weights[row];
                found = Some((row, if value < low { low } else { high }));
            }
        }
        found
    }

    /// The column that moves a row in this direction at the least cost; of near ties, the one with
    /// the largest pivot (Harris's ratio test).
    fn entering(&self, row: usize, direction: f64) -> Option<usize> {
        let entries = self.row(row).iter().enumerate();
        let candidates = entries.filter_map(|(column, entry)| {
            if entry.abs() < SMALLEST_PIVOT {
                return None;
            }
            let variable = self.nonbasic[column];
            let (value, (low, high)) = (self.values[variable], self.ranges[variable]);
            let can_move = if entry * direction > 0.0 {
                value < high
            } else {
                value > low
            };
            can_move.then(|| (column, entry.abs(), self.reduced_costs[column].abs()))
        });
        let ratios = candidates
            .clone()
            .map(|(_, pivot, cost)| (cost + ROUNDING) / pivot);
        let limit = ratios.fold(f64::INFINITY, f64::min);
        let near = candidates.filter(|&(_, pivot, cost)| cost / pivot <= limit);
        near.max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
    }

    /// Exchanges a basic and a nonbasic variable. Only nonzero entries cost time.
    fn pivot(&mut self, row: usize, column: usize, budget: &mut Budget) {
        let width = self.nonbasic.len();
        let pivot_row = &mut self.tableau[row * width..][..width];
        let pivot = std::mem::replace(&mut pivot_row[column], -1.0);
        let mut entries = Vec::new();
        for (place, entry) in pivot_row.iter_mut().enumerate() {
            *entry = if entry.abs() < ROUNDING {
                0.0
            } else {
                -*entry / pivot
            };
            if *entry != 0.0 {
                entries.push((place, *entry));
            }
        }
        let mut substitute = |other: &mut [f64]| {
            let factor = std::mem::take(&mut other[column]);
            if factor.abs() >= ROUNDING {
                budget.charge(entries.len() as u64);
                for &(place, entry) in &entries {
                    other[place] += factor * entry;
                }
            }
            factor
        };
        substitute(&mut self.reduced_costs);
        let weight = self.weights[row] / (pivot * pivot);
        for (index, other) in self.tableau.chunks_mut(width).enumerate() {
            if index != row {
                let factor = substitute(other);
                self.weights[index] = self.weights[index].max(factor * factor * weight).min(1e6);
            }
        }
        self.weights[row] = weight.clamp(1.0, 1e6);
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        self.pivots += 1;
    }
}
