//! The transient, period and onset of an irreducible system.
//!
//! Stepping is best for a short transient and the terms for a long one. So stepping goes first, for
//! about what the terms would cost, and goes on afterwards if they leave the answer open.

use super::network::memory_cost;
use super::outcome::{Demand, Outcome};
use super::regime::Rhythms;
use super::stepping::{CycleFinding, Onset, Stepping};
use super::system::System;
use crate::algebra::{Number, Value, with_width};
use crate::budget::{Budget, work};

/// The work of the first terms for each residue, node and edge.
const TERM_WORK: u64 = 60;

/// n_{A,v} and the least period.
pub(crate) fn transient_and_period(system: &System<'_>, budget: &mut Budget) -> (Value, Value) {
    if system.graph.is_ring() {
        // A ring only rotates its state.
        let ring = std::iter::successors(Some(0), |&node| Some(system.graph.head(node)));
        let state = ring
            .take(system.graph.node_count())
            .map(|node| system.start.get(node));
        let mut rhythms = Rhythms::default();
        rhythms.add(0, state.collect());
        return (Value::of(0), rhythms.period().into());
    }
    let mut stepping: Box<dyn Stepping> =
        with_width!(system.width(), T => Box::new(CycleFinding::<T>::new(system)));
    let bounds = |outcome: &Outcome| (outcome.least.clone(), outcome.most.clone());
    let (transient, outcome) = race(system, stepping.as_mut(), bounds, budget);
    let period = match (
        stepping.period(),
        outcome.filter(|outcome| outcome.is_regime_known),
    ) {
        (Some(period), _) => Value::of(period),
        (None, Some(outcome)) => outcome.rhythms.period().into(),
        (None, None) => Value::between(1, system.critical.cyclicity()),
    };
    (transient, period)
}

/// The least length from which every node has a heaviest walk through a critical node (Theorem 2).
///
/// Once the regime is attained, the heaviest walks through critical nodes weigh just that. So a
/// transient after that time is the onset too, and otherwise the onset is no later than that time.
pub(crate) fn onset(system: &System<'_>, budget: &mut Budget) -> Value {
    let mut stepping: Box<dyn Stepping> =
        with_width!(system.width(), T => Box::new(Onset::<T>::new(system)));
    let bounds = |Outcome {
                      least,
                      most,
                      attained,
                      ..
                  }: &Outcome| {
        let least = if least > attained {
            least
        } else {
            &Number::ZERO
        };
        (least.clone(), most.max(attained).clone())
    };
    race(system, stepping.as_mut(), bounds, budget).0
}

/// What `stepping` finds, or the `bounds` that follow from the outcome of the terms.
fn race(
    system: &System<'_>,
    stepping: &mut dyn Stepping,
    bounds: impl Fn(&Outcome) -> (Number, Number),
    budget: &mut Budget,
) -> (Value, Option<Outcome>) {
    let residues: u64 = system.critical.moduli().into_iter().map(u64::from).sum();
    let size = system.graph.size() + 60;
    let cost = work([TERM_WORK, residues + 1, size, memory_cost(system.graph)]);
    let left = budget.left();
    let allowance = if cost <= left {
        cost.min(left / 4)
    } else {
        left
    };
    let mut answer = budget.lend(allowance, |part| stepping.run(part));
    if let Some(answer) = answer {
        return (Value::of(answer), None);
    }
    let (orbits, start) = system.orbits(budget);
    let mut rival = |part: &mut Budget| {
        answer = stepping.run(part);
        answer.is_some()
    };
    let outcome = budget.lend(budget.left() / 4 * 3, |part| {
        orbits.by_terms(&start, &Demand::LastAbove(Number::ZERO), &mut rival, part)
    });
    let (least, most) = bounds(&outcome);
    // Stepping goes on only if the budget could still carry it to the answer.
    let steps = least.minus(&stepping.at_least().into()).max(Number::ZERO);
    let hopeful = work([steps.as_count().unwrap_or(u64::MAX), system.step_work()]) <= budget.left();
    let value = match answer.or_else(|| (least < most && hopeful).then(|| stepping.run(budget))?) {
        Some(answer) => Value::of(answer),
        None => Value::between(least.max(stepping.at_least().into()), most),
    };
    (value, Some(outcome))
}
