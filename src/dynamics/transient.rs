//! The transient, period and onset of a system.
//!
//! Stepping is best for a short transient and the expansion for a long one. Which it will be is not
//! known in advance, so they take turns with equal and doubling allowances, and the first to finish
//! wins at a small multiple of its own cost. If the budget ends first, both have proven bounds.

use super::expansion::{Expansion, Goal, boundary};
use super::period::period;
use super::stratum::TABLE_WORK;
use super::system::System;
use super::watch::{Onset, Repetition, Watch, first_equal};
use crate::algebra::{Number, Value, with_width};
use crate::budget::{Budget, work};

/// n_{A,v} and the least period.
pub(crate) fn transient_and_period(system: &System<'_>, budget: &mut Budget) -> (Value, Value) {
    if system.graph.is_ring() {
        // A ring only rotates its state.
        return (
            Value::of(0),
            period(system.critical, |node| system.start.get(node)).into(),
        );
    }
    let mut watch: Box<dyn Watch> =
        with_width!(system.width(), T => Box::new(Repetition::<T>::new(system)));
    let (transient, expansion) = race(system, Goal::Transient, watch.as_mut(), budget);
    let period = match (watch.period(), expansion) {
        (Some(period), _) => Value::of(period),
        (None, Some(expansion)) => {
            period(system.critical, expansion.limit_at(&Number::ZERO)).into()
        }
        (None, None) => Value::between(1, system.critical.cyclicity()),
    };
    (transient, period)
}

/// The least length from which every node has a heaviest walk through a critical node (Theorem 2).
pub(crate) fn onset(system: &System<'_>, budget: &mut Budget) -> Value {
    let mut watch: Box<dyn Watch> =
        with_width!(system.width(), T => Box::new(Onset::<T>::new(system)));
    race(system, Goal::Onset, watch.as_mut(), budget).0
}

fn race<'a>(
    system: &'a System<'a>,
    goal: Goal,
    watch: &mut dyn Watch,
    budget: &mut Budget,
) -> (Value, Option<Expansion<'a>>) {
    let columns: u64 = system.critical.moduli().into_iter().map(u64::from).sum();
    // About the cost of an expansion with one or two strata. If that is out of reach, stepping gets all.
    let allowance = work([2 * TABLE_WORK, columns + 1, system.graph.size() + 20]);
    let allowance = if allowance <= budget.left() / 2 {
        allowance.min(budget.left() / 8).max(1)
    } else {
        budget.left()
    };
    if let Some(answer) = budget.lend(allowance, |part| watch.run(part)) {
        return (Value::of(answer), None);
    }
    let mut expansion = Expansion::new(system, budget);
    let value = match &mut expansion {
        Some(expansion) => take_turns(system, goal, watch, expansion, allowance, budget),
        None => watch
            .run(budget)
            .map_or_else(|| Value::between(watch.at_least(), Number::INF), Value::of),
    };
    (value, expansion)
}

fn take_turns(
    system: &System<'_>,
    goal: Goal,
    watch: &mut dyn Watch,
    expansion: &mut Expansion<'_>,
    mut allowance: u64,
    budget: &mut Budget,
) -> Value {
    let (mut at_least, mut at_most) = (Number::from(watch.at_least()), Number::INF);
    let (mut stop, mut deepened) = (budget.left().saturating_sub(allowance), true);
    loop {
        while deepened {
            if let Some(proven) = expansion.proven_from(goal, &at_least, budget) {
                if proven == at_least || expansion.refuted_at(goal, &proven.minus(&Number::ONE)) {
                    return proven.into();
                }
                at_most = at_most.min(proven);
            }
            if budget.left() <= stop {
                break;
            }
            deepened = expansion.deepen(budget);
        }
        if expansion.refuted_at(goal, &at_least) {
            at_least = boundary(at_least, |time| !expansion.refuted_at(goal, time));
        }
        let stepping_work =
            |steps: &Number| work([steps.as_count().unwrap_or(u64::MAX), system.step_work()]);
        if goal == Goal::Transient
            && system.critical.cyclicity() > at_most
            && budget.afford(stepping_work(&at_most))
        {
            return Value::of(
                with_width!(system.width(), T => first_equal::<T, _>(system, |time| expansion.limit_at(&time.into()))),
            );
        }
        allowance = allowance.saturating_mul(2);
        // Stepping has a turn only while the budget could still carry it to the answer.
        let hopeful = stepping_work(&at_least.minus(&watch.at_least().into()))
            .saturating_add(2 * system.step_work())
            <= budget.left();
        if hopeful
            && let Some(answer) = budget.lend(allowance.max(2 * system.step_work()), |part| {
                watch.run(part)
            })
        {
            return Value::of(answer);
        }
        at_least = at_least.max(watch.at_least().into());
        stop = budget.left().saturating_sub(allowance);
        deepened = deepened && expansion.deepen(budget);
        if !hopeful && !deepened {
            return Value::between(at_least, at_most);
        }
    }
}
