//! The analysis of an event graph, each value computed once and only on demand.

use std::sync::{self, OnceLock};

use super::rate::Rates;
use super::waits::Waits;
use super::{Cycle, EventGraph, first_order, slack};
use crate::budget::Budget;
use crate::{Error, Instance, Number, Options, Value};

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
    graph: sync::Arc<EventGraph>,
    options: Options,
    waits: Waits,
    rates: OnceLock<Rates>,
    slack: OnceLock<Vec<Value>>,
}

impl Schedule {
    fn rates(&self) -> &Rates {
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
        let budget = || Budget::new(self.options.budget);
        self.slack
            .get_or_init(|| slack::all(&self.graph, self.rates(), &mut budget()))
    }

    /// Up to `count` arcs outside the bottleneck that have the least finite slack, with that slack, the
    /// least first. Of a dataflow graph it gives one arc for a pair of actors. It takes far less than
    /// [`slack`](Self::slack), and is `None` if the budget ends all the same.
    pub fn least_slack(&self, count: usize) -> Option<Vec<(usize, Number)>> {
        match count {
            0 => Some(Vec::new()),
            _ => slack::least(
                &self.graph,
                self.rates(),
                count,
                &mut Budget::new(self.options.budget),
            ),
        }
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

    /// The proof of the rates: a critical cycle of each strongly connected component that has one, and
    /// for each event a potential u, with `delay − ratio·tokens + u[from] ≤ u[to]` on the arcs inside them.
    pub fn certificate(&self) -> (Vec<Cycle>, Vec<Number>) {
        self.rates().certificate(&self.graph)
    }
}
