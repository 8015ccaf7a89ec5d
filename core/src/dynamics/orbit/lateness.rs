//! The longest transient of a run in which nodes are late in round 1.
//!
//! Being late is a release date, and one at a series node would need another contraction. So round 1
//! is stepped in the full graph, and becomes a part of the history of y(n) = x(n+1). All such runs
//! then share one engine.

use std::ops::Range;

use super::worst_start::check_delay;
use super::{Engine, WorstStart};
use crate::Error;
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::Budget;
use crate::dynamics::bounds::{Goal, TransientBounds};
use crate::dynamics::recurrence::{Conditions, Inputs, Release, Start};
use crate::dynamics::stepping::Stepper;

impl Engine {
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
}
