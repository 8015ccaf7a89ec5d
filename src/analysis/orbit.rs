//! The orbit of a whole system from its start.

use std::sync::OnceLock;

use super::Options;
use crate::Error;
use crate::algebra::{Instance, Number, Reason, Semiring, Value};
use crate::budget::Budget;
pub use crate::dynamics::{Cause, Cycle, Settling, Starts, WorstStart};
use crate::dynamics::{Demand, Orbits, Outcome, Recurrence};

/// A recurrence with a start. Its transients are computed once, when first asked for.
#[derive(Debug)]
pub(crate) struct Orbit {
    /// An error if the denominators of the start are too long.
    orbits: Result<Orbits, Error>,
    start: Vec<Number>,
    semiring: Semiring,
    budget: Budget,
    last: OnceLock<Outcome>,
    every: OnceLock<Outcome>,
}

impl Orbit {
    /// Contracts the delays and solves the components, in a few passes over the edges.
    pub(crate) fn new(recurrence: Recurrence<'_>, start: Vec<Number>, options: &Options) -> Orbit {
        let budget = options.budget();
        Orbit {
            orbits: Orbits::new(recurrence, start.iter(), &mut budget.clone()),
            start,
            semiring: Semiring::MaxPlus,
            budget,
            last: OnceLock::new(),
            every: OnceLock::new(),
        }
    }

    pub(super) fn of(instance: &Instance, options: &Options) -> Orbit {
        let start = (0..instance.node_count()).map(|node| instance.start(node));
        Orbit {
            semiring: instance.semiring(),
            ..Orbit::new(Recurrence::of(instance), start.collect(), options)
        }
    }

    fn outcome(&self, demand: Demand) -> Option<(&Orbits, &Outcome)> {
        let orbits = self.orbits.as_ref().ok()?;
        let cache = match demand {
            Demand::EveryNode => &self.every,
            Demand::LastAbove(_) => &self.last,
        };
        let search = || {
            orbits.outcome(
                &orbits.start(&self.start),
                &demand,
                &mut self.budget.clone(),
            )
        };
        Some((orbits, cache.get_or_init(search)))
    }

    fn whole(&self) -> Option<(&Orbits, &Outcome)> {
        self.outcome(Demand::LastAbove(Number::ZERO))
    }

    pub(crate) fn transient(&self) -> Value {
        self.whole()
            .map_or(Value::Absent(Reason::TooLarge), |(_, outcome)| {
                Value::between(outcome.least.clone(), outcome.most.clone())
            })
    }

    pub(crate) fn period(&self) -> Value {
        self.whole()
            .map_or(Value::Absent(Reason::TooLarge), |(orbits, outcome)| {
                orbits.period(outcome, &mut self.budget.clone())
            })
    }

    pub(crate) fn node_transients(&self) -> Vec<Value> {
        match self.outcome(Demand::EveryNode) {
            Some((_, outcome)) => outcome.nodes.clone(),
            None => vec![Value::Absent(Reason::TooLarge); self.start.len()],
        }
    }

    /// `None` if the transient is 0 or not exact.
    pub(crate) fn settling(&self) -> Option<Settling> {
        let (
            orbits,
            Outcome {
                least, most, last, ..
            },
        ) = self.whole()?;
        let signed = |mean: &Number| self.semiring.signed(mean);
        (least == most && !least.is_zero()).then(|| Settling {
            node: *last,
            cause: orbits.cause(
                &orbits.start(&self.start),
                (*last, least),
                signed,
                &mut self.budget.clone(),
            ),
        })
    }

    pub(crate) fn worst_start(&self, starts: &Starts) -> Result<WorstStart, Error> {
        let orbits = self.orbits.as_ref().map_err(Error::clone)?;
        orbits.worst_start(
            (&self.start, self.semiring),
            starts,
            &mut self.budget.clone(),
        )
    }

    /// x(n) for each of the `times`, which are integers that rise from 0 or later.
    pub(crate) fn states_at(&self, times: &[Number]) -> Result<Vec<Vec<Number>>, Error> {
        let orbits = self.orbits.as_ref().map_err(Error::clone)?;
        orbits.states_at(&orbits.start(&self.start), times, &mut self.budget.clone())
    }

    /// That of the `instance` that it was made of, which does not depend on the start.
    pub(super) fn eigenvector(&self, instance: &Instance) -> Vec<Number> {
        let plain = || {
            Orbits::new(
                Recurrence::of(instance),
                [].into_iter(),
                &mut self.budget.clone(),
            )
        };
        match &self.orbits {
            Ok(orbits) => orbits.eigenvector(),
            Err(_) => plain().expect("there is no denominator").eigenvector(),
        }
    }
}
