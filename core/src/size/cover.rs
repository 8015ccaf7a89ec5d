//! The constraints found so far, and a cheap choice that satisfies them all.
//!
//! Resources that share no constraint are independent, so each connected group is solved on its
//! own, and again only when a new constraint cuts off its solution. Constraints only accumulate, so
//! a lower bound on the cost of a group holds for good.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::branch;
use super::constraint::{Constraint, Inequality, Sum};
use super::program::{Column, Program};
use crate::budget::Budget;
use crate::graph::{Components, Digraph};

/// The nodes of the first search in a group. A choice need not be the cheapest to be worth trying.
const FIRST_NODES: u64 = 64;
/// The work for each term of a constraint when it is checked, when groups are formed, and when a
/// program is built.
const CHECK_WORK: u64 = 4;
const GROUP_WORK: u64 = 30;
const PROGRAM_WORK: u64 = 100;

pub(super) struct Cover {
    pub columns: Vec<Column>,
    /// The constraints with one inequality, the hardest for each sum of two resources or more.
    rows: BTreeMap<Sum, Constraint>,
    clauses: Vec<Constraint>,
    /// The last solution.
    levels: Vec<i128>,
    /// Disjoint sets of resources, each with a lower bound on its cost.
    proven: Vec<(Vec<usize>, i128)>,
    /// No choice that satisfies the constraints costs less.
    pub lower_bound: i128,
}

/// Resources that constraints connect.
struct Group<'a> {
    resources: Vec<usize>,
    constraints: Vec<&'a Constraint>,
    lower_bound: i128,
}

impl Cover {
    pub(super) fn new(columns: Vec<Column>) -> Cover {
        Cover {
            rows: BTreeMap::new(),
            clauses: Vec::new(),
            levels: vec![0; columns.len()],
            proven: Vec::new(),
            lower_bound: 0,
            columns,
        }
    }

    pub(super) fn cost(&self, levels: &[i128]) -> i128 {
        let terms = self.columns.iter().zip(levels);
        terms.map(|(column, level)| column.cost * level).sum()
    }

    /// Whether the limits let an inequality hold.
    pub(super) fn allows(&self, option: &Inequality) -> bool {
        let most = |&(at, by): &(usize, i128)| Some(self.columns[at].limit? * by);
        let most: Option<i128> = option.sum.iter().map(most).sum();
        most.is_none_or(|most| most >= option.least)
    }

    /// Whether a choice satisfies all constraints.
    pub(super) fn admits(&self, levels: &[i128], budget: &mut Budget) -> bool {
        let (mut floors, mut constraints) = (
            self.columns.iter().zip(levels),
            self.rows.values().chain(&self.clauses),
        );
        budget.charge(CHECK_WORK * levels.len() as u64);
        floors.all(|(column, &level)| level >= column.floor)
            && constraints.all(|constraint| {
                budget.charge(CHECK_WORK * constraint.resources().count() as u64);
                constraint.holds(levels)
            })
    }

    pub(super) fn add(&mut self, constraint: Constraint, budget: &mut Budget) {
        budget.charge(GROUP_WORK * self.clauses.len() as u64);
        self.clauses.retain(|old| !constraint.implies(old));
        let [Inequality { sum, least }] = &constraint.0[..] else {
            return self.clauses.push(constraint);
        };
        if let [(at, factor)] = sum[..] {
            let floor = &mut self.columns[at].floor;
            *floor = Integer::div_ceil(least, &factor).max(*floor);
        } else if self
            .rows
            .get(sum)
            .is_none_or(|old| !old.implies(&constraint))
        {
            self.rows.insert(sum.clone(), constraint);
        }
    }

    /// A choice that satisfies the constraints and costs less than `ceiling`, given one that may
    /// cost more. `None` if the lower bound has reached the ceiling, or the budget is spent.
    pub(super) fn below(
        &mut self,
        ceiling: i128,
        known: &[i128],
        budget: &mut Budget,
    ) -> Option<Vec<i128>> {
        let floors: Vec<i128> = self.columns.iter().map(|column| column.floor).collect();
        self.rows.retain(|_, row| !row.holds(&floors));
        self.clauses.retain(|clause| !clause.holds(&floors));
        let (mut groups, mut levels) = (self.groups(budget), floors.clone());
        let cost = |group: &Group<'_>, levels: &[i128]| -> i128 {
            let above = |&at: &usize| self.columns[at].cost * (levels[at] - floors[at]);
            group.resources.iter().map(above).sum()
        };
        // A group keeps its last solution if that still holds.
        for group in &groups {
            for &at in &group.resources {
                levels[at] = self.levels[at].max(floors[at]);
            }
            let holds = group.constraints.iter().all(|each| each.holds(&levels));
            if !holds || cost(group, known) < cost(group, &levels) {
                group
                    .resources
                    .iter()
                    .for_each(|&at| levels[at] = known[at]);
            }
        }
        let bounds = groups.iter().map(|group| group.lower_bound);
        let (mut total, mut nodes) = (self.cost(&floors) + bounds.sum::<i128>(), FIRST_NODES);
        loop {
            for group in &mut groups {
                if total < ceiling && group.lower_bound < cost(group, &levels) {
                    // The other groups leave this one only so much of the ceiling.
                    total -= group.lower_bound;
                    self.improve(group, ceiling - total, nodes, &mut levels, budget);
                    total += group.lower_bound;
                }
            }
            if total >= ceiling || self.cost(&levels) < ceiling || budget.left() == 0 {
                break;
            }
            nodes = nodes.saturating_mul(8);
        }
        let proven = groups.into_iter().map(|group| {
            let at_floors = group
                .resources
                .iter()
                .map(|&at| self.columns[at].cost * floors[at]);
            let lower_bound = group.lower_bound + at_floors.sum::<i128>();
            (group.resources, lower_bound)
        });
        self.proven = proven.collect();
        self.lower_bound = self.lower_bound.max(total);
        self.levels.clone_from(&levels);
        (self.cost(&levels) < ceiling).then_some(levels)
    }

    /// The groups, the smallest first, each with what is known of its cost above the floors.
    fn groups(&self, budget: &mut Budget) -> Vec<Group<'_>> {
        let constraints = || self.rows.values().chain(&self.clauses);
        let first = |constraint: &Constraint| constraint.0[0].sum[0].0;
        let mut links = Vec::new();
        for constraint in constraints() {
            let hub = first(constraint) as u32;
            links.extend(
                constraint
                    .resources()
                    .flat_map(|at| [(hub, at as u32), (at as u32, hub)]),
            );
        }
        budget.charge(GROUP_WORK * (links.len() + self.columns.len()) as u64);
        let components = Components::of(&Digraph::from_edges(self.columns.len(), &links));
        let mut groups = BTreeMap::new();
        for constraint in constraints() {
            let id = components.containing(first(constraint));
            let group = groups.entry(id).or_insert_with(|| Group {
                resources: components
                    .members(id)
                    .iter()
                    .map(|&at| at as usize)
                    .collect(),
                constraints: Vec::new(),
                lower_bound: 0,
            });
            group.constraints.push(constraint);
        }
        for (resources, lower_bound) in &self.proven {
            let id = components.containing(resources[0]);
            let is_inside = resources.iter().all(|&at| components.containing(at) == id);
            if let Some(group) = groups.get_mut(&id).filter(|_| is_inside) {
                let columns = resources.iter().map(|&at| &self.columns[at]);
                let at_floors: i128 = columns.map(|column| column.cost * column.floor).sum();
                group.lower_bound += (lower_bound - at_floors).max(0);
            }
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        groups.sort_by_key(|group| group.constraints.len());
        groups
    }

    /// Makes the levels of a group cheaper, and its lower bound higher, as far as `ceiling`.
    fn improve(
        &self,
        group: &mut Group<'_>,
        ceiling: i128,
        nodes: u64,
        levels: &mut [i128],
        budget: &mut Budget,
    ) {
        let program = Program::new(&group.resources, &self.columns, &group.constraints);
        budget.charge(PROGRAM_WORK * program.size());
        let above = |&at: &usize| levels[at] - self.columns[at].floor;
        let start = group.resources.iter().map(above).collect();
        let mut best = (program.trimmed(start, 0..group.resources.len()))
            .expect("the levels satisfy the constraints");
        let ceiling = ceiling.min(program.cost(&best));
        group.lower_bound = group.lower_bound.max(program.packing_bound());
        if group.lower_bound < ceiling {
            let solved = branch::solve(&program, group.lower_bound, ceiling, nodes, budget);
            group.lower_bound = solved.lower_bound;
            best = solved.levels.unwrap_or(best);
        }
        for (&at, above) in group.resources.iter().zip(best) {
            levels[at] = self.columns[at].floor + above;
        }
    }
}
