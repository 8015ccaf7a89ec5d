//! The floating-point scores that guide a walk. They choose where to look, and never decide what is reported.
//!
//! The ratio alone is a poor guide. Many bounds are asymptotically tight, so it rewards ever longer transients, where a
//! difference in structure no longer shows. And a count of steps moves in jumps, which hide whether the next is near.
//! So some walks follow the difference of the sides, and some count the fraction of the last step that is needed.
//!
//! Only +, −, × and ÷ are used, which round alike on every machine, so a seed gives the same walk everywhere.

use crate::algebra::{Number, Value};
use crate::claims::{Binary, Claim, Expr, Quantity, Status, Verdict};
use crate::search::candidate::Candidate;
use crate::search::judge::Judge;
use crate::search::quick::Quick;
use crate::search::random::digest;

/// Below the score of every instance that the claim applies to.
const INAPPLICABLE: f64 = -1e4;
/// What a failure by rounding can gain over a tight instance, and a violation has in advance.
const ROUNDING_STEP: f64 = 0.05;

/// The quantities that tell one kind of instance from another, if the claim reads them.
const STRUCTURE: [Quantity; 11] = {
    use Quantity::*;
    [
        FreeNodes,
        Girth,
        Cr,
        Cd,
        Cyc,
        CdNc,
        CrNc,
        CrC,
        CycC,
        DC,
        ComponentsC,
    ]
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Ratio,
    Difference,
}

/// The base-2 logarithm of a positive number, linear between the powers of two.
pub(super) fn log2(x: f64) -> f64 {
    (x.to_bits() as i64 - 1_f64.to_bits() as i64) as f64 / (1_u64 << 52) as f64
}

/// A logarithm for either sign, which is linear within `unit` of 0 and finite at infinity.
fn signed_log(x: f64, unit: f64) -> f64 {
    log2(1.0 + x.abs().min(1e100) / unit).copysign(x)
}

/// The logarithm of left/right, continued to sides of any sign so that it is positive just when left > right.
fn log_ratio(left: f64, right: f64) -> f64 {
    let ordinary = |side: f64| (1e-6..1e100).contains(&side);
    if ordinary(left) && ordinary(right) {
        log2(left / right)
    } else {
        signed_log(left, 1e-9) - signed_log(right, 1e-9)
    }
}

/// How an instance fares, roughly.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    status: Status,
    left: f64,
    right: f64,
    /// The part of the left side's last step that is not needed.
    spare: f64,
    /// A small charge for long numbers and many edges, or the distance from the claim's condition.
    charge: f64,
}

impl Standing {
    /// Of the candidate that `judge` has just given `verdict` on.
    pub(super) fn of(
        claim: &Claim,
        judge: &mut Judge,
        candidate: &Candidate,
        verdict: &Verdict,
    ) -> Standing {
        let side = |value: &Value| value.bounds().map_or(0.0, |(least, _)| least.approximate());
        let (mut left, mut right, status) =
            (side(&verdict.lhs), side(&verdict.rhs), verdict.status);
        if claim.objective().is_some() {
            // Its ratio to 1 is its value.
            right = f64::from(status != Status::NotApplicable);
        } else if claim.is_equation() && status == Status::Violated && left < right {
            (left, right) = (right, left);
        }
        let mut charge =
            1e-4 * log2(candidate.magnitude() as f64) + 2e-4 * candidate.edge_count() as f64;
        charge += 0.1 * judge.misfits as f64;
        let mut spare = 0.0;
        match (judge.quick(), status, claim.condition(), claim.left()) {
            // An instance beyond the horizon is not applicable, and yet has a right side.
            (_, Status::NotApplicable, ..) if right > 0.0 => charge += 0.1 * signed_log(right, 1.0),
            (Some(quick), Status::NotApplicable, Some(condition), _) => {
                charge += distance(condition, quick)
            }
            (_, Status::NotApplicable, ..) => {}
            (Some(quick), _, _, &Expr::Quantity(quantity)) => {
                spare = 1.0 - quick.last_step(quantity)
            }
            _ => {}
        }
        Standing {
            status,
            left,
            right,
            spare,
            charge,
        }
    }

    pub(super) fn is_violated(&self) -> bool {
        self.status == Status::Violated
    }

    /// Larger is better. With `smooth`, a count of steps has its last step cut to what is needed.
    pub(super) fn score(&self, goal: Goal, smooth: bool) -> f64 {
        let left = if smooth {
            self.left - self.spare
        } else {
            self.left
        };
        let difference = if left == self.right {
            0.0
        } else {
            left - self.right
        };
        let merit = match (self.status, goal) {
            (Status::NotApplicable | Status::Undecided, _) => INAPPLICABLE,
            (_, Goal::Difference) => 0.2 * signed_log(difference, 1.0),
            // The ratio of a failure by rounding has no limit, and would draw every walk away from the violations.
            (Status::Rounding, _) if !smooth => ROUNDING_STEP * difference,
            (Status::Violated, _) if !smooth => ROUNDING_STEP + log_ratio(left, self.right),
            _ => log_ratio(left, self.right),
        };
        merit - self.charge
    }

    /// A name for the kind of instance that `judge` has just seen: its structure and the size of its left side.
    pub(super) fn niche(&self, claim: &Claim, judge: &mut Judge) -> u64 {
        let size = if self.left.abs() <= 16.0 {
            self.left
        } else {
            16.0 + 2.0 * signed_log(self.left, 16.0)
        };
        let read = STRUCTURE
            .iter()
            .filter(|quantity| claim.needs().contains(quantity));
        let structure =
            read.filter_map(|&quantity| judge.quick()?.value(quantity).exact()?.as_count());
        digest(structure.chain([size as i64 as u64]))
    }
}

/// How far the loaded system is from meeting `condition`: 0 if it does, and up to 1 for each part that fails.
fn distance(condition: &Expr, quick: &mut dyn Quick) -> f64 {
    let mut number = |expr: &Expr| {
        expr.evaluate(&mut |quantity| Some(quick.value(quantity)))
            .exact()
            .map(Number::approximate)
    };
    match condition {
        Expr::Binary(Binary::And, a, b) => distance(a, quick) + distance(b, quick),
        Expr::Binary(Binary::Or, a, b) => distance(a, quick).min(distance(b, quick)),
        _ if number(condition).is_some_and(|truth| truth != 0.0) => 0.0,
        Expr::Compare(_, a, b) => {
            let apart = number(a)
                .zip(number(b))
                .map(|(a, b)| signed_log((a - b).abs(), 1.0));
            apart.map_or(1.0, |apart| (1.0 + apart) / (6.0 + apart))
        }
        _ => 1.0,
    }
}
