//! The orbit of a whole system from its start.

use std::sync::OnceLock;

use super::Options;
use crate::Error;
use crate::algebra::{Instance, Number, Reason, Semiring, Value};
use crate::budget::Budget;
pub use crate::dynamics::{Cause, Cycle, Settling, Starts, WorstStart};
use crate::dynamics::{Demand, Orbits, Outcome, Recurrence, Start};

/// A recurrence with a start. Its transients are computed once, when first asked for.
#[derive(Debug)]
pub(crate) struct Orbit {
    /// An error if the denominators of the start are too long.
    scaled: Result<(Orbits, Start), Error>,
    nodes: usize,
    semiring: Semiring,
    budget: Budget,
    last: OnceLock<Outcome>,
    every: OnceLock<Outcome>,
}

impl Orbit {
    /// Contracts the delays and solves the components, in a few passes over the edges.
    pub(crate) fn new(
        recurrence: Recurrence<'_>,
        start: impl IntoIterator<Item = Number, IntoIter: Clone>,
        options: &Options,
    ) -> Orbit {
        let start = start.into_iter();
        let scaled = Orbits::new(recurrence, start.clone(), &mut options.budget()).map(|orbits| {
            let start = orbits.start(start);
            (orbits, start)
        });
        Orbit {
            scaled,
            nodes: recurrence.graph.node_count(),
            semiring: Semiring::MaxPlus,
            budget: options.budget(),
            last: OnceLock::new(),
            every: OnceLock::new(),
        }
    }

    pub(super) fn of(instance: &Instance, options: &Options) -> Orbit {
        let start = (0..instance.node_count()).map(|node| instance.start(node));
        Orbit {
            semiring: instance.semiring(),
            ..Orbit::new(Recurrence::of(instance), start, options)
        }
    }

    fn outcome(&self, demand: Demand) -> Option<(&Orbits, &Start, &Outcome)> {
        let (orbits, start) = self.scaled.as_ref().ok()?;
        let cache = match demand {
            Demand::EveryNode => &self.every,
            Demand::LastAbove(_) => &self.last,
        };
        let outcome =
            cache.get_or_init(|| orbits.outcome(start, &demand, &mut self.budget.clone()));
        Some((orbits, start, outcome))
    }

    pub(crate) fn transient(&self) -> Value {
        match self.outcome(Demand::LastAbove(Number::ZERO)) {
            Some((.., outcome)) => Value::between(outcome.least.clone(), outcome.most.clone()),
            None => Value::Absent(Reason::TooLarge),
        }
    }

    pub(crate) fn period(&self) -> Value {
        match self.outcome(Demand::LastAbove(Number::ZERO)) {
            Some((orbits, _, outcome)) => orbits.period(outcome),
            None => Value::Absent(Reason::TooLarge),
        }
    }

    pub(crate) fn node_transients(&self) -> Vec<Value> {
        match self.outcome(Demand::EveryNode) {
            Some((.., outcome)) => outcome.nodes.clone(),
            None => vec![Value::Absent(Reason::TooLarge); self.nodes],
        }
    }

    /// `None` if the transient is 0 or not exact.
    pub(crate) fn settling(&self) -> Option<Settling> {
        let (orbits, start, outcome) = self.outcome(Demand::LastAbove(Number::ZERO))?;
        let (node, transient) = (outcome.last, &outcome.least);
        let signed = |mean: &Number| self.semiring.signed(mean);
        (*transient == outcome.most && !transient.is_zero()).then(|| Settling {
            node,
            cause: orbits.cause(start, (node, transient), signed, &mut self.budget.clone()),
        })
    }

    pub(crate) fn worst_start(
        &self,
        starts: &Starts,
        labels: Option<&[String]>,
    ) -> Result<WorstStart, Error> {
        let (orbits, start) = self.scaled.as_ref().map_err(Error::clone)?;
        orbits.worst_start(
            start,
            (self.semiring, labels),
            starts,
            &mut self.budget.clone(),
        )
    }

    /// x(n) for each of the `times`, which are integers that rise from 0 or later.
    pub(crate) fn states_at(&self, times: &[Number]) -> Result<Vec<Vec<Number>>, Error> {
        let (orbits, start) = self.scaled.as_ref().map_err(Error::clone)?;
        orbits.states_at(start, times, &mut self.budget.clone())
    }

    /// That of the `instance` that it was made of, which does not depend on the start.
    pub(super) fn eigenvector(&self, instance: &Instance) -> Vec<Number> {
        let (recurrence, budget) = (Recurrence::of(instance), &mut self.budget.clone());
        match &self.scaled {
            Ok((orbits, _)) => orbits.eigenvector(),
            Err(_) => Orbits::in_unit(recurrence, &Number::ONE, budget).eigenvector(),
        }
    }
}
