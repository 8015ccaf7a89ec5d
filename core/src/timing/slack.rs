//! By how much the delay of an arc can grow before `rho` does.
//!
//! The slack of an arc is the least `rho·tokens − delay` of a cycle through it. To list only the least
//! ones, cycles are sought below a limit that rises until enough are found: few arcs are cheap enough
//! to lie on those.

use std::collections::HashMap;

use super::EventGraph;
use super::cheapest_cycles::{self, CheapestCycles};
use super::model::Origin;
use super::rate::Rates;
use crate::budget::Budget;
use crate::{Number, Reason, Value};

/// The longest list that a report shows.
const SHORT_LIST: usize = 12;

fn searches<'a>(
    events: &'a EventGraph,
    rates: &'a Rates,
) -> impl Iterator<Item = Box<dyn CheapestCycles + 'a>> {
    let rho = &rates.parts[0].certificate.mean;
    let parts = rates.parts.iter().filter(|part| !part.is_source(events));
    parts.map(|part| cheapest_cycles::of(events, part, rho))
}

/// The slack of each arc, or no value where the budget has ended. O(N · E · log N) at worst.
pub(super) fn all(events: &EventGraph, rates: &Rates, budget: &mut Budget) -> Vec<Value> {
    let mut slacks = vec![Value::from(Number::INF); events.arc_count()];
    for mut cycles in searches(events, rates) {
        let unknown = cycles.search(&Number::INF, &mut Number::INF.clone(), &|_| true, budget);
        cycles.up_to(&Number::INF, &|_| true, &mut |arc, slack| {
            slacks[arc] = slack.into()
        });
        for arc in unknown {
            slacks[arc] = Value::Absent(Reason::OverBudget);
        }
    }
    slacks
}

/// Up to `count` arcs of least finite slack outside the bottleneck, unless the budget ends. Of a
/// dataflow graph's arcs between two actors, only one counts.
pub(super) fn least(
    events: &EventGraph,
    rates: &Rates,
    count: usize,
    budget: &mut Budget,
) -> Option<Vec<(usize, Number)>> {
    let actors = |arc: usize| {
        let (to, from) = events.ends[arc];
        [from, to].map(|event| events.actor_of(event as usize))
    };
    let mut arcs = Tightest::new(events, rates, actors, budget);
    let found = std::iter::from_fn(|| arcs.next()).take(count).collect();
    arcs.is_within_budget.then_some(found)
}

/// The arcs outside the bottleneck by rising slack, one of each group.
pub(super) struct Tightest<'a> {
    parts: Vec<Box<dyn CheapestCycles + 'a>>,
    /// The group of each arc, named by its first arc.
    groups: Vec<u32>,
    is_listed: Vec<bool>,
    /// The arcs with a slack up to `limit`, the least last.
    ready: Vec<(Number, usize)>,
    limit: Number,
    searches: usize,
    budget: &'a mut Budget,
    pub(super) is_within_budget: bool,
}

impl<'a> Tightest<'a> {
    /// In a dataflow graph the arcs with one `key` are a group. Elsewhere each arc is its own.
    pub(super) fn new<K: Eq + std::hash::Hash>(
        events: &'a EventGraph,
        rates: &'a Rates,
        key: impl Fn(usize) -> K,
        budget: &'a mut Budget,
    ) -> Tightest<'a> {
        let mut groups: Vec<u32> = (0..events.arc_count() as u32).collect();
        let mut is_listed = vec![false; groups.len()];
        if events.dataflow().is_some() {
            let mut firsts = HashMap::new();
            for (arc, group) in groups.iter_mut().enumerate() {
                // Nobody can change the delay of an arc that only keeps firings in order.
                match events.origin(arc) {
                    Some(Origin::Order(_)) => is_listed[arc] = true,
                    _ => *group = *firsts.entry(key(arc)).or_insert(*group),
                }
            }
        }
        let mut arcs = Tightest {
            parts: searches(events, rates).collect(),
            groups,
            is_listed,
            ready: Vec::new(),
            limit: Number::ZERO,
            searches: 0,
            budget,
            is_within_budget: true,
        };
        arcs.pass_over(&rates.bottleneck.arcs);
        arcs
    }

    /// Lists no more arcs from the groups of these.
    pub(super) fn pass_over(&mut self, arcs: &[usize]) {
        for &arc in arcs {
            self.is_listed[self.groups[arc] as usize] = true;
        }
    }

    /// The arcs of the cycle that gives a listed arc its slack, from effect to cause.
    pub(super) fn cycle_through(&self, arc: usize) -> Option<Vec<u32>> {
        self.parts.iter().find_map(|cycles| cycles.through(arc))
    }

    /// The next arc and its slack, unless none is left or the budget ends.
    pub(super) fn next(&mut self) -> Option<(usize, Number)> {
        loop {
            let wanted = |arc: usize| !self.is_listed[self.groups[arc] as usize];
            if let Some((slack, arc)) = self.ready.pop() {
                if wanted(arc) {
                    self.pass_over(&[arc]);
                    return Some((arc, slack));
                }
                continue;
            }
            // The least known cycle makes sure of one arc.
            let known = self.parts.iter().map(|cycles| cycles.least(&wanted)).min();
            let known = known.filter(Number::is_finite)?;
            // Cycles can crowd just above the limit, so it rises no further than it must. For a long
            // list, doubling keeps the searches few.
            self.searches += 1;
            let floor = match self.searches > SHORT_LIST {
                true => self.limit.plus(&self.limit),
                false => Number::ZERO,
            };
            self.limit = known.max(floor.clone());
            for cycles in &mut self.parts {
                if !cycles
                    .search(&floor, &mut self.limit, &wanted, self.budget)
                    .is_empty()
                {
                    self.is_within_budget = false;
                    return None;
                }
            }
            for cycles in &self.parts {
                cycles.up_to(&self.limit, &wanted, &mut |arc, slack| {
                    self.ready.push((slack, arc))
                });
            }
            self.ready.sort_unstable_by(|a, b| b.cmp(a));
        }
    }
}
