//! The orbit of a whole system from its start.

use std::sync::OnceLock;

use super::Options;
use crate::Error;
use crate::algebra::{Instance, Number, Reason, Semiring, Value};
use crate::budget::Budget;
pub use crate::dynamics::{Cause, Cycle, Settling, Starts, WorstStart};
use crate::dynamics::{Conditions, Engine, Goal, Recurrence, TransientBounds};

const TOO_LARGE: Value = Value::Absent(Reason::TooLarge);

/// A recurrence with a start. Its transients are computed once, when first asked for.
#[derive(Debug)]
pub(crate) struct Orbit {
    /// An error if the denominators of the conditions are too long.
    engine: Result<Engine, Error>,
    conditions: Conditions,
    semiring: Semiring,
    budget: Budget,
    last_node: OnceLock<TransientBounds>,
    every_node: OnceLock<TransientBounds>,
}

impl Orbit {
    /// The orbit under these `conditions`. It takes a few passes over the edges.
    pub(crate) fn under(
        recurrence: Recurrence<'_>,
        conditions: &Conditions,
        options: &Options,
    ) -> Orbit {
        Orbit::new(recurrence, conditions.clone(), Semiring::MaxPlus, options)
    }

    pub(super) fn of(instance: &Instance, options: &Options) -> Orbit {
        let start = (0..instance.node_count()).map(|node| instance.start(node));
        let conditions = Conditions::constant(start.collect());
        Orbit::new(
            Recurrence::of(instance),
            conditions,
            instance.semiring(),
            options,
        )
    }

    fn new(
        recurrence: Recurrence<'_>,
        conditions: Conditions,
        semiring: Semiring,
        options: &Options,
    ) -> Orbit {
        Orbit {
            engine: Engine::new(recurrence, &conditions, &mut options.budget()),
            conditions,
            semiring,
            budget: options.budget(),
            last_node: OnceLock::new(),
            every_node: OnceLock::new(),
        }
    }

    fn engine(&self) -> Result<&Engine, Error> {
        self.engine.as_ref().map_err(Error::clone)
    }

    fn bounds(&self, goal: &Goal) -> Option<(&Engine, &TransientBounds)> {
        let engine = self.engine.as_ref().ok()?;
        let cache = match goal {
            Goal::EveryNode => &self.every_node,
            Goal::LastAbove(_) => &self.last_node,
        };
        let search = || {
            engine.transient(
                &engine.start(&self.conditions),
                goal,
                &mut self.budget.clone(),
            )
        };
        Some((engine, cache.get_or_init(search)))
    }

    pub(crate) fn transient(&self) -> Value {
        (self.bounds(&Goal::LAST)).map_or(TOO_LARGE, |(_, bounds)| bounds.transient())
    }

    pub(crate) fn period(&self) -> Value {
        (self.bounds(&Goal::LAST)).map_or(TOO_LARGE, |(engine, bounds)| engine.period(bounds))
    }

    pub(crate) fn node_transients(&self) -> Vec<Value> {
        match self.bounds(&Goal::EveryNode) {
            Some((_, bounds)) => bounds.nodes.clone(),
            None => vec![TOO_LARGE; self.conditions.start.len()],
        }
    }

    /// `None` if the transient is 0 or not exact.
    pub(crate) fn settling(&self) -> Option<Settling> {
        let (engine, bounds) = self.bounds(&Goal::LAST)?;
        let (node, transient) = (bounds.last, &bounds.least);
        let signed = |mean: &Number| self.semiring.signed(mean);
        (*transient == bounds.most && !transient.is_zero()).then(|| {
            let start = engine.start(&self.conditions);
            let cause = engine.cause(&start, (node, transient), signed, &mut self.budget.clone());
            Settling { node, cause }
        })
    }

    pub(crate) fn worst_start(
        &self,
        starts: &Starts,
        labels: Option<&[String]>,
    ) -> Result<WorstStart, Error> {
        let (system, budget) = ((self.semiring, labels), &mut self.budget.clone());
        (self.engine()?).worst_start(&self.conditions, system, starts, budget)
    }

    /// The longest transient over all ways for nodes to be late by up to `delay` in round 1. Its start
    /// is x(1) of a run that has it, which may be the one with nothing late.
    pub(crate) fn worst_lateness(&self, delay: &Number) -> Result<WorstStart, Error> {
        (self.engine()?).worst_lateness(&self.conditions, delay, &mut self.budget.clone())
    }

    /// x(n) for each of the `times`, which are integers that rise from 0 or later.
    pub(crate) fn states_at(&self, times: &[Number]) -> Result<Vec<Vec<Number>>, Error> {
        let engine = self.engine()?;
        engine.states_at(
            &engine.start(&self.conditions),
            times,
            &mut self.budget.clone(),
        )
    }

    /// That of the `instance` that it was made of, which does not depend on the start.
    pub(super) fn eigenvector(&self, instance: &Instance) -> Vec<Number> {
        let (recurrence, budget) = (Recurrence::of(instance), &mut self.budget.clone());
        match &self.engine {
            Ok(engine) => engine.eigenvector(),
            Err(_) => (Engine::new(recurrence, &Conditions::default(), budget))
                .expect("there is no denominator")
                .eigenvector(),
        }
    }
}
