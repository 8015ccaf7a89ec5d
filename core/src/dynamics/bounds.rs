//! What is wanted of the transient of an orbit, and what a search has proven about it.

use crate::algebra::{Number, Scalar, Value};

/// For which nodes the transient must be exact.
#[derive(Clone, Debug)]
pub(crate) enum Goal {
    EveryNode,
    /// For the node that settles last, unless its transient is at most this.
    LastAbove(Number),
}

impl Goal {
    /// The transient of the system.
    pub(crate) const LAST: Goal = Goal::LastAbove(Number::ZERO);
}

/// Proven bounds on the transient of an orbit, with what is known of its regime.
#[derive(Clone, Debug)]
pub(crate) struct TransientBounds {
    pub(crate) least: Number,
    pub(crate) most: Number,
    /// A node whose transient is at least `least`.
    pub(crate) last: usize,
    /// The transient of each node, if that was the goal.
    pub(crate) nodes: Vec<Value>,
    pub(super) limits: CriticalLimits,
    /// Whether `limits` has all that there are.
    pub(super) is_regime_known: bool,
    /// From this time on, each line of the regime is the weight of a walk through its critical
    /// cycles. It is +∞ if that is not known.
    pub(super) attained: Number,
}

impl TransientBounds {
    /// From the bounds for each node. Those of a node whose regime is not known have no upper end.
    pub(super) fn new<T: Scalar>(
        bounds: impl Iterator<Item = (T, Option<T>)>,
        goal: &Goal,
        mut limits: CriticalLimits,
    ) -> TransientBounds {
        let (mut last, mut latest, mut nodes) = ((0, T::ZERO), Some(T::ZERO), Vec::new());
        let upper = |most: &Option<T>| most.as_ref().map_or(Number::INF, T::to_number);
        for (node, (least, most)) in bounds.enumerate() {
            if matches!(goal, Goal::EveryNode) {
                nodes.push(Value::between(least.to_number(), upper(&most)));
            }
            if least > last.1 {
                last = (node, least);
            }
            latest = latest.zip(most).map(|(latest, most)| latest.max(most));
        }
        limits.0.sort_unstable();
        TransientBounds {
            least: last.1.to_number(),
            most: upper(&latest),
            last: last.0,
            nodes,
            limits,
            is_regime_known: latest.is_some(),
            attained: Number::INF,
        }
    }

    /// Before any search, in a system of that many nodes.
    pub(super) fn unknown(nodes: usize, goal: &Goal) -> TransientBounds {
        let nodes = match goal {
            Goal::EveryNode => nodes,
            Goal::LastAbove(_) => 1,
        };
        let bounds = (0..nodes).map(|_| (0_i64, None));
        TransientBounds::new(bounds, goal, CriticalLimits::default())
    }

    pub(crate) fn transient(&self) -> Value {
        Value::between(self.least.clone(), self.most.clone())
    }

    /// With what another search has proven about the same orbit.
    pub(super) fn intersection(mut self, other: TransientBounds) -> TransientBounds {
        for (own, other) in self.nodes.iter_mut().zip(&other.nodes) {
            if let Some(((a, b), (c, d))) = own.bounds().zip(other.bounds()) {
                *own = Value::between(a.max(c).clone(), b.min(d).clone());
            }
        }
        if other.least > self.least {
            (self.least, self.last) = (other.least, other.last);
        }
        self.most = self.most.min(other.most);
        if !self.is_regime_known {
            (self.limits, self.is_regime_known) = (other.limits, other.is_regime_known);
        }
        self
    }

    /// With no upper bound above `ceiling`.
    pub(super) fn capped(mut self, ceiling: &Number) -> TransientBounds {
        self.most = self.most.min(ceiling.clone());
        for value in &mut self.nodes {
            *value = value.map_rising(|bound| bound.min(ceiling).clone());
        }
        self
    }

    pub(super) fn meets(&self, goal: &Goal) -> bool {
        self.is_regime_known
            && match goal {
                Goal::EveryNode => self.nodes.iter().all(|value| value.exact().is_some()),
                Goal::LastAbove(enough) => self.most <= *enough.max(&self.least),
            }
    }

    /// Whether both orbits are known to end in the same regime.
    pub(super) fn has_regime_of(&self, other: &TransientBounds) -> bool {
        self.is_regime_known && other.is_regime_known && self.limits == other.limits
    }
}

/// The regime at one node of each critical class that no faster cycle hides.
///
/// In a class of mean P/Q and cyclicity d, Q·x(n) − P·n has a limit along each residue of n modulo
/// d. The regime of every other node follows from these limits. So they determine the period, and
/// two regimes are equal if their limits are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct CriticalLimits(Vec<(u32, Vec<Number>)>);

impl CriticalLimits {
    /// Takes the d limits of a node, with −∞ for those that are hidden.
    pub(super) fn add(&mut self, node: u32, limits: Vec<Number>) {
        if limits.iter().any(Number::is_finite) {
            self.0.push((node, limits));
        }
    }

    /// The lcm of the shortest rotations that leave the limits of each node as they are.
    pub(super) fn period(&self) -> Number {
        self.0.iter().fold(Number::ONE, |period, (_, limits)| {
            let count = limits.len();
            let repeats = |shift: &usize| {
                count.is_multiple_of(*shift) && limits[*shift..] == limits[..count - shift]
            };
            period.lcm(&(1..count).find(repeats).unwrap_or(count).into())
        })
    }
}
