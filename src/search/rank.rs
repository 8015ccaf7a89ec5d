//! Which of two instances is the better find, by exact arithmetic alone.
//!
//! A violation beats anything else. Then the larger ratio wins, and left − right stands in where the ratio is infinite
//! or there is none. The order is total and a tie keeps the earlier find, so leaders that are merged in a fixed order
//! do not depend on how the work was divided.

use std::cmp::Reverse;

use super::witness::Witness;
use crate::algebra::Number;
use crate::claims::{Status, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    /// Holds, with a negative side. Ranked by left − right.
    HoldsWithoutRatio,
    NotViolated,
    Violated,
    /// Violated, with an infinite ratio or a negative side. Ranked by left − right.
    ViolatedWithoutRatio,
}

/// How close a verdict is to a violation, or how far past it. Larger is better.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    tier: Tier,
    measure: Number,
    /// Of two tight instances, 0 ≤ 0 is the less telling.
    nontrivial: bool,
    /// The left side where the right is infinite, as it is for an expression to maximize.
    value: Option<Number>,
}

impl Rank {
    /// `None` if the claim does not apply or is undecided. A side that is an interval counts by its less favourable end.
    pub(super) fn of(verdict: &Verdict) -> Option<Rank> {
        if matches!(verdict.status, Status::Undecided | Status::NotApplicable) {
            return None;
        }
        let (lhs, rhs) = (verdict.lhs.bounds()?, verdict.rhs.bounds()?);
        // Only an equation is violated by a smaller left side. Its sides then change places.
        let is_below = verdict.status == Status::Violated && lhs.1 < rhs.0;
        let (left, right) = if is_below {
            (rhs.0, lhs.1)
        } else {
            (lhs.0, rhs.1)
        };
        let from_bounds = || {
            left.checked_div(right)
                .filter(|_| left.sign().is_ge() && right.sign().is_gt())
        };
        let ratio = verdict
            .ratio
            .clone()
            .filter(|_| !is_below)
            .or_else(from_bounds)
            .filter(Number::is_finite);
        // Equal infinities are tight, and so no distance apart.
        let difference = || left.checked_add(&right.negated()).unwrap_or(Number::ZERO);
        let (tier, measure) = match (verdict.status, ratio) {
            (Status::Violated, Some(ratio)) => (Tier::Violated, ratio),
            (Status::Violated, None) => (Tier::ViolatedWithoutRatio, difference()),
            (_, Some(ratio)) => (Tier::NotViolated, ratio),
            (Status::Holds, None) => (Tier::HoldsWithoutRatio, difference()),
            (_, None) => (Tier::NotViolated, difference().plus(&Number::ONE)),
        };
        Some(Rank {
            tier,
            measure,
            nontrivial: !left.is_zero(),
            value: (*right == Number::INF).then(|| left.clone()),
        })
    }
}

/// Something that has been judged: a candidate or a witness.
#[derive(Clone, Debug)]
pub(super) struct Leader<T> {
    key: (Rank, Reverse<usize>),
    pub(super) verdict: Verdict,
    pub(super) find: T,
}

/// The best find, and the best that fails by rounding alone. Of equal ranks, the one with fewer edges leads.
#[derive(Clone, Debug)]
pub(super) struct Leaders<T> {
    pub(super) best: Option<Leader<T>>,
    pub(super) rounding: Option<Leader<T>>,
}

impl<T> Default for Leaders<T> {
    fn default() -> Self {
        Leaders {
            best: None,
            rounding: None,
        }
    }
}

impl<T: Clone> Leaders<T> {
    /// Keeps a copy of `find`, which has this many edges, if it takes the lead. The copy reuses the old one's buffers.
    pub(super) fn offer(&mut self, find: &T, edges: usize, verdict: &Verdict) {
        let Some(rank) = Rank::of(verdict) else {
            return;
        };
        let key = (rank, Reverse(edges));
        let rounding = Some(&mut self.rounding).filter(|_| verdict.status == Status::Rounding);
        for slot in rounding.into_iter().chain([&mut self.best]) {
            match slot {
                Some(leader) if leader.key >= key => {}
                Some(leader) => {
                    (leader.key, leader.verdict) = (key.clone(), verdict.clone());
                    leader.find.clone_from(find);
                }
                None => {
                    *slot = Some(Leader {
                        key: key.clone(),
                        verdict: verdict.clone(),
                        find: find.clone(),
                    })
                }
            }
        }
    }

    /// Whether `other` would take a lead here.
    pub(super) fn is_beaten_by<U>(&self, other: &Leader<U>) -> bool {
        let beaten =
            |slot: &Option<Leader<T>>| slot.as_ref().is_none_or(|leader| leader.key < other.key);
        beaten(&self.best) || (other.verdict.status == Status::Rounding && beaten(&self.rounding))
    }

    /// Takes in the leaders of later work.
    pub(super) fn absorb(&mut self, later: &Leaders<T>) {
        later
            .iter()
            .for_each(|leader| self.offer(&leader.find, leader.key.1.0, &leader.verdict));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Leader<T>> {
        self.best.iter().chain(&self.rounding)
    }
}

impl Leaders<Witness> {
    pub(super) fn enter(&mut self, witness: &Witness) {
        self.offer(witness, witness.searched.edge_count(), witness.verdict());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Value;
    use crate::claims::{Claim, Quantity};

    #[test]
    fn violations_come_first_then_ratios_then_differences() {
        let claim = Claim::parse("transient <= rho", None).unwrap();
        let rank = |sides: &str| {
            let (left, right) = sides.split_once(' ').unwrap();
            let side = |quantity| {
                Some(Value::Exact(
                    if quantity == Quantity::Transient {
                        left
                    } else {
                        right
                    }
                    .parse()
                    .unwrap(),
                ))
            };
            Rank::of(&claim.judge(side)).unwrap()
        };
        let rising = [
            "-9 1", "-1 1", "0 5", "1 2", "99 100", "0 0", "3 3", "11 21/2", "1 1/100", "20 19",
            "3 2", "1 0", "1 -1", "5 0", "inf 0",
        ];
        assert!(rising.map(rank).is_sorted_by(|a, b| a < b));
    }
}
