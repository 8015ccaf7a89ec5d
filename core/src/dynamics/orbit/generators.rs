//! The longest transient in a set of starts that N of them generate.
//!
//! The orbit of a max-plus combination of finite starts is that combination of their orbits, and so
//! is in its regime once they all are. So one of the *generators* is the worst. They share one engine,
//! and each needs only to be shown no worse than the worst so far.
//!
//! In a set of disturbed starts, each generator raises one entry of the undisturbed one. Raising many
//! entries at once often leaves the regime as it was. Then each orbit in between lies between two that
//! end alike, and settles no later than both. So one run clears a whole group of generators.

use std::ops::Range;

use rayon::prelude::*;

use super::Engine;
use crate::Error;
use crate::algebra::{Number, Value};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::{Goal, TransientBounds};
use crate::dynamics::recurrence::{Conditions, Recurrence};

/// The work of setting out on a run and of reading its result, for each node and edge, and for eight tokens.
const RUN_WORK: u64 = 60;
/// Into how many groups a group of generators is cut, and how many run side by side. It does not
/// depend on the number of cores, so that a run repeats exactly.
const GROUPS: usize = 8;

impl Engine {
    /// The same engine for `conditions` to whose numbers multiples of this `step` are added.
    pub(super) fn with_denominator_of(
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

    /// What a run costs beyond the work that it counts itself.
    fn run_work(&self) -> u64 {
        let full = &self.contraction.full;
        work([RUN_WORK, full.graph.size() + full.total_tokens() / 8 + 40])
    }

    /// The worst `run` that raises one node, with that node as a group. If the run that raises none
    /// `may_be_worst` and is worse than all, the group is empty. It is a combination of the others only
    /// where a constant can be taken off a whole start.
    pub(super) fn worst_raise(
        &self,
        run: impl Fn(Range<usize>, &Goal, &mut Budget) -> TransientBounds + Sync,
        may_be_worst: bool,
        ceiling: Number,
        budget: &mut Budget,
    ) -> (Value, Range<usize>) {
        let base = budget.lend(budget.left() / 2, |budget| run(0..0, &Goal::LAST, budget));
        budget.charge(self.run_work());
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
    pub(super) fn worst(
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
        let run_work = self.run_work();
        // The groups that are left, as a stack, each with a bound on its transients.
        let mut groups: Vec<_> = cut(0..self.nodes, ceiling).collect();
        let (mut least, mut most, mut node, mut is_spent) = (Number::ZERO, Number::ZERO, 0, false);
        while !groups.is_empty() && !is_spent {
            let count = (budget.left() / run_work).clamp(1, GROUPS as u64) as usize;
            let batch: Vec<_> = groups
                .drain(groups.len().saturating_sub(count)..)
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
