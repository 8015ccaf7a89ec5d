//! The largest value of an expression on one graph.
//!
//! The record is the maximum once the solver proves that no instance has more. Asked only for more, a solver may creep
//! up by ever smaller steps. So every other question is for a target: twice the record at first, and once a target has
//! been refuted, the simplest fraction between the two, since a maximum that is attained tends to be a simple one.

use std::cell::RefCell;

use mpx_smt::{Coverage, Edge, Judgement, Stop, System};

use super::hunt::{Hunt, Judging};
use super::{SolverError, translate};
use crate::algebra::Number;
use crate::claims::Status;

/// The most targets on one graph. A value may have no bound, or a supremum that no instance attains.
const MOST_TARGETS: usize = 12;

impl Hunt<'_> {
    /// `Clean` if no instance on the graph has a larger value than `record` and those that `judge` has been shown.
    pub(super) fn maximize(
        &self,
        edges: &[Edge],
        record: Option<Number>,
        judge: Judging,
        stop: Stop,
        queries: &mut u64,
    ) -> Result<Coverage, SolverError> {
        let record = RefCell::new(record);
        // Seeks a value above `bound`, or one of at least `bound`.
        let mut seek = |bound: Number, or_equal: bool| -> Result<Coverage, SolverError> {
            let (value, limit) = (
                translate::expression(self.claim.left())?,
                translate::number(&bound),
            );
            let (demand, relation) = match or_equal {
                true => (!value.less(limit), ">="),
                false => (limit.less(value), ">"),
            };
            let objective = self.claim.objective().unwrap_or_default();
            let title = format!("no instance has {objective} {relation} {bound}");
            let is_found = |system: &System| {
                let verdict = translate::instance(system).ok().and_then(judge);
                let verdict = verdict.filter(|verdict| verdict.status < Status::Undecided);
                let value = verdict.and_then(|verdict| verdict.lhs.exact().cloned());
                let is_enough = |value: &Number| *value > bound || (or_equal && *value == bound);
                let judgement = Judgement::new(value.as_ref().is_some_and(is_enough), None);
                record.replace_with(|record| record.take().max(value));
                judgement
            };
            let hunt = self.for_instance(&title, demand, |_| self.horizon)?;
            let examined = hunt.examine(edges, None, &is_found, stop)?;
            *queries += examined.queries;
            Ok(examined.coverage)
        };
        let mut refuted = None;
        for _ in 0..MOST_TARGETS {
            let known = record.borrow().clone();
            match seek(known.clone().unwrap_or(Number::NEG_INF), known.is_none())? {
                Coverage::Violated => {}
                answer => return Ok(answer),
            }
            let Some(low) = record.borrow().clone().filter(Number::is_finite) else {
                continue;
            };
            let target = match refuted.as_ref().filter(|high| low < **high) {
                Some(high) => simplest_between(&low, high),
                None => low.floor().plus(&low.abs().ceil().max(Number::ONE)),
            };
            match seek(target.clone(), true)? {
                Coverage::Violated => {}
                Coverage::Stopped => return Ok(Coverage::Stopped),
                Coverage::Clean | Coverage::Unknown(_) => refuted = Some(target),
            }
        }
        Ok(Coverage::Unknown(
            "the value kept rising: it may have no bound, or one that no instance attains".into(),
        ))
    }
}

/// A fraction of least denominator strictly between `low` and `high`, by their continued fractions. `high` may be ∞.
fn simplest_between(low: &Number, high: &Number) -> Number {
    let whole = low.floor();
    let next = whole.plus(&Number::ONE);
    if next < *high {
        return next;
    }
    let inverse = |number: &Number| number.minus(&whole).reciprocal().unwrap_or(Number::INF);
    whole.plus(&Number::ONE.over(&simplest_between(&inverse(high), &inverse(low))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_simplest_fraction() {
        for case in [
            "2 3 5/2",
            "2 5/2 7/3",
            "-1 -1/2 -2/3",
            "3/10 4/10 1/3",
            "7/2 9 4",
        ] {
            let numbers: Vec<Number> = case.split(' ').map(|text| text.parse().unwrap()).collect();
            assert_eq!(simplest_between(&numbers[0], &numbers[1]), numbers[2]);
        }
    }
}
