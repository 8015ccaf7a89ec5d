//! The constraints on one group of resources, as an integer program.
//!
//! Its columns are the resources, counted from their proven floors. Each distinct sum is a row, and
//! columns and rows alike are *variables* with bounds. A constraint with one inequality is a lower
//! bound of a variable; any other is a *clause*, a list of lower bounds of which one must hold.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::constraint::{Constraint, Inequality, value};

#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub low: i128,
    pub high: i128,
}

/// The cost of one level of a resource, scaled to an integer, and the levels that remain possible.
#[derive(Clone, Debug)]
pub(super) struct Column {
    pub cost: i128,
    pub floor: i128,
    pub limit: Option<i128>,
}

pub(super) struct Program {
    pub costs: Vec<i128>,
    pub rows: Vec<Vec<(usize, i128)>>,
    /// For each column, the variables of the rows that have it, and its coefficients there.
    uses: Vec<Vec<(usize, i128)>>,
    /// Of the columns, then of the rows. Some cheapest solution lies within them.
    pub bounds: Vec<Bounds>,
    pub clauses: Vec<Vec<(usize, i128)>>,
}

impl Program {
    /// The program on the resources `group`, which rise and are all that the constraints name.
    pub(super) fn new(group: &[usize], all: &[Column], constraints: &[&Constraint]) -> Program {
        let mut program = Program {
            costs: group.iter().map(|&at| all[at].cost).collect(),
            rows: Vec::new(),
            uses: vec![Vec::new(); group.len()],
            bounds: vec![Bounds { low: 0, high: 0 }; group.len()],
            clauses: Vec::new(),
        };
        let column = |at: usize| group.partition_point(|&other| other < at);
        let (mut rows, mut stands_alone) = (BTreeMap::new(), vec![false; group.len()]);
        for constraint in constraints {
            let mut clause = Vec::new();
            for Inequality { sum, least } in &constraint.0 {
                let least = least - sum.iter().map(|&(at, by)| by * all[at].floor).sum::<i128>();
                let terms: Vec<_> = sum.iter().map(|&(at, by)| (column(at), by)).collect();
                // No column need go further than to satisfy each of its inequalities alone.
                for &(column, factor) in &terms {
                    let high = &mut program.bounds[column].high;
                    if *high * factor < least {
                        *high = Integer::div_ceil(&least, &factor);
                    }
                }
                let variable = if let [(column, _)] = terms[..] {
                    stands_alone[column] = true;
                    column
                } else {
                    *rows.entry(sum).or_insert_with(|| program.add_row(terms))
                };
                clause.push((variable, least));
            }
            if let [(variable, least)] = clause[..] {
                program.bounds[variable].low = program.bounds[variable].low.max(least);
            } else {
                program.clauses.push(clause);
            }
        }
        for (column, &at) in group.iter().enumerate() {
            let is_unlimited = |other: usize| all[group[other]].limit.is_none();
            if !stands_alone[column] && program.is_dominated(column, is_unlimited) {
                program.bounds[column].high = 0;
            } else if let Some(limit) = all[at].limit {
                let high = &mut program.bounds[column].high;
                *high = (limit - all[at].floor).min(*high);
            }
        }
        let highs: Vec<i128> = program.bounds.iter().map(|bounds| bounds.high).collect();
        for (row, sum) in program.rows.iter().enumerate() {
            program.bounds[group.len() + row].high = value(sum, &highs);
        }
        program
    }

    /// Adds a row that nothing bounds from below yet, and returns its variable.
    fn add_row(&mut self, terms: Vec<(usize, i128)>) -> usize {
        let variable = self.bounds.len();
        for &(column, factor) in &terms {
            self.uses[column].push((variable, factor));
        }
        self.rows.push(terms);
        self.bounds.push(Bounds { low: 0, high: 0 });
        variable
    }

    /// Whether another column that is still free does as much in every row for no more cost, as one
    /// of two arcs in series does. Branching on either would only move the fraction to the other.
    fn is_dominated(&self, column: usize, is_unlimited: impl Fn(usize) -> bool) -> bool {
        let own = &self.uses[column];
        let rows = own
            .iter()
            .map(|&(row, _)| &self.rows[row - self.costs.len()]);
        let mut others = rows.min_by_key(|row| row.len()).into_iter().flatten();
        others.any(|&(other, _)| {
            let mut its = self.uses[other].iter();
            other != column
                && self.bounds[other].high > 0
                && self.costs[other] <= self.costs[column]
                && self.uses[other].len() >= own.len()
                && is_unlimited(other)
                && own.iter().all(|&(row, factor)| {
                    let found = its.find(|term| term.0 >= row);
                    found.is_some_and(|term| term.0 == row && term.1 >= factor)
                })
        })
    }

    /// A lower bound that needs no simplex method: each row in turn, the most demanding first, takes
    /// as much of the costs of its columns as they all have left.
    pub(super) fn packing_bound(&self) -> i128 {
        let (mut left, mut bound) = (self.costs.clone(), 0);
        let mut rows = Vec::from_iter(self.rows.iter().zip(&self.bounds[self.costs.len()..]));
        rows.retain(|(_, bounds)| bounds.low > 0);
        rows.sort_by_key(|(_, bounds)| std::cmp::Reverse(bounds.low));
        for (terms, bounds) in rows {
            let free = || terms.iter().filter(|term| self.bounds[term.0].high > 0);
            let share = free()
                .map(|&(column, factor)| left[column] / factor)
                .min()
                .unwrap_or(0);
            free().for_each(|&(column, factor)| left[column] -= share * factor);
            bound += share * bounds.low;
        }
        bound
    }

    pub(super) fn free_columns(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.costs.len()).filter(|&column| self.bounds[column].high > 0)
    }

    /// The work of one pass over it.
    pub(super) fn size(&self) -> u64 {
        let terms: usize = self.rows.iter().chain(&self.clauses).map(Vec::len).sum();
        (terms + self.bounds.len()) as u64
    }

    pub(super) fn cost(&self, levels: &[i128]) -> i128 {
        self.costs.iter().zip(levels).map(|(a, b)| a * b).sum()
    }

    /// If these levels are a solution: one that remains when each column in turn is lowered as far
    /// as the bounds that hold allow.
    pub(super) fn trimmed(
        &self,
        mut levels: Vec<i128>,
        order: impl Iterator<Item = usize>,
    ) -> Option<Vec<i128>> {
        let mut values = levels.clone();
        values.extend(self.rows.iter().map(|sum| value(sum, &levels)));
        let spare = values
            .iter()
            .zip(&self.bounds)
            .map(|(value, bounds)| value - bounds.low);
        let mut spare: Vec<i128> = spare.collect();
        for clause in &self.clauses {
            let options = clause.iter().map(|&(at, least)| (values[at] - least, at));
            let (surplus, variable) = options.max()?;
            spare[variable] = spare[variable].min(surplus);
        }
        if spare.iter().any(|&spare| spare < 0) {
            return None;
        }
        for column in order {
            if spare[column] > 0 {
                let rows = self.uses[column].iter();
                let room = rows.clone().map(|&(row, factor)| spare[row] / factor);
                let fall = room.fold(spare[column], i128::min);
                rows.for_each(|&(row, factor)| spare[row] -= fall * factor);
                levels[column] -= fall;
            }
        }
        Some(levels)
    }
}
