//! Actors that fire in order, joined by queues: what dataflow graphs and flow shops have in common.
//!
//! A node is the start of a firing. Since an actor's firings start in order, one arc from each firing
//! for each queue says it all: to the first firing that takes one of its tokens. More tokens in the
//! queue only move the heads of those arcs.

use std::ops::Range;

use super::constraint::{Constraint, Goal};
use super::model::Model;
use super::network::{Network, SlowCycle, Wanted};
use super::route;
use crate::budget::Budget;
use crate::timing::Arc;
use crate::{Error, Number};

/// An actor, or a machine.
pub(super) struct Stage {
    /// Of each firing of an iteration.
    pub times: Vec<Number>,
    pub has_equal_times: bool,
    /// Whether each firing waits for the end of the one before, and not only for its start.
    pub is_sequential: bool,
    /// The event of its first firing, and the distance from each to the next.
    events: (usize, usize),
}

impl Stage {
    pub(super) fn new(times: Vec<Number>, is_sequential: bool, events: (usize, usize)) -> Stage {
        Stage {
            has_equal_times: times.iter().all(|time| *time == times[0]),
            times,
            is_sequential,
            events,
        }
    }

    /// The event of a firing that is counted on through the iterations, and its iteration.
    fn event(&self, firing: i128) -> (usize, u64) {
        let (iteration, place) = divided(firing, self.times.len() as i128);
        (
            self.events.0 + self.events.1 * place as usize,
            iteration as u64,
        )
    }
}

/// The quotient and the remainder of two numbers of 0 or more. Wide division is slow, and rarely needed.
fn divided(dividend: i128, divisor: i128) -> (i128, i128) {
    let quotient = match (u32::try_from(dividend), u32::try_from(divisor)) {
        (_, Ok(1)) => dividend,
        (Ok(dividend), Ok(divisor)) => (dividend / divisor).into(),
        _ => dividend / divisor,
    };
    (quotient, dividend - quotient * divisor)
}

/// The tokens that pass one end of a queue: the sums of its first 0, 1, … periodic rates. Not all are 0.
#[derive(Clone)]
pub(super) struct Rates(Vec<i128>);

impl Rates {
    /// These rates, counted in lots of `unit` tokens.
    pub(super) fn new(rates: &[u64], unit: u64) -> Rates {
        let is_constant = rates.iter().all(|&rate| rate == rates[0]);
        let mut sums = vec![0];
        for rate in if is_constant { &rates[..1] } else { rates } {
            sums.push(sums[sums.len() - 1] + i128::from(rate / unit));
        }
        Rates(sums)
    }

    pub(super) fn constant(&self) -> Option<i128> {
        (self.0.len() == 2).then(|| self.0[1])
    }

    /// The tokens of all firings before this one.
    pub(super) fn before(&self, firing: i128) -> i128 {
        let phases = self.0.len() - 1;
        let (runs, phase) = divided(firing, phases as i128);
        runs * self.0[phases] + self.0[phase as usize]
    }

    /// The firing that passes this token, both counted from 0.
    pub(super) fn firing_of(&self, token: i128) -> i128 {
        let phases = self.0.len() - 1;
        let (runs, rest) = divided(token, self.0[phases]);
        runs * phases as i128 + self.0[1..phases].partition_point(|&sum| sum <= rest) as i128
    }
}

/// A channel, the free space of a buffer, or the pallets.
pub(super) struct Queue {
    /// The stage at each end, with its rates.
    pub from: (usize, Rates),
    pub to: (usize, Rates),
    /// Those at the start, to which the level of its resource is added.
    pub tokens: i128,
    pub resource: Option<usize>,
    /// Whether a firing adds its tokens when it ends, and not when it starts.
    pub is_timed: bool,
}

impl Queue {
    /// The place in the queue of the first token that a firing adds.
    pub(super) fn token(&self, firing: usize, level: i128) -> i128 {
        self.from.1.before(firing as i128) + self.tokens + level
    }
}

pub(super) struct Firings {
    pub stages: Vec<Stage>,
    pub queues: Vec<Queue>,
    /// For each arc its queue, or `None` if it leads to the next firing of its stage; and its firing.
    pub arcs: Vec<(Option<u32>, u32)>,
    /// The queue and the arcs of each resource.
    varied: Vec<Option<(usize, Range<usize>)>>,
    network: Network,
}

impl Firings {
    pub(super) fn new(
        stages: Vec<Stage>,
        queues: Vec<Queue>,
        resources: usize,
    ) -> Result<Firings, Error> {
        let (mut list, mut arcs, mut varied) = (Vec::new(), Vec::new(), vec![None; resources]);
        let mut add = |queue, stage: &Stage, firing: usize, is_timed: bool, (to, tokens)| {
            let delay = if is_timed {
                &stage.times[firing]
            } else {
                &Number::ZERO
            };
            list.push(Arc::new(
                stage.event(firing as i128).0,
                to,
                delay.clone(),
                tokens,
            ));
            arcs.push((queue, firing as u32));
            arcs.len()
        };
        let mut end = 0;
        for stage in &stages {
            for firing in 0..stage.times.len() {
                end = add(
                    None,
                    stage,
                    firing,
                    stage.is_sequential,
                    stage.event(firing as i128 + 1),
                );
            }
        }
        for (index, queue) in queues.iter().enumerate() {
            let (start, stage) = (end, &stages[queue.from.0]);
            for firing in 0..stage.times.len() {
                let token = queue.token(firing, 0);
                if token < queue.token(firing + 1, 0) {
                    let head = stages[queue.to.0].event(queue.to.1.firing_of(token));
                    end = add(Some(index as u32), stage, firing, queue.is_timed, head);
                }
            }
            if let Some(resource) = queue.resource {
                varied[resource] = Some((index, start..end));
            }
        }
        let events = stages.iter().map(|stage| stage.times.len()).sum();
        Ok(Firings {
            network: Network::new(events, &list)?,
            stages,
            queues,
            arcs,
            varied,
        })
    }
}

impl Model for Firings {
    fn set(&mut self, resource: usize, level: Option<i128>) {
        let Some((queue, arcs)) = self.varied[resource].clone() else {
            return;
        };
        let queue = &self.queues[queue];
        for arc in arcs {
            let token = level.map(|level| queue.token(self.arcs[arc].1 as usize, level));
            let head =
                token.map(|token| self.stages[queue.to.0].event(queue.to.1.firing_of(token)));
            self.network.redirect(arc, head);
        }
    }

    fn slow_cycles(
        &mut self,
        wanted: Wanted<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<SlowCycle>, Error> {
        Ok(self.network.slow_cycles(wanted, budget))
    }

    fn constraint(&self, cycle: &SlowCycle, levels: &[i128], goal: &Goal) -> Constraint {
        route::constraint(self, cycle, levels, goal)
    }
}
