//! What a search has proved about the transient of an orbit.

use super::regime::Rhythms;
use crate::algebra::{Number, Scalar, Value};

/// For which nodes the transient must be exact.
#[derive(Clone, Debug)]
pub(crate) enum Demand {
    EveryNode,
    /// For the node that settles last, unless its transient is at most this.
    LastAbove(Number),
}

/// Proven bounds on the transient, and the regime.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) least: Number,
    pub(crate) most: Number,
    /// A node whose transient is at least `least`.
    pub(crate) last: usize,
    /// The transient of each node, if that was the demand.
    pub(crate) nodes: Vec<Value>,
    pub(super) rhythms: Rhythms,
    /// Whether the rhythms are all there are.
    pub(super) is_regime_known: bool,
    /// From this time on, each line of the regime is the weight of a walk through its critical cycles.
    pub(super) attained: Number,
}

impl Outcome {
    /// From the bounds for each node. Those of a node whose regime is not known have no upper end.
    pub(super) fn new<T: Scalar>(
        bounds: impl Iterator<Item = (T, Option<T>)>,
        demand: &Demand,
        rhythms: Rhythms,
    ) -> Outcome {
        let (mut last, mut latest, mut nodes) = ((0, T::ZERO), Some(T::ZERO), Vec::new());
        let upper = |most: &Option<T>| most.as_ref().map_or(Number::INF, T::to_number);
        for (node, (least, most)) in bounds.enumerate() {
            if matches!(demand, Demand::EveryNode) {
                nodes.push(Value::between(least.to_number(), upper(&most)));
            }
            if least > last.1 {
                last = (node, least);
            }
            latest = latest.zip(most).map(|(latest, most)| latest.max(most));
        }
        Outcome {
            least: last.1.to_number(),
            most: upper(&latest),
            last: last.0,
            nodes,
            rhythms: rhythms.sorted(),
            is_regime_known: latest.is_some(),
            attained: Number::INF,
        }
    }

    pub(super) fn unknown(nodes: usize, demand: &Demand) -> Outcome {
        let nodes = if matches!(demand, Demand::EveryNode) {
            nodes
        } else {
            1
        };
        Outcome::new(
            (0..nodes).map(|_| (0_i64, None)),
            demand,
            Rhythms::default(),
        )
    }

    /// Takes in what another search has proved about the same orbit.
    pub(super) fn meet(&mut self, other: Outcome) {
        for (own, other) in self.nodes.iter_mut().zip(&other.nodes) {
            if let Some(((a, b), (c, d))) = own.bounds().zip(other.bounds()) {
                *own = Value::between(a.max(c).clone(), b.min(d).clone());
            }
        }
        if other.least > self.least {
            (self.least, self.last) = (other.least, other.last);
        }
        self.most = other.most.min(self.most.clone());
        if !self.is_regime_known {
            (self.rhythms, self.is_regime_known) = (other.rhythms, other.is_regime_known);
        }
    }

    /// With no upper bound above `ceiling`.
    pub(super) fn capped(mut self, ceiling: &Number) -> Outcome {
        self.most = self.most.min(ceiling.clone());
        for value in &mut self.nodes {
            *value = value.map_rising(|bound| bound.min(ceiling).clone());
        }
        self
    }

    /// Whether it meets the demand.
    pub(super) fn meets(&self, demand: &Demand) -> bool {
        self.is_regime_known
            && match demand {
                Demand::EveryNode => self.nodes.iter().all(|value| value.exact().is_some()),
                Demand::LastAbove(floor) => self.most <= *floor.max(&self.least),
            }
    }

    /// Whether both orbits are known to end in the same regime.
    pub(super) fn has_regime_of(&self, other: &Outcome) -> bool {
        self.is_regime_known && other.is_regime_known && self.rhythms == other.rhythms
    }
}
