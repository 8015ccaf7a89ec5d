//! The start with the longest transient, in a set that N starts generate.
//!
//! The orbit of a max-plus combination of finite starts is that combination of their orbits, and so
//! is in its regime once they all are. So one of the *generators* is the worst. They share one engine,
//! and each needs only to be shown no worse than the worst so far.
//!
//! In a set of disturbed starts, each generator raises one entry of the undisturbed one. Raising many
//! entries at once often leaves the regime as it was. Then each orbit in between lies between two that
//! end alike, and settles no later than both. So one run clears a whole group of generators.

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;

use super::Engine;
use crate::Error;
use crate::algebra::{Instance, Integers, Number, Scalar, Semiring, Value, Width, with_width};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::{Goal, TransientBounds};
use crate::dynamics::expansion::{Decomposition, TABLE_WORK, heaviest_to};
use crate::dynamics::recurrence::{Conditions, Inputs, Recurrence, Release, Start, TimedGraph};
use crate::dynamics::stepping::Stepper;
use crate::graph::Components;

/// The work of setting out on a run and of reading its result, for each node, edge and token.
const RUN_WORK: u64 = 40;
/// Into how many groups a group of generators is cut, and how many run side by side. It does not
/// depend on the number of cores, so that a run repeats exactly.
const GROUPS: usize = 8;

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

    /// The longest transient over all ways for nodes to be late by up to `delay` in round 1, with x(1)
    /// of a run that has it. If that is the run with nothing late, the node is 0.
    pub(crate) fn worst_lateness(
        &self,
        conditions: &Conditions,
        delay: &Number,
        budget: &mut Budget,
    ) -> Result<WorstStart, Error> {
        check_delay(delay)?;
        let engine = self.with_denominator_of(delay, conditions, budget)?;
        let vector = |start: &Start| -> Vec<Number> {
            let entry = |node| start.entries.get(node).over(&engine.unit);
            (0..self.nodes).map(entry).collect()
        };
        // A release at a series node would need another contraction. So round 1 is stepped in the full
        // graph, and becomes a part of the history of y(n) = x(n+1).
        let too_large =
            || Error::TooLarge("the arcs have too many tokens for a disturbance".into());
        let punctual = vector(&engine.after_first_round(conditions).ok_or_else(too_large)?);
        let late = |group: Range<usize>| {
            let mut late = conditions.clone();
            let release = |node: usize| Release {
                node,
                round: 1,
                time: punctual[node].plus(delay),
            };
            (late.releases).extend(
                group
                    .map(release)
                    .filter(|release| release.time.is_finite()),
            );
            engine.after_first_round(&late)
        };
        let highest = late(0..self.nodes).ok_or_else(too_large)?;
        let late = |group| late(group).expect("no run needs more memory than the latest");
        let run = |group, goal: &Goal, budget: &mut Budget| {
            engine.transient_from_before(&late(group), &conditions.start, goal, budget)
        };
        let ceiling = engine
            .ceiling(&highest.magnitude, highest.last_release())
            .plus(&Number::ONE);
        let (transient, group) = engine.worst_raise(run, true, ceiling, budget);
        Ok(WorstStart {
            transient,
            node: group.start,
            start: vector(&late(group)),
        })
    }

    /// The start of y(n) = x(n+1), unless a step takes too much memory.
    fn after_first_round(&self, conditions: &Conditions) -> Option<Start> {
        let (full, start) = (&self.contraction.full, self.start(conditions));
        let bound = full.reach(&start.magnitude, 1);
        let first: Integers = with_width!(Width::holding(&bound), T => {
            let mut stepper = Stepper::<T>::new(full, Some(&start.history()), &bound)?;
            stepper.advance(&Inputs::none().with_releases(&start, |node| node));
            T::pack((0..full.graph.node_count()).map(|node| stepper.get(node).to_owned()).collect())
        });
        Some(start.one_round_later(first, bound))
    }

    /// The transient of x, from the start of y(n) = x(n+1) and the state x(0) `before` it.
    fn transient_from_before(
        &self,
        start: &Start,
        before: &[Number],
        goal: &Goal,
        budget: &mut Budget,
    ) -> TransientBounds {
        let earlier = |time: &Number| time.minus(&Number::ONE).max(Number::ZERO);
        let own_goal = match goal {
            Goal::LastAbove(enough) => Goal::LastAbove(earlier(enough)),
            Goal::EveryNode => Goal::EveryNode,
        };
        let mut bounds = self.transient(start, &own_goal, budget);
        bounds.most = bounds.most.plus(&Number::ONE);
        if !bounds.least.is_zero() {
            bounds.least = bounds.least.plus(&Number::ONE);
        } else if bounds.most == Number::ONE && !bounds.meets(goal) {
            // x is in its regime from time 1 on, and so at time 0 exactly if x(q) = x(0) + q·χ.
            let period = &self.periodicity.period;
            if let Ok(states) = self.states_at(start, &[earlier(period)], budget) {
                let growth = |node: usize| self.cycle_time(node).times(period).over(&self.unit);
                let is_on = |node: usize| states[0][node] == before[node].plus(&growth(node));
                bounds.least = u64::from(!(0..self.nodes).all(is_on)).into();
                bounds.most = bounds.least.clone();
            }
        }
        bounds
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
            let cycle = stratum.components[0].cycle.iter();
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

    /// The same engine for `conditions` to whose numbers multiples of this `step` are added.
    fn with_denominator_of(
        &self,
        step: &Number,
        conditions: &Conditions,
        budget: &mut Budget,
    ) -> Result<Engine, Error> {
        let full = &self.contraction.full;
        let recurrence = Recurrence {
            graph: &full.graph,
            weights: &full.weights,
            tokens: Some(&full.tokens),
            scale: &self.unit,
        };
        let conditions = Conditions {
            releases: conditions.releases.clone(),
            ..Conditions::constant(vec![step.clone()])
        };
        Ok(Engine {
            nodes: self.nodes,
            ..Engine::new(recurrence, &conditions, budget)?
        })
    }

    /// The worst `run` that raises one node, with that node as a group. If the run that raises none
    /// `may_be_worst` and is worse than all, the group is empty. It is a combination of the others only
    /// where a constant can be taken off a whole start.
    fn worst_raise(
        &self,
        run: impl Fn(Range<usize>, &Goal, &mut Budget) -> TransientBounds + Sync,
        may_be_worst: bool,
        ceiling: Number,
        budget: &mut Budget,
    ) -> (Value, Range<usize>) {
        let base = budget.lend(budget.left() / 2, |budget| run(0..0, &Goal::LAST, budget));
        let (transient, node) = self.worst(run, Some(&base), ceiling, budget);
        match transient.bounds() {
            Some((least, most)) if may_be_worst => (
                Value::between(least.max(&base.least).clone(), most.max(&base.most).clone()),
                if base.least > *least {
                    0..0
                } else {
                    node..node + 1
                },
            ),
            _ => (transient, node..node + 1),
        }
    }

    /// The largest transient of the N generators, none of which is above `ceiling`, and a node whose
    /// generator has it. `run` takes a group of one node. With the result of a `base` below all
    /// generators it takes larger groups too, and runs their maximum.
    fn worst(
        &self,
        run: impl Fn(Range<usize>, &Goal, &mut Budget) -> TransientBounds + Sync,
        base: Option<&TransientBounds>,
        ceiling: Number,
        budget: &mut Budget,
    ) -> (Value, usize) {
        let cut = |group: Range<usize>, bound: Number| {
            let size = base.map_or(1, |_| group.len().div_ceil(GROUPS));
            (group.clone().step_by(size).rev())
                .map(move |first| (first..group.end.min(first + size), bound.clone()))
        };
        let full = &self.contraction.full;
        let run_work = work([RUN_WORK, full.graph.size() + full.total_tokens() + 40]);
        // The groups that are left, as a stack, each with a bound on its transients.
        let mut groups: Vec<_> = cut(0..self.nodes, ceiling).collect();
        let (mut least, mut most, mut node, mut is_spent) = (Number::ZERO, Number::ZERO, 0, false);
        while !groups.is_empty() && !is_spent {
            let batch: Vec<_> = groups
                .drain(groups.len().saturating_sub(GROUPS)..)
                .rev()
                .collect();
            let (goal, share) = (
                Goal::LastAbove(least.clone()),
                budget.left() / batch.len() as u64,
            );
            let run = |(group, _): &(Range<usize>, Number)| {
                let mut part = budget.with_work(share);
                (run(group.clone(), &goal, &mut part), share - part.left())
            };
            let results: Vec<_> = batch.par_iter().map(run).collect();
            let before = least.clone();
            for ((group, bound), (found, spent)) in batch.into_iter().zip(results) {
                budget.charge(spent.saturating_add(run_work));
                is_spent |= !found.meets(&goal) || budget.left() == 0;
                if group.len() > 1 {
                    // With the regime of the base, the group bounds all its generators.
                    let between = base.filter(|base| base.has_regime_of(&found));
                    let between =
                        between.map_or(Number::INF, |base| found.most.max(base.most.clone()));
                    groups
                        .extend(cut(group, between.min(bound)).filter(|(_, bound)| *bound > least));
                } else {
                    most = most.max(found.most.min(bound));
                    if found.least > least {
                        (least, node) = (found.least, group.start);
                    }
                }
            }
            if least > before {
                groups.retain(|(_, bound)| *bound > least);
            }
        }
        let most = groups
            .into_iter()
            .map(|(_, bound)| bound)
            .fold(most, Number::max);
        (Value::between(least, most), node)
    }
}

fn check_delay(delay: &Number) -> Result<(), Error> {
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
