//! The start with the longest transient, in a set that N starts generate.
//!
//! The orbit of a max-plus combination of finite starts is that combination of their orbits, and so
//! is in its regime once they all are. So one of the generators is the worst. They share the forks and
//! the solved components, and each needs only to be shown no worse than the worst so far.
//!
//! A disturbance of many entries at once often leaves the regime as it was. Then each orbit in between
//! lies between two that end alike, and settles no later than both. One run clears all those entries.

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;

use super::network::{Start, TimedGraph};
use super::orbits::Orbits;
use super::outcome::{Demand, Outcome};
use super::peeling::{Peeling, TABLE_WORK};
use super::terms::heaviest_to;
use crate::Error;
use crate::algebra::{Instance, Number, Semiring, Value};
use crate::budget::{Budget, work};
use crate::graph::Components;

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

impl Orbits {
    /// For the system with this `start` of its own, and which was stated in `semiring`.
    pub(crate) fn worst_start(
        &self,
        start: &Start,
        (semiring, labels): (Semiring, Option<&[String]>),
        starts: &Starts,
        budget: &mut Budget,
    ) -> Result<WorstStart, Error> {
        let entry = |node: usize| start.entries.get(node).over(&self.unit);
        let vector: &[Number] = &Vec::from_iter((0..self.network.sources.len()).map(entry));
        let mut worst = match starts {
            Starts::Disturbed(delay) => self.worst_disturbance(vector, delay, semiring, budget)?,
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
        vector: &[Number],
        delay: &Number,
        semiring: Semiring,
        budget: &mut Budget,
    ) -> Result<WorstStart, Error> {
        if !delay.is_finite() || *delay < Number::ZERO {
            return Err(Error::Invalid(format!(
                "the disturbance is {delay}, but it must be a finite number of 0 or more"
            )));
        }
        if let Some(node) = vector.iter().position(|entry| !entry.is_finite()) {
            let node = node + 1;
            return Err(Error::Invalid(format!(
                "a disturbance needs a finite start, but entry {node} of the vector is infinite"
            )));
        }
        // In min-plus the box lies below the negated vector.
        let lowest = semiring.signed(delay).min(Number::ZERO);
        let raised = |group: Range<usize>| -> Vec<Number> {
            let highest = lowest.plus(delay);
            let entry = |(node, entry): (usize, &Number)| {
                entry.plus(if group.contains(&node) {
                    &highest
                } else {
                    &lowest
                })
            };
            vector.iter().enumerate().map(entry).collect()
        };
        let orbits = Orbits::new(self.recurrence(), [delay.clone()].into_iter(), budget)?;
        let (low, high) = (
            orbits.start(raised(0..0).into_iter()),
            orbits.start(raised(0..vector.len()).into_iter()),
        );
        let base = budget.lend(budget.left() / 2, |budget| {
            orbits.outcome(&low, &Demand::LastAbove(Number::ZERO), budget)
        });
        Ok(orbits.worst(
            |group, _| raised(group),
            Some(&base),
            &low.magnitude.max(high.magnitude),
            budget,
        ))
    }

    fn worst_column(
        &self,
        matrix: &Instance,
        labels: Option<&[String]>,
        budget: &mut Budget,
    ) -> Result<WorstStart, Error> {
        let (graph, nodes) = (matrix.graph(), self.network.sources.len());
        let invalid = |text: String| {
            Err(Error::Invalid(format!(
                "the constraints on the start {text}"
            )))
        };
        if graph.node_count() != nodes {
            return invalid(format!(
                "have {} rows, but the system has {nodes} nodes",
                graph.node_count()
            ));
        }
        let mut rows: Vec<usize> = (0..nodes).collect();
        if let Some((labels, own)) = labels.zip(matrix.labels()).filter(|(a, b)| a != b) {
            let mut by_name: HashMap<&String, usize> = own.iter().zip(0..).collect();
            for (row, label) in rows.iter_mut().zip(labels) {
                match by_name.remove(label) {
                    Some(found) => *row = found,
                    None => return invalid(format!("have no row for the node {label:?}")),
                }
            }
        }
        let whole = TimedGraph::of_matrix(graph, matrix.weights());
        let peeling = Peeling::new(&whole, budget);
        if let Some(stratum) =
            (peeling.clone().next_stratum(budget)).filter(|stratum| stratum.mean > Number::ZERO)
        {
            let nodes = stratum.components[0]
                .cycle
                .iter()
                .map(|&edge| graph.head(edge as usize) + 1);
            let node = nodes.min().unwrap_or(1);
            return invalid(format!(
                "cannot all be met: those on a cycle through row {node} contradict each other"
            ));
        }
        let parts = Components::of(graph);
        if let Some(other) = (1..nodes).find(|&node| parts.containing(node) != parts.containing(0))
        {
            return invalid(format!(
                "must be irreducible, but they leave the difference of the entries of rows 1 and {} unbounded",
                other + 1
            ));
        }
        let column = |group: Range<usize>, budget: &mut Budget| {
            budget.charge(work([TABLE_WORK, graph.size()]));
            let column = heaviest_to(
                &whole,
                &peeling,
                |_| &Number::ZERO,
                |row| row as usize == rows[group.start],
            );
            rows.iter()
                .map(|&row| column[row].over(matrix.scale()))
                .collect()
        };
        let step = Number::ONE.over(matrix.scale());
        let orbits = Orbits::new(self.recurrence(), [step.clone()].into_iter(), budget)?;
        let magnitude = whole
            .weights
            .magnitude()
            .times(&nodes.into())
            .times(&step)
            .times(&orbits.unit);
        Ok(orbits.worst(column, None, &magnitude, budget))
    }

    /// The worst of the N starts that `generator` gives for single nodes, whose entries are within
    /// `magnitude` of 0. With the outcome of a `base` below them all, it also gives the maximum of a
    /// group of them.
    fn worst(
        &self,
        generator: impl Fn(Range<usize>, &mut Budget) -> Vec<Number> + Sync,
        base: Option<&Outcome>,
        magnitude: &Number,
        budget: &mut Budget,
    ) -> WorstStart {
        let cut = |group: Range<usize>, bound: Number| {
            let size = base.map_or(1, |_| group.len().div_ceil(GROUPS));
            (group.clone().step_by(size).rev())
                .map(move |first| (first..group.end.min(first + size), bound.clone()))
        };
        // The groups that are left, each with a bound on its transients.
        let mut groups: Vec<_> =
            cut(0..self.network.sources.len(), self.ceiling(magnitude)).collect();
        let (mut least, mut most, mut node, mut exhausted) = (Number::ZERO, Number::ZERO, 0, false);
        while !groups.is_empty() && !exhausted {
            let batch: Vec<_> = groups
                .drain(groups.len().saturating_sub(GROUPS)..)
                .rev()
                .collect();
            let (demand, share) = (
                Demand::LastAbove(least.clone()),
                budget.left() / batch.len() as u64,
            );
            let run = |(group, _): &(Range<usize>, Number)| {
                let mut budget = budget.clone();
                budget.lend(share, |budget| {
                    let start = self.start(generator(group.clone(), budget).iter().cloned());
                    (self.outcome(&start, &demand, budget), share - budget.left())
                })
            };
            let outcomes: Vec<(Outcome, u64)> = batch.par_iter().map(run).collect();
            for ((group, bound), (outcome, spent)) in batch.into_iter().zip(outcomes) {
                budget.charge(spent);
                exhausted |= !outcome.meets(&demand);
                if group.len() == 1 {
                    most = most.max(outcome.most.min(bound));
                    if outcome.least > least {
                        (least, node) = (outcome.least, group.start);
                    }
                } else {
                    let between = base.filter(|base| base.has_regime_of(&outcome));
                    let between = between.map(|base| base.most.clone().max(outcome.most));
                    groups.extend(cut(
                        group,
                        between.map_or(bound.clone(), |between| between.min(bound)),
                    ));
                }
            }
            groups.retain(|(_, bound)| *bound > least);
        }
        let most = groups
            .into_iter()
            .map(|(_, bound)| bound)
            .fold(most, Number::max);
        WorstStart {
            transient: Value::between(least, most),
            start: generator(node..node + 1, budget),
            node,
        }
    }
}
