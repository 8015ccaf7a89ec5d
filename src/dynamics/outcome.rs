//! What a search has proved about the transient of an orbit.

use super::regime::Rhythms;
use crate::algebra::{Number, Value};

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
}

impl Outcome {
    /// From the bounds for each node.
    pub(super) fn new(
        bounds: impl Iterator<Item = (Number, Number)>,
        demand: &Demand,
        rhythms: Rhythms,
        is_regime_known: bool,
    ) -> Outcome {
        let mut outcome = Outcome {
            least: Number::ZERO,
            most: Number::ZERO,
            last: 0,
            nodes: Vec::new(),
            rhythms: rhythms.sorted(),
            is_regime_known,
        };
        for (node, (least, most)) in bounds.enumerate() {
            if least > outcome.least {
                (outcome.least, outcome.last) = (least.clone(), node);
            }
            if most > outcome.most {
                outcome.most = most.clone();
            }
            if matches!(demand, Demand::EveryNode) {
                outcome.nodes.push(Value::between(least, most));
            }
        }
        outcome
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
