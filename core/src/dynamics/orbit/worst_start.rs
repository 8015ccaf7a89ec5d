//! The start with the longest transient, among disturbed starts or those that meet constraints.
//! Each set has N generators, and `generators` finds the worst of them.

use std::collections::HashMap;
use std::ops::Range;

use super::Engine;
use crate::Error;
use crate::algebra::{Instance, Number, Semiring, Value};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::Goal;
use crate::dynamics::expansion::{Decomposition, TABLE_WORK, heaviest_to};
use crate::dynamics::recurrence::{Conditions, TimedGraph};
use crate::graph::Components;

/// A set of start vectors, in the user's sign.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Starts {
    /// All between a finite v and v + D, entry by entry.
    Disturbed(Number),
    /// All finite x with `x_i − x_j ≥ S[i][j]`, for an irreducible S with no positive cycle. A min-plus
    /// S gives upper bounds instead. Where both S and the system name their nodes, the names match them.
    Constrained(Instance),
}

/// The longest transient over a set of starts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorstStart {
    /// Exact, or a proven interval where the budget ends.
    pub transient: Value,
    /// A start, in the user's sign, that has this transient, or at least the interval's lower end.
    pub start: Vec<Number>,
    /// The one entry in which that start differs from the others of its kind, or its column of S's
    /// Kleene star.
    pub node: usize,
}

impl Engine {
    /// For the system with these `conditions` of its own, and which was stated in `semiring`.
    pub(crate) fn worst_start(
        &self,
        conditions: &Conditions,
        (semiring, labels): (Semiring, Option<&[String]>),
        starts: &Starts,
        budget: &mut Budget,
    ) -> Result<WorstStart, Error> {
        let mut worst = match starts {
            Starts::Disturbed(delay) => {
                self.worst_disturbance(conditions, delay, semiring, budget)?
            }
            // The argument needs starts that can be shifted as a whole, and releases do not move along.
            Starts::Constrained(_) if !conditions.releases.is_empty() => {
                return Err(invalid_constraints(
                    "do not go with events that have a release date".into(),
                ));
            }
            Starts::Constrained(matrix) if matrix.semiring() == semiring => {
                self.worst_column(matrix, labels, budget)?
            }
            // Negating x swaps the two sides of each constraint.
            Starts::Constrained(matrix) => {
                self.worst_column(&matrix.clone().transposed(), labels, budget)?
            }
        };
        (worst.start.iter_mut()).for_each(|entry| *entry = semiring.signed(entry));
        Ok(worst)
    }

    fn worst_disturbance(
        &self,
        conditions: &Conditions,
        delay: &Number,
        semiring: Semiring,
        budget: &mut Budget,
    ) -> Result<WorstStart, Error> {
        check_delay(delay)?;
        if let Some(node) = conditions.start.iter().position(|entry| !entry.is_finite()) {
            let node = node + 1;
            return Err(Error::Invalid(format!(
                "a disturbance needs a finite start, but entry {node} of the vector is infinite"
            )));
        }
        // In min-plus the box lies below the negated vector.
        let lowest = semiring.signed(delay).min(Number::ZERO);
        let shifts = [lowest.clone(), lowest.plus(delay)];
        let raised = |group: Range<usize>| {
            let mut raised = conditions.clone();
            for (node, entry) in raised.start.iter_mut().enumerate() {
                *entry = entry.plus(&shifts[usize::from(group.contains(&node))]);
            }
            raised
        };
        let engine = self.with_denominator_of(delay, conditions, budget)?;
        let run = |group, goal: &Goal, budget: &mut Budget| {
            engine.transient(&engine.start(&raised(group)), goal, budget)
        };
        let has_lower_bounds = conditions.from_zero || !conditions.releases.is_empty();
        let start = engine.start(conditions);
        let ceiling = engine.ceiling(
            &start.magnitude.plus(&delay.times(&engine.unit)),
            start.last_release(),
        );
        let (transient, group) = engine.worst_raise(run, has_lower_bounds, ceiling, budget);
        Ok(WorstStart {
            transient,
            node: group.start,
            start: raised(group).start,
        })
    }

    fn worst_column(
        &self,
        matrix: &Instance,
        labels: Option<&[String]>,
        budget: &mut Budget,
    ) -> Result<WorstStart, Error> {
        let (graph, rows) = (matrix.graph(), rows_of_nodes(matrix, self.nodes, labels)?);
        let whole = TimedGraph::of_matrix(graph, matrix.weights());
        let decomposition = Decomposition::new(&whole, budget);
        let heaviest = decomposition.clone().next_stratum(budget);
        if let Some(stratum) = heaviest.filter(|stratum| stratum.mean > Number::ZERO) {
            let cycle = stratum.critical[0].cycle.iter();
            let row = cycle
                .map(|&edge| graph.head(edge as usize) + 1)
                .min()
                .unwrap_or(1);
            return Err(invalid_constraints(format!(
                "cannot all be met: those on a cycle through row {row} contradict each other"
            )));
        }
        let parts = Components::of(graph);
        if let Some(other) =
            (1..self.nodes).find(|&row| parts.containing(row) != parts.containing(0))
        {
            return Err(invalid_constraints(format!(
                "must be irreducible, but they leave the difference of the entries of rows 1 and {} unbounded",
                other + 1
            )));
        }
        // The generators are the columns of the Kleene star: the heaviest walks to each node.
        let column = |node: usize| {
            let column = heaviest_to(
                &whole,
                &decomposition,
                |_| &Number::ZERO,
                |row| row == rows[node],
            );
            let entries = rows.iter().map(|&row| column[row].over(matrix.scale()));
            Conditions::constant(entries.collect())
        };
        let step = Number::ONE.over(matrix.scale());
        let engine = self.with_denominator_of(&step, &Conditions::default(), budget)?;
        let run = |group: Range<usize>, goal: &Goal, budget: &mut Budget| {
            budget.charge(work([TABLE_WORK, graph.size()]));
            engine.transient(&engine.start(&column(group.start)), goal, budget)
        };
        let magnitude =
            (whole.weights.magnitude().times(&self.nodes.into())).times(&step.times(&engine.unit));
        let (transient, node) = engine.worst(run, None, engine.ceiling(&magnitude, 0), budget);
        Ok(WorstStart {
            transient,
            start: column(node).start,
            node,
        })
    }
}

pub(super) fn check_delay(delay: &Number) -> Result<(), Error> {
    if delay.is_finite() && *delay >= Number::ZERO {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the disturbance is {delay}, but it must be a finite number of 0 or more"
    )))
}

fn invalid_constraints(text: String) -> Error {
    Error::Invalid(format!("the constraints on the start {text}"))
}

/// The row of each of that many `nodes` in a matrix of constraints: by name, where both have names.
fn rows_of_nodes(
    matrix: &Instance,
    nodes: usize,
    labels: Option<&[String]>,
) -> Result<Vec<usize>, Error> {
    let rows = matrix.node_count();
    if rows != nodes {
        return Err(invalid_constraints(format!(
            "have {rows} rows, but the system has {nodes} nodes"
        )));
    }
    let Some((labels, own)) = labels.zip(matrix.labels()).filter(|(a, b)| a != b) else {
        return Ok((0..nodes).collect());
    };
    let mut by_name: HashMap<&String, usize> = own.iter().zip(0..).collect();
    let row = |label| {
        (by_name.remove(label))
            .ok_or_else(|| invalid_constraints(format!("have no row for the node {label:?}")))
    };
    labels.iter().map(row).collect()
}
