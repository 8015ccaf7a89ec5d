//! Why a node settles when it does: which walk it follows at its last time off the regime.

use super::history::step_work;
use super::network::{Network, Start};
use super::orbits::Orbits;
use super::peeling::Rate;
use super::terms::{Expansion, Inquiry, Stop, Term, split, widening};
use crate::algebra::{Number, Scalar};
use crate::budget::{Budget, work};
use crate::graph::distances;
use crate::spectral::Label;

/// A short transient may have very many cycles to blame. They are tried for this much work, or for
/// that of stepping through it.
const PATIENCE: u64 = 1 << 27;

/// The node that settles last, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settling {
    /// A node whose own transient is that of the system.
    pub node: usize,
    /// What keeps it off its periodic regime one step earlier.
    pub cause: Cause,
}

/// What keeps a node off its periodic regime.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It follows a slower cycle until the one that sets its rate overtakes that.
    Overtaking {
        /// The cycle that it follows in the end.
        faster: Cycle,
        /// The cycle that it follows before. Both may be in one component.
        slower: Cycle,
    },
    /// The rhythm of the cycle that sets its rate takes that long to form and to reach it.
    Arrival {
        /// That cycle.
        cycle: Cycle,
    },
    /// The entries of the start vector take that long to pass through it.
    Start,
    /// The search for the cause was given up.
    Undetermined,
}

/// A cycle of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// Each waits for the next, and the last for the first, which is the least.
    pub nodes: Vec<usize>,
    /// Its weight for each step, in the user's sign.
    pub mean: Number,
}

impl Orbits {
    /// For a node whose `transient` is exact and positive. `signed` gives a mean the user's sign.
    pub(crate) fn cause(
        &self,
        start: &Start,
        (node, transient): (usize, &Number),
        signed: impl Fn(&Number) -> Number,
        budget: &mut Budget,
    ) -> Cause {
        let (network, source) = (&self.network, self.network.sources[node]);
        let time = transient.minus(&(u64::from(source.lag) + 1).into());
        if time < Number::ONE || !self.repetition.rate(network, node).is_finite() {
            return Cause::Start;
        }
        let stepping = work([
            time.as_count().unwrap_or(u64::MAX),
            step_work(&network.core, &Number::ZERO),
        ]);
        if stepping < self.head_start(u64::MAX) {
            return Cause::Undetermined;
        }
        let found = budget.lend(
            stepping.max(PATIENCE),
            |budget| widening!(T => self.blame::<T>(start, source.fork as usize, &time, budget)),
        );
        let cycle = |walk: Walk| {
            let edges = walk
                .cycle
                .iter()
                .flat_map(|&edge| network.run(edge as usize));
            let mut nodes: Vec<usize> = edges.map(|edge| network.full.graph.head(edge)).collect();
            let first = (0..nodes.len()).min_by_key(|&place| nodes[place]);
            nodes.rotate_left(first.unwrap_or(0));
            Cycle {
                nodes,
                mean: signed(&walk.mean.over(&self.unit)),
            }
        };
        match found {
            Some((Some(faster), Some(slower))) => Cause::Overtaking {
                faster: cycle(faster),
                slower: cycle(slower),
            },
            Some((Some(faster), None)) => Cause::Arrival {
                cycle: cycle(faster),
            },
            Some((None, _)) => Cause::Start,
            None => Cause::Undetermined,
        }
    }

    /// The walk of the regime, and the heaviest slower one that is above it.
    fn blame<T: Scalar>(
        &self,
        start: &Start,
        fork: usize,
        time: &Number,
        budget: &mut Budget,
    ) -> Result<(Option<Walk>, Option<Walk>), Stop> {
        let network: &Network = &self.network;
        let magnitude = network.input_magnitude(start).ok_or(Stop::Budget)?;
        let inputs = || network.inputs(&start.entries.at_width::<T>());
        let mut blame = Blame {
            time,
            distances: distances(&network.core.graph, fork),
            regime: None,
            slower: None,
        };
        let open = (0..network.forks.len())
            .map(|other| other == fork)
            .collect();
        Expansion::new(&network.core, &self.peeling, &magnitude, inputs)?
            .run(&mut blame, open, budget)?;
        Ok((blame.regime, blame.slower))
    }
}

/// The heaviest walk of a term, with a cycle of that term.
struct Walk {
    weight: Number,
    mean: Number,
    cycle: Vec<u32>,
}

/// An inquiry about one fork at one time.
struct Blame<'a> {
    time: &'a Number,
    distances: Vec<u32>,
    regime: Option<Walk>,
    slower: Option<Walk>,
}

impl Blame<'_> {
    /// The mean of a line, and its weight at the time.
    fn line<T: Scalar>(&self, rate: &Rate<T>, gain: &T) -> (Number, Number) {
        let weight = gain.to_number().over(&rate.denominator.to_number());
        (rate.mean(), weight.plus(&rate.mean().times(self.time)))
    }

    fn heaviest(&self) -> Option<&Walk> {
        self.slower.as_ref().or(self.regime.as_ref())
    }
}

impl<T: Scalar> Inquiry<T> for Blame<'_> {
    fn read(&mut self, _: usize, term: &Term<'_, T>, row: &[Label<T>], _: &mut Budget) {
        let label = &row[split(self.time, row.len()).1];
        let (mean, weight) = self.line(term.rate, &label.weight);
        if weight
            <= *self
                .heaviest()
                .map_or(&Number::NEG_INF, |walk| &walk.weight)
        {
            return;
        }
        let nearest =
            (term.components.iter()).min_by_key(|part| self.distances[part.nodes[0] as usize]);
        let is_regime = self
            .regime
            .as_ref()
            .is_none_or(|regime| regime.mean == mean);
        let walk = nearest.map(|part| Walk {
            weight,
            mean,
            cycle: part.cycle.clone(),
        });
        if is_regime {
            self.regime = walk;
        } else if term.attains(label, self.time.as_count().unwrap_or(u64::MAX)) {
            self.slower = walk;
        }
    }

    fn is_answered(&mut self, _: usize, rate: &Rate<T>, gain: &T, _: &Budget) -> bool {
        self.line(rate, gain).1
            <= *self
                .heaviest()
                .map_or(&Number::NEG_INF, |walk| &walk.weight)
    }

    fn finish(&mut self, _: usize, _: Option<(u64, T)>) {}
}
