//! Judging candidates: by the quick evaluator where it can decide, and otherwise by the exact engine.
//!
//! Both feed the same [`Claim::judge`], so they can differ only in a quantity. Whatever a search reports goes through the
//! exact engine once more, and a difference stops the search with an error instead of giving a result.

use super::candidate::Candidate;
use super::quick::{self, Quick};
use super::settings::{Search, Stop};
use super::space::Space;
use super::witness::{Witness, analysed};
use crate::Error;
use crate::algebra::{Number, Reason, Value};
use crate::analysis::Options;
use crate::claims::{Claim, Status, Verdict};

/// The counted steps that a move and the arithmetic of a claim take, besides the quantities.
const BASE_WORK: u64 = 1000;
/// The least that a call of the exact engine counts for.
const EXACT_WORK: u64 = 50_000;
/// The exact engine's budget for one quantity of one instance of a random search.
const SMALL_BUDGET: u64 = 2_000_000;

/// What to do when the quick evaluator runs past its own limits on an instance within its range.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// Leave it undecided: a random search has other instances to try.
    Quick,
    /// Ask the exact engine: a proof needs every instance.
    Thorough,
}

/// Judges one claim on systems of one size.
pub(super) struct Judge<'a> {
    claim: &'a Claim,
    horizon: Option<Number>,
    effort: Effort,
    quick: Box<dyn Quick>,
    /// Whether `quick` holds the candidate that was judged last.
    loaded: bool,
    /// In a search by rank: the matrices that count, and room for a product.
    products: Option<(Space<'a>, Candidate)>,
    /// How many entries of the last product broke the pattern or the symmetry.
    pub(super) misfits: usize,
    /// Counted steps so far, of roughly a nanosecond each.
    pub(super) work: u64,
    /// The value of `work` from which the clock is looked at again.
    next_look: u64,
}

impl<'a> Judge<'a> {
    /// Instances whose right side is above the search's horizon count as not applicable, and so do factors whose product
    /// is not in its space.
    pub(super) fn new(search: &'a Search, effort: Effort) -> Self {
        let horizon = search
            .horizon
            .filter(|_| search.claim.objective().is_none());
        Judge {
            horizon: horizon.map(Number::from),
            products: (search.rank).map(|_| (search.matrices(), Candidate::empty(search.nodes))),
            ..Judge::of_claim(&search.claim, search.nodes, effort)
        }
    }

    pub(super) fn of_claim(claim: &'a Claim, nodes: usize, effort: Effort) -> Self {
        Judge {
            claim,
            horizon: None,
            effort,
            quick: quick::evaluator(nodes),
            loaded: false,
            products: None,
            misfits: 0,
            work: 0,
            next_look: 0,
        }
    }

    pub(super) fn verdict(&mut self, candidate: &Candidate) -> Result<Verdict, Error> {
        let mut candidate = candidate;
        if let Some((matrices, product)) = &mut self.products {
            product.multiply(candidate);
            self.work += (candidate.nodes() * candidate.edge_count()) as u64;
            self.misfits = matrices.misfits(product).count();
            if self.misfits > 0 {
                (self.loaded, self.work) = (false, self.work + BASE_WORK);
                return Ok(Verdict::not_applicable());
            }
            candidate = product;
        }
        let (claim, quick) = (self.claim, &mut self.quick);
        self.loaded = quick.load(candidate);
        let found = (self.loaded).then(|| claim.judge(|quantity| Some(quick.value(quantity))));
        self.work += BASE_WORK + quick.take_work();
        let is_final = |verdict: &Verdict| self.effort == Effort::Quick || is_settled(verdict);
        let mut verdict = match found {
            Some(verdict) if !quick.needs_exact_engine() && is_final(&verdict) => verdict,
            _ => {
                self.work +=
                    EXACT_WORK + (candidate.nodes().pow(2) * candidate.edge_count()) as u64 * 100;
                let budget = match self.effort {
                    Effort::Quick => SMALL_BUDGET,
                    Effort::Thorough => Options::DEFAULT_BUDGET,
                };
                analysed(&candidate.instance()?, budget, |whole| whole.judge(claim))?
            }
        };
        // A claim's own arithmetic on long numbers can outweigh all its quantities.
        let words = |side: &Value| side.exact().map_or(0, Number::bits) / 64;
        let words = words(&verdict.lhs) + words(&verdict.rhs);
        self.work += words * (2 * BASE_WORK + 64 * words);
        if self
            .horizon
            .as_ref()
            .zip(verdict.rhs.bounds())
            .is_some_and(|(horizon, (least, _))| least > horizon)
        {
            verdict.status = Status::NotApplicable;
        }
        Ok(verdict)
    }

    /// Asks `stop`, but only now and then, since looking at the clock is not free.
    pub(super) fn should_stop(&mut self, stop: Stop) -> bool {
        if self.work < self.next_look {
            return false;
        }
        let stopped = stop();
        if !stopped {
            self.next_look = self.work + EXACT_WORK;
        }
        stopped
    }

    /// The quick evaluator, if it holds the candidate that was judged last.
    pub(super) fn quick(&mut self) -> Option<&mut dyn Quick> {
        self.loaded.then_some(self.quick.as_mut())
    }
}

/// Whether no quantity that was missing could change the verdict.
fn is_settled(verdict: &Verdict) -> bool {
    verdict.status != Status::Undecided
        && ![&verdict.lhs, &verdict.rhs].contains(&&Value::Absent(Reason::OverBudget))
}

/// The exact engine's verdict on a candidate, which must not contradict the one that the search has `found`.
pub(super) fn confirm(
    search: &Search,
    candidate: &Candidate,
    found: &Verdict,
) -> Result<Witness, Error> {
    let witness = Witness::judged(&search.claim, candidate.instance()?, search.rank)?;
    let verdict = witness.verdict();
    let agree = |found: &Value, exact: &Value| match (found.bounds(), exact.bounds()) {
        (Some((a, b)), Some((c, d))) => a <= d && c <= b,
        _ => verdict.status == Status::Undecided,
    };
    if agree(&found.lhs, &verdict.lhs) && agree(&found.rhs, &verdict.rhs) {
        return Ok(witness);
    }
    Err(Error::Invalid(format!(
        "this is a fault in mpx: the search found {} <= {} and the exact engine {} <= {} for `{}` on {}",
        found.lhs,
        found.rhs,
        verdict.lhs,
        verdict.rhs,
        search.claim.id(),
        crate::formats::to_matrix_json(witness.instance()),
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A matrix transient of 20000 is more than the quick evaluator scans for `mu`. The first row of each power is
    /// (0, −10000), and the second is never wider.
    #[test]
    fn a_thorough_judge_asks_the_exact_engine_where_the_quick_one_gives_up() {
        let mut candidate = Candidate::empty(2);
        for (from, to, weight) in [(0, 0, 0), (0, 1, -10_000), (1, 0, -10_000), (1, 1, -1)] {
            candidate.set(from, to, weight);
        }
        let claim = Claim::parse("mu <= 10000", None).unwrap();
        let status = |effort| {
            Judge::of_claim(&claim, 2, effort)
                .verdict(&candidate)
                .unwrap()
                .status
        };
        assert_eq!(
            [Effort::Quick, Effort::Thorough].map(status),
            [Status::Undecided, Status::Tight]
        );
    }

    #[test]
    fn a_verdict_that_the_exact_engine_contradicts_is_an_error() {
        let (claim, mut candidate) = (Claim::parse("rho <= 0", None).unwrap(), Candidate::empty(1));
        candidate.set(0, 0, 3);
        let confirmed = |rho| {
            confirm(
                &Search::new(claim.clone(), 1),
                &candidate,
                &claim.judge(|_| Some(Value::of(rho))),
            )
            .is_ok()
        };
        assert_eq!([3, 4].map(confirmed), [true, false]);
    }
}
