//! The transient of any recurrence, reducible or not, from any start.
//!
//! Stepping is best for a short transient and takes little memory; the terms are best for a long one.
//! Nothing tells in advance which it is. So stepping may go first, for about what the terms would
//! cost, and goes on afterwards if they leave the answer open.

use std::sync::OnceLock;

use crate::Error;
use crate::algebra::{Number, Value, common_denominator};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::{Goal, TransientBounds};
use crate::dynamics::expansion::{Class, CrossingSearch, Decomposition, TABLE_WORK, heaviest_to};
use crate::dynamics::recurrence::{
    Conditions, Contraction, Recurrence, Start, TimedGraph, memory_cost,
};
use crate::dynamics::stepping::{Periodicity, PeriodicitySearch, Stepping};
use crate::dynamics::widening::widening;

/// Terms of up to this many states are too cheap to be worth a try at stepping.
const FEW_STATES: u64 = 1 << 21;

/// What all orbits of a recurrence share.
#[derive(Debug)]
pub(crate) struct Engine {
    pub(super) contraction: Contraction,
    pub(super) periodicity: Periodicity,
    /// That of the reduced graph. A component makes it only if it comes to the terms.
    pub(super) decomposition: OnceLock<Decomposition>,
    /// What the terms are expected to cost, or 0 if they are to go first.
    pub(crate) term_work: u64,
    /// How many units of the weights make 1.
    pub(super) unit: Number,
    /// The caller's nodes. One more may follow them, which stands for time 0.
    pub(super) nodes: usize,
}

impl Engine {
    /// Contracts the graph and solves its classes, in a few passes over the edges. The engine serves
    /// all conditions that differ from these only in their numbers, and have no new denominator.
    ///
    /// # Errors
    /// If the denominators are too long.
    pub(crate) fn new(
        recurrence: Recurrence<'_>,
        conditions: &Conditions,
        budget: &mut Budget,
    ) -> Result<Engine, Error> {
        let fractions = conditions.numbers().filter(|number| !number.is_integer());
        let denominators = fractions.map(|number| number.times(recurrence.scale).denominator());
        let factor = common_denominator(denominators, recurrence.graph.size() as usize)?;
        let mut full = TimedGraph::of(recurrence, &factor);
        if conditions.from_zero {
            full = full.with_zero_node();
        }
        let released = conditions.releases.iter().map(|release| release.node);
        let contraction = Contraction::new(full.into(), released);
        let decomposition = Decomposition::new(&contraction.reduced, budget);

        // A node ends with the mean of the fastest class that it reaches. The classes that are their
        // own fastest lead all others, and their critical cycles set the period.
        let graph = &contraction.reduced.graph;
        let fastest = decomposition.fastest(graph);
        let first = |class: &Class| class.nodes[0] as usize;
        let is_leading = |class: &&Class| fastest[first(class)].map(first) == Some(first(class));
        let (mut critical, mut moduli) = (Vec::new(), vec![0; fastest.len()]);
        for class in decomposition.classes().filter(is_leading) {
            for part in class.critical(&mut Budget::new(0)) {
                critical.push((part.nodes[0], part.cyclicity));
                moduli[first(class)] = moduli[first(class)].max(part.cyclicity as u64);
            }
        }
        let mean = |class: &Option<&Class>| {
            class.map_or(Number::NEG_INF, |class| class.certificate.mean.clone())
        };
        let periodicity = Periodicity::new(fastest.iter().map(mean).collect(), critical, None);

        // The terms of the regime have a state for each node and each residue of its leader. A few more
        // strata follow, each with its classes to solve and its envelope.
        let states = fastest
            .iter()
            .flatten()
            .map(|class| moduli[first(class)])
            .fold(0, u64::saturating_add);
        let degree = graph.size().div_ceil(graph.node_count() as u64);
        let moves = work([states, degree]).saturating_add(8 * graph.size());
        let term_work = match memory_cost(graph) {
            1 if states <= FEW_STATES => 0,
            cost => work([TABLE_WORK, moves, cost]),
        };
        Ok(Engine {
            contraction,
            periodicity,
            decomposition: decomposition.into(),
            term_work,
            unit: recurrence.scale.times(&factor),
            nodes: recurrence.graph.node_count(),
        })
    }

    /// The `conditions` in the engine's own unit.
    pub(crate) fn start(&self, conditions: &Conditions) -> Start {
        let full = &self.contraction.full;
        Start::new(
            conditions,
            &self.unit,
            full.graph.node_count(),
            full.most_tokens(),
        )
    }

    /// The transient as far as the budget allows, with finite bounds.
    pub(crate) fn transient(
        &self,
        start: &Start,
        goal: &Goal,
        budget: &mut Budget,
    ) -> TransientBounds {
        let mut bounds = self.search(start, goal, budget);
        bounds.nodes.truncate(self.nodes);
        match bounds.meets(goal) {
            true => bounds,
            false => bounds.capped(&self.ceiling(&start.magnitude, start.last_release())),
        }
    }

    /// What stepping and the terms prove together.
    pub(super) fn search(
        &self,
        start: &Start,
        goal: &Goal,
        budget: &mut Budget,
    ) -> TransientBounds {
        let mut stepping = self.stepping(start, goal);
        let by_terms = self.schedule(start, goal, &mut stepping, budget);
        let found = by_terms.into_iter().chain(stepping.bounds());
        (found.reduce(TransientBounds::intersection))
            .unwrap_or_else(|| TransientBounds::unknown(self.nodes, goal))
    }

    /// Shares the budget between a search by `stepping` and the terms, until one of them has its
    /// answer. It gives what the terms have proven, if it came to them.
    pub(super) fn schedule(
        &self,
        start: &Start,
        goal: &Goal,
        stepping: &mut dyn Stepping,
        budget: &mut Budget,
    ) -> Option<TransientBounds> {
        let head_start = self.head_start(budget.left());
        if head_start > 0 && budget.lend(head_start, |part| stepping.resume(part)) {
            return None;
        }
        let by_terms = self.by_terms(start, goal, &mut |part| stepping.resume(part), budget);
        // More steps are of use only if the budget can carry them past the lower bound.
        let least = by_terms
            .as_ref()
            .map_or(Some(0), |bounds| bounds.least.as_count());
        if !by_terms.as_ref().is_some_and(|bounds| bounds.meets(goal))
            && least.is_some_and(|least| stepping.work_until(least) <= budget.left())
        {
            stepping.resume(budget);
        }
        by_terms
    }

    /// The work that stepping may take before the terms have a try. It is all that is `left` if they
    /// are out of reach.
    pub(super) fn head_start(&self, left: u64) -> u64 {
        match self.term_work <= left {
            true => self.term_work.saturating_mul(2).min(left / 2),
            false => left,
        }
    }

    /// The search by stepping, before its first step.
    pub(super) fn stepping<'a>(
        &'a self,
        start: &'a Start,
        goal: &'a Goal,
    ) -> PeriodicitySearch<'a> {
        PeriodicitySearch::new(&self.contraction, &self.periodicity, start, goal)
    }

    /// What the terms prove, unless they give way to `step_instead` or do not fit in memory.
    pub(super) fn by_terms(
        &self,
        start: &Start,
        goal: &Goal,
        step_instead: &mut dyn FnMut(&mut Budget) -> bool,
        budget: &mut Budget,
    ) -> Option<TransientBounds> {
        let (contraction, classes) = (&self.contraction, self.decomposition(budget));
        widening!(T => CrossingSearch::<T>::run(contraction, classes, start, goal, step_instead, budget))
    }

    pub(super) fn decomposition(&self, budget: &mut Budget) -> &Decomposition {
        (self.decomposition).get_or_init(|| Decomposition::new(&self.contraction.reduced, budget))
    }

    /// The cycle time of a node, in the unit of the weights.
    pub(super) fn cycle_time(&self, node: usize) -> &Number {
        &self.periodicity.cycle_times[self.contraction.links[node].branch as usize]
    }

    /// Bounds the transient of every start whose numbers are within `magnitude` of 0, and which has no
    /// release after that `round`. It is proved in docs/algorithms.md.
    pub(super) fn ceiling(&self, magnitude: &Number, round: u32) -> Number {
        let full = &self.contraction.full;
        let nodes = Number::from(full.graph.node_count());
        let tokens = Number::from(full.total_tokens().max(1));
        let longest_edge = Number::from(3 * u64::from(full.most_tokens().max(1)));
        let length = (nodes.times(&tokens).times(&longest_edge)).plus(&round.into());
        let drift = length.times(&nodes).times(&full.weights.magnitude());
        let lead = drift.times(&3.into()).plus(&magnitude.times(&2.into()));
        lead.times(&tokens.power(2)).plus(&length)
    }

    /// The least period of the regime. Whatever the start, it divides the lcm of the cyclicities of
    /// all critical classes.
    pub(crate) fn period(&self, bounds: &TransientBounds) -> Value {
        let (least, budget) = (bounds.limits.period(), &mut Budget::new(0));
        if bounds.is_regime_known {
            return least.into();
        }
        let classes = self.decomposition(budget).classes();
        let critical = classes.flat_map(|class| class.critical(budget));
        let most = critical.fold(Number::ONE, |period, part| {
            period.lcm(&part.cyclicity.into())
        });
        Value::between(least, most)
    }

    /// A u with u_i = max (weight − tokens·χ_i + u_j) over the edges to nodes of the same cycle time χ:
    /// the heaviest walks to the critical classes that reach no faster cycle.
    pub(crate) fn eigenvector(&self) -> Vec<Number> {
        let Contraction {
            reduced,
            links,
            offsets,
            ..
        } = &self.contraction;
        let Periodicity {
            cycle_times,
            classes,
            ..
        } = &self.periodicity;
        let mut is_end = vec![false; cycle_times.len()];
        classes
            .iter()
            .for_each(|&(branch, _)| is_end[branch as usize] = true);
        let decomposition = self.decomposition(&mut Budget::new(0));
        let mean = |branch: u32| &cycle_times[branch as usize];
        let branches = heaviest_to(reduced, decomposition, mean, |branch| is_end[branch]);
        let entries = links.iter().enumerate().map(|(node, link)| {
            if !mean(link.branch).is_finite() {
                return Number::NEG_INF;
            }
            let chain = offsets
                .get(node)
                .minus(&mean(link.branch).times(&link.lag.into()));
            branches[link.branch as usize].plus(&chain).over(&self.unit)
        });
        entries.collect()
    }
}
