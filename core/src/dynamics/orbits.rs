//! The orbits of any recurrence, reducible or not, from any start.

use super::network::{Network, Recurrence, Start, memory_cost};
use super::outcome::{Demand, Outcome};
use super::overtaking::Overtaking;
use super::peeling::{Peeling, TABLE_WORK};
use super::repetition::Repetition;
use super::terms::{heaviest_to, widening};
use crate::Error;
use crate::algebra::{Number, Value, common_denominator};
use crate::budget::{Budget, work};

/// Above this many states in the terms of the regime, stepping has the first try, as it takes far
/// less memory.
const MANY_STATES: u64 = 1 << 21;

/// What all starts share: the forks, and the means and critical cycles of their components.
#[derive(Debug)]
pub(crate) struct Orbits {
    pub(super) network: Network,
    pub(super) peeling: Peeling,
    pub(super) repetition: Repetition,
    /// How many units of the weights make 1.
    pub(super) unit: Number,
}

impl Orbits {
    /// For starts whose entries are integer combinations of these `numbers`.
    ///
    /// # Errors
    /// If their denominators are too long.
    pub(crate) fn new(
        recurrence: Recurrence<'_>,
        numbers: impl Iterator<Item = Number>,
        budget: &mut Budget,
    ) -> Result<Orbits, Error> {
        let denominators = numbers.filter(|number| !number.is_integer());
        let denominators = denominators.map(|number| number.times(recurrence.scale).denominator());
        let factor = common_denominator(denominators, recurrence.graph.size() as usize)?;
        Ok(Orbits::in_unit(recurrence, &factor, budget))
    }

    /// For starts that are integers once they are multiplied by the scale and by `factor`.
    pub(crate) fn in_unit(
        recurrence: Recurrence<'_>,
        factor: &Number,
        budget: &mut Budget,
    ) -> Orbits {
        let network = Network::new(recurrence, factor);
        let peeling = Peeling::new(&network.core, budget);
        Orbits {
            repetition: Repetition::new(&network, &peeling),
            unit: recurrence.scale.times(factor),
            network,
            peeling,
        }
    }

    /// The recurrence, in a unit of its own.
    pub(super) fn recurrence(&self) -> Recurrence<'_> {
        let full = &self.network.full;
        Recurrence {
            graph: &full.graph,
            weights: &full.weights,
            tokens: Some(&full.tokens),
            scale: &self.unit,
        }
    }

    /// A start that was allowed for in [`new`](Self::new).
    pub(crate) fn start(&self, entries: impl Iterator<Item = Number> + Clone) -> Start {
        Start::new(entries.map(|entry| {
            if entry.is_zero() {
                entry
            } else {
                entry.times(&self.unit)
            }
        }))
    }

    /// The work that stepping may take before the terms have a try: none unless they are large, and
    /// all that is `left` if they are out of reach.
    pub(super) fn head_start(&self, left: u64) -> u64 {
        let (states, core) = (self.repetition.states, &self.network.core.graph);
        // A few strata, each with its components to solve and its envelope.
        let degree = core.size().div_ceil(core.node_count() as u64);
        let moves = work([states, degree]).saturating_add(8 * core.size());
        let cost = work([TABLE_WORK, moves, memory_cost(core)]);
        if states <= MANY_STATES && memory_cost(core) == 1 {
            0
        } else if cost <= left {
            cost.saturating_mul(2).min(left / 2)
        } else {
            left
        }
    }

    /// The transient as far as the budget allows, with finite bounds.
    pub(crate) fn outcome(&self, start: &Start, demand: &Demand, budget: &mut Budget) -> Outcome {
        let mut stepped = Outcome::unknown(self.network.sources.len(), demand);
        let mut step = |budget: &mut Budget| {
            if !stepped.is_regime_known
                && let Some(outcome) = self
                    .repetition
                    .outcome(&self.network, start, demand, budget)
            {
                stepped.meet(outcome);
            }
            stepped.is_regime_known
        };
        if !budget.lend(self.head_start(budget.left()), &mut step) {
            let by_terms = self.by_terms(start, demand, &mut step, budget);
            if by_terms.meets(demand) {
                return by_terms;
            }
            step(budget);
            stepped.meet(by_terms);
        }
        stepped.capped(&self.ceiling(&start.magnitude))
    }

    /// What the terms prove. They give way to a `rival` that steps, if it finishes first.
    pub(super) fn by_terms(
        &self,
        start: &Start,
        demand: &Demand,
        rival: &mut dyn FnMut(&mut Budget) -> bool,
        budget: &mut Budget,
    ) -> Outcome {
        let outcome = widening!(T => Overtaking::<T>::run(&self.network, &self.peeling, start, demand, rival, budget));
        outcome.unwrap_or_else(|| Outcome::unknown(self.network.sources.len(), demand))
    }

    /// Bounds the transient of every start whose finite entries are within `magnitude` of 0. It is
    /// proved in docs/algorithms.md.
    pub(super) fn ceiling(&self, magnitude: &Number) -> Number {
        let full = &self.network.full;
        let nodes = Number::from(full.graph.node_count());
        let tokens = Number::from(full.total_tokens().max(1));
        let length = nodes
            .times(&tokens)
            .times(&(3 * u64::from(full.most_tokens().max(1))).into());
        let drift = length.times(&nodes).times(&full.weights.magnitude());
        let lead = drift.times(&3.into()).plus(&magnitude.times(&2.into()));
        lead.times(&tokens.power(2)).plus(&length)
    }

    /// The least period of the regime. Whatever the start, it divides the lcm of the cyclicities of
    /// all components' critical graphs.
    pub(crate) fn period(&self, outcome: &Outcome) -> Value {
        let least = outcome.rhythms.period();
        if outcome.is_regime_known {
            return least.into();
        }
        let pieces = (self.peeling.parts(&self.peeling.order)).filter_map(|(_, piece)| piece);
        let critical = pieces.flat_map(|piece| piece.critical(&mut Budget::new(0)));
        Value::between(
            least,
            critical.fold(Number::ONE, |period, part| {
                period.lcm(&part.cyclicity.into())
            }),
        )
    }

    /// A u with u_i = max (weight − tokens·χ_i + u_j) over the edges to nodes of the same cycle time χ:
    /// the heaviest walks to the critical components that run at their own mean.
    pub(crate) fn eigenvector(&self) -> Vec<Number> {
        let (network, repetition) = (&self.network, &self.repetition);
        let mut leaders: Vec<u32> = repetition.leaders.iter().map(|&(fork, _)| fork).collect();
        leaders.sort_unstable();
        let forks = heaviest_to(
            &network.core,
            &self.peeling,
            |fork| &repetition.rates[fork as usize],
            |fork| leaders.binary_search(&fork).is_ok(),
        );
        let entries = network.sources.iter().enumerate().map(|(node, source)| {
            let (fork, rate) = (&forks[source.fork as usize], repetition.rate(network, node));
            if !rate.is_finite() {
                return Number::NEG_INF;
            }
            let run = network
                .offsets
                .get(node)
                .minus(&rate.times(&source.lag.into()));
            fork.plus(&run).over(&self.unit)
        });
        entries.collect()
    }
}
