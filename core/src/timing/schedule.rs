//! The analysis of an event graph, each value computed once and only on demand.

use std::sync::{self, OnceLock};

use super::rate::Rates;
use super::reduced::Solved;
use super::waits::Waits;
use super::{Cycle, Date, EventGraph, Initial, Miss, PeriodicSchedule, due, first_order, slack};
use crate::analysis::Orbit;
use crate::dynamics::{Conditions, Recurrence, Release};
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

/// The value of a transient or a period whose orbit cannot be followed.
fn absent(error: Error) -> Value {
    Value::Absent(match error {
        Error::TooLarge(_) => Reason::TooLarge,
        _ => Reason::Undefined,
    })
}

impl Schedule {
    fn orbit(&self) -> Result<&Orbit, Error> {
        self.graph.check_whole_tokens("a transient")?;
        let orbit = self
            .orbit
            .get_or_init(|| self.orbit_under(&self.conditions(self.graph.initial())));
        orbit.as_ref().map_err(Error::clone)
    }

    fn orbit_under(&self, conditions: &Conditions) -> Result<Orbit, Error> {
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
        Ok(Orbit::under(recurrence, conditions, &self.options))
    }

    /// The history and the lower bounds of the run from this `initial` state, with nothing late.
    fn punctual(&self, initial: Option<Initial>) -> Conditions {
        let graph = &*self.graph;
        let mut conditions = Conditions::default();
        match initial {
            None => conditions.start = graph.start(),
            Some(Initial::Empty) if graph.dataflow().is_some() => {
                conditions.start = vec![Number::ZERO; graph.event_count()];
            }
            Some(Initial::Empty) => {
                conditions.start = vec![Number::NEG_INF; graph.event_count()];
                conditions.from_zero = true;
            }
            Some(Initial::Steady) => {
                conditions.start = self.steady_start();
                conditions.slopes = Some(self.cycle_time());
            }
        }
        // A later round takes so many tokens that there is no transient, and stepping never gets there.
        let release = |date: Date| Release {
            node: date.event,
            round: date.round.try_into().unwrap_or(u32::MAX),
            time: date.time,
        };
        conditions.releases = graph.lower_bounds(initial).map(release).collect();
        conditions
    }

    /// The same with the late events, each of which is one more lower bound.
    fn conditions(&self, initial: Option<Initial>) -> Conditions {
        let (graph, mut conditions) = (&self.graph, self.punctual(initial));
        if !graph.late().is_empty() {
            let first = self.waits.times(graph, conditions.clone()).nth(1);
            let first = first.expect("the rounds have no end");
            let late = graph.late().iter().map(|(event, delay)| Release {
                node: *event,
                round: 1,
                time: first[*event].plus(delay),
            });
            conditions
                .releases
                .extend(late.filter(|release| release.time.is_finite()));
        }
        conditions
    }

    fn solved(&self) -> Solved<'_> {
        Solved {
            events: &self.graph,
            waits: &self.waits,
            rates: self.rates(),
        }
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
        self.orbit().map_or_else(absent, Orbit::transient)
    }

    /// The least number of rounds after which the steady rhythm repeats.
    pub fn period(&self) -> Value {
        self.orbit().map_or_else(absent, Orbit::period)
    }

    /// The [`transient`](Self::transient) of each event alone.
    pub fn node_transients(&self) -> Vec<Value> {
        let absent = |error| vec![absent(error); self.graph.event_count()];
        self.orbit().map_or_else(absent, Orbit::node_transients)
    }

    /// The event that settles last, and why; `None` if the transient is 0 or not exact. In its cycles,
    /// each event waits for the next. It is not cached.
    pub fn settling(&self) -> Option<Settling> {
        self.orbit().ok()?.settling()
    }

    /// The largest transient over a set of starts, and a start that has it. It is not cached.
    ///
    /// With an [`initial`](EventGraph::initial) state, [`Starts::Disturbed`] stands for all ways for events
    /// to be late by up to that much in round 1, and the start that is returned is x(1) of the worst run.
    /// The events that are given as [`late`](EventGraph::late) play no part.
    ///
    /// # Errors
    /// If the starts do not suit the graph, or there are none.
    pub fn worst_start(&self, starts: &Starts) -> Result<WorstStart, Error> {
        self.graph.check_whole_tokens("a transient")?;
        let graph = &self.graph;
        let orbit = match graph.late() {
            [] => self.orbit()?,
            _ => &self.orbit_under(&self.punctual(graph.initial()))?,
        };
        let conflict = match (starts, graph.initial()) {
            (Starts::Disturbed(delay), Some(_)) => return orbit.worst_lateness(delay),
            (Starts::Constrained(_), Some(_)) => "an empty or steady initial state",
            (Starts::Constrained(_), None) if !graph.release_dates().is_empty() => "release dates",
            _ => return orbit.worst_start(starts, graph.labels()),
        };
        Err(Error::Invalid(format!(
            "constraints on the start leave its times open, so they do not go with {conflict}"
        )))
    }

    /// The transient that this run would have from an idle start. It is not cached.
    #[doc(hidden)]
    pub fn idle_transient(&self) -> Value {
        let orbit = self.orbit_under(&self.conditions(Some(Initial::Empty)));
        orbit.map_or_else(absent, |orbit| orbit.transient())
    }

    /// An s with least entry 0 such that, if x(k) = s + k · [`cycle_time`](Self::cycle_time) for k ≤ 0,
    /// the same holds for all k. O(E · log N) after the rates.
    pub fn steady_start(&self) -> Vec<Number> {
        self.solved().steady_start()
    }

    /// The earliest and the latest times at which the events can run once in every `cycle_time`.
    /// O(E · log N) after the rates.
    ///
    /// ```
    /// use mpx_core::Options;
    /// use mpx_core::timing::{Arc, EventGraph, Timing};
    ///
    /// // Two parts take 5 and 2 minutes before they are joined, and the next pair then starts 1 minute later.
    /// let arcs = [(0, 2, 5, 0), (1, 2, 2, 0), (2, 0, 1, 1), (2, 1, 1, 1)];
    /// let graph = EventGraph::new(3, arcs.map(|(from, to, delay, tokens)| Arc::new(from, to, delay, tokens)))?;
    /// let timing = Timing::new(graph, &Options::default());
    /// let schedule = timing.schedule().expect("every cycle has a token");
    /// let times = schedule.periodic(&schedule.rho())?;
    /// assert_eq!(times.earliest, [0.into(), 0.into(), 5.into()]);
    /// assert_eq!(times.latest, [0.into(), 3.into(), 5.into()]);
    /// assert_eq!(schedule.latency(0, 1, &10.into())?, (-4).into());
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the cycle time is infinite, or below [`rho`](Self::rho).
    pub fn periodic(&self, cycle_time: &Number) -> Result<PeriodicSchedule, Error> {
        self.check_cycle_time(cycle_time)?;
        Ok(self.solved().schedule(cycle_time))
    }

    /// The least time from the event `from` to the event `to` of the same round in any
    /// [`periodic`](Self::periodic) schedule; −∞ if no walk leads there. O(E · log N) after the rates.
    ///
    /// # Errors
    /// If there is no such event, or the cycle time is infinite or below [`rho`](Self::rho).
    pub fn latency(&self, from: usize, to: usize, cycle_time: &Number) -> Result<Number, Error> {
        self.graph.check_event(from.max(to))?;
        self.check_cycle_time(cycle_time)?;
        Ok(self.solved().latency(from, to, cycle_time))
    }

    /// Refuses a cycle time that no schedule has.
    #[doc(hidden)]
    pub fn check_cycle_time(&self, cycle_time: &Number) -> Result<(), Error> {
        self.graph.check_whole_tokens("a schedule")?;
        let (rho, graph) = (self.rho(), &self.graph);
        if !cycle_time.is_finite() {
            return Err(Error::Invalid("a cycle time must be finite".into()));
        }
        if *cycle_time >= rho {
            return Ok(());
        }
        let event = self.bottleneck().events[0];
        let event = graph.labels().map_or_else(
            || format!("event {}", event + 1),
            |labels| format!("{:?}", labels[event]),
        );
        let [cycle_time, rho] = [cycle_time, &rho].map(|time| graph.notation().show(time));
        Err(Error::Invalid(format!(
            "a cycle time of {cycle_time} is too short: the bottleneck, a cycle through {event}, needs {rho}"
        )))
    }

    /// For the rounds from 1 to the last of the `due` dates, the latest time of each event that still lets
    /// them all be met, or +∞. It does not depend on the run. O(E) for each round.
    ///
    /// ```
    /// use mpx_core::Options;
    /// use mpx_core::timing::{Arc, Date, EventGraph, Initial, Timing};
    ///
    /// // A machine takes 4 minutes for a part. The second part is due at minute 7.
    /// let graph = EventGraph::new(2, [Arc::new(0, 1, 4, 0), Arc::new(1, 0, 0, 1)])?;
    /// let timing = Timing::new(graph.with_initial(Initial::Empty), &Options::default());
    /// let (schedule, due) = (timing.schedule().expect("every cycle has a token"), [Date::new(1, 2, 7)]);
    /// assert_eq!(schedule.latest_times(&due)?[0][0], (-1).into());
    /// assert_eq!(schedule.missed(&due)?[0].lateness, 1.into());
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a date has no event or round of the graph or is −∞, or past the budget or 20,000,000 times.
    pub fn latest_times(&self, due: &[Date]) -> Result<Vec<Vec<Number>>, Error> {
        self.graph.check_whole_tokens("a due date")?;
        due::latest_times(&self.graph, &self.waits, due, self.options.budget())
    }

    /// The `due` dates that the run misses, by round and then by event. O(E) for each round.
    ///
    /// # Errors
    /// If a date has no event or round of the graph or is −∞, or past the budget.
    pub fn missed(&self, due: &[Date]) -> Result<Vec<Miss>, Error> {
        self.graph.check_whole_tokens("a due date")?;
        due::missed(&self.graph, self.times(), due, self.options.budget())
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
        self.waits
            .times(&self.graph, self.conditions(self.graph.initial()))
    }

    /// A system x(n+1) = A ⊗ x(n) whose first nodes are the events, with the same times. The other
    /// nodes hold earlier times, so its own transient can be longer, by less than the most tokens on an arc.
    ///
    /// # Errors
    /// If it would have more than 10,000,000 nodes or 20,000,000 edges.
    pub fn first_order(&self) -> Result<Instance, Error> {
        self.graph.check_whole_tokens("a first-order system")?;
        first_order::instance(
            &self.graph,
            &self.waits,
            self.conditions(self.graph.initial()),
        )
    }
}
