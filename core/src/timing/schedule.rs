//! The analysis of an event graph, each value computed once and only on demand.

use std::sync::{self, OnceLock};

use super::rate::Rates;
use super::waits::Waits;
use super::{Cycle, EventGraph, first_order, slack};
use crate::analysis::Orbit;
use crate::dynamics::{Conditions, Recurrence};
use crate::{
    BigInt, BigUint, Error, Instance, Number, Options, Reason, Settling, Starts, Value, WorstStart,
};

/// An event graph with its analysis. It can be stored, or shared among threads.
#[derive(Debug)]
pub struct Timing {
    graph: sync::Arc<EventGraph>,
    schedule: Result<Schedule, Cycle>,
}

impl Timing {
    /// Looks for a deadlock, in O(N + E). Everything else is computed when it is first asked for.
    /// The rate always comes from Howard's method, whichever `options` name.
    pub fn new(graph: EventGraph, options: &Options) -> Timing {
        let graph = sync::Arc::new(graph);
        let schedule = Waits::of(&graph).map(|waits| Schedule {
            graph: graph.clone(),
            options: options.clone(),
            waits,
            rates: OnceLock::new(),
            orbit: OnceLock::new(),
            slack: OnceLock::new(),
        });
        Timing { graph, schedule }
    }

    /// The graph that is analysed.
    pub fn graph(&self) -> &EventGraph {
        &self.graph
    }

    /// A cycle without tokens, if there is one.
    pub fn deadlock(&self) -> Option<&Cycle> {
        self.schedule().err()
    }

    /// The times of the events and all that follows from them.
    ///
    /// # Errors
    /// The [`deadlock`](Self::deadlock).
    pub fn schedule(&self) -> Result<&Schedule, &Cycle> {
        self.schedule.as_ref()
    }
}

/// What a graph without a deadlock does when every event happens as early as it can.
#[derive(Debug)]
pub struct Schedule {
    pub(super) graph: sync::Arc<EventGraph>,
    pub(super) options: Options,
    pub(super) waits: Waits,
    rates: OnceLock<Rates>,
    orbit: OnceLock<Result<Orbit, Error>>,
    slack: OnceLock<Vec<Value>>,
}

const TOO_LARGE: Value = Value::Absent(Reason::TooLarge);

impl Schedule {
    fn orbit(&self) -> Result<&Orbit, Error> {
        let orbit = self.orbit.get_or_init(|| {
            let (graph, arcs) = (&self.graph, &self.waits.arcs);
            let tokens = arcs
                .iter()
                .map(|&arc| u32::try_from(graph.token_count(arc as usize)));
            let tokens = tokens.collect::<Result<Vec<_>, _>>().map_err(|_| {
                Error::TooLarge("for a transient, an arc has at most 4,294,967,295 tokens".into())
            })?;
            let recurrence = Recurrence {
                graph: &self.waits.graph,
                weights: &graph.delays.select(arcs),
                tokens: Some(&tokens),
                scale: &graph.scale,
            };
            Ok(Orbit::under(
                recurrence,
                &Conditions::constant(graph.start()),
                &self.options,
            ))
        });
        orbit.as_ref().map_err(Error::clone)
    }

    pub(super) fn rates(&self) -> &Rates {
        self.rates
            .get_or_init(|| Rates::of(&self.graph, &self.waits))
    }

    /// The cycle time of the whole: the largest ratio of delay to tokens of a cycle.
    pub fn rho(&self) -> Number {
        self.bottleneck().delay.over(&self.bottleneck().tokens)
    }

    /// Rounds for each unit of time: 1/[`rho`](Self::rho), and +∞ where that is 0.
    pub fn throughput(&self) -> Number {
        self.rho().reciprocal().unwrap_or(Number::INF)
    }

    /// For each event, the largest ratio of a cycle that reaches it.
    pub fn cycle_time(&self) -> Vec<Number> {
        self.rates().cycle_time(&self.graph, &self.waits)
    }

    /// One cycle of ratio [`rho`](Self::rho).
    pub fn bottleneck(&self) -> &Cycle {
        &self.rates().bottleneck
    }

    /// For each arc, by how much its delay can grow before [`rho`](Self::rho) does; +∞ for an arc on no
    /// cycle. It takes up to one search for shortest paths for each event.
    pub fn slack(&self) -> &[Value] {
        self.slack
            .get_or_init(|| slack::all(&self.graph, self.rates(), &mut self.options.budget()))
    }

    /// Up to `count` arcs outside the bottleneck that have the least finite slack, with that slack, the
    /// least first. Of a dataflow graph it gives one arc for a pair of actors. It takes far less than
    /// [`slack`](Self::slack), and is `None` if the budget ends all the same.
    pub fn least_slack(&self, count: usize) -> Option<Vec<(usize, Number)>> {
        match count {
            0 => Some(Vec::new()),
            _ => slack::least(&self.graph, self.rates(), count, &mut self.options.budget()),
        }
    }

    /// The first round of the steady rhythm: from it on, the times of each event grow by the same
    /// amount in every [`period`](Self::period). Past the budget it is a proven interval, and past
    /// 2^32 − 1 tokens on an arc it has no value.
    pub fn transient(&self) -> Value {
        self.orbit().map_or(TOO_LARGE, Orbit::transient)
    }

    /// The least number of rounds after which the steady rhythm repeats.
    pub fn period(&self) -> Value {
        self.orbit().map_or(TOO_LARGE, Orbit::period)
    }

    /// The [`transient`](Self::transient) of each event alone.
    pub fn node_transients(&self) -> Vec<Value> {
        let absent = |_| vec![TOO_LARGE; self.graph.event_count()];
        self.orbit().map_or_else(absent, Orbit::node_transients)
    }

    /// The event that settles last, and why; `None` if the transient is 0 or not exact. In its cycles,
    /// each event waits for the next. It is not cached.
    pub fn settling(&self) -> Option<Settling> {
        self.orbit().ok()?.settling()
    }

    /// The largest transient over a set of starts, and a start that has it. It is not cached.
    ///
    /// # Errors
    /// If the starts do not suit the graph, or there are none.
    pub fn worst_start(&self, starts: &Starts) -> Result<WorstStart, Error> {
        self.orbit()?.worst_start(starts, self.graph.labels())
    }

    /// x(`round`), at a cost that grows with the digits of the round.
    ///
    /// # Errors
    /// If it takes more work than the budget allows.
    pub fn times_of(&self, round: &BigUint) -> Result<Vec<Number>, Error> {
        Ok(self
            .times_at(&[BigInt::from(round.clone()).into()])?
            .concat())
    }

    /// The same for several rising rounds.
    #[doc(hidden)]
    pub fn times_at(&self, rounds: &[Number]) -> Result<Vec<Vec<Number>>, Error> {
        self.orbit()?.states_at(rounds)
    }

    /// x(0), x(1), … without end.
    pub fn times(&self) -> impl Iterator<Item = Vec<Number>> + '_ {
        self.waits.times(&self.graph)
    }

    /// A system x(n+1) = A ⊗ x(n) whose first nodes are the events, with the same times. The other
    /// nodes hold earlier times, so its own transient can be longer, by less than the most tokens on an arc.
    ///
    /// # Errors
    /// If it would have more than 10,000,000 nodes or 20,000,000 edges.
    pub fn first_order(&self) -> Result<Instance, Error> {
        first_order::instance(&self.graph, &self.waits)
    }
}
