//! What follows from a timetable that can be run.

use super::buffers::Buffers;
use super::network::{Network, Process};
use super::propagation::{Harm, Propagation, Spread};
use crate::timing::{Arc, Cycle, EventGraph, Timing};
use crate::{Error, Number};

/// The analysis of a [`Network`] with no violation and no deadlock.
#[derive(Clone, Copy, Debug)]
pub struct Stability<'a>(&'a Network);

impl Network {
    /// The analysis, unless there is a [violation](Self::violations) or a [deadlock](Self::deadlock).
    pub fn stability(&self) -> Option<Stability<'_>> {
        (self.violations().len() == 0 && self.deadlock().is_none()).then_some(Stability(self))
    }
}

/// A cycle of the largest ratio, where no delay is negative. An event graph gives a loop of ratio 0 to
/// each event that waits for nothing, but names such a loop only if it has no other cycle.
fn critical_circuit(timing: &Timing) -> Option<&Cycle> {
    Some(timing.schedule().ok()?.bottleneck()).filter(|cycle| !cycle.arcs.is_empty())
}

impl<'a> Stability<'a> {
    /// The network that is analysed.
    pub fn network(self) -> &'a Network {
        self.0
    }

    /// The critical circuit: a cycle with the largest ratio of minimum times to tokens. It takes a few
    /// passes over the processes, by Howard's method, and is cached.
    pub fn bottleneck(self) -> Option<&'a Cycle> {
        critical_circuit(&self.0.timing)
    }

    /// That ratio, or −∞ if there is no cycle: the shortest period at which the events can keep their order.
    pub fn min_cycle_time(self) -> Number {
        self.bottleneck()
            .map_or(Number::NEG_INF, |cycle| cycle.delay.over(&cycle.tokens))
    }

    /// Whether the minimum cycle time is below the period, so that every delay dies out.
    pub fn is_stable(self) -> bool {
        self.min_cycle_time() < *self.0.timetable().period()
    }

    /// The least mean buffer of the processes of a cycle, or +∞: what can be added to every minimum at
    /// once. It costs as much as the [`bottleneck`](Self::bottleneck), and is cached.
    pub fn margin(self) -> Number {
        let processes = self.0.processes();
        let tightest = self.0.tightest.get_or_init(|| {
            // The least mean buffer is the largest mean of what the buffers lack to the largest one.
            let largest = processes.iter().map(Process::buffer).max()?;
            let arc = |process: &Process| {
                Arc::new(
                    process.from,
                    process.to,
                    largest.minus(&process.buffer()),
                    1,
                )
            };
            let graph =
                EventGraph::new(self.0.timetable().events().len(), processes.iter().map(arc));
            let timing = Timing::new(
                graph.expect("the network has the same ends and denominators"),
                &self.0.options,
            );
            critical_circuit(&timing).cloned()
        });
        tightest.as_ref().map_or(Number::INF, |cycle| {
            let total = cycle
                .arcs
                .iter()
                .fold(Number::ZERO, |sum, &arc| sum.plus(&processes[arc].buffer()));
            total.over(&cycle.arcs.len().into())
        })
    }

    fn buffers(self) -> &'a Buffers {
        self.0.buffers.get_or_init(|| {
            let arc = |process: &Process| {
                Arc::new(process.from, process.to, process.buffer(), process.tokens)
            };
            Buffers::new(
                self.0.timetable().events().len(),
                &Vec::from_iter(self.0.processes().iter().map(arc)),
            )
        })
    }

    /// For each event, the largest delay of `event` that does not reach it: the least total buffer of a
    /// walk of one process or more, or +∞. It is one row of the recovery matrix. O(E log N).
    ///
    /// # Panics
    /// If there is no such event.
    pub fn recovery_from(self, event: usize) -> Vec<Number> {
        self.buffers().recovery_from(event)
    }

    /// For each event, its largest delay that does not reach `event`: one column of the same matrix.
    ///
    /// # Panics
    /// If there is no such event.
    pub fn recovery_to(self, event: usize) -> Vec<Number> {
        self.buffers().recovery_to(event)
    }

    /// The largest delay of `event` that dies out: +∞ unless it leads to a cycle without buffer. The first
    /// call takes O(E log E).
    ///
    /// # Panics
    /// If there is no such event.
    pub fn tolerance(self, event: usize) -> Number {
        self.buffers().tolerance[event].clone()
    }

    /// What follows if each of these events is at least so late in period 0.
    ///
    /// The first call sorts the processes. After that the cost is O(log N) for each late event and O(1) for
    /// each process that passes a delay on, and one pass over the buffers if the delays need a finer unit
    /// or longer integers than those do. Past the budget, the results are proven intervals.
    ///
    /// # Errors
    /// If an event does not exist, or a delay is negative or infinite.
    pub fn propagation(self, late: &[(usize, Number)]) -> Result<Propagation, Error> {
        let count = self.0.timetable().events().len();
        if late.iter().any(|(event, _)| *event >= count) {
            return Err(Error::Invalid(format!(
                "a late event is outside 1 to {count}"
            )));
        }
        let delays = Vec::from_iter(late.iter().map(|(_, delay)| delay));
        Ok(self
            .spread(&delays)?
            .together(late, &mut self.0.options.budget()))
    }

    /// For each event, the harm of its being `delay` late alone. It costs at most a
    /// [`propagation`](Self::propagation) for each event, and all of them share one budget.
    ///
    /// # Errors
    /// If the delay is negative or infinite.
    pub fn exposure(self, delay: &Number) -> Result<Vec<Harm>, Error> {
        Ok(self
            .spread(&[delay])?
            .each_alone(&mut self.0.options.budget()))
    }

    fn spread(self, delays: &[&Number]) -> Result<Spread<'a>, Error> {
        let spare = self
            .0
            .timetable()
            .period()
            .minus(&self.min_cycle_time().max(Number::ZERO));
        Spread::new(self.buffers(), spare, delays)
    }
}
