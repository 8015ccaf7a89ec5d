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
    if system.graph.edge_count() == system.graph.node_count() {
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
    // About the cost of an expansion with two strata.
    let mut allowance = work([4 * TABLE_WORK, columns + 1, system.step_work()])
        .min(budget.left() / 4)
        .max(1);
    let mut expansion: Option<Expansion<'_>> = None;
    let mut at_most = Number::INF;
    for round in 0.. {
        if let Some(answer) = budget.lend(allowance, |part| watch.run(part)) {
            return (Value::of(answer), expansion);
        }
        let at_least = Number::from(watch.at_least());
        let stop = budget.left().saturating_sub(allowance);
        let mut fresh = round == 0 && {
            expansion = Expansion::new(system, budget);
            true
        };
        while let Some(terms) = &mut expansion
            && (std::mem::take(&mut fresh) || (budget.left() > stop && terms.deepen(budget)))
        {
            at_most = at_most.min(terms.proven_from(goal, &at_least));
            if at_most == at_least || terms.refuted_at(goal, &at_most.minus(&Number::ONE)) {
                return (at_most.into(), expansion);
            }
        }
        if let Some(terms) = expansion.as_ref().filter(|_| goal == Goal::Transient)
            && let Some(steps) = at_most.as_count()
            && system.critical.cyclicity() > at_most
            && budget.afford(work([steps, system.step_work()]))
        {
            let answer = with_width!(system.width(), T => first_equal::<T, _>(system, |time| terms.limit_at(&time.into())));
            return (Value::of(answer), expansion);
        }
        if budget.left() < 2 * system.step_work() {
            break;
        }
        allowance = allowance.saturating_mul(2);
    }
    let mut at_least = Number::from(watch.at_least());
    if let Some(terms) = expansion
        .as_ref()
        .filter(|terms| terms.refuted_at(goal, &at_least))
    {
        at_least = boundary(at_least, |time| !terms.refuted_at(goal, time));
    }
    (Value::between(at_least, at_most), expansion)
}
