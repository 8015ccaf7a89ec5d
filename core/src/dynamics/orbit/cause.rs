//! Why a node settles when it does: which walk it follows at its last time off the regime.

use super::Engine;
use crate::algebra::{Number, Scalar};
use crate::budget::{Budget, work};
use crate::dynamics::expansion::{Expansion, Rate, Term, Visitor, split};
use crate::dynamics::recurrence::Start;
use crate::dynamics::stepping::step_work;
use crate::dynamics::widening::{Stop, widening};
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

impl Engine {
    /// For a node whose `transient` is exact and positive. `signed` gives a mean the user's sign.
    pub(crate) fn cause(
        &self,
        start: &Start,
        (node, transient): (usize, &Number),
        signed: impl Fn(&Number) -> Number,
        budget: &mut Budget,
    ) -> Cause {
        let (contraction, link) = (&self.contraction, self.contraction.links[node]);
        // The last time off the regime, at the branch node that it repeats.
        let time = transient.minus(&(u64::from(link.lag) + 1).into());
        if time < Number::ONE || !self.cycle_time(node).is_finite() {
            return Cause::Start;
        }
        let stepping = work([
            time.as_count().unwrap_or(u64::MAX),
            step_work(&contraction.reduced, &Number::ZERO),
        ]);
        // Where stepping found the transient first, the terms would cost more than it did.
        if stepping < self.head_start(u64::MAX) {
            return Cause::Undetermined;
        }
        let found = budget.lend(
            stepping.max(PATIENCE),
            |budget| widening!(T => self.walks_at::<T>(start, link.branch as usize, &time, budget)),
        );
        let cycle = |walk: Walk| {
            let edges = walk
                .cycle
                .iter()
                .flat_map(|&edge| contraction.chain(edge as usize));
            let mut nodes: Vec<usize> = edges
                .map(|edge| contraction.full.graph.head(edge))
                .collect();
            let first = (0..nodes.len()).min_by_key(|&place| nodes[place]);
            nodes.rotate_left(first.unwrap_or(0));
            Cycle {
                nodes,
                mean: signed(&walk.mean.over(&self.unit)),
            }
        };
        let Some((faster, slower)) = found else {
            return Cause::Undetermined;
        };
        let (faster, slower) = (faster.map(cycle), slower.map(cycle));
        // The loop that stands for time 0 is no cycle of the user's.
        if faster
            .iter()
            .chain(&slower)
            .any(|cycle| cycle.nodes[0] >= self.nodes)
        {
            return Cause::Start;
        }
        match (faster, slower) {
            (Some(faster), Some(slower)) => Cause::Overtaking { faster, slower },
            (Some(cycle), None) => Cause::Arrival { cycle },
            (None, _) => Cause::Start,
        }
    }

    /// The walk of the regime, and the heaviest slower one that is above it.
    fn walks_at<T: Scalar>(
        &self,
        start: &Start,
        branch: usize,
        time: &Number,
        budget: &mut Budget,
    ) -> Result<(Option<Walk>, Option<Walk>), Stop> {
        let contraction = &self.contraction;
        let mut walks = HeaviestWalks {
            time,
            distances: distances(&contraction.reduced.graph, branch),
            regime: None,
            slower: None,
        };
        let open = (0..contraction.branches.len())
            .map(|other| other == branch)
            .collect();
        Expansion::<T>::of_orbit(contraction, self.decomposition(budget), start, budget)?
            .run(&mut walks, open, budget)?;
        Ok((walks.regime, walks.slower))
    }
}

/// The heaviest walk of a term, with a cycle of that term.
struct Walk {
    weight: Number,
    mean: Number,
    cycle: Vec<u32>,
}

/// Reads the heaviest walks of one branch node at one time from the terms.
struct HeaviestWalks<'a> {
    time: &'a Number,
    /// From that node. Of the cycles of a term, the nearest is named.
    distances: Vec<u32>,
    regime: Option<Walk>,
    slower: Option<Walk>,
}

impl HeaviestWalks<'_> {
    /// The mean of a line, and its weight at the time.
    fn line<T: Scalar>(&self, rate: &Rate<T>, gain: &T) -> (Number, Number) {
        let weight = gain.to_number().over(&rate.denominator.to_number());
        (rate.mean(), weight.plus(&rate.mean().times(self.time)))
    }

    /// The weight of the heaviest walk so far.
    fn heaviest(&self) -> &Number {
        let walk = self.slower.as_ref().or(self.regime.as_ref());
        walk.map_or(&Number::NEG_INF, |walk| &walk.weight)
    }
}

impl<T: Scalar> Visitor<T> for HeaviestWalks<'_> {
    fn visit_term(&mut self, _: usize, term: &Term<'_, T>, row: &[Label<T>], _: &mut Budget) {
        let label = &row[split(self.time, row.len()).1];
        let (mean, weight) = self.line(term.rate, &label.weight);
        if weight <= *self.heaviest() {
            return;
        }
        let nearest =
            (term.critical.iter()).min_by_key(|part| self.distances[part.nodes[0] as usize]);
        // The terms come by falling mean, so those of the first mean are the regime.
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

    fn visit_envelope(&mut self, _: usize, rate: &Rate<T>, gain: &T, _: &Budget) -> bool {
        self.line(rate, gain).1 <= *self.heaviest()
    }

    fn visit_paths(&mut self, _: usize, _: Option<(u64, T)>) {}
}
