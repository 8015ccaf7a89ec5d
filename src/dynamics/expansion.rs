//! Decides whether a system is periodic at a given time, without stepping there.
//!
//! The terms of the critical stratum give the periodic regime, and bound every walk through a
//! critical node. The state equals the regime when one of them is attained and no walk of free nodes
//! is heavier. The terms of a few more strata, and an envelope of the rest, usually settle that for
//! every node. Being periodic is monotone in time, so a yes at n and a no at n − 1 prove the
//! transient, and bisection finds that n in a number of probes that grows with its digits.

use num_integer::Integer;

use super::stratum::{Envelope, Remainder, Stratum, Term, TermAt};
use super::system::System;
use crate::algebra::Number;
use crate::budget::{Budget, MAX_TABLE_BYTES, work};

/// The work of looking at one term for one node.
const PROBE_WORK: u64 = 20;
/// (√5 − 1)/2, times 2^32.
const GOLDEN_RATIO: u64 = 0x9E37_79B9;

/// A property that holds from some time on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The state is periodic.
    Transient,
    /// Every node has a heaviest walk through a critical node.
    Onset,
}

pub(super) struct Expansion<'a> {
    system: &'a System<'a>,
    limit: Vec<Term>,
    free: Vec<Term>,
    /// What no term covers yet, with its nodes, their entries of y(0), and bounds on its walks.
    remainder: Remainder,
    alive: Vec<bool>,
    start: Vec<Number>,
    envelope: Envelope,
    room: u64,
}

impl<'a> Expansion<'a> {
    /// The critical terms and an envelope of the free walks, if they fit in budget and memory.
    pub(super) fn new(system: &'a System<'a>, budget: &mut Budget) -> Option<Expansion<'a>> {
        let nodes = system.graph.node_count();
        let mut start: Vec<Number> = (0..nodes).map(|node| system.start.get(node)).collect();
        let (mut alive, mut room) = (vec![true; nodes], MAX_TABLE_BYTES);
        let top = Stratum::top(system.graph, &system.weights, system.critical, budget);
        let limit = top.terms(&start, budget, &mut room)?;
        top.remove(&mut alive, &mut start);
        let remainder = Remainder::of(system.graph, &system.weights, &alive, budget);
        let envelope = remainder.envelope(&start, budget);
        Some(Expansion {
            system,
            limit,
            free: Vec::new(),
            remainder,
            alive,
            start,
            envelope,
            room,
        })
    }

    /// Turns the next stratum into terms. Returns whether there was one, and it fitted.
    pub(super) fn deepen(&mut self, budget: &mut Budget) -> bool {
        let Remainder::Cyclic(stratum) = &self.remainder else {
            return false;
        };
        let Some(terms) = stratum.terms(&self.start, budget, &mut self.room) else {
            return false;
        };
        self.free.extend(terms);
        stratum.remove(&mut self.alive, &mut self.start);
        self.remainder =
            Remainder::of(self.system.graph, &self.system.weights, &self.alive, budget);
        self.envelope = self.remainder.envelope(&self.start, budget);
        true
    }

    /// The periodic regime at `time`, by node.
    pub(super) fn limit_at<'b>(&'b self, time: &Number) -> impl Fn(usize) -> Number + use<'b> {
        let terms: Vec<TermAt<'_>> = self.limit.iter().map(|term| term.at(time)).collect();
        move |node| {
            terms
                .iter()
                .map(|term| term.value(node))
                .fold(Number::NEG_INF, Number::max)
        }
    }

    /// By node, whether its part of the goal holds at `time`, if the terms settle that.
    fn probe<'b>(&'b self, goal: Goal, time: &Number) -> impl Fn(usize) -> Option<bool> + use<'b> {
        let at = |terms: &'b [Term]| terms.iter().map(|term| term.at(time)).collect::<Vec<_>>();
        let (limit, free, envelope) = (at(&self.limit), at(&self.free), self.envelope.at(time));
        move |node| {
            let critical = Walks::of(&limit, node, Number::NEG_INF, Number::NEG_INF);
            if !critical.top.is_finite() {
                // A walk of this length to a finite entry would have longer ones through any node.
                return Some(true);
            }
            let (least, most) = envelope(node);
            let free = Walks::of(&free, node, least, most);
            match goal {
                Goal::Onset if free.most <= critical.least => Some(true),
                Goal::Onset => (free.least > critical.most).then_some(false),
                Goal::Transient => {
                    let (least, most) =
                        (critical.least.max(free.least), critical.most.max(free.most));
                    if least > critical.top || most < critical.top {
                        Some(false)
                    } else {
                        (least == most).then_some(true)
                    }
                }
            }
        }
    }

    /// A time, from `from` on, at which the goal is proven to hold, and which is `from` or comes
    /// just after one at which it is not. `None` if the budget ends first.
    pub(super) fn proven_from(
        &self,
        goal: Goal,
        from: &Number,
        budget: &mut Budget,
    ) -> Option<Number> {
        let nodes = self.start.len();
        let terms = self.limit.iter().chain(&self.free);
        let lap = terms
            .clone()
            .fold(Number::ONE, |lap, term| lap.lcm(&term.modulus.into()));
        let probe_work = PROBE_WORK * (terms.count() as u64 + 1);
        // Only the nodes that have failed so far are bisected on. Strides of the golden ratio
        // scatter the nodes, and then few fail, since each must outlast all before it.
        let stride = (((nodes as u64 * GOLDEN_RATIO) >> 32) as usize..)
            .find(|stride| stride.gcd(&nodes) == 1)
            .unwrap_or(1);
        let (mut time, mut node, mut failed) = (from.clone(), 0, Vec::new());
        loop {
            let probe = self.probe(goal, &time);
            let scan = std::iter::repeat_with(|| {
                node = (node + stride) % nodes;
                budget.charge(probe_work);
                node
            });
            let Some(failing) = scan.take(nodes).find(|&node| probe(node) != Some(true)) else {
                return Some(time);
            };
            failed.push(failing);
            if !budget.afford(work([probe_work, failed.len() as u64 + time.bits()])) {
                return None;
            }
            // A node fails in some phases only, so it is followed first through whole laps of all terms.
            let after = |laps: &Number| time.plus(&laps.times(&lap));
            let laps = boundary(Number::ZERO, |laps| {
                self.probe(goal, &after(laps))(failing) == Some(true)
            });
            time = boundary(after(&laps.minus(&Number::ONE)), |time| {
                let probe = self.probe(goal, time);
                failed.iter().rev().all(|&node| probe(node) == Some(true))
            });
        }
    }

    /// Whether the goal is proven not to hold at `time`.
    pub(super) fn refuted_at(&self, goal: Goal, time: &Number) -> bool {
        let probe = self.probe(goal, time);
        (0..self.start.len()).any(|node| probe(node) == Some(false))
    }
}

/// A time after `failing` at which `holds` is true, and just before which it is false. It must be
/// true from some time on. O(log) calls.
pub(super) fn boundary(mut failing: Number, holds: impl Fn(&Number) -> bool) -> Number {
    let two = Number::from(2);
    let mut leap = Number::ONE;
    while !holds(&failing.plus(&leap)) {
        failing = failing.plus(&leap);
        leap = leap.times(&two);
    }
    while leap > Number::ONE {
        leap = leap.over(&two);
        let middle = failing.plus(&leap);
        if !holds(&middle) {
            failing = middle;
        }
    }
    failing.plus(&Number::ONE)
}

/// What some terms say about the heaviest walk of theirs from one node.
struct Walks {
    least: Number,
    most: Number,
    /// The largest value of a term, attained or not.
    top: Number,
}

impl Walks {
    fn of(terms: &[TermAt<'_>], node: usize, least: Number, most: Number) -> Walks {
        let mut walks = Walks {
            least,
            most,
            top: Number::NEG_INF,
        };
        for term in terms {
            let value = term.value(node);
            match term.attained(node) {
                Some(true) => walks.least = walks.least.max(value.clone()),
                // Weights are integers, so what is not attained is missed by at least 1.
                Some(false) => walks.most = walks.most.max(value.minus(&Number::ONE)),
                None => walks.most = walks.most.max(value.clone()),
            }
            walks.top = walks.top.max(value);
        }
        walks.most = walks.most.max(walks.least.clone());
        walks
    }
}
